"""From a passed limit back to its setting."""

import re
from collections.abc import Iterable

from inseam.diagnostics import Diagnostic
from inseam.settings import SETTINGS_FILE

_LIMIT_MESSAGES = {
    "iterations": r"past the limit of [\d,]+ loop iterations",
    "terms": r"past the limit of [\d,]+ variables and terms",
    "seconds": r"did not finish within",
    "megabytes": r"needed over \d+ MB",
}


def with_limit_advice(message: str) -> str:
    """A message of the compiler or the worker; if it is about a limit, with how to raise that."""
    for name, pattern in _LIMIT_MESSAGES.items():
        if re.search(pattern, message):
            return f"{message}; to allow more, raise `{name}` under `[limits]` in {SETTINGS_FILE}"
    return message


def advised(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    return [found._replace(message=with_limit_advice(found.message)) for found in diagnostics]
