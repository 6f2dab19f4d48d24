import os
import select
import signal
import subprocess
import sys
import unittest
from unittest import mock

import lpfold

from . import PLAN


def python(code):
    return subprocess.Popen(
        [sys.executable, "-c", f"import lpfold, os, signal\nlp = lpfold.open({PLAN!r})\n{code}"],
        stdout=subprocess.PIPE,
        text=True,
    )


class Process(unittest.TestCase):
    def test_a_missing_or_failing_command(self):
        for command, cause in [
            ("no-lpfold", "no-lpfold.*LPFOLD_COMMAND"),
            ("sh -c 'echo out of luck >&2; exit 3'", "status 3:\nout of luck"),
            ("sh -c 'echo lpfold pipe 2; cat'", "another release"),
            ("sh -c 'echo lpfold pipe 1; echo some stray words; cat'", "printed 'some stray"),
        ]:
            with mock.patch.dict(os.environ, LPFOLD_COMMAND=command):
                with self.assertRaisesRegex(lpfold.ProcessError, cause):
                    lpfold.open(PLAN)

    def test_a_missing_file(self):
        with self.assertRaisesRegex(lpfold.InputError, "absent.mps"):
            lpfold.open("absent.mps")

    def test_a_child_that_has_died(self):
        with lpfold.open(PLAN) as lp:
            os.kill(lp.pid, signal.SIGKILL)
            for _ in range(2):
                with self.assertRaisesRegex(lpfold.ProcessError, "has died by signal 9"):
                    lp.solve()

    def test_a_child_ends_when_its_problem_is_dropped(self):
        lp = lpfold.open(PLAN)
        pid, answer = lp.pid, lp.solve()
        del lp
        self.assertRaises(ProcessLookupError, os.kill, pid, 0)
        self.assertEqual(answer.value("oats"), 500)

    def test_an_interrupted_call_never_answers_the_next(self):
        with lpfold.open(PLAN) as lp:
            with mock.patch("lpfold._channel._decode", side_effect=KeyboardInterrupt):
                self.assertRaises(KeyboardInterrupt, lp.solve)
            self.assertRaisesRegex(lpfold.ProcessError, "interrupted", lp.solve)

    @unittest.skipUnless(hasattr(os, "pidfd_open"), "waits on a process that is not its own child")
    def test_a_child_ends_when_its_parent_is_killed(self):
        with python("print(lp.pid, flush=True); signal.pause()") as parent:
            with open(os.pidfd_open(int(parent.stdout.readline()))) as child:
                parent.kill()
                self.assertEqual(select.select([child], [], [], 60)[0], [child])

    def test_a_fork_leaves_the_child_to_its_owner(self):
        code = """
if os.fork() == 0:
    try:
        lp.solve()
    except lpfold.ProcessError as error:
        print(error)
else:
    os.wait()
    print(lp.solve().objective)
"""
        with python(code) as process:
            self.assertRegex(process.stdout.read(), "after a fork\n1300.0")
