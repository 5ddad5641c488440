"""Weighted sums, by dynamic programming over partial sums.

Terms come in the order of the vtree. Diagrams grow from the last term to the first, so each step
only puts something on top of what exists.
"""

from collections.abc import Sequence
from itertools import accumulate

from pysdd.sdd import SddNode

from inseam.compile.flat import Variable
from inseam.sdd.operands import Cases, Operands

Terms = Sequence[tuple[int, Variable]]


def sum_between(operands: Operands, terms: Terms, low: int, high: int) -> SddNode:
    """Where the sum is in `low..high`. The values of the last variable are never listed."""
    to_come = _bounds(terms[::-1])[::-1]
    levels = [{0}]
    for (weight, variable), (least, most) in zip(terms[:-1], to_come[1:], strict=False):
        reached = {s + weight * value for s in levels[-1] for value in operands.cases(variable)}
        levels.append(
            {
                s
                for s in reached
                if low - most <= s <= high - least and not low - least <= s <= high - most
            }
        )
    weight, variable = terms[-1]
    rest = {s: _multiple_between(operands, weight, variable, low - s, high - s) for s in levels[-1]}
    for place in reversed(range(len(terms) - 1)):
        (weight, variable), (least, most) = terms[place], to_come[place + 1]
        cases, after, rest = operands.cases(variable), rest, {}
        for before in levels[place]:
            # Many values lead to the same diagram, which is then conjoined once.
            branches: dict[int, tuple[SddNode, list[SddNode]]] = {}
            for value, node in cases.items():
                total = before + weight * value
                tail = operands.true if low - least <= total <= high - most else after.get(total)
                if tail is not None:
                    branches.setdefault(tail.id, (tail, []))[1].append(node)
            rest[before] = operands.any_of(
                operands.any_of(heads) & tail for tail, heads in branches.values()
            )
    return rest[0]


def sum_cases(operands: Operands, terms: Terms, constant: int, low: int, high: int) -> Cases:
    """The values of the sum that are in `low..high`."""
    totals = {constant: operands.true}
    for (weight, variable), (least, most) in zip(terms[::-1], _bounds(terms)[-2::-1], strict=True):
        totals = operands.grouped(
            (total + weight * value, head & tail)
            for total, tail in totals.items()
            for value, head in operands.cases(variable).items()
            if low - most <= total + weight * value <= high - least
        )
    return totals


def _bounds(terms: Terms) -> list[tuple[int, int]]:
    """Of the sum of the first 0, 1, 2, ... terms."""
    ends = [sorted((weight * v.domain.lowest, weight * v.domain.highest)) for weight, v in terms]
    lows = accumulate([low for low, _ in ends], initial=0)
    return list(zip(lows, accumulate([high for _, high in ends], initial=0), strict=True))


def _multiple_between(
    operands: Operands, weight: int, variable: Variable, low: int, high: int
) -> SddNode:
    if weight < 0:
        weight, low, high = -weight, -high, -low
    return operands.between(variable, -(-low // weight), high // weight)
