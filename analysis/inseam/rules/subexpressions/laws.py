"""The name of the law by which two expressions are equal."""

from collections import Counter
from functools import cached_property

from inseam.rules.subexpressions.occurrences import CHAINS, Occurrence, Operand, operands_of
from inseam.semantics.typed import Expr, Op, Role

IDENTICAL = "identical"

_MIRRORED = {Op.GT: Op.LT, Op.GE: Op.LE, Op.LEX_GT: Op.LEX_LT, Op.LEX_GE: Op.LEX_LE}
_COMMUTATIVE = CHAINS | {Op.EQ, Op.NE, Op.IFF, Op.XOR}
# When operands have not just moved, the first of these whose operators differ in number applies.
_BY_OPERATORS = (
    ("Horn clause", (Op.IMPLIES,)),
    ("De Morgan", (Op.AND, Op.OR, Op.FOR_ALL, Op.EXISTS)),
    ("distributivity", (Op.MULTIPLY, Op.POWER)),
    ("linear arithmetic", (Op.ADD, Op.NEGATE, Op.LITERAL)),
    ("negation", (Op.NOT, Op.EQ, Op.NE, Op.LT, Op.LE, Op.LEX_LT, Op.LEX_LE, Op.IFF, Op.XOR)),
)


class Spelling:
    """How an occurrence is written, at several degrees of detail."""

    def __init__(self, occurrence: Occurrence) -> None:
        self._occurrence = occurrence
        self._outlines: dict[tuple[bool, bool], str] = {}

    def law(self, other: "Spelling") -> str:
        if self._occurrence.negated != other._occurrence.negated:
            law = self._by_operators(other)
            return law if law in ("Horn clause", "De Morgan") else "negation"
        if self._outline(False, False) == other._outline(False, False):
            return IDENTICAL if self._bound_names == other._bound_names else "renaming"
        for law, sort, flatten in (
            ("commutativity", True, False),
            ("associativity", False, True),
            ("associativity and commutativity", True, True),
        ):
            if self._outline(sort, flatten) == other._outline(sort, flatten):
                return law
        return self._by_operators(other)

    def _by_operators(self, other: "Spelling") -> str:
        for law, ops in _BY_OPERATORS:
            if any(self._operators[op] != other._operators[op] for op in ops):
                return law
        return "linear arithmetic"

    def _outline(self, sort: bool, flatten: bool) -> str:
        if (sort, flatten) not in self._outlines:
            self._outlines[sort, flatten] = _outline(self._occurrence.expr, sort, flatten)
        return self._outlines[sort, flatten]

    @cached_property
    def _bound_names(self) -> list[str]:
        return [expr.value.name for expr in self._occurrence.expr.walk() if _is_bound(expr)]

    @cached_property
    def _operators(self) -> Counter[Op]:
        counts: Counter[Op] = Counter()
        for expr in self._occurrence.expr.walk():
            if expr.op is Op.MULTIPLY:
                # A literal factor is a coefficient, which is linear arithmetic.
                counts[expr.op] += sum(arg.op is not Op.LITERAL for arg in expr.args) - 1
            else:
                counts[_MIRRORED.get(expr.op, expr.op)] += max(len(expr.args) - 1, 1)
        return counts


def _is_bound(expr: Expr) -> bool:
    return expr.op is Op.NAME and expr.value.role is Role.BOUND


def _outline(expr: Expr, sort: bool, flatten: bool) -> str:
    """The structure as text, without the names of bound variables."""
    op = expr.op
    if op is Op.NAME:
        return "?" if _is_bound(expr) else str(expr.value.name)
    if flatten and op in CHAINS:
        operands = operands_of(expr)
    else:
        signs = expr.value if op is Op.ADD else [1] * len(expr.args)
        operands = [Operand(*pair) for pair in zip(expr.args, signs, strict=True)]
    parts = ["-" * (sign < 0) + _outline(arg, sort, flatten) for arg, sign in operands]
    if sort and op in _MIRRORED:
        op, parts = _MIRRORED[op], parts[::-1]
    elif sort and (op in _COMMUTATIVE or op is Op.MATRIX or expr.value in ("min", "max")):
        parts.sort()
    return f"{op.name if op in CHAINS or expr.value is None else expr.value}({','.join(parts)})"
