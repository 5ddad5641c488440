"""What generated code may call."""

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from typing import Any

from inseam.evaluation import arithmetic, global_constraints, matrices
from inseam.evaluation.budget import Budget, subject_of
from inseam.evaluation.errors import UNDEFINED, InfiniteDomain
from inseam.evaluation.values import INTEGERS, Domain, IntSet, Matrix, MatrixDomain, vector
from inseam.semantics.typed import Expr

# Two values in this many cells already give more matrices than any budget allows.
_TOO_MANY_CELLS = 128


def interval(low: int, high: int, budget: Budget, site: Expr) -> Iterable[int]:
    if high < low:
        return ()
    budget.spend(high - low + 1, site)
    return range(low, high + 1)


def members(domain: Domain, budget: Budget, site: Expr) -> Iterable[Any]:
    """The values of a finite domain, in ascending order."""
    if isinstance(domain, IntSet):
        budget.spend(domain.size, site)
        return domain
    count = 1
    for index in domain.indices:
        count *= index.size
        budget.spend(count, site)
    budget.spend(domain.base.size ** min(count, _TOO_MANY_CELLS) * max(count, 1), site)
    assignments = itertools.product(domain.base if count else (), repeat=count)
    return (matrices.shaped(list(cells), domain.indices) for cells in assignments)


def tabulated(key: Callable[[int], int], values: Iterable[int]) -> dict[int, list[int]]:
    table: dict[int, list[int]] = {}
    for value in values:
        table.setdefault(key(value), []).append(value)
    return table


def within(values: list[int] | None, low: int, high: int, budget: Budget, site: Expr) -> list[int]:
    """`values` ascend."""
    if values is None:
        return []
    found = values[bisect_left(values, low) : bisect_right(values, high)]
    budget.spend(len(found), site)
    return found


def finite(domain: Domain, owner: Expr, site: Expr) -> Domain:
    """The domain, written at `site`, that the variables of `owner` range over."""
    if not domain.is_finite:
        raise infinite_loop(owner, site)
    return domain


def infinite_loop(owner: Expr, domain: Expr) -> InfiniteDomain:
    return InfiniteDomain(f"the domain of {subject_of(owner)}", domain.span)


def matrix_domain(indices: list[IntSet], base: IntSet, site: Expr) -> MatrixDomain:
    for index, written in zip(indices, site.args, strict=False):
        if not index.is_finite and index != INTEGERS:
            raise InfiniteDomain("an index domain other than plain `int`", written.span)
    return MatrixDomain(tuple(indices), base)


def cells(matrix: Matrix, budget: Budget, site: Expr) -> list[Any]:
    budget.spend(len(matrix.items), site)
    return matrix.items


_CALLABLE: tuple[Any, ...] = (
    IntSet,
    arithmetic.choose,
    arithmetic.element_or_index,
    arithmetic.factorial,
    arithmetic.fit,
    arithmetic.non_empty,
    arithmetic.popcount,
    arithmetic.power,
    arithmetic.product,
    cells,
    finite,
    global_constraints.holds,
    interval,
    matrices.Position,
    matrices.cell,
    matrices.comprehended,
    matrices.flattened,
    matrices.joined,
    matrices.literal,
    matrices.sliced,
    matrix_domain,
    members,
    tabulated,
    vector,
    within,
)

NAMES: dict[str, Any] = {"UNDEFINED": UNDEFINED, **{each.__name__: each for each in _CALLABLE}}
