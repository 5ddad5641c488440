"""All solutions of a model, by trying every value of every cell in declaration order.

The only pruning: a constraint is tested as soon as the cells that it reads are assigned.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from tests.oracle.errors import Illegal, TooLarge
from tests.oracle.evaluate import (
    Unassigned,
    bindings,
    evaluate,
    evaluate_unread,
    guarded_bindings,
    read,
)
from tests.oracle.instance import instantiate
from tests.oracle.values import Undefined, cells, plain

__all__ = ["Illegal", "Solutions", "TooLarge", "solutions"]

MOST_CELLS = 500


@dataclass(frozen=True)
class Solutions:
    """Each assignment is a tuple of values in the order of `names`."""

    names: tuple
    assignments: list
    objective: int | tuple | None

    def as_set(self, names=None):
        """The assignments, cut down to `names` and in their order."""
        kept = [self.names.index(name) for name in (self.names if names is None else names)]
        return {tuple(assignment[k] for k in kept) for assignment in self.assignments}


def solutions(model_text, param_text=None, *, budget=200_000):
    """Every feasible assignment, optimal or not. `budget` limits the values tried."""
    instance = instantiate(model_text, param_text)
    finds = [instance.env[name] for name in instance.finds]
    search = Search([cell for find in finds for cell in cells(find)], budget)
    tests = [test for node in instance.constraints for test in search.split(node, instance.env)]
    assignments, scores = [], []
    for _ in search.extend(0, tests):
        if instance.objective:
            try:
                score = plain(evaluate(instance.objective, instance.env))
            except Undefined:
                continue
            scores.append(int(score) if isinstance(score, bool) else score)
        assignments.append(tuple(plain(read(find)) for find in finds))
    objective = instance.best_of(scores) if scores else None
    return Solutions(tuple(instance.finds), assignments, objective)


class Search:
    def __init__(self, all_cells, budget):
        if len(all_cells) > MOST_CELLS:
            raise TooLarge(f"{len(all_cells)} cells")
        self.cells = all_cells
        self.budget = budget
        self.waiting_for = defaultdict(list)

    def spend(self, steps):
        self.budget -= steps
        if self.budget < 0:
            raise TooLarge("the budget is spent")

    def split(self, node, env):
        """Tests that all pass exactly when the constraint holds."""
        self.spend(1)
        try:
            parts = conjuncts(node, env)
        except Undefined:
            return [lambda: False]
        if parts is None:
            return [*implied_disequalities(node, env), partial(evaluate, node, env)]
        return [test for part in parts for test in self.split(*part)]

    def extend(self, depth, tests):
        """Yield at each solution that agrees with the first `depth` cells."""
        postponed = []
        if self.none_fails(tests, postponed):
            if depth == len(self.cells):
                yield
            else:
                cell = self.cells[depth]
                for value in cell.domain:
                    cell.value = value
                    self.spend(1)
                    yield from self.extend(depth + 1, self.waiting_for[cell])
                cell.value = None
        for cell in postponed:
            self.waiting_for[cell].pop()

    def none_fails(self, tests, postponed):
        for test in tests:
            try:
                if not test():
                    return False
            except Unassigned as blocked:
                self.waiting_for[blocked.cell].append(test)
                postponed.append(blocked.cell)
        return True


def conjuncts(node, env):
    """The (expression, environment) pairs of which `node` is the conjunction, if it is one."""
    match node.kind, *node.parts:
        case "operator", "/\\", operands:
            return [(operand, env) for operand in operands]
        case "operator", "->", [guard, body] if not guard.type.decision:
            return [(body, env)] if evaluate(guard, env) else []
        case "quantifier", "forAll", binder, body:
            return [(body, inner) for inner in bindings([binder], env)]
        case "call", "and", [matrix] if matrix.kind == "comprehension" and not matrix.parts[3]:
            element, binders, guards, _ = matrix.parts
            return [(element, inner) for inner in guarded_bindings(binders, guards, env)]
    return None


def implied_disequalities(node, env):
    """Lets an `allDiff` of plain cells fail before all of them are assigned."""
    if (node.kind, *node.parts[:1]) != ("call", "allDiff"):
        return []
    try:
        entries = evaluate_unread(node.parts[1][0], env)
    except (Undefined, Unassigned):
        return []
    return [lambda a=a, b=b: read(a) != read(b) for a, b in combinations(entries, 2)]
