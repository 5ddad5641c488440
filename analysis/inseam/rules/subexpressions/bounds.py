"""Interval arithmetic on declared domains, with the parameters left as names."""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

from inseam.rules.subexpressions.formulas import Formulas
from inseam.rules.support.context import Context
from inseam.rules.support.rewriting import Code
from inseam.semantics.typed import Expr, Op, Role, Symbol
from inseam.terms.term import Term, Value

_HIGHEST_EXPONENT = 16
# The least or the greatest of more formulas than this would not be readable.
_MOST_ALTERNATIVES = 16
_SAME_CELLS = ("min", "max", "catchUndef", "cat", "list", "toSet", "elementId")


class UnboundedError(Exception):
    """No bounds were found that are defined for all parameters."""


class Interval(NamedTuple):
    """Both ends are always defined. They may cross only where there is no value to hold."""

    low: Value
    high: Value


class Bounds:
    """`ranges` takes the place of the domains of some bound variables."""

    def __init__(self, context: Context, formulas: Formulas, ranges: Mapping[Symbol, Interval]):
        self._context = context
        self.formulas = formulas
        self._ranges = ranges
        self._known: dict[Expr, Interval] = {}

    def of(self, expr: Expr) -> Interval:
        """Bounds on a scalar, on the cells of a matrix or on the members of a domain."""
        if expr not in self._known:
            self._known[expr] = self._domain(expr) if expr.type.is_domain else self._value(expr)
        return self._known[expr]

    def hull(self, intervals: list[Interval]) -> Interval:
        if not intervals:
            return Interval(0, 0)
        lows, highs = zip(*intervals, strict=True)
        if len({end for end in lows + highs if isinstance(end, Term)}) > _MOST_ALTERNATIVES:
            raise UnboundedError
        return Interval(self.formulas.smallest(*lows), self.formulas.greatest(*highs))

    def _domain(self, expr: Expr) -> Interval:
        match expr.op:
            case Op.NAME:
                return self.of(expr.value.value)
            case Op.BOOL_DOMAIN:
                return Interval(0, 1)
            case Op.RANGE:
                return Interval(self.of(expr.args[0]).low, self.of(expr.args[1]).high)
            case Op.INT_DOMAIN | Op.UNION:
                return self.hull([self.of(arg) for arg in expr.args])
            case Op.INTERSECT | Op.DIFFERENCE:
                return self.of(expr.args[0])
            case Op.MATRIX_DOMAIN:
                return self.of(expr.args[-1])
            case Op.CALL if expr.value == "toSet":
                return self.of(expr.args[0])
            case Op.CALL if expr.value == "indexOf":
                return self.of(index_domains(expr.args[0])[0])
        raise UnboundedError

    def _value(self, expr: Expr) -> Interval:
        formulas, op = self.formulas, expr.op
        if op in (Op.RANGE, Op.OPEN):
            return self._domain(expr)
        if expr.type.base == "bool":
            return Interval(0, 1)
        if op is Op.LITERAL:
            return Interval(expr.value, expr.value)
        if op in (Op.ADD, Op.NEGATE):
            signs = expr.value if op is Op.ADD else (-1,)
            ends = [self.of(arg)[::sign] for arg, sign in zip(expr.args, signs, strict=True)]
            return Interval(*[formulas.linear(signs, end) for end in zip(*ends, strict=True)])
        if op is Op.MULTIPLY:
            return reduce(self._product, map(self.of, expr.args))
        if self._is_quotable(expr):
            return Interval(formulas.quote(expr), formulas.quote(expr))
        return self._call(expr) if op is Op.CALL else self._operator(expr)

    def _is_quotable(self, expr: Expr) -> bool:
        if expr.decision or expr.free or expr.type.dimensions:
            return False
        # What a declaration's domain holds is defined, or the parameters are not legal.
        context = self._context
        return expr not in context.places or context.normal.meaning(expr).defined is True

    def _operator(self, expr: Expr) -> Interval:
        match expr.op:
            case Op.NAME:
                return self._name(expr)
            case Op.INDEX | Op.SLICE | Op.COMPREHENSION:
                return self.of(expr.args[0])
            case Op.MATRIX:
                return self.hull([self.of(arg) for arg in expr.args])
            case Op.SUM_OVER:
                return self._total(self._iterations(expr), self.of(expr.args[0]))
            case Op.ABSOLUTE:
                return Interval(0, self._magnitude(self.of(expr.args[0])))
            case Op.DIVIDE:
                return self._quotient(*map(self.of, expr.args))
            case Op.MODULO:
                low, high = self.of(expr.args[1])
                add = self.formulas.add
                return self.hull([Interval(add(low, 1), add(high, -1)), Interval(0, 0)])
            case Op.POWER:
                return self._power(*map(self.of, expr.args))
        raise UnboundedError

    def _name(self, expr: Expr) -> Interval:
        symbol = expr.value
        if symbol in self._ranges:
            return self._ranges[symbol]
        # The cells of a letting are not checked against its domain.
        if symbol.role is not Role.LETTING:
            try:
                return self.of(symbol.domain)
            except UnboundedError:
                if symbol.role is not Role.GIVEN:
                    raise
        # The 0 keeps these defined for a matrix with no cells.
        ends = [Code(f"{end}(list({symbol.name}, 0))") for end in ("min", "max")]
        return Interval(*map(self.formulas.variable, ends))

    def _call(self, expr: Expr) -> Interval:
        name, args = expr.value, expr.args
        if name in ("toInt", "flatten"):
            return self.of(args[-1])
        if name in _SAME_CELLS or name == "if":
            return self.hull([self.of(arg) for arg in (args[1:] if name == "if" else args)])
        if name == "sum":
            return self._total(self._cells(args[0]), self.of(args[0]))
        if name in ("count", "length"):
            return Interval(0, self._cells(args[0]))
        if name == "product" and args[0].op is Op.MATRIX:
            return reduce(self._product, map(self.of, args[0].args), Interval(1, 1))
        raise UnboundedError

    def _product(self, left: Interval, right: Interval) -> Interval:
        formulas = self.formulas
        if formulas.never_negative(left.low) and formulas.never_negative(right.low):
            return Interval(*map(formulas.multiply, zip(left, right, strict=True)))
        corners = [formulas.multiply((first, second)) for first in left for second in right]
        return Interval(formulas.smallest(*corners), formulas.greatest(*corners))

    def _magnitude(self, interval: Interval) -> Value:
        return self.formulas.greatest(interval.high, self.formulas.subtract(0, interval.low))

    def _quotient(self, dividend: Interval, divisor: Interval) -> Interval:
        formulas = self.formulas
        if divisor.low == divisor.high and isinstance(divisor.low, int) and divisor.low > 0:
            return Interval(*[formulas.divide(end, divisor.low) for end in dividend])
        if formulas.never_negative(divisor.low):
            return self.hull([dividend, Interval(0, 0)])
        magnitude = self._magnitude(dividend)
        return Interval(formulas.subtract(0, magnitude), magnitude)

    def _power(self, base: Interval, exponent: Interval) -> Interval:
        if isinstance(exponent.high, Term) or exponent.high > _HIGHEST_EXPONENT:
            raise UnboundedError
        formulas = self.formulas
        high = formulas.multiply([formulas.greatest(self._magnitude(base), 1)] * exponent.high)
        even = exponent.low == exponent.high and exponent.high % 2 == 0
        signed = not even and not formulas.never_negative(base.low)
        return Interval(formulas.subtract(0, high) if signed else 0, high)

    def _total(self, most_terms: Value, term: Interval) -> Interval:
        ends = self.hull([term, Interval(0, 0)])
        return Interval(*[self.formulas.multiply((most_terms, end)) for end in ends])

    def _size(self, domain: Expr) -> Value:
        if domain.type.dimensions:
            raise UnboundedError
        low, high = self.of(domain)
        return self.formulas.greatest(self.formulas.linear((1, -1), (high, low), 1), 0)

    def _iterations(self, loop: Expr) -> Value:
        sizes = [self._size(each.domain) for each in loop.generators for _ in each.symbols]
        return self.formulas.multiply(sizes)

    def _cells(self, matrix: Expr) -> Value:
        """At least the number of cells, and never negative."""
        formulas = self.formulas
        if not matrix.type.dimensions:
            return 1
        if matrix.op is Op.COMPREHENSION:
            return formulas.multiply((self._iterations(matrix), self._cells(matrix.args[0])))
        if matrix.op is Op.CALL and matrix.value == "flatten":
            return self._cells(matrix.args[-1])
        if matrix.op is Op.MATRIX or (matrix.op is Op.CALL and matrix.value in ("cat", "list")):
            return formulas.add(*map(self._cells, matrix.args))
        return formulas.multiply([self._size(domain) for domain in index_domains(matrix)])


def index_domains(matrix: Expr) -> list[Expr]:
    """Those that the declaration of a matrix, or of a slice's matrix, states."""
    if matrix.op is Op.SLICE:
        pairs = zip(index_domains(matrix.args[0]), matrix.args[1:], strict=True)
        return [domain for domain, place in pairs if place.op is Op.WHOLE or place.type.is_domain]
    domain = matrix.value.domain if matrix.op is Op.NAME else None
    while domain is not None and domain.op is Op.NAME:
        domain = domain.value.value
    if domain is None or domain.op is not Op.MATRIX_DOMAIN:
        raise UnboundedError
    return list(domain.args[:-1])
