"""The ways in which a constant can fail to have a value."""

from inseam.semantics.typed import Expr
from inseam.source.spans import Span


class Undefined(Exception):
    """Makes the nearest enclosing Boolean false.

    Its arguments are a format and its fields, since it is raised often and seldom read.
    """

    def __str__(self) -> str:
        return str(self.args[0]).format(*self.args[1:])


# Generated code divides with Python's own operators, which round as the language does.
UNDEFINED = (Undefined, ZeroDivisionError)


def why_undefined(cause: Exception) -> str:
    return str(cause) if isinstance(cause, Undefined) else "it divides by zero"


class EvaluationError(Exception):
    """Something illegal, or beyond a limit. No Boolean absorbs it."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message, span)
        self.message = message
        self.span = span

    def __str__(self) -> str:
        return self.message


class BudgetExceeded(EvaluationError):
    """The work allowed has been done."""


class TooLarge(BudgetExceeded):
    """The work is sure to pass a limit of the user's, on account of the values of `inputs`."""

    def __init__(self, message: str, span: Span, inputs: tuple[Expr, ...] = ()) -> None:
        super().__init__(message, span)
        self.inputs = inputs


class Overflow(EvaluationError):
    """A result needs more than 64 bits."""


class InfiniteDomain(EvaluationError):
    """A domain that must be finite is not, which no parameter can be blamed for."""

    def __init__(self, subject: str, span: Span) -> None:
        super().__init__(f"{subject} must be finite, but this domain has an open end", span)


class Unavailable(Exception):
    """An expression uses a name that has no value, such as a `given` without parameters."""
