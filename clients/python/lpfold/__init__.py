"""Solve the same linear program again and again, fast and proved.

All solving is done by the `lpfold` command, which runs as a child process.
"""

from .answer import Answer
from .batch import Batch
from .errors import InputError, LpfoldError, ProcessError
from .problem import Problem, open

__all__ = ["Answer", "Batch", "InputError", "LpfoldError", "Problem", "ProcessError", "open"]
