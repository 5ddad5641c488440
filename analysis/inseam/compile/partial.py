"""The operators that can be undefined on decision variables.

Each gives a term that is defined everywhere, and notes the condition under which that is the
operator's value. The nearest Boolean around it then closes the conditions noted since it began.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from inseam.compile.bounds import range_of
from inseam.compile.ground import GroundTable
from inseam.evaluation import arithmetic
from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import EvaluationError, Overflow, Undefined
from inseam.evaluation.matrices import Position
from inseam.evaluation.values import IntSet, Matrix
from inseam.semantics.typed import Expr
from inseam.terms.term import ELEMENT, Term, Value

_BITS = 64


class Partial:
    def __init__(self, table: GroundTable, budget: Budget) -> None:
        self.pending: list[Value] = []
        self._table = table
        self._budget = budget
        self._arrays: dict[tuple[Any, ...], tuple[Matrix, list[IntSet], Term]] = {}

    def _take(self, mark: int) -> list[Value]:
        conditions = self.pending[mark:]
        del self.pending[mark:]
        return conditions

    def close(self, mark: int, value: Value) -> Value:
        return self._table.conjoin([*self._take(mark), value]) if self.pending[mark:] else value

    def caught(self, mark: int, value: Value | None, fallback: int) -> Value:
        """`catchUndef`. The value is None if a constant part of it was undefined."""
        defined = self._table.conjoin(self._take(mark))
        return fallback if value is None else self._choose(defined, value, fallback)

    def _choose(self, condition: Value, then: Value, otherwise: Value) -> Value:
        if not isinstance(condition, Term):
            return then if condition else otherwise
        table = self._table
        return table.make(ELEMENT, (table.add(condition, 1), table.array((otherwise, then)), True))

    def _require(self, condition: Value) -> None:
        if isinstance(condition, Term):
            self.pending.append(condition)
        elif not condition:
            raise Undefined("no value of the variables defines it")

    def quotient(self, left: Value, right: Value) -> Value:
        """Floor division, from a division of natural numbers, on which all solvers agree."""
        table = self._table
        self._require(table.negate(table.equal(right, 0)))
        sign = table.linear((-2,), (table.less(right, 0),), 1)
        return self._floored(table.monomial((left, sign)), self._magnitude(right))

    def remainder(self, left: Value, right: Value) -> Value:
        table = self._table
        if range_of(left)[0] >= 0 and range_of(right)[0] >= 0:
            self._require(table.negate(table.equal(right, 0)))
            return table.modulo(left, self._magnitude(right))
        # a % b = a - b * (a / b)
        return table.subtract(left, table.monomial((right, self.quotient(left, right))))

    def _magnitude(self, divisor: Value) -> Value:
        """The absolute value, or 1 in place of 0."""
        table = self._table
        low, high = range_of(divisor)
        if low < 0:
            divisor = table.absolute(divisor) if high > 0 else table.subtract(0, divisor)
        return divisor if range_of(divisor)[0] > 0 else table.maximum((divisor, 1))

    def _floored(self, left: Value, positive: Value) -> Value:
        table = self._table
        if range_of(left)[0] >= 0:
            return table.divide(left, positive)
        if not isinstance(positive, Term):
            shift = -(range_of(left)[0] // positive)
            return table.add(table.divide(table.add(left, shift * positive), positive), -shift)
        # For a < 0, a / b = -1 - (-1 - a) / b.
        natural = table.maximum((left, table.subtract(-1, left)))
        if isinstance(natural, Term):
            natural.low = max(natural.low, 0)
        plain = table.divide(natural, positive)
        return self._choose(table.less(left, 0), table.subtract(-1, plain), plain)

    def raised(self, base: Value, exponent: Value, site: Expr) -> Value:
        table = self._table
        both_zero = table.conjoin((table.equal(base, 0), table.equal(exponent, 0)))
        natural = table.at_most(0, exponent)
        self._require(table.conjoin((natural, table.negate(both_zero))))
        low, high = range_of(exponent)
        low = max(low, 0)
        self._budget.spend(high - low + 1, site)
        powers = [self._power(base, each, site) for each in range(low, high + 1)]
        return self._element(table.add(exponent, 1 - low), table.array(powers), natural, False)

    def _power(self, base: Value, exponent: int, site: Expr) -> Value:
        if not isinstance(base, Term):
            return arithmetic.power(base, exponent, site) if exponent else 1
        size = max(-base.low, base.high)
        if size <= 1:
            exponent = min(exponent, 2 - exponent % 2)
        elif (size.bit_length() - 1) * exponent >= _BITS:
            raise Overflow("this power can take values that do not fit in 64 bits", site.span)
        return self._table.monomial([base] * exponent)

    def select(self, matrix: Matrix, positions: Sequence[Value], site: Expr) -> Value:
        """The cell at positions of which some may be terms."""
        pattern = [None if isinstance(position, Term) else position for position in positions]
        key = (id(matrix), *pattern)
        if key not in self._arrays:
            nodes: list[Any] = [matrix]
            domains = []
            for position in pattern:
                if position is None:
                    domains.append(self._common_index(nodes, site))
                nodes = _descend(nodes, position)
            # Holding on to the matrix keeps its id from being used again.
            self._arrays[key] = matrix, domains, self._table.array(nodes)
        _, domains, array = self._arrays[key]
        table = self._table
        offset: Value = 0
        conditions = []
        terms = [position for position in positions if isinstance(position, Term)]
        for term, domain in zip(terms, domains, strict=True):
            conditions.append(table.member(term, domain))
            offset = table.linear((domain.size, 1), (offset, self._offset(term, domain)))
        defined = table.conjoin(conditions)
        self._require(defined)
        return self._element(table.add(offset, 1), array, defined, site.type.base == "bool")

    def select_slice(
        self, matrix: Matrix, positions: Sequence[Value | Position], site: Expr
    ) -> Any:
        """The slice at positions of which some may be terms."""
        if Position.WHOLE not in positions:
            return self.select(matrix, [p for p in positions if not isinstance(p, Position)], site)
        kept = positions.index(Position.WHOLE)
        nodes: list[Any] = [matrix]
        for position in positions[:kept]:
            if isinstance(position, Term):
                self._require(self._table.member(position, self._common_index(nodes, site)))
            nodes = _descend(nodes, position if isinstance(position, int) else None)
        index = self._common_index(nodes, site, may_be_empty=True)
        fixed = list(positions)
        rows = []
        for fixed[kept] in index:
            rows.append(self.select_slice(matrix, fixed, site))
        return Matrix(index, rows)

    def element_or_index(self, matrix: Matrix, index: Value, site: Expr) -> Value:
        inside = self._table.member(index, matrix.index)
        if not inside:
            return index
        mark = len(self.pending)
        cell = self.select(matrix, [index], site)
        self._take(mark)
        return self._choose(inside, cell, index)

    def _common_index(self, rows: list[Matrix], site: Expr, may_be_empty: bool = False) -> IntSet:
        first = rows[0]
        self._budget.spend(len(rows) * len(first.items), site)
        if any((row.index, len(row.items)) != (first.index, len(first.items)) for row in rows):
            message = "a matrix with rows of different shapes cannot be indexed by a decision"
            raise EvaluationError(message, site.span)
        if not first.items and not may_be_empty:
            raise Undefined("the matrix is empty")
        return first.index.first(len(first.items))

    def _offset(self, position: Term, domain: IntSet) -> Value:
        """How many members of `domain` are below `position`, if that is one of them."""
        table = self._table
        gaps = [(start - end - 1, start) for (_, end), (start, _) in pairwise(domain.ranges)]
        passed = [table.at_most(start, position) for _, start in gaps]
        return table.linear([1, *[-gap for gap, _ in gaps]], [position, *passed], -domain.lowest)

    def _element(self, index: Value, array: Term, defined: Value, is_bool: bool) -> Value:
        cells: tuple[Value, ...] = array.args
        if not isinstance(index, Term):
            return cells[index - 1]
        if len(cells) == 1 or array.low == array.high:
            return cells[0]
        return self._table.make(ELEMENT, (index, array, defined), is_bool or None, is_bool)


def _descend(rows: list[Matrix], position: int | None) -> list[Any]:
    """The item of each row at `position`, or all their items."""
    if position is None:
        return [item for row in rows for item in row.items[: row.index.size]]
    return [row.at(position) for row in rows]
