import re
import subprocess
import sys
import tempfile
import unittest

import pulp

from . import ROOT


def run(*words):
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.check_output([sys.executable, *words], cwd=folder, text=True)


class Manual(unittest.TestCase):
    def test_the_examples_print_what_their_comments_say(self):
        page = (ROOT / "docs/python.md").read_text()
        code = "".join(re.findall(r"^```python\n(.*?)^```$", page, re.M | re.S))
        promised = re.findall(r"print\(.*  # (.*)$", code, re.M)
        self.assertEqual(run("-c", code).splitlines(), promised)

    @unittest.skipUnless(pulp.GLPK_CMD().available(), "glpsol is not installed")
    def test_the_year_costs_what_it_does_with_glpk(self):
        outputs = [run(ROOT / "examples/pulp_year.py", *words) for words in ([], ["GLPK_CMD"])]
        ours, theirs = (float(re.search(r"costs (\d+)", each)[1]) for each in outputs)
        self.assertAlmostEqual(ours / theirs, 1, places=5)
