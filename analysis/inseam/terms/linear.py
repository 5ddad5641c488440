"""Linear arithmetic: sums, and comparisons in one standard form."""

from collections.abc import Iterable, Sequence
from math import gcd

from inseam.terms.logic import Logic
from inseam.terms.term import AT_MOST, EQUAL, LINEAR, NOT, Term, Value

Sum = tuple[tuple[Term, ...], tuple[int, ...], int]


class Linear(Logic):
    def collect(self, coefficients: Iterable[int], values: Iterable[Value], constant: int) -> Sum:
        """The terms, coefficients and constant of a weighted sum, with like terms gathered."""
        weights: dict[Term, int] = {}
        weight_of = weights.get
        for coefficient, value in zip(coefficients, values, strict=False):
            if not isinstance(value, Term):
                constant += coefficient * value
            elif value.op is LINEAR:
                inner, offset = value.data
                constant += coefficient * offset
                for weight, term in zip(inner, value.args, strict=True):
                    weights[term] = weight_of(term, 0) + coefficient * weight
            elif value.op is NOT:
                # !b = 1 - b
                constant += coefficient
                term = value.args[0]
                weights[term] = weight_of(term, 0) - coefficient
            else:
                weights[value] = weight_of(value, 0) + coefficient
        if 0 in weights.values():
            weights = {term: weight for term, weight in weights.items() if weight}
        terms = self.ordered(weights)
        return terms, tuple([weights[term] for term in terms]), constant

    def linear(
        self, coefficients: Iterable[int], values: Iterable[Value], constant: int = 0
    ) -> Value:
        terms, weights, constant = self.collect(coefficients, values, constant)
        if not terms:
            return constant
        if weights == (1,) and constant == 0:
            return terms[0]
        if weights == (-1,) and constant == 1 and terms[0].is_bool:
            return self.negate(terms[0])
        return self.make(LINEAR, terms, (weights, constant))

    def add(self, *values: Value) -> Value:
        return self.linear([1] * len(values), values)

    def subtract(self, left: Value, right: Value) -> Value:
        return self.linear((1, -1), (left, right))

    def equal(self, left: Value, right: Value) -> Value:
        return self.is_zero((1, -1), (left, right), 0)

    def at_most(self, left: Value, right: Value) -> Value:
        return self.is_at_most_zero((1, -1), (left, right), 0)

    def less(self, left: Value, right: Value) -> Value:
        return self.is_at_most_zero((1, -1), (left, right), 1)

    def lex_at_most(self, left: Sequence[Value], right: Sequence[Value]) -> Value:
        result: Value = len(left) <= len(right)
        for first, second in reversed(list(zip(left, right, strict=False))):
            if isinstance(result, Term):
                tie = self.conjoin((self.equal(first, second), result))
                result = self.disjoin((self.less(first, second), tie))
            else:
                result = self.at_most(first, second) if result else self.less(first, second)
        return result

    def is_zero(self, coefficients: Iterable[int], values: Iterable[Value], constant: int) -> Value:
        terms, weights, constant = self.collect(coefficients, values, constant)
        if not terms:
            return constant == 0
        divisor = gcd(*weights) if weights[0] > 0 else -gcd(*weights)
        if divisor != 1:
            if constant % divisor:
                return False
            weights = tuple([weight // divisor for weight in weights])
            constant //= divisor
        bound = -constant
        low, high = sum_bounds(weights, terms)
        if low is not None and not low <= bound <= high:
            return False
        if terms[0].is_bool:
            if len(terms) == 1:
                return terms[0] if bound else self.negate(terms[0])
            if (weights, bound) in (((1, -1), 0), ((1, 1), 1)) and terms[1].is_bool:
                return self.xor((*terms, bound == 0))
        return self.make(EQUAL, terms, (weights, bound), True)

    def is_at_most_zero(
        self, coefficients: Iterable[int], values: Iterable[Value], constant: int
    ) -> Value:
        terms, weights, constant = self.collect(coefficients, values, constant)
        if not terms:
            return constant <= 0
        divisor = gcd(*weights)
        bound = -constant // divisor
        flipped = weights[0] < 0
        if flipped:
            # s <= k is !(-s <= -k - 1)
            divisor, bound = -divisor, -bound - 1
        if divisor != 1:
            weights = tuple([weight // divisor for weight in weights])
        low, high = sum_bounds(weights, terms)
        if low is not None and not low <= bound < high:
            return (bound >= high) != flipped
        if len(terms) == 1 and terms[0].is_bool:
            return terms[0] if flipped else self.negate(terms[0])
        result = self.make(AT_MOST, terms, (weights, bound), True)
        return self.negate(result) if flipped else result


def sum_bounds(weights: Iterable[int], terms: Iterable[Term]) -> tuple[int, int] | tuple[None, int]:
    """The least and greatest value of a weighted sum; None for the least if they are unknown."""
    low = high = 0
    for weight, term in zip(weights, terms, strict=True):
        if term.low is None:
            return None, 0
        if weight > 0:
            low += weight * term.low
            high += weight * term.high
        else:
            low += weight * term.high
            high += weight * term.low
    return low, high
