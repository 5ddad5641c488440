"""The term table, complete with the laws of products and other non-linear operators."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import gcd, prod

from inseam.terms.linear import Linear
from inseam.terms.term import (
    ABSOLUTE,
    DIVIDE,
    LINEAR,
    MAXIMUM,
    MINIMUM,
    MODULO,
    POWER,
    PRODUCT,
    Term,
    Value,
)

# These bounds keep distributivity, repeated squaring and constant powers from blowing up.
MOST_MONOMIALS = 32
MOST_FACTORS = 64
MOST_BITS = 256


class Table(Linear):
    """An operator's value where it is undefined is arbitrary: callers state the condition."""

    def content(self, value: Term) -> tuple[int, Term]:
        """`value` as a constant factor and the rest, which is the same for `value` and `-value`."""
        if value.op is not LINEAR:
            return 1, value
        weights, constant = value.data
        factor = gcd(constant, *weights) * (1 if weights[0] > 0 else -1)
        rest = self.linear([weight // factor for weight in weights], value.args, constant // factor)
        assert isinstance(rest, Term)
        return factor, rest

    def multiply(self, values: Sequence[Value]) -> Value:
        """The product, multiplied out if that gives few monomials."""
        sums = [self._summands(value) for value in values]
        if not 1 < prod(len(summands) for summands in sums) <= MOST_MONOMIALS:
            return self.monomial(values)
        # a * (b + c) = a*b + a*c
        choices = list(product(*sums))
        return self.linear(
            [prod(weight for weight, _ in choice) for choice in choices],
            [self.monomial([factor for _, factor in choice]) for choice in choices],
        )

    def _summands(self, value: Value) -> list[tuple[int, Value]]:
        if not isinstance(value, Term) or value.op is not LINEAR:
            return [(1, value)]
        weights, constant = value.data
        return [*zip(weights, value.args, strict=True), *([(constant, 1)] if constant else [])]

    def monomial(self, values: Sequence[Value]) -> Value:
        """The product, with its sums left as factors."""
        coefficient = 1
        factors: list[Term] = []
        for value in values:
            if isinstance(value, Term):
                weight, rest = self.content(value)
                coefficient *= weight
                spread = rest.op is PRODUCT and len(factors) + len(rest.args) <= MOST_FACTORS
                factors += rest.args if spread and rest.data is None else (rest,)
            else:
                coefficient *= value
            if coefficient.bit_length() > MOST_BITS:
                return self.make(PRODUCT, tuple(values), "unevaluated")
        if not factors or not coefficient:
            return coefficient
        result: Value
        if len(factors) == 1:
            result = factors[0]
        elif all(factor.is_bool for factor in factors):
            result = self.conjoin(factors)
        else:
            result = self.make(PRODUCT, self.ordered(factors))
        return result if coefficient == 1 else self.linear((coefficient,), (result,))

    def divide(self, left: Value, right: Value) -> Value:
        if isinstance(right, Term):
            return self.make(DIVIDE, (left, right))
        if right in (-1, 0, 1):
            return self.linear((right,), (left,))
        return self.make(DIVIDE, (left, right)) if isinstance(left, Term) else left // right

    def modulo(self, left: Value, right: Value) -> Value:
        if isinstance(right, Term):
            return self.make(MODULO, (left, right))
        if right in (-1, 0, 1):
            return 0
        return self.make(MODULO, (left, right)) if isinstance(left, Term) else left % right

    def power(self, base: Value, exponent: Value) -> Value:
        if not isinstance(exponent, Term):
            if exponent <= 4:
                return self.multiply([base] * max(exponent, 0))
            if not isinstance(base, Term) and base.bit_length() * exponent <= MOST_BITS:
                return int(base**exponent)
        return self.make(POWER, (base, exponent))

    def absolute(self, value: Value) -> Value:
        if not isinstance(value, Term):
            return abs(value)
        factor, rest = self.content(value)
        if rest.op is not ABSOLUTE and not rest.is_bool:
            rest = self.make(ABSOLUTE, (rest,))
        return self.linear((abs(factor),), (rest,))

    def minimum(self, values: Iterable[Value]) -> Value:
        return self._extreme(MINIMUM, values)

    def maximum(self, values: Iterable[Value]) -> Value:
        return self._extreme(MAXIMUM, values)

    def _extreme(self, op: str, values: Iterable[Value]) -> Value:
        parts: dict[Value, None] = {}
        for value in values:
            nested = value.args if isinstance(value, Term) and value.op is op else [value]
            parts.update(dict.fromkeys(nested))
        args: list[Value] = [*self.ordered(part for part in parts if isinstance(part, Term))]
        constants = [int(part) for part in parts if not isinstance(part, Term)]
        if constants:
            args.append(min(constants) if op is MINIMUM else max(constants))
        return self.make(op, tuple(args)) if len(args) > 1 else next(iter(args), 0)

    def choose(self, condition: Value, then: Value, otherwise: Value) -> Value:
        """`then` if `condition` holds, else `otherwise`."""
        return self.add(
            self.multiply((condition, then)), self.multiply((self.negate(condition), otherwise))
        )
