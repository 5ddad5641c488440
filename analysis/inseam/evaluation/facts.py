"""What is known of an expression before it runs, so that its code can leave checks out."""

import math
from collections.abc import Mapping

from inseam.evaluation.values import LARGEST, IntSet, Value
from inseam.semantics.typed import BOOL, Expr, Op, Symbol

_ANY_SIZE = LARGEST + 1
_WIDEST_PRODUCT = 64
_AS_LARGE_AS_AN_ARGUMENT = frozenset(
    {Op.NEGATE, Op.ABSOLUTE, Op.DIVIDE, Op.MODULO, Op.RANGE}
    | {Op.INT_DOMAIN, Op.UNION, Op.INTERSECT, Op.DIFFERENCE}
)


class Facts:
    """`values` are those of the declared names."""

    def __init__(self, values: Mapping[Symbol, Value]) -> None:
        self._values = values
        self._meets_undefined: dict[Expr, bool] = {}
        self._magnitudes: dict[Expr, int] = {}

    def known(self, expr: Expr) -> Value | None:
        """The value of a literal or of a declared name."""
        if expr.op is Op.NAME:
            return self._values.get(expr.value)
        return expr.value if expr.op is Op.LITERAL else None

    def is_total(self, expr: Expr) -> bool:
        """Whether it surely has a value. A Boolean always has one."""
        return expr.type == BOOL or not self.meets_undefined(expr)

    def meets_undefined(self, expr: Expr) -> bool:
        """Whether it may be undefined or, for a Boolean, false on that account."""
        if not expr.args and expr.indexed_by is None:
            return False
        if expr not in self._meets_undefined:
            catches = expr.op is Op.CALL and expr.value == "catchUndef"
            meets = self._is_partial(expr)
            for child in expr.args[1:] if catches else expr.children():
                meets = meets or not self.is_total(child)
            self._meets_undefined[expr] = meets
        return self._meets_undefined[expr]

    def _is_partial(self, expr: Expr) -> bool:
        if expr.op in (Op.DIVIDE, Op.MODULO):
            return not self.known(expr.args[1])
        if expr.op is Op.POWER:
            exponent = self.known(expr.args[1])
            return not (isinstance(exponent, int) and exponent > 0)
        if expr.op is Op.CALL:
            return expr.value in ("min", "max", "factorial") and len(expr.args) == 1
        return expr.op in (Op.INDEX, Op.SLICE)

    def may_overflow(self, expr: Expr) -> bool:
        return self._magnitude(expr) > LARGEST

    def is_plain_arithmetic(self, expr: Expr) -> bool:
        """Whether evaluating it can neither fail nor loop, whatever its variables are."""
        return self.is_total(expr) and not any(
            part.generators or part.type.dimensions or self.may_overflow(part)
            for part in expr.walk()
        )

    def most_values(self, domain: Expr) -> int:
        """A bound on the size of a domain. For matrices it is only a very large number."""
        return _ANY_SIZE if domain.type.dimensions else 2 * self._magnitude(domain) + 1

    def _magnitude(self, expr: Expr) -> int:
        """A bound on the absolute value of a scalar, or of the members of a domain."""
        if expr not in self._magnitudes:
            self._magnitudes[expr] = min(self._estimate(expr), _ANY_SIZE)
        return self._magnitudes[expr]

    def _estimate(self, expr: Expr) -> int:
        if expr.type.base == "bool":
            return 1
        value = self.known(expr)
        if isinstance(value, int):
            return abs(value)
        if isinstance(value, IntSet):
            return max(-value.lowest, value.highest) if value else 0
        if expr.op is Op.NAME and expr.value in expr.free and expr.value.domain:
            return self._magnitude(expr.value.domain)
        exponent = self.known(expr.args[1]) if expr.op is Op.POWER else None
        if isinstance(exponent, int) and 0 <= exponent <= _WIDEST_PRODUCT:
            return int(self._magnitude(expr.args[0]) ** exponent)
        if expr.op not in _AS_LARGE_AS_AN_ARGUMENT and expr.op not in (Op.ADD, Op.MULTIPLY):
            return _ANY_SIZE
        sizes = [self._magnitude(argument) for argument in expr.args]
        if expr.op is Op.MULTIPLY:
            return math.prod(sizes) if len(sizes) <= _WIDEST_PRODUCT else _ANY_SIZE
        return sum(sizes) if expr.op is Op.ADD else max(sizes, default=0)
