"""The errors that the client raises on purpose."""


class LpfoldError(Exception):
    """The base of every error that lpfold raises on purpose."""


class InputError(LpfoldError, ValueError):
    """Bad input, with its place and cause. The problem is as it was, and still works."""


class ProcessError(LpfoldError, RuntimeError):
    """The `lpfold` command is missing, has died or was closed."""
