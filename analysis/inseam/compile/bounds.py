"""Bounds on a term's value, from the bounds of its arguments."""

from itertools import groupby

from inseam.terms import term as ops
from inseam.terms.linear import sum_bounds
from inseam.terms.term import ARRAY, ELEMENT, Term, Value

Bounds = tuple[int, int]
_UNDECIDED = (0, 1)


def range_of(value: Value) -> Bounds:
    return (value.low, value.high) if isinstance(value, Term) else (int(value), int(value))


def bounds_of(term: Term) -> Bounds:
    op, args = term.op, term.args
    if op is ops.LINEAR or op is ops.EQUAL or op is ops.AT_MOST:
        weights, constant = term.data
        low, high = sum_bounds(weights, args)
        assert low is not None
        if op is ops.LINEAR:
            return low + constant, high + constant
        if op is ops.AT_MOST:
            return int(high <= constant), int(low <= constant)
        return int(low == constant == high), int(low <= constant <= high)
    if op is ops.PRODUCT:
        return _product(args)
    if op is ELEMENT:
        return range_of(args[1])
    if op is ops.VARIABLE:
        return term.low, term.high
    ranges = [range_of(arg) for arg in args] or [(0, 0)]
    lows, highs = zip(*ranges, strict=True)
    if op is ops.AND or op is ops.MINIMUM:
        return min(lows), min(highs)
    if op is ops.MAXIMUM:
        return max(lows), max(highs)
    if op is ARRAY:
        return min(lows), max(highs)
    if op is ops.ABSOLUTE:
        return max(lows[0], -highs[0], 0), max(-lows[0], highs[0])
    if op is ops.DIVIDE:
        return lows[0] // highs[1], highs[0] // lows[1]
    if op is ops.MODULO:
        if lows == highs:
            return (lows[0] % lows[1],) * 2
        return 0, min(highs[0], highs[1] - 1)
    if op is ops.XOR and lows == highs:
        return (sum(lows) % 2,) * 2
    if op is ops.MEMBER:
        inside = term.data.between(*ranges[0]).size
        return int(inside == highs[0] - lows[0] + 1), int(inside > 0)
    return _UNDECIDED


def _product(factors: tuple[Value, ...]) -> Bounds:
    low = high = 1
    for factor, repeats in groupby(factors):
        least, most = range_of(factor)
        exponent = len(list(repeats))
        ends = [least**exponent, most**exponent, *([0] if least < 0 < most else [])]
        corners = [end * bound for end in ends for bound in (low, high)]
        low, high = min(corners), max(corners)
    return low, high
