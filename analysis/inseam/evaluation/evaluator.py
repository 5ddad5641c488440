"""The value of a constant expression that has no free variable."""

from collections.abc import Callable
from typing import Any

from inseam.evaluation.emitter import Emitter
from inseam.evaluation.errors import UNDEFINED, EvaluationError, why_undefined
from inseam.evaluation.program import Program
from inseam.semantics.typed import Expr


class Evaluator:
    """Its methods raise `Unavailable` if a name has no value, and `EvaluationError`."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._emitter = Emitter(program)

    def value(self, expr: Expr) -> Any:
        """Raises one of `UNDEFINED` if there is none."""
        return self._run(expr, self._emitter.emit)

    def shape(self, expr: Expr) -> Any:
        """The value, with `None` for each scalar that depends on a decision."""
        return self._run(expr, self._emitter.shape)

    def defined(self, expr: Expr, subject: str) -> Any:
        """The value of an expression that has no Boolean around it."""
        try:
            return self.value(expr)
        except UNDEFINED as cause:
            message = f"{subject} is undefined: {why_undefined(cause)}"
            raise EvaluationError(message, expr.span) from None

    def _run(self, expr: Expr, emit: Callable[[Expr], str]) -> Any:
        known = self.program.facts.known(expr)
        if known is not None:
            return known
        try:
            return self.program.run(emit(expr))
        except RecursionError:
            raise EvaluationError("this is nested too deeply to evaluate", expr.span) from None
