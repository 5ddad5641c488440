"""What the editor shows of an instance: its count, its values and its implied constraints.

Reading the results does not load PySDD.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from inseam.compile.flat import Variable
from inseam.compile.options import Options
from inseam.evaluation.values import Matrix
from inseam.sdd.result import Count, Progress, Request
from inseam.source.spans import Span

if TYPE_CHECKING:
    from inseam.sdd.instance import Solved

MOST_CELLS = 256
MOST_LISTED_VALUES = 1024


@dataclass(frozen=True)
class Cell:
    """`values` has those that occur, ascending, each with its number of solutions.

    It is None if the domain is too large to list. A scalar has no `index`.
    """

    index: tuple[int, ...]
    values: dict[int, int] | None


@dataclass(frozen=True)
class FindValues:
    """The first cells of a `find`, and how many more it has."""

    cells: tuple[Cell, ...]
    omitted: int


@dataclass(frozen=True)
class Insights:
    """`finds` is by name. With no solution, it and `implied` are empty.

    Each of `implied` follows from all the other constraints, the rest of `implied` included.
    There may be more of them unless `is_complete`.
    """

    count: Count
    finds: dict[str, FindValues]
    implied: tuple[Span, ...] = ()
    is_complete: bool = False


def insights(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: Callable[[Progress | Insights], None] = lambda progress: None,
) -> Insights:
    """Reports what it knows whenever that grows. Raises what `count_instance` does."""
    from inseam.sdd.implication import implied_constraints
    from inseam.sdd.instance import solved
    from inseam.sdd.operands import TooManyValues

    arguments = model_text, parameter_text, options, request, on_progress
    instance = solved(*arguments)
    if not instance.count.count:
        return Insights(instance.count, {}, is_complete=True)
    known = Insights(instance.count, _find_values(instance))
    del instance
    on_progress(known)
    # Without narrowing, a domain may be too large where the count's was not.
    with suppress(TooManyValues):
        for span in implied_constraints(*arguments):
            known = replace(known, implied=(*known.implied, span))
            on_progress(known)
        return replace(known, is_complete=True)
    return known


def _find_values(instance: "Solved") -> dict[str, FindValues]:
    from inseam.sdd.marginals import code_counts

    blocks = instance.translation.blocks
    finds = {find.name: list(cells_of(find.cells)) for find in instance.translation.flat.finds}
    listed = [
        blocks[variable]
        for cells in finds.values()
        for _, variable in cells[:MOST_CELLS]
        if 1 < variable.domain.size <= MOST_LISTED_VALUES
    ]
    by_code = code_counts(instance.root, listed)

    def values(variable: Variable) -> dict[int, int] | None:
        if variable.domain.size > MOST_LISTED_VALUES:
            return None
        counts = by_code[blocks[variable]] if variable in blocks else [instance.count.count]
        return {value: n for value, n in zip(variable.domain, counts, strict=False) if n}

    return {
        name: FindValues(
            tuple(Cell(index, values(variable)) for index, variable in cells[:MOST_CELLS]),
            len(cells[MOST_CELLS:]),
        )
        for name, cells in finds.items()
    }


def cells_of(
    cells: Variable | Matrix, index: tuple[int, ...] = ()
) -> Iterator[tuple[tuple[int, ...], Variable]]:
    if isinstance(cells, Variable):
        yield index, cells
    else:
        for place, item in zip(cells.index, cells.items, strict=False):
            yield from cells_of(item, (*index, place))
