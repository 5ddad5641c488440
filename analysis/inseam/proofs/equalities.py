"""Contradictions among equalities, disequalities, strict orders and `allDiff`.

Indexing and operators are taken as plain functions, and distinct constants as unequal. The terms
may be those of a model or of an unrolled instance.
"""

from collections import defaultdict
from collections.abc import Sequence

from inseam.congruence.closure import Closure
from inseam.congruence.minimal import shrink
from inseam.terms.term import (
    AT_MOST,
    CALL,
    ELEMENT,
    EQUAL,
    GLOBAL,
    INDEX,
    LINEAR,
    NOT,
    XOR,
    Term,
    Value,
    conjuncts,
)

# Facts gone through while shrinking. A long chain of equalities would take quadratic time.
_MOST_WORK = 40_000


def minimal_conflict(facts: Sequence[Value]) -> list[int] | None:
    """The positions of facts that this reasoning finds contradictory.

    None of them can be spared, unless there are hundreds: then only the proof has chosen them.
    """
    involved = _Reasoner(facts).conflict()
    if involved is None:
        return None

    work = 0

    def conflicting(positions: Sequence[int]) -> bool:
        nonlocal work
        work += len(positions)
        return _Reasoner([facts[position] for position in positions]).conflict() is not None

    return sorted(shrink(sorted(involved), conflicting, lambda: work > _MOST_WORK)[0])


class _Reasoner:
    def __init__(self, facts: Sequence[Value]) -> None:
        self._closure = Closure()
        self._nodes: dict[Term, int] = {}
        self._constants: dict[int, int] = {}
        self._comparisons: list[tuple[Term, bool, int]] = []
        self._distinct_matrices: list[tuple[Term, int]] = []
        for position, fact in enumerate(facts):
            for part in conjuncts(fact):
                self._assume(part, position)
        self._distinguish_cells()

    def _distinguish_cells(self) -> None:
        """Under `allDiff(m)`, the cells of `m` at constant positions differ."""
        cells = defaultdict(list)
        for term, node in self._nodes.items():
            if term.op is INDEX and len(term.args) == 2 and not isinstance(term.args[1], Term):
                cells[term.args[0]].append(node)
        for matrix, position in self._distinct_matrices:
            self._closure.distinguish(cells[matrix], position)

    def conflict(self) -> set[int] | None:
        closure = self._closure
        closure.distinguish(list(self._constants.values()), None)
        if closure.conflict is not None:
            return closure.explain_conflict()
        values = {closure.find(node): value for value, node in self._constants.items()}
        for atom, truth, position in self._comparisons:
            if (reasons := self._refutation(atom, truth, values)) is not None:
                return reasons | {position}
        return None

    def _node(self, value: Value) -> int:
        if not isinstance(value, Term):
            if value not in self._constants:
                self._constants[value] = self._closure.node(int(value))
            return self._constants[value]
        if value not in self._nodes:
            # A leaf is its own function, since two variables may look alike.
            function = (value.op, value.data) if value.args else value
            args = tuple([self._node(arg) for arg in _arguments(value)])
            self._nodes[value] = self._closure.node(function, args)
        return self._nodes[value]

    def _assume(self, literal: Value, position: int) -> None:
        closure = self._closure
        if not isinstance(literal, Term):
            closure.equate(self._node(0), self._node(1), position)
            return
        truth = literal.op is not NOT
        atom = literal if truth else literal.args[0]
        closure.equate(self._node(atom), self._node(truth), position)
        if atom.op is EQUAL or atom.op is AT_MOST:
            self._comparisons.append((atom, truth, position))
            if atom.op is EQUAL and truth:
                closure.equate(*self._sides(atom), position)
        elif atom.op is XOR and len(atom.args) == 2:
            pair = [self._node(arg) for arg in atom.args]
            if truth:
                closure.distinguish(pair, position)
            else:
                closure.equate(pair[0], pair[1], position)
        elif truth and atom.op is CALL and atom.data[0] == "allDiff":
            self._distinct_matrices.append((atom.args[0], position))
        elif truth and (cells := _distinct_cells(atom)):
            closure.distinguish([self._node(cell) for cell in cells], position)

    def _sides(self, equality: Term) -> tuple[int, int]:
        """Nodes for the terms of positive weight, and for the others with the constant."""
        weights, bound = equality.data
        pairs = list(zip(weights, equality.args, strict=True))
        left = [(weight, arg) for weight, arg in pairs if weight > 0]
        return self._sum(left, 0), self._sum([(-w, arg) for w, arg in pairs if w < 0], bound)

    def _sum(self, pairs: list[tuple[int, Term]], constant: int) -> int:
        if not pairs:
            return self._node(constant)
        weights = tuple([weight for weight, _ in pairs])
        args = tuple([self._node(arg) for _, arg in pairs])
        if (weights, constant) == ((1,), 0):
            return args[0]
        return self._closure.node((LINEAR, (weights, constant)), args)

    def _refutation(self, atom: Term, truth: bool, values: dict[int, int]) -> set[int] | None:
        """Why a comparison fails, if its terms cancel or are constants once equals are merged."""
        closure = self._closure
        weights, bound = atom.data
        nodes = [self._nodes[arg] for arg in atom.args]
        roots = [closure.find(node) for node in nodes]
        totals = dict.fromkeys(roots, 0)
        for weight, root in zip(weights, roots, strict=True):
            totals[root] += weight
        if any(weight and root not in values for root, weight in totals.items()):
            return None
        total = sum(weight * values[root] for root, weight in totals.items() if weight)
        if (total == bound if atom.op is EQUAL else total <= bound) == truth:
            return None
        anchors = {root: self._constants[values[root]] for root in totals if totals[root]}
        reasons: set[int] = set()
        for node, root in zip(nodes, roots, strict=True):
            reasons |= closure.explain(node, anchors.setdefault(root, node))
        return reasons


def _arguments(term: Term) -> Sequence[Value]:
    # The last argument of an element only says where it is defined.
    return term.args[:2] if term.op is ELEMENT else term.args


def _distinct_cells(atom: Term) -> Sequence[Value]:
    if atom.op is CALL and atom.data[0] == "distinct":
        return atom.args
    if atom.op is GLOBAL and atom.data[0] == "allDiff":
        cells: tuple[Value, ...] = atom.args[0].args
        return cells
    return ()
