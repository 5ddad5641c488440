"""What the analysis says about a text."""

from enum import StrEnum
from typing import NamedTuple

from inseam.source.spans import Edit, Span


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    HINT = "hint"


class Fix(NamedTuple):
    """A safe fix keeps the variables and the solutions, for every legal parameter file."""

    title: str
    safe: bool
    edits: tuple[Edit, ...]


class Related(NamedTuple):
    """Another place in the same text."""

    span: Span
    message: str


class Diagnostic(NamedTuple):
    """A finding. Its fixes are alternatives, the best one first."""

    rule: str
    severity: Severity
    message: str
    span: Span
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    faded: bool = False


class Refactoring(NamedTuple):
    """A rewrite that is offered at `span` although nothing is reported there."""

    rule: str
    span: Span
    fix: Fix


def error(rule: str, message: str, span: Span, *fixes: Fix) -> Diagnostic:
    return Diagnostic(rule, Severity.ERROR, message, span, fixes=fixes)


def replacement(title: str, span: Span, text: str, *, safe: bool = False) -> Fix:
    return Fix(title, safe, (Edit(span, text),))
