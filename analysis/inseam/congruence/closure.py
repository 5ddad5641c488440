"""Congruence closure in O(n log n), without recursion, that stops at the first conflict."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from inseam.congruence.forest import ROOT, Forest, Step, Walk

# A function and its arguments.
Application = tuple[Hashable, tuple[int, ...]]
# The value, the node that has it, and the literal that says so.
Mark = tuple[Hashable, int, int | None]


class Conflict(NamedTuple):
    """Two nodes are equal, although the literals (None for an axiom) keep them apart."""

    left: int
    right: int
    left_literal: int | None
    right_literal: int | None


class Closure:
    """Nodes count from 0. A literal is the caller's number for a fact, or None for an axiom."""

    def __init__(self, graph: dict[Application, int] | None = None) -> None:
        """`graph` numbers terms in order, each after its arguments. The closure takes it over."""
        graph = {} if graph is None else graph
        self.conflict: Conflict | None = None
        # Each node's function and arguments.
        self.terms = list(graph)
        # A node is entered under its own term, and under each signature that it has had since.
        self._signatures = graph
        # The nodes whose term was already there as the signature of another.
        self._displaced: dict[Application, int] = {}
        # A leader has the negated size of its class here.
        self._leaders = [-1] * len(graph)
        self._parents = _parents_in(graph)
        self._marks: dict[int, dict[Hashable, Mark]] = {}
        self._forest = Forest(len(graph))

    def node(self, function: Hashable, args: tuple[int, ...] = ()) -> int:
        """The same function and arguments always give the same node."""
        term = (function, args)
        new = len(self.terms)
        node = twin = self._signatures.setdefault(term, new)
        if node != new and self.terms[node] != term:
            node = self._displaced.setdefault(term, new)
        if node != new:
            return node
        leaders, parents = self._leaders, self._parents
        self.terms.append(term)
        leaders.append(-1)
        parents.append(None)
        self._forest.above.append(ROOT)
        self._forest.edge.append(ROOT)
        if not args:
            return node
        for arg in args:
            if leaders[arg] >= 0:
                args = tuple(map(self.find, args))
                twin = self._signatures.setdefault((function, args), node)
                break
        if twin != node:
            self._merge(node, twin, None, True)
            return node
        for arg in args:
            users = parents[arg]
            if users is None:
                parents[arg] = [node]
            elif users[-1] != node:
                users.append(node)
        return node

    def find(self, node: int) -> int:
        """The leader of the node's class."""
        leaders = self._leaders
        leader = leaders[node]
        if leader < 0:
            return node
        while leaders[leader] >= 0:
            leader = leaders[leader]
        while node != leader:
            leaders[node], node = leader, leaders[node]
        return leader

    def merged_nodes(self, count: int) -> Iterator[tuple[int, int]]:
        """Those of the first nodes that are not alone in their class, each with its leader."""
        nodes = [node for node, link in enumerate(self._leaders[:count]) if link != -1]
        return zip(nodes, map(self.find, nodes), strict=True)

    def equate(self, a: int, b: int, literal: int | None) -> bool:
        """Whether that was news."""
        return self._merge(a, b, literal, False)

    def distinguish(self, nodes: Sequence[int], literal: int | None) -> None:
        """No two of the nodes are equal."""
        group = object()
        for position, node in enumerate(nodes):
            self.mark(node, group, position, literal)

    def mark(self, node: int, label: Hashable, value: Hashable, literal: int | None) -> bool:
        """A class has one value at most under each label. Answers whether that was news."""
        if self.conflict:
            return False
        leader = self.find(node)
        mark = (value, node, literal)
        marks = self._marks.get(leader)
        if marks is None:
            self._marks[leader] = {label: mark}
            return True
        known = marks.setdefault(label, mark)
        if known[0] != value:
            self._clash(known, mark)
            return True
        return known is mark

    def steps(self, a: int, b: int) -> list[Step]:
        """Why two nodes are equal. A congruence comes after the steps that it rests on."""
        if self.find(a) != self.find(b):
            raise ValueError(f"nodes {a} and {b} are not equal")
        walk = Walk(self._forest)
        edges = walk.new_edges(a, b)
        for edge in edges:
            for pair in self._premises(edge):
                edges += walk.new_edges(*pair)
        return [Step(*self._forest.steps[edge]) for edge in sorted(edges)]

    def explain(self, a: int, b: int) -> set[int]:
        """Literals that make two nodes equal; not always a minimal set."""
        return {step.literal for step in self.steps(a, b) if step.literal is not None}

    def explain_conflict(self) -> set[int]:
        """Literals that contradict each other; not always a minimal set."""
        if self.conflict is None:
            raise ValueError("there is no conflict")
        left, right, *literals = self.conflict
        return self.explain(left, right) | {each for each in literals if each is not None}

    def _premises(self, edge: int) -> list[tuple[int, int]]:
        left, right, _, by_congruence = self._forest.steps[edge]
        if not by_congruence:
            return []
        return list(zip(self.terms[left][1], self.terms[right][1], strict=True))

    def _clash(self, one: Mark, other: Mark) -> None:
        self.conflict = self.conflict or Conflict(one[1], other[1], one[2], other[2])

    def _merge(self, a: int, b: int, literal: int | None, by_congruence: bool) -> bool:
        leaders, parents, find = self._leaders, self._parents, self.find
        changed = False
        pending = [(a, b, literal, by_congruence)]
        for step in pending:
            if self.conflict:
                break
            a, b, _, _ = step
            small = a if leaders[a] < 0 else find(a)
            large = b if leaders[b] < 0 else find(b)
            if small == large:
                continue
            if leaders[small] < leaders[large]:
                a, b, small, large = b, a, large, small
            changed = True
            self._forest.join(a, b, step)
            leaders[large] += leaders[small]
            leaders[small] = large
            if small in self._marks:
                self._move_marks(small, large)
            moved = parents[small]
            if moved is None:
                continue
            parents[small] = None
            kept = parents[large]
            if kept is None:
                kept = parents[large] = []
            for parent in moved:
                function, args = self.terms[parent]
                twin = self._signatures.setdefault((function, tuple(map(find, args))), parent)
                if twin == parent:
                    kept.append(parent)
                else:
                    pending.append((parent, twin, None, True))
        return changed

    def _move_marks(self, source: int, target: int) -> None:
        fewer = self._marks.pop(source)
        more = self._marks.setdefault(target, fewer)
        if more is fewer:
            return
        if len(more) < len(fewer):
            fewer, more = more, fewer
            self._marks[target] = more
        for label, mark in fewer.items():
            known = more.setdefault(label, mark)
            if known[0] != mark[0]:
                self._clash(known, mark)


def _parents_in(graph: dict[Application, int]) -> list[list[int] | None]:
    parents: list[list[int] | None] = [None] * len(graph)
    for (_, args), node in graph.items():
        for arg in args:
            users = parents[arg]
            if users is None:
                parents[arg] = [node]
            elif users[-1] != node:
                users.append(node)
    return parents
