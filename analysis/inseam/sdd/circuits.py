"""Flat constraints as diagrams over the bits of the finds.

An auxiliary variable gets no bits. It is kept as the function of the finds that its definition
gives, so it cannot change the count.
"""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any

from pysdd.sdd import SddNode

from inseam.compile.flat import Constraint, Kind, Negated, Operand, Variable
from inseam.sdd.operands import MOST_VALUES, Cases, Operands
from inseam.sdd.sums import Terms, sum_between, sum_cases

NATIVE = frozenset({Kind.TABLE})

_BINARY: dict[Kind, Callable[[int, int], int]] = {
    Kind.TIMES: operator.mul,
    Kind.DIVIDE: operator.floordiv,
    Kind.MODULO: operator.mod,
}
_EXTREMES: dict[Kind, Callable[[int, int], int]] = {Kind.MINIMUM: min, Kind.MAXIMUM: max}
_FUNCTIONS = {*_BINARY, *_EXTREMES, Kind.SUM, Kind.ABSOLUTE, Kind.ELEMENT}


class Circuits:
    """`places` has the position in the vtree of each find. Constraints must come in order."""

    def __init__(self, operands: Operands, places: Mapping[Variable, int]) -> None:
        self._operands = operands
        self._places = dict(places)

    def required(self, constraint: Constraint, scope: Iterable[Variable]) -> SddNode:
        """What it asks of the finds: true, if it only defines. Raises TooManyValues."""
        operands = self._operands
        kind, args, result, _ = constraint
        if result is None:
            return self._truth(kind, args)
        target = result.variable if isinstance(result, Negated) else result
        defines = operands.is_undefined(target)
        if kind is Kind.SUM and not defines:
            return self._sum_equals(args, target)
        if kind in _FUNCTIONS:
            cases = self._function(kind, args, target)
        else:
            holds = self._truth(kind, args)
            cases = operands.grouped([(target is result, holds), (target is not result, ~holds)])
        if not defines:
            return operands.any_of(
                node & operands.equals(target, value) for value, node in cases.items()
            )
        cases = {value: node for value, node in cases.items() if value in target.domain}
        operands.define(target, cases)
        self._places[target] = min([self._places[find] for find in scope], default=0)
        return operands.any_of(cases.values())

    def _truth(self, kind: Kind, args: tuple[Any, ...]) -> SddNode:
        operands = self._operands
        if kind is Kind.CLAUSE:
            return operands.any_of(map(operands.truth, sorted(args[0], key=self._place)))
        if kind is Kind.PARITY:
            even = operands.true
            for variable in sorted(args[0], key=self._place, reverse=True):
                even = even.equiv(~operands.truth(variable))
            return ~even if args[1] else even
        if kind is Kind.MEMBER:
            return operands.any_of(operands.between(args[0], *ends) for ends in args[1].ranges)
        if kind is Kind.TABLE:
            cells = args[0]
            columns = sorted(range(len(cells)), key=lambda column: self._place(cells[column]))
            return self._table([(column, cells[column]) for column in columns], args[1])
        weights, variables, bound = args
        terms = self._terms(weights, variables)
        if kind is Kind.AT_MOST:
            least = sum(min(w * v.domain.lowest, w * v.domain.highest) for w, v in terms)
            return sum_between(operands, terms, least, bound)
        equal = sum_between(operands, terms, bound, bound)
        return equal if kind is Kind.EQUAL else ~equal

    def _function(self, kind: Kind, args: tuple[Any, ...], result: Operand) -> Cases:
        operands = self._operands
        if kind is Kind.SUM:
            assert isinstance(result, Variable)
            terms, domain = self._terms(*args[:2]), result.domain
            return sum_cases(operands, terms, args[2], domain.lowest, domain.highest)
        if kind in _EXTREMES:
            cells = map(operands.cases, sorted(args[0], key=self._place, reverse=True))
            return reduce(lambda left, right: self._paired(_EXTREMES[kind], left, right), cells)
        first = operands.cases(args[0])
        if kind is Kind.ABSOLUTE:
            return operands.grouped((abs(value), node) for value, node in first.items())
        if kind is Kind.ELEMENT:
            return operands.grouped(
                (value, chosen & node)
                for index, chosen in first.items()
                if 1 <= index <= len(args[1])
                for value, node in operands.cases(args[1][index - 1]).items()
            )
        if args[0] is args[1]:
            return operands.grouped((_BINARY[kind](v, v), node) for v, node in first.items())
        return self._paired(_BINARY[kind], first, operands.cases(args[1]))

    def _paired(self, function: Callable[[int, int], int], left: Cases, right: Cases) -> Cases:
        return self._operands.grouped(
            (function(a, b), first & second)
            for a, first in left.items()
            for b, second in right.items()
        )

    def _sum_equals(self, args: tuple[Any, ...], result: Operand) -> SddNode:
        weights, variables, constant = args
        if isinstance(result, Variable):
            return self._truth(Kind.EQUAL, ((*weights, -1), (*variables, result), -constant))
        return self._truth(Kind.EQUAL, (weights, variables, result - constant))

    def _table(
        self, columns: Sequence[tuple[int, Operand]], rows: Sequence[Sequence[int]]
    ) -> SddNode:
        if not columns:
            return self._operands.true
        column, cell = columns[0]
        groups: dict[int, list[Sequence[int]]] = {}
        for row in rows:
            groups.setdefault(row[column], []).append(row)
        return self._operands.any_of(
            self._operands.equals(cell, value) & self._table(columns[1:], group)
            for value, group in groups.items()
        )

    def _terms(self, weights: Sequence[int], variables: Sequence[Variable]) -> Terms:
        """A variable with too many values to list goes last, where that is not needed."""
        return sorted(
            zip(weights, variables, strict=True),
            key=lambda term: (
                not term[1].is_auxiliary and term[1].domain.size > MOST_VALUES,
                self._place(term[1]),
            ),
        )

    def _place(self, part: Any) -> int:
        return self._places.get(part.variable if isinstance(part, Negated) else part, 0)
