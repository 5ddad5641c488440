"""Constant values: sets of integers, matrix domains and matrices.

A scalar is an `int` or a `bool`. A `bool` may stand for 0 or 1; the expression's type says which.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from inseam.evaluation.errors import Undefined

SMALLEST = -(2**63)
LARGEST = 2**63 - 1
# Open ends lie beyond every value, so ranges need no special cases.
OPEN_BELOW = -(2**64)
OPEN_ABOVE = 2**64


class IntSet:
    """An immutable set of integers, as sorted inclusive ranges with gaps between them."""

    __slots__ = ("is_bool", "ranges")

    def __init__(self, ranges: Iterable[tuple[int, int]] = (), is_bool: bool = False) -> None:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(ranges):
            if low > high:
                continue
            if not merged or low > merged[-1][1] + 1:
                merged.append((int(low), int(high)))
            elif high > merged[-1][1]:
                merged[-1] = (merged[-1][0], int(high))
        self.ranges = tuple(merged)
        self.is_bool = is_bool

    @staticmethod
    def of(values: Iterable[int], is_bool: bool = False) -> "IntSet":
        return IntSet([(value, value) for value in set(values)], is_bool)

    @property
    def is_finite(self) -> bool:
        return not self.ranges or (self.lowest > OPEN_BELOW and self.highest < OPEN_ABOVE)

    @property
    def lowest(self) -> int:
        return self.ranges[0][0]

    @property
    def highest(self) -> int:
        return self.ranges[-1][1]

    @property
    def size(self) -> int:
        """The number of values of a finite set."""
        return sum([high - low + 1 for low, high in self.ranges])

    def position(self, value: int) -> int | None:
        """How many members are smaller than `value`, if that is a member."""
        before = 0
        for low, high in self.ranges:
            if value <= high:
                return before + value - low if value >= low else None
            before += high - low + 1
        return None

    def first(self, count: int) -> "IntSet":
        """The `count` smallest members."""
        taken = []
        for low, high in self.ranges:
            taken.append((low, min(high, low + count - 1)))
            count -= high - low + 1
        return IntSet(taken, self.is_bool)

    def between(self, low: int, high: int) -> "IntSet":
        return IntSet([(max(a, low), min(b, high)) for a, b in self.ranges], self.is_bool)

    def union(self, *others: "IntSet") -> "IntSet":
        sets = (self, *others)
        ranges = chain.from_iterable(each.ranges for each in sets)
        return IntSet(ranges, all(each.is_bool for each in sets))

    def intersect(self, *others: "IntSet") -> "IntSet":
        sets = (self, *others)
        outside = IntSet(chain.from_iterable(each._gaps() for each in sets))
        return IntSet(outside._gaps(), all(each.is_bool for each in sets))

    def difference(self, *others: "IntSet") -> "IntSet":
        removed = IntSet((), True).union(*others)
        return self.intersect(IntSet(removed._gaps(), removed.is_bool))

    def _gaps(self) -> Iterator[tuple[int, int]]:
        start = OPEN_BELOW
        for low, high in self.ranges:
            yield start, low - 1
            start = high + 1
        yield start, OPEN_ABOVE

    def __contains__(self, value: int) -> bool:
        for low, high in self.ranges:
            if value <= high:
                return value >= low
        return False

    def __iter__(self) -> Iterator[int]:
        values = chain.from_iterable([range(low, high + 1) for low, high in self.ranges])
        return map(bool, values) if self.is_bool else values

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, IntSet)
            and self.ranges == other.ranges
            and self.is_bool == other.is_bool
        )

    def __hash__(self) -> int:
        return hash((self.ranges, self.is_bool))

    def __repr__(self) -> str:
        if self == BOOLEANS:
            return "bool"
        if self == INTEGERS:
            return "int"
        return f"int({', '.join(_range_text(low, high) for low, high in self.ranges)})"


def _range_text(low: int, high: int) -> str:
    if low == high:
        return str(low)
    return f"{'' if low == OPEN_BELOW else low}..{'' if high == OPEN_ABOVE else high}"


BOOLEANS = IntSet([(0, 1)], is_bool=True)
INTEGERS = IntSet([(OPEN_BELOW, OPEN_ABOVE)])


@lru_cache(maxsize=1024)
def run_of(count: int, first: int = 1) -> IntSet:
    """So many consecutive integers."""
    return IntSet([(first, first + count - 1)])


class MatrixDomain(NamedTuple):
    indices: tuple[IntSet, ...]
    base: IntSet

    @property
    def is_finite(self) -> bool:
        return self.base.is_finite and all(index.is_finite for index in self.indices)

    def __repr__(self) -> str:
        return f"matrix indexed by {list(self.indices)} of {self.base}"


class Matrix:
    """`items` are cells of any kind, or rows, each with an index domain of its own.

    Matrices share rows and lists, so neither is ever changed.
    """

    __slots__ = ("_first", "_run", "index", "items")

    def __init__(self, index: IntSet, items: list[Any]) -> None:
        self.index = index
        self.items = items
        # The first `_run` items have consecutive indices from `_first`.
        first, last = index.ranges[0] if index.ranges else (1, 0)
        count = len(items)
        self._first = first
        self._run = count if count <= last - first else last - first + 1

    def at(self, value: int) -> Any:
        offset = value - self._first
        if 0 <= offset < self._run:
            return self.items[offset]
        position = self.index.position(value)
        if position is None or position >= len(self.items):
            raise Undefined("the index {:d} is outside {}", value, self.index)
        return self.items[position]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and (self.index, self.items) == (other.index, other.items)

    def __repr__(self) -> str:
        return f"Matrix({self.index}, {self.items})"


def vector(items: list[Any]) -> Matrix:
    """A matrix indexed from 1."""
    return Matrix(run_of(len(items)), items)


Domain = IntSet | MatrixDomain
Value = int | Matrix | Domain
