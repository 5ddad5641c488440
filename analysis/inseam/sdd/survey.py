"""What an editor shows of a count, whichever method found it."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from inseam.compile.flat import Variable
from inseam.evaluation.values import Matrix
from inseam.source.spans import Span

Index = tuple[int, ...]
# For each cell, in how many solutions each value occurs. A scalar is the cell `()`.
Cells = Mapping[Index, Mapping[int, int]]


class Survey(NamedTuple):
    """`values` is by `find`, and `implied` has constraints. Either may lack what took too long."""

    solutions: int
    method: str
    values: Mapping[str, Cells]
    implied: tuple[Span, ...] = ()


def cells_of(cells: Variable | Matrix, index: Index = ()) -> Iterator[tuple[Index, Variable]]:
    if isinstance(cells, Matrix):
        for position, item in zip(cells.index, cells.items, strict=False):
            yield from cells_of(item, (*index, position))
    else:
        yield index, cells
