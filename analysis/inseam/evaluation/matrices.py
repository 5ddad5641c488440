"""Operations on the structure of matrices.

None looks at a cell, so cells may be symbolic. The caller knows the depth from the type.
`site` is the expression that an error is reported at.
"""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import chain
from typing import Any

from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import EvaluationError, InfiniteDomain, Undefined
from inseam.evaluation.values import OPEN_BELOW, IntSet, Matrix, run_of, vector
from inseam.semantics.typed import Expr
from inseam.syntax.data import first_indices


class Position(Enum):
    WHOLE = auto()  # the dimension is kept
    ANY = auto()  # one row, where only its shape matters


def from_data(data: list[Any], depth: int) -> Matrix:
    firsts = first_indices(data)

    def matrix(row: list[Any], dimension: int) -> Matrix:
        items = row if dimension + 1 >= depth else [matrix(each, dimension + 1) for each in row]
        return Matrix(run_of(len(row), firsts.get(dimension, 1)), items)

    return matrix(data, 0)


def literal(items: list[Any], index: IntSet, site: Expr) -> Matrix:
    """`[items; index]`, whose size the language does not check."""
    if not index.is_finite:
        raise InfiniteDomain("the index domain of a matrix", site.span)
    return Matrix(index, items)


def comprehended(items: list[Any], index: IntSet, site: Expr) -> Matrix:
    """`[e | ...; index]`, which takes what it needs of an open domain."""
    if index and index.lowest == OPEN_BELOW:
        raise EvaluationError("the index domain of a comprehension needs a lower bound", site.span)
    if not index.is_finite:
        return Matrix(index.first(len(items)), items)
    if index.size != len(items):
        raise EvaluationError(wrong_size("the comprehension", len(items), index), site.span)
    return Matrix(index, items)


def wrong_size(subject: str, length: int, index: IntSet) -> str:
    elements = "element" if length == 1 else "elements"
    return f"{subject} has {length} {elements}, but the index domain `{index}` needs {index.size}"


def cell(matrix: Any, positions: Sequence[int]) -> Any:
    for position in positions:
        matrix = matrix.at(position)
    return matrix


def sliced(matrix: Any, positions: Sequence[int | Position], budget: Budget, site: Expr) -> Any:
    if not positions:
        return matrix
    position, rest = positions[0], positions[1:]
    if position is Position.WHOLE:
        budget.spend(len(matrix.items), site)
        return Matrix(matrix.index, [sliced(row, rest, budget, site) for row in matrix.items])
    if position is not Position.ANY:
        return sliced(matrix.at(position), rest, budget, site)
    if not matrix.items:
        raise Undefined("the matrix is empty")
    return sliced(matrix.items[0], rest, budget, site)


def joined(matrices: Sequence[Matrix], budget: Budget, site: Expr) -> Matrix:
    """`cat`: the items of all, indexed from 1."""
    lists = [matrix.items for matrix in matrices]
    budget.spend(sum(map(len, lists)), site)
    return vector(list(chain.from_iterable(lists)))


def flattened(matrix: Matrix, merges: int, budget: Budget, site: Expr) -> Matrix:
    """The first `merges + 1` dimensions as one, indexed from 1."""
    for _ in range(merges):
        matrix = joined(matrix.items, budget, site)
    return vector(matrix.items)


def shaped(cells: list[Any], indices: Sequence[IntSet]) -> Matrix:
    """The matrix with these index domains that has `cells` in row-major order."""
    counts = [1]
    for index in indices[:-1]:
        counts.append(counts[-1] * index.size)
    for index, count in zip(reversed(indices), reversed(counts), strict=True):
        size = index.size
        cells = [Matrix(index, cells[row * size : (row + 1) * size]) for row in range(count)]
    matrix: Matrix = cells[0]
    return matrix


def blank(indices: Sequence[IntSet], budget: Budget, site: Expr) -> Matrix:
    """A matrix of placeholders. Its rows are all one object, so it is small."""
    item: Any = None
    for index in reversed(indices):
        budget.spend(index.size, site)
        item = Matrix(index, [item] * index.size)
    matrix: Matrix = item
    return matrix


def is_regular(matrix: Matrix, depth: int, budget: Budget, site: Expr) -> bool:
    """Whether, in each dimension, all rows have the same index domain."""
    rows = [matrix]
    for _ in range(depth - 1):
        rows = list({id(row): row for row in joined(rows, budget, site).items}.values())
        if len({row.index.ranges for row in rows}) > 1:
            return False
    return True
