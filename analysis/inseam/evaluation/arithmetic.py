"""The integer operations that Python's operators do not already perform."""

import math
from collections.abc import Sequence

from inseam.evaluation.errors import EvaluationError, Overflow, Undefined
from inseam.evaluation.values import LARGEST, SMALLEST, Matrix
from inseam.semantics.typed import Expr

_BITS = 64
_LARGEST_FACTORIAL = 20


def _overflow(site: Expr) -> Overflow:
    return Overflow("this value does not fit in 64 bits", site.span)


def fit(value: int, site: Expr) -> int:
    if SMALLEST <= value <= LARGEST:
        return value
    raise _overflow(site)


def product(factors: Sequence[int], site: Expr) -> int:
    if 0 in factors:
        return 0
    result = 1
    for factor in factors:
        result *= factor
        if result.bit_length() > _BITS:
            raise _overflow(site)
    return fit(result, site)


def power(base: int, exponent: int, site: Expr) -> int:
    if exponent < 0:
        raise Undefined("the exponent {} is negative", exponent)
    if base == 0 == exponent:
        raise Undefined("it raises 0 to the power 0")
    if exponent >= _BITS and abs(base) > 1:
        raise _overflow(site)
    return fit(int(base**exponent), site)


def factorial(number: int, site: Expr) -> int:
    if number < 0:
        raise Undefined("it takes the factorial of {}", number)
    if number > _LARGEST_FACTORIAL:
        raise EvaluationError(
            f"`factorial` takes at most {_LARGEST_FACTORIAL}, but is given {number}", site.span
        )
    return math.factorial(number)


def popcount(number: int) -> int:
    return (number % (1 << _BITS)).bit_count()


def non_empty(values: list[int]) -> list[int]:
    if not values:
        raise Undefined("an empty matrix has no `min` or `max`")
    return values


def choose(condition: bool, then: int, otherwise: int) -> int:
    """`if`. As a function it evaluates both branches, as the language does."""
    return then if condition else otherwise


def element_or_index(matrix: Matrix, index: int) -> int:
    value: int = matrix.at(index) if index in matrix.index else index
    return value
