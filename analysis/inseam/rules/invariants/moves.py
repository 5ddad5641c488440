"""The eight cases, and what each needs of the quantifier's domain."""

from typing import Literal, NamedTuple

from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Edit


class Case(NamedTuple):
    """The identity `A operator (quantifier . B)` = `quantifier . (A operator B)`."""

    name: str
    operator: Op
    quantifier: Op
    trade: str  # the cost of each side, for k iterations
    needs_values: bool = False  # the two sides differ on an empty domain
    needs_defined: bool = False  # the two sides differ on an undefined domain


_REPEATED = "inside it occurs k times, outside once"
_REIFIED = (
    "inside costs k constraints and no auxiliary variable, "
    "outside 2 constraints and one auxiliary variable"
)
_CONJOINED = "inside costs k conjunctions with an auxiliary variable each, outside one conjunction"
_ADDED = "inside it is added k times, outside it is multiplied by k and added once"
_MULTIPLIED = "inside costs k products, outside one product and an auxiliary variable for the sum"

AND_FORALL = Case("and-forall", Op.AND, Op.FOR_ALL, _REPEATED, needs_values=True)
AND_EXISTS = Case("and-exists", Op.AND, Op.EXISTS, _CONJOINED)
ADD_SUM = Case("add-sum", Op.ADD, Op.SUM_OVER, _ADDED)
CASES = (
    AND_FORALL,
    Case("or-forall", Op.OR, Op.FOR_ALL, _REIFIED, needs_defined=True),
    Case("implies-forall", Op.IMPLIES, Op.FOR_ALL, _REIFIED, needs_defined=True),
    AND_EXISTS,
    Case("or-exists", Op.OR, Op.EXISTS, _REPEATED, needs_values=True, needs_defined=True),
    Case("implies-exists", Op.IMPLIES, Op.EXISTS, _REPEATED, needs_values=True, needs_defined=True),
    ADD_SUM,
    Case("multiply-sum", Op.MULTIPLY, Op.SUM_OVER, _MULTIPLIED),
)


class Operand(NamedTuple):
    """`sign` is -1 for a term that is subtracted."""

    expr: Expr
    sign: int = 1


class Move(NamedTuple):
    """A rewrite that is proved safe. A `minor` one is offered but never recommended."""

    case: Case
    to: Literal["inside", "outside"]
    terms: list[Expr]
    edits: list[Edit]
    minor: bool


def signed_args(expr: Expr, sign: int = 1) -> list[Operand]:
    signs = expr.value if expr.op is Op.ADD else [1] * len(expr.args)
    return [Operand(arg, sign * own) for arg, own in zip(expr.args, signs, strict=True)]


def links(operator: Op, parent: Expr, child: Expr) -> bool:
    """Whether an operand of `operator` may be carried between `parent` and `child`."""
    if operator in (Op.OR, Op.IMPLIES):
        # G -> (A \/ B) = A \/ (G -> B), and G -> (A -> B) = A -> (G -> B)
        return parent.op is Op.OR or (parent.op is Op.IMPLIES and child is parent.args[1])
    return parent.op is operator


def varies(expr: Expr, quantifier: Expr) -> bool:
    return not expr.free.isdisjoint(quantifier.generators[0].symbols)
