"""Which literals a conflict cannot do without, found in one run instead of one run each."""

from collections.abc import Hashable

from inseam.congruence.closure import Closure, Mark
from inseam.congruence.forest import Walk


class Saturation(Closure):
    """A closure that goes on past conflicts, and so sees every way to derive one."""

    def __init__(self) -> None:
        super().__init__()
        self._spare: list[tuple[int, int]] = []
        self._labelled: list[tuple[Hashable, Mark]] = []

    def equate(self, a: int, b: int, literal: int | None) -> bool:
        news = super().equate(a, b, literal)
        if not news:
            self._spare.append((a, b))
        return news

    def mark(self, node: int, label: Hashable, value: Hashable, literal: int | None) -> bool:
        self._labelled.append((label, (value, node, literal)))
        return super().mark(node, label, value, literal)

    def _clash(self, one: Mark, other: Mark) -> None:
        """The marks are compared at the end instead."""

    def needed(self) -> set[int]:
        """Literals that every conflicting subset holds. There may be more of them.

        Take all equations and congruences as a graph. An edge on no cycle is the only way from
        one of its sides to the other, so every proof that crosses uses it, and its premises.
        """
        clashing = self._only_clash()
        if not clashing:
            return set()
        cycles = Walk(self._forest)
        for pair in [*self._spare, *self._spare_congruences()]:
            cycles.new_edges(*pair)
        # This walk has seen the edges on cycles, so from here on it yields the others alone.
        edges = cycles.new_edges(clashing[0][1], clashing[1][1])
        for edge in edges:
            for pair in self._premises(edge):
                edges += cycles.new_edges(*pair)
        literals = [self._forest.steps[edge][2] for edge in edges]
        literals += [literal for _, _, literal in clashing]
        return {literal for literal in literals if literal is not None}

    def _only_clash(self) -> list[Mark]:
        groups: dict[tuple[Hashable, int], list[Mark]] = {}
        for label, mark in self._labelled:
            groups.setdefault((label, self.find(mark[1])), []).append(mark)
        clashes = [marks for marks in groups.values() if len({mark[0] for mark in marks}) > 1]
        return clashes[0] if len(clashes) == 1 and len(clashes[0]) == 2 else []

    def _spare_congruences(self) -> list[tuple[int, int]]:
        used = {frozenset(step[:2]) for step in self._forest.steps if step[3]}
        groups: dict[Hashable, list[int]] = {}
        for node, (function, args) in enumerate(self.terms):
            if args:
                groups.setdefault((function, *map(self.find, args)), []).append(node)
        return [
            (nodes[0], node)
            for nodes in groups.values()
            if len(nodes) > 2 or frozenset(nodes) not in used
            for node in nodes[1:]
        ]
