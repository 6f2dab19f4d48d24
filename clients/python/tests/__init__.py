"""Runs on the built command line of this repository, unless LPFOLD_COMMAND names another."""

import os
import pathlib
import shlex

ROOT = pathlib.Path(__file__).resolve().parents[3]
os.environ.setdefault("LPFOLD_COMMAND", shlex.join(["node", str(ROOT / "apps/cli/dist/main.js")]))
os.environ["PYTHONPATH"] = str(ROOT / "clients/python")

# For a need n up to 500 the optimum is 2n. Up to 1,400 it is 3n - 500, and beyond there is none.
PLAN = """Minimize
 cost: 2 oats + 3 rye
Subject To
 need: oats + rye >= 600
Bounds
 oats <= 500
 rye <= 900
End
"""
