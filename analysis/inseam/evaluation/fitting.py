"""Making a matrix fit a declared domain. Whole levels are handled at once, as data can be large."""

from itertools import chain
from typing import Any

from inseam.evaluation.budget import Budget
from inseam.evaluation.matrices import wrong_size
from inseam.evaluation.values import INTEGERS, IntSet, Matrix, MatrixDomain, run_of
from inseam.semantics.typed import Expr
from inseam.syntax.data import first_indices

Data = Matrix | list[Any]  # a plain list is indexed as `first_indices` says


class Misfit(Exception):
    """The part of the matrix at `path`, which counts from 0, does not fit."""

    def __init__(self, message: str, path: list[int]) -> None:
        super().__init__(message)
        self.path = path


def items_of(data: Data) -> list[Any]:
    return data if isinstance(data, list) else data.items


class Levels:
    """The matrix `data`, which `site` wrote and messages call `name`, one dimension at a time."""

    def __init__(self, data: Data, name: str, budget: Budget, site: Expr) -> None:
        self._name = name
        self._rows: list[list[Any]] = []
        self._lengths: list[list[int]] = []
        self._is_plain = isinstance(data, list)
        self._firsts = first_indices(data)
        self.cells: list[Any] = [data]
        for _ in range(site.type.dimensions):
            lists = self.cells if self._is_plain else [row.items for row in self.cells]
            self._rows.append(self.cells)
            self._lengths.append(list(map(len, lists)))
            # Plain data is no larger than its text, but rows that are shared can be.
            budget.spend(0 if self._is_plain else sum(self._lengths[-1]), site)
            self.cells = list(chain.from_iterable(lists))

    def first_length(self, dimension: int) -> int | None:
        lengths = self._lengths[dimension] if dimension < len(self._lengths) else []
        return lengths[0] if lengths else None

    def reindexed(self, domain: MatrixDomain) -> Matrix:
        """The matrix with the index domains of `domain`. A plain `int` keeps that of the data."""
        indices = domain.indices[: len(self._rows)]
        for dimension, index in enumerate(indices):
            self._check_lengths(dimension, index, domain)
        items = self.cells
        for dimension in reversed(range(len(indices))):
            rows = self._rows[dimension]
            lists = rows if self._is_plain else [row.items for row in rows]
            if dimension < len(indices) - 1:
                lists = _chunks(items, self._lengths[dimension])
            if indices[dimension] != INTEGERS:
                owned = [indices[dimension]] * len(rows)
            elif self._is_plain:
                owned = [self._own_index(dimension, row) for row in rows]
            else:
                owned = [row.index for row in rows]
            items = list(map(Matrix, owned, lists))
        matrix: Matrix = items[0]
        return matrix

    def check_cells(self, domain: MatrixDomain) -> None:
        cells, base = self.cells, domain.base
        if not cells or base == INTEGERS:
            return
        suspects = {min(cells), max(cells)} if len(base.ranges) == 1 else set(cells)
        if all(suspect in base for suspect in suspects):
            return
        outside = {value for value in set(cells) if value not in base}
        number = next(number for number, value in enumerate(cells) if value in outside)
        path = self._path(len(self._rows), number)
        raise Misfit(
            f"{self._part(path, domain)} is {cells[number]:d}, which is outside `{base}`", path
        )

    def _own_index(self, dimension: int, row: list[Any]) -> IntSet:
        return run_of(len(row), self._firsts.get(dimension, 1))

    def _check_lengths(self, dimension: int, index: IntSet, domain: MatrixDomain) -> None:
        lengths, size = self._lengths[dimension], index.size
        if index == INTEGERS or lengths.count(size) == len(lengths):
            return
        number = next(number for number, length in enumerate(lengths) if length != size)
        path = self._path(dimension, number)
        raise Misfit(wrong_size(self._part(path, domain), lengths[number], index), path)

    def _path(self, level: int, number: int) -> list[int]:
        """Where the item with this number in its level is."""
        path = []
        for lengths in reversed(self._lengths[:level]):
            row = 0
            while number >= lengths[row]:
                number -= lengths[row]
                row += 1
            path.append(number)
            number = row
        return path[::-1]

    def _part(self, path: list[int], domain: MatrixDomain) -> str:
        """The row or the cell as the model would write it."""
        if not path:
            return f"`{self._name}`"
        positions = [".."] * len(domain.indices)
        data = self._rows[0][0]
        for dimension, position in enumerate(path):
            index = domain.indices[dimension]
            if index == INTEGERS:
                index = self._own_index(dimension, data) if self._is_plain else data.index
            positions[dimension] = str(index.first(position + 1).highest if index else position + 1)
            data = items_of(data)[position]
        return f"`{self._name}[{', '.join(positions)}]`"


def _chunks(items: list[Any], lengths: list[int]) -> list[list[Any]]:
    chunks = []
    start = 0
    for length in lengths:
        chunks.append(items[start : start + length])
        start += length
    return chunks
