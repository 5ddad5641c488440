"""Matrices and domains. Scalars are Python's own `int` and `bool`."""

from dataclasses import dataclass
from itertools import chain, count, product
from math import inf, prod

from tests.oracle.errors import require


class Undefined(Exception):
    """Rises to the nearest Boolean expression, which becomes false."""


@dataclass(frozen=True)
class Matrix:
    """One dimension: `items[k]` sits at `index[k]` and may be a matrix itself."""

    index: tuple
    items: tuple
    # The index values of the further dimensions, for a matrix with no rows to show them.
    inner: tuple = ()

    def __iter__(self):
        return iter(self.items)

    def __len__(self):
        return len(self.items)

    def at(self, position):
        if position not in self.index:
            raise Undefined
        return self.items[self.index.index(position)]


def from_one(items):
    items = tuple(items)
    return Matrix(tuple(range(1, len(items) + 1)), items)


def build(indices, next_cell):
    """The matrix with these index values, filled in row-major order."""
    if not indices:
        return next_cell()
    first, *rest = indices
    return Matrix(first, tuple(build(rest, next_cell) for _ in first), tuple(rest))


def select(value, positions):
    """Index or slice; `None` keeps a dimension."""
    if not positions:
        return value
    first, *rest = positions
    if first is not None:
        return select(value.at(first), rest)
    inner = list(zip(rest, value.inner, strict=False))
    if any(position is not None and position not in index for position, index in inner):
        raise Undefined
    kept = tuple(index for position, index in inner if position is None)
    return Matrix(value.index, tuple(select(row, rest) for row in value), kept)


def cells(value):
    return [cell for row in value for cell in cells(row)] if isinstance(value, Matrix) else [value]


def plain(value):
    return tuple(map(plain, value)) if isinstance(value, Matrix) else value


@dataclass(frozen=True)
class Domain:
    """Ascending, disjoint, inclusive ranges; an open end is infinite."""

    ranges: tuple
    is_bool: bool = False

    @staticmethod
    def of_ranges(ranges, is_bool=False):
        merged = []
        for low, high in sorted(pair for pair in ranges if pair[0] <= pair[1]):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return Domain(tuple(merged), is_bool)

    @staticmethod
    def of_values(values, is_bool=False):
        return Domain.of_ranges([(value, value) for value in values], is_bool)

    def __contains__(self, value):
        return any(low <= value <= high for low, high in self.ranges)

    def __iter__(self):
        require(not self.ranges or self.ranges[0][0] != -inf, "the domain has no least value")
        runs = (count(low) if high == inf else range(low, high + 1) for low, high in self.ranges)
        return map(bool if self.is_bool else int, chain.from_iterable(runs))

    def size(self):
        return sum(high - low + 1 for low, high in self.ranges)

    def __or__(self, other):
        return Domain.of_ranges(self.ranges + other.ranges, self.is_bool and other.is_bool)

    def __and__(self, other):
        overlaps = [(max(a, c), min(b, d)) for a, b in self.ranges for c, d in other.ranges]
        return Domain.of_ranges(overlaps, self.is_bool and other.is_bool)

    def __sub__(self, other):
        result = self
        for low, high in other.ranges:
            below = [(-inf, low - 1)] if low != -inf else []
            above = [(high + 1, inf)] if high != inf else []
            result &= Domain.of_ranges(below + above, other.is_bool)
        return result


@dataclass(frozen=True)
class MatrixDomain:
    indices: tuple
    base: Domain

    def cell_count(self):
        return prod(index.size() for index in self.indices)

    def size(self):
        return self.base.size() ** self.cell_count()

    def __iter__(self):
        indices = [tuple(index) for index in self.indices]
        for filling in product(self.base, repeat=self.cell_count()):
            yield build(indices, iter(filling).__next__)
