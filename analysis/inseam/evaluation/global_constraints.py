"""The global constraints: which arguments are legal, and their truth on constants."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.values import Matrix
from inseam.semantics.typed import Expr, Op

# The arguments that describe the same things, and so have the same length.
_PARALLEL = {
    "atleast": (1, 2),
    "atmost": (1, 2),
    "cumulative": (0, 1, 2),
    "disjunctive": (0, 1),
    "diffn": (0, 1, 2, 3),
}
CHECKED = frozenset({*_PARALLEL, "table", "tableshort", "circuit"})


def check_arguments(call: Expr, arguments: Sequence[Any], budget: Budget) -> None:
    """Raise if the call is illegal. Of arguments that may be decisions, only shapes are read."""
    name = call.value
    if name in _PARALLEL:
        first, *others = _PARALLEL[name]
        wanted = len(arguments[first].items)
        for other in others:
            if (length := len(arguments[other].items)) != wanted:
                raise EvaluationError(
                    f"arguments {first + 1} and {other + 1} of `{name}` need the same length, "
                    f"but have {wanted} and {length} elements",
                    call.args[other].span,
                )
    elif name == "circuit" and len(arguments[0].index.ranges) > 1:
        raise EvaluationError(
            f"`circuit` needs an index domain without holes, not `{arguments[0].index}`",
            call.args[0].span,
        )
    elif name in ("table", "tableshort"):
        width = len(arguments[0].items)
        fault_of = _row_fault if name == "table" else _short_row_fault
        for number, row in enumerate(arguments[1].items):
            budget.spend(len(row.items) + 1, call)
            if fault := fault_of(row, width):
                table = call.args[1]
                culprit = table.args[number] if table.op is Op.MATRIX else table
                raise EvaluationError(f"row {number + 1} of the table {fault}", culprit.span)


def _row_fault(row: Matrix, width: int) -> str | None:
    if len(row.items) == width:
        return None
    return f"has length {len(row.items)}, but the matrix it constrains has length {width}"


def _short_row_fault(row: Matrix, width: int) -> str | None:
    for pair in row.items:
        if len(pair.items) < 2:
            return "has an entry that is not `[position, value]`"
        if not 1 <= pair.items[0] <= width:
            return f"uses position {pair.items[0]:d}, but positions run from 1 to {width}"
    return None


def holds(call: Expr, arguments: Sequence[Any], budget: Budget) -> bool:
    check_arguments(call, arguments, budget)
    cells = sum([len(each.items) for each in arguments if isinstance(each, Matrix)])
    pairs = len(arguments[0].items) ** 2 if call.value == "diffn" else 0
    budget.spend(cells + pairs, call)
    return TRUTH[call.value](*arguments)


def _distinct(values: list[int]) -> bool:
    return len(set(values)) == len(values)


def _surpluses(cells: Matrix, values: Matrix, counts: Matrix) -> list[int]:
    """By how much each value occurs more often than its count."""
    found = Counter(cells.items)
    return [found[value] - count for value, count in zip(values.items, counts.items, strict=False)]


def _table_short(cells: Matrix, rows: Matrix) -> bool:
    return any(
        all(cells.items[pair.items[0] - 1] == pair.items[1] for pair in row.items)
        for row in rows.items
    )


def _circuit(successors: Matrix) -> bool:
    nodes = dict(zip(successors.index, successors.items, strict=False))
    if len(nodes) <= 1:
        return not nodes
    start = node = successors.index.lowest
    while node in nodes:
        node = nodes.pop(node)
    return node == start and not nodes


def _inverse(forward: Matrix, backward: Matrix) -> bool:
    return set(zip(forward.index, forward.items, strict=False)) == set(
        zip(backward.items, backward.index, strict=False)
    )


def _within_capacity(starts: Matrix, durations: Matrix, needs: list[int], capacity: int) -> bool:
    if min([capacity, *durations.items, *needs]) < 0:
        return False
    changes: Counter[int] = Counter()
    for start, duration, need in zip(starts.items, durations.items, needs, strict=True):
        changes[start] += need
        changes[start + duration] -= need
    used = 0
    for _, change in sorted(changes.items()):
        used += change
        if used > capacity:
            return False
    return True


def _diffn(xs: Matrix, ys: Matrix, widths: Matrix, heights: Matrix) -> bool:
    boxes = zip(xs.items, ys.items, widths.items, heights.items, strict=True)
    return all(
        x1 + w1 <= x2 or x2 + w2 <= x1 or y1 + h1 <= y2 or y2 + h2 <= y1
        for (x1, y1, w1, h1), (x2, y2, w2, h2) in combinations(boxes, 2)
    )


TRUTH: dict[str, Callable[..., bool]] = {
    "allDiff": lambda cells: _distinct(cells.items),
    "alldifferent_except": lambda cells, free: _distinct([x for x in cells.items if x != free]),
    "gcc": lambda cells, values, counts: not any(_surpluses(cells, values, counts)),
    "atleast": lambda cells, counts, values: min([0, *_surpluses(cells, values, counts)]) == 0,
    "atmost": lambda cells, counts, values: max([0, *_surpluses(cells, values, counts)]) == 0,
    "table": lambda cells, rows: any(row.items == cells.items for row in rows.items),
    "tableshort": _table_short,
    "circuit": _circuit,
    "inverse": _inverse,
    "cumulative": lambda starts, durations, needs, capacity: _within_capacity(
        starts, durations, needs.items, capacity
    ),
    "disjunctive": lambda starts, durations: _within_capacity(
        starts, durations, [1] * len(starts.items), 1
    ),
    "diffn": _diffn,
}
