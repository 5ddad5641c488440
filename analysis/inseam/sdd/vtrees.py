"""Vtrees: derived from a constraint graph, or of a plain shape."""

import os
import tempfile
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from pysdd.sdd import Vtree

from inseam.sdd.elimination import Eliminated, elimination_forest
from inseam.sdd.sweeps import cut_widths, greedy_sweep

SHAPES = ("balanced", "right", "left", "vertical")

# Apply is cheapest on a right-linear vtree, so a line may be this much wider than a tree.
_LINE_ALLOWANCE = 1.3
# Each Apply pays for the depth of the vtree, so a line may not be this much deeper than a tree.
_MOST_DEPTH_RATIO = 50


def plain(shape: str, variable_count: int) -> Vtree:
    """One of `SHAPES`, with the variables in order from left to right."""
    return Vtree(var_count=variable_count, vtree_type=shape)


def derive(blocks: Sequence[Sequence[int]], scopes: Iterable[Collection[int]]) -> Vtree:
    """A vtree in which each block is a subtree, and blocks that share a scope are close.

    The blocks hold each of the variables 1 to n once, for some n of at least 1. A block may be
    empty. A scope holds the indices, from 0, of the blocks that one constraint mentions.
    """
    bits = [len(block) for block in blocks]
    if not any(bits):
        raise ValueError("a vtree needs at least one variable")
    distinct = {frozenset(block for block in scope if bits[block]) for scope in scopes}
    links = [scope for scope in distinct if len(scope) > 1]
    lines = [list(range(len(blocks))), greedy_sweep(len(blocks), links)]
    widths, line = min(
        ((cut_widths(line, links, bits), line) for line in lines),
        key=lambda candidate: (max(candidate[0]), sum(candidate[0])),
    )
    forest = elimination_forest(len(blocks), links)
    if forest is not None:
        tree_width = max(sum(bits[block] for block in entry.bag) for entry in forest)
        shallow = _height(forest) * _MOST_DEPTH_RATIO < len(forest)
        if shallow or max(widths) > _LINE_ALLOWANCE * tree_width:
            return _of_forest(blocks, forest)
    builder = _Builder()
    builder.chain([builder.block(blocks[block]) for block in line if bits[block]])
    return builder.finish()


def _height(forest: list[Eliminated]) -> int:
    depths: dict[int | None, int] = {None: 0}
    for block, parent, _ in reversed(forest):
        depths[block] = depths[parent] + 1
    return max(depths.values())


def _of_forest(blocks: Sequence[Sequence[int]], forest: list[Eliminated]) -> Vtree:
    builder = _Builder()
    below: dict[int | None, list[int]] = {}
    for block, parent, _ in forest:
        if blocks[block]:
            # Once a block is decided, the subtrees under it are independent of each other.
            node = builder.block(blocks[block])
            if block in below:
                node = builder.join(node, builder.balanced(below.pop(block)))
            below.setdefault(parent, []).append(node)
    builder.balanced(below[None])
    return builder.finish()


class _Builder:
    """Nodes are numbered as they are made, and the last is the root."""

    def __init__(self) -> None:
        self._nodes: list[int | tuple[int, int]] = []
        self._leaves: list[int] = []

    def leaf(self, variable: int) -> int:
        self._nodes.append(variable)
        self._leaves.append(1)
        return len(self._nodes) - 1

    def block(self, variables: Sequence[int]) -> int:
        return self.chain([self.leaf(variable) for variable in variables])

    def join(self, left: int, right: int) -> int:
        self._nodes.append((left, right))
        self._leaves.append(self._leaves[left] + self._leaves[right])
        return len(self._nodes) - 1

    def chain(self, nodes: list[int]) -> int:
        top = nodes[-1]
        for node in reversed(nodes[:-1]):
            top = self.join(node, top)
        return top

    def balanced(self, nodes: list[int]) -> int:
        nodes = sorted(nodes, key=self._leaves.__getitem__)
        while len(nodes) > 1:
            odd = nodes[-1:] if len(nodes) % 2 else []
            nodes = [*map(self.join, nodes[::2], nodes[1::2]), *odd]
        return nodes[0]

    def finish(self) -> Vtree:
        # The library takes a vtree of a free shape only as a file, with ids from left to right.
        starts, ids = [0] * len(self._nodes), [0] * len(self._nodes)
        for index, node in reversed(list(enumerate(self._nodes))):
            ids[index] = starts[index]
            if isinstance(node, tuple):
                ids[index] += 2 * self._leaves[node[0]] - 1
                starts[node[0]], starts[node[1]] = starts[index], ids[index] + 1
        lines = [f"vtree {len(ids)}\n"] + [
            f"I {own} {ids[node[0]]} {ids[node[1]]}\n"
            if isinstance(node, tuple)
            else f"L {own} {node}\n"
            for own, node in zip(ids, self._nodes, strict=True)
        ]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "derived.vtree")
            path.write_bytes("".join(lines).encode())
            return Vtree.from_file(os.fsencode(path))
