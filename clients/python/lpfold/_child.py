"""Starts and ends the `lpfold pipe` process."""

from __future__ import annotations

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import weakref
from typing import IO, cast

from .errors import ProcessError

# The most that Linux grants by default. A reply that fits is written without waiting.
PIPE_BYTES = 1 << 20
GRACE_SECONDS = 1.0
LOG_BYTES = 2000

ADVICE = (
    "Install Node.js 20.19 or later and the lpfold command, or set LPFOLD_COMMAND to how it is "
    'started, such as "node /path/to/lpfold/apps/cli/dist/main.js".'
)


def find_command() -> list[str]:
    """The words of `LPFOLD_COMMAND`, which may also be one path with spaces in it."""
    text = os.environ.get("LPFOLD_COMMAND", "").strip() or "lpfold"
    try:
        words = [text] if os.path.isfile(text) else shlex.split(text, posix=os.name == "posix")
    except ValueError as error:
        raise ProcessError(f"LPFOLD_COMMAND is not a command: {error}") from None
    if words[0].endswith(".js"):
        words.insert(0, "node")
    program = shutil.which(words[0])
    if program is None:
        raise ProcessError(f'the command "{words[0]}" was not found. {ADVICE}')
    return [program, *words[1:], "pipe"]


def _end(process: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    """The process ends when its input does. A forked copy of the owner only lets go of it."""
    for file in (process.stdin, process.stdout, log):
        if file:
            file.close()
    if os.getpid() != owner:
        process.returncode = 0
        return
    try:
        process.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        _kill(process)


def _kill(process: subprocess.Popen[bytes]) -> None:
    """The command may be a wrapper, such as npx, so its whole group is ended."""
    if process.poll() is None:
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Child:
    """A running `lpfold pipe`. It ends when it is closed or collected, or when Python ends."""

    def __init__(self) -> None:
        command = find_command()
        self._log = tempfile.TemporaryFile()
        try:
            # In a session of its own, Ctrl-C at Python's prompt does not reach it.
            self._process = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                start_new_session=True,
            )
        except OSError as error:
            self._log.close()
            raise ProcessError(f"could not start {shlex.join(command)}: {error}. {ADVICE}")
        self.command = shlex.join(command)
        self.pid = self._process.pid
        self.requests = cast(IO[bytes], self._process.stdin)
        self.replies = cast(IO[bytes], self._process.stdout)
        self.close = weakref.finalize(self, _end, self._process, self._log, os.getpid())
        _running.add(self)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(AttributeError, OSError):
                fcntl.fcntl(self.replies, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

    def kill(self) -> None:
        """Ends the process in the middle of its work."""
        _kill(self._process)
        self.close()

    def describe_end(self) -> str:
        """How the process ended and its last words, once it has stopped answering."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(GRACE_SECONDS)
        code = self._process.returncode
        if code is None:
            how = "has stopped answering"
        else:
            how = f"has died by signal {-code}" if code < 0 else f"has died with status {code}"
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - LOG_BYTES))
        words = self._log.read().decode(errors="replace").strip()
        return f"the lpfold process ({self.command}) {how}" + (f":\n{words}" if words else "")


_running: weakref.WeakSet[Child] = weakref.WeakSet()


def _let_go() -> None:
    """A forked process that held the pipes would mix up replies, and keep the child alive."""
    for child in list(_running):
        child.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go)
