"""The orders in which Apply combines many parts.

On a fixed vtree all end in the same diagram. They differ in the results on the way.
"""

import heapq
import random
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count

from pysdd.sdd import SddNode

from inseam.sdd.counting import bottom_up
from inseam.sdd.diagram import Diagram

Apply = Callable[[SddNode, SddNode], SddNode]
# An order is given at least one part, none constant, and empties the list as it goes.
Order = Callable[[list[SddNode], Apply], SddNode]
# The order at one vtree node: for the results of its subtrees, and the parts that are its own.
Within = Callable[[list[SddNode], list[SddNode], Apply], SddNode]

_BATCH_SIZE = 300


class _Decided(Exception):
    """A result on the way is the constant that absorbs every other part."""


def combine(
    diagram: Diagram,
    parts: Iterable[SddNode],
    conjunction: bool,
    order: str = "auto",
    seed: int = 0,
    *,
    phase: str | None = None,
) -> SddNode:
    """The conjunction or disjunction of `parts`. With a `phase`, progress counts these parts."""
    strategy = partial(_random, seed=seed) if order == "random" else _ORDERS[order]
    neutral, absorbing = diagram.true, diagram.false
    if not conjunction:
        neutral, absorbing = absorbing, neutral
    pending = [part for part in parts if part != neutral]
    if not pending:
        return neutral
    if absorbing in pending:
        return absorbing
    if phase:
        diagram.begin(phase, len(pending))
        diagram.advance()

    def apply(first: SddNode, second: SddNode) -> SddNode:
        if phase:
            diagram.advance()
        node = diagram.apply(first, second, conjunction)
        if node == absorbing:
            raise _Decided
        return node

    try:
        return strategy(pending, apply)
    except _Decided:
        return absorbing


def _input(parts: list[SddNode], apply: Apply) -> SddNode:
    parts.reverse()
    node = parts.pop()
    while parts:
        node = apply(node, parts.pop())
    return node


def _random(parts: list[SddNode], apply: Apply, seed: int) -> SddNode:
    random.Random(seed).shuffle(parts)
    return _input(parts, apply)


def _smallest_first(parts: list[SddNode], apply: Apply) -> SddNode:
    serial = count()
    heap = [(part.size(), next(serial), part) for part in parts]
    parts.clear()
    heapq.heapify(heap)
    while len(heap) > 1:
        node = apply(heapq.heappop(heap)[2], heapq.heappop(heap)[2])
        heapq.heappush(heap, (node.size(), next(serial), node))
    return heap[0][2]


def _element_counts(node: SddNode) -> Counter[int]:
    counts: Counter[int] = Counter()
    for decision, elements in bottom_up(node):
        counts[decision.vtree().position()] += len(elements)
    return counts


def _bound(first: Counter[int], second: Counter[int]) -> int:
    """Elements multiply at a vtree node that both use, and are kept where only one does."""
    shared = first.keys() & second.keys()
    return (
        first.total()
        + second.total()
        + sum(first[at] * second[at] - first[at] - second[at] for at in shared)
    )


def _element_bound(parts: list[SddNode], apply: Apply) -> SddNode:
    nodes: dict[int, SddNode] = {}
    counts: dict[int, Counter[int]] = {}
    pairs: list[tuple[int, int, int]] = []
    serial = count()

    def add(node: SddNode) -> None:
        key, own = next(serial), _element_counts(node)
        for other, theirs in counts.items():
            heapq.heappush(pairs, (_bound(own, theirs), other, key))
        nodes[key], counts[key] = node, own

    while parts:
        add(parts.pop())
    while len(nodes) > 1:
        _, first, second = heapq.heappop(pairs)
        if first in nodes and second in nodes:
            del counts[first], counts[second]
            add(apply(nodes.pop(first), nodes.pop(second)))
    return nodes.popitem()[1]


def _home(part: SddNode) -> int:
    """The position, from left to right, of the lowest vtree node that covers the part."""
    return int(part.vtree().position())


def _preorder(parts: list[SddNode], right_first: bool) -> list[tuple[int, int]]:
    """The vtree nodes that lead to the parts, each before its children.

    A node is given as its position and how many of its children are in the list.
    """
    homes = sorted(set(map(_home, parts)))
    # PySDD's `Vtree.lca` would free the node that it returns.
    top = min(parts, key=_home).vtree()
    while top.position() + (0 if top.is_leaf() else 2 * top.right().var_count() - 1) < homes[-1]:
        top = top.parent()
    stack, nodes = [(top, 0, len(homes))], []
    while stack:
        node, start, end = stack.pop()
        position = node.position()
        sides = [
            (node.left, start, bisect_left(homes, position, start, end)),
            (node.right, bisect_right(homes, position, start, end), end),
        ]
        children = [(child(), first, last) for child, first, last in sides if first < last]
        nodes.append((position, len(children)))
        stack += children if right_first else reversed(children)
    return nodes


def _along_vtree(parts: list[SddNode], apply: Apply, upwards: bool, mirrored: bool) -> SddNode:
    nodes = _preorder(parts, right_first=mirrored != upwards)
    if upwards:
        nodes.reverse()
    rank = {position: index for index, (position, _) in enumerate(nodes)}
    parts.sort(key=lambda part: rank[_home(part)])
    return _input(parts, apply)


def _in_batches(below: list[SddNode], own: list[SddNode], apply: Apply) -> SddNode:
    """Each Apply to the subtrees' result walks all of it, so small parts are joined first."""
    batches: list[SddNode] = []
    for part in own:
        if batches and batches[-1].size() + part.size() <= _BATCH_SIZE:
            batches[-1] = apply(batches[-1], part)
        else:
            batches.append(part)
    own.clear()
    return _one_by_one(below, batches, apply)


def _one_by_one(below: list[SddNode], own: list[SddNode], apply: Apply) -> SddNode:
    below += own
    own.clear()
    return _input(below, apply)


def _vtree_partition(parts: list[SddNode], apply: Apply, within: Within) -> SddNode:
    # The plan is made first, since minimisation may move the vtree's nodes.
    plan = _preorder(parts, right_first=True)
    homes: defaultdict[int, list[SddNode]] = defaultdict(list)
    for part in parts:
        homes[_home(part)].append(part)
    parts.clear()
    subtrees: list[SddNode] = []
    for position, children in reversed(plan):
        below = [subtrees.pop() for _ in range(children)]
        subtrees.append(within(below, homes.pop(position, []), apply))
    return subtrees[0]


_ORDERS: dict[str, Order] = {
    "auto": partial(_vtree_partition, within=_in_batches),
    "input": _input,
    "smallest-first": _smallest_first,
    "element-bound": _element_bound,
    "vtree-order": partial(_along_vtree, upwards=False, mirrored=False),
    "inverse-lr": partial(_along_vtree, upwards=True, mirrored=False),
    "inverse-rl": partial(_along_vtree, upwards=True, mirrored=True),
    "vtree-partition": partial(_vtree_partition, within=_one_by_one),
}
