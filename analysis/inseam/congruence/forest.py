"""The proof forest: one edge for each merge, so one path between any two equal nodes."""

from typing import NamedTuple

ROOT = -1


class Step(NamedTuple):
    """`left` equals `right`: by congruence, or else by `literal` (None for an axiom)."""

    left: int
    right: int
    literal: int | None
    by_congruence: bool


class Forest:
    def __init__(self, size: int) -> None:
        # Edges are numbered in order of time, so each follows from those before it.
        self.steps: list[tuple[int, int, int | None, bool]] = []
        self.above = [ROOT] * size
        self.edge = [ROOT] * size

    def join(self, node: int, other: int, step: tuple[int, int, int | None, bool]) -> None:
        """Hang the tree of `node`, which should be the smaller, below `other`."""
        above, edges = self.above, self.edge
        edge = len(self.steps)
        self.steps.append(step)
        while node != ROOT:
            above[node], edges[node], other, edge, node = (
                other,
                edge,
                node,
                edges[node],
                above[node],
            )


class Walk:
    """Follows paths and skips the edges it has seen, so that all together take linear time."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._depths = {ROOT: 0}
        self._skips: dict[int, int] = {}

    def new_edges(self, a: int, b: int) -> list[int]:
        edges = []
        a, b = self._top(a), self._top(b)
        while a != b:
            if self._depth(a) < self._depth(b):
                a, b = b, a
            edges.append(self._forest.edge[a])
            self._skips[a] = self._forest.above[a]
            a = self._top(a)
        return edges

    def _top(self, node: int) -> int:
        skips = self._skips
        top = node
        while top in skips:
            top = skips[top]
        while node != top:
            skips[node], node = top, skips[node]
        return top

    def _depth(self, node: int) -> int:
        depths = self._depths
        path = []
        while node not in depths:
            path.append(node)
            node = self._forest.above[node]
        depth = depths[node]
        for below in reversed(path):
            depths[below] = depth = depth + 1
        return depth
