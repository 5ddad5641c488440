"""A limit on the loop iterations and matrix cells that an evaluation may go through."""

from inseam.evaluation.errors import BudgetExceeded
from inseam.semantics.typed import Expr, Op

_SUBJECTS = {
    Op.FOR_ALL: "this `forAll`",
    Op.EXISTS: "this `exists`",
    Op.SUM_OVER: "this `sum`",
    Op.COMPREHENSION: "this comprehension",
}


def subject_of(site: Expr) -> str:
    """What a message calls the expression."""
    if site.op is Op.CALL:
        return f"this `{site.value}`"
    return _SUBJECTS.get(site.op, "this matrix" if site.type.dimensions else "this expression")


def too_many_terms(limit: int) -> str:
    return f"this takes the model past the limit of {limit:,} variables and terms"


class Budget:
    """Work is paid for before it is done, a whole loop or row at a time."""

    __slots__ = ("left", "limit")

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.left = limit

    def spend(self, steps: int, site: Expr) -> None:
        if steps > self.left:
            raise BudgetExceeded(
                f"{subject_of(site)} takes the model past the limit of {self.limit:,} "
                "loop iterations and matrix cells",
                site.span,
            )
        self.left -= steps
