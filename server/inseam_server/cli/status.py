"""How a command ends."""

import os

SUCCESS = 0
PROBLEMS_REMAIN = 1
FAILURE = 2
INTERRUPTED = 130


class CommandError(Exception):
    """The command cannot do its job. The message is for the user."""


def debugging() -> bool:
    """Whether internal errors should show their tracebacks."""
    return bool(os.environ.get("INSEAM_DEBUG"))


def describe(failure: BaseException) -> str:
    """One line for the user, in place of a traceback."""
    from inseam.settings import SettingsError
    from inseam.solve.outcome import SolverError

    if isinstance(failure, OSError) and failure.strerror:
        return f"{failure.filename}: {failure.strerror}" if failure.filename else failure.strerror
    if isinstance(failure, CommandError | SettingsError | SolverError | OSError):
        return str(failure)
    if isinstance(failure, MemoryError):
        return "ran out of memory"
    return f"internal error ({type(failure).__name__}: {failure}); please report it"
