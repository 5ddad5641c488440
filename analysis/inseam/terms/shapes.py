"""Matrices as terms, with as much of their index domains as the model alone tells."""

from collections.abc import Mapping, Sequence
from typing import Any

from inseam.terms.domains import SymbolicTable
from inseam.terms.term import INTERVAL, MATRIX_DOMAIN, Term, Value

# An index domain for each dimension; None where only an instance tells, or rows may differ.
Shape = Sequence[Term | None]


class Shapes:
    def __init__(self, table: SymbolicTable) -> None:
        self.table = table
        self.whole = table.call("whole", ())
        self._known: dict[Value, Shape] = {}
        self._items: dict[Value, Sequence[Value]] = {}

    def index_domain(self, matrix: Value, dimension: int) -> Term | None:
        shape = self._shape(matrix)
        return shape[dimension] if dimension < len(shape) else None

    def items(self, matrix: Value) -> Sequence[Value] | None:
        """The items of a literal."""
        return self._items.get(matrix)

    def _shape(self, matrix: Value) -> Shape:
        declared = self.table.domain_of.get(matrix) if isinstance(matrix, Term) else None
        return self._known.get(matrix, ()) if declared is None else self._declared(declared)

    def _declared(self, domain: Term) -> Shape:
        if domain.op is not MATRIX_DOMAIN:
            return ()
        # A plain `int` index takes its domain from the data.
        return [None if self.table.open in index.args else index for index in domain.args[:-1]]

    def data(self, items: list[Any], firsts: Mapping[int, int], dimension: int = 0) -> Term:
        """Nested lists of constants, with the lowest index of the dimensions that state one."""
        if items and isinstance(items[0], list):
            items = [self.data(row, firsts, dimension + 1) for row in items]
        first = firsts.get(dimension, 1)
        index = None if first == 1 else self.table.interval(first, first + len(items) - 1)
        return self.literal(items, index)

    def literal(self, values: Sequence[Value], index: Value | None) -> Term:
        table = self.table
        matrix = table.call("matrix", values if index is None else [*values, self.whole, index])
        rows = [list(self._shape(value)) for value in values if isinstance(value, Term)]
        inner = rows[0] if rows and all(row == rows[0] for row in rows) else []
        # The size of an inline literal is not checked against its index domain.
        trusted = table.interval(1, len(values)) if index is None else None
        if isinstance(index, Term) and index.op is INTERVAL:
            fits = table.subtract(index.args[1], index.args[0]) == len(values) - 1
            trusted = index if fits else None
        self._known[matrix] = [trusted, *inner]
        self._items[matrix] = values
        return matrix

    def reindexed(self, matrix: Value, domain: Term) -> Term:
        result = self.table.call("reindexed", (matrix, domain))
        self._known[result] = self._declared(domain)
        return result

    def slice(self, args: Sequence[Value], needed: list[Value]) -> Term:
        matrix, positions = args[0], args[1:]
        needed.append(self.inside(matrix, positions))
        result = self.table.call("slice", args)
        self._known[result] = [
            self.index_domain(matrix, dimension)
            for dimension, position in enumerate(positions)
            if position is self.whole
        ]
        return result

    def inside(self, matrix: Value, positions: Sequence[Value]) -> Value:
        """The condition for each fixed position to lie in its index domain."""
        table = self.table
        conditions: list[Value] = []
        for dimension, position in enumerate(positions):
            if position is self.whole:
                continue
            domain = self.index_domain(matrix, dimension)
            if domain is None:
                path = (matrix, *positions[: dimension + 1])
                domain_known = dimension == 0 and self.ranges_over(position, self.first(matrix))
                conditions.append(domain_known or table.call("inside", path, is_bool=True))
            elif not self.ranges_over(position, domain):
                conditions.append(table.member(position, domain))
        return table.conjoin(conditions)

    def first(self, matrix: Value) -> Term:
        """The value of `indexOf(matrix)`."""
        return self.index_domain(matrix, 0) or self.table.call("indexOf", (matrix,))

    def ranges_over(self, position: Value, domain: Term) -> bool:
        return isinstance(position, Term) and self.table.domain_of.get(position) is domain
