"""The constraints that CP-SAT takes whole, with constants and repeated variables as operands."""

from collections import Counter
from random import Random

import pytest

from inseam.compile.flat import Constraint, Find, FlatModel, Kind, Origin, Site, Variable
from inseam.evaluation.values import IntSet
from inseam.solve import cp_sat
from inseam.solve.outcome import Search
from inseam.source.spans import Span
from tests.compile.flat_semantics import flat_solutions

NOWHERE = Span(0, 0)


def random_flat(kind, rng):
    flat = FlatModel()

    def operand(low, high):
        fitting = [v for v in flat.variables if low <= v.domain.lowest <= v.domain.highest <= high]
        if fitting and rng.random() < 0.15:
            return rng.choice(fitting)
        if len(flat.variables) == 5 or rng.random() < 0.2:
            return rng.randint(low, high)
        domain = IntSet.of(rng.choices(range(low, high + 1), k=5))
        variable = Variable(len(flat.variables), domain, False, False, NOWHERE)
        flat.variables.append(variable)
        flat.finds.append(Find(str(variable), domain, variable))
        return variable

    def row(low, high):
        return tuple(operand(low, high) for _ in range(count))

    count, first, other = rng.randint(2, 3), rng.randint(-1, 1), rng.randint(-1, 1)
    lists = [(0, 3), (0, 2), (1, 2), (1, 3)]
    match kind:
        case Kind.ALL_DIFFERENT:
            args = (row(-1, 2),)
        case Kind.TABLE:
            args = (row(0, 2), tuple(tuple(rng.choices(range(4), k=count)) for _ in range(12)))
        case Kind.CIRCUIT:
            args = (row(first, first + count), first)
        case Kind.INVERSE:
            args = (row(other, other + count), first, row(first, first + count - 1), other)
        case Kind.CUMULATIVE:
            capacity = operand(0, 3)
            made = {ends: row(*ends) for ends in rng.sample(lists[:3], 3)}
            args = (made[0, 3], made[1, 2], made[0, 2], capacity)
        case Kind.DIFFN:
            made = {ends: row(*ends) for ends in rng.sample(lists, 4)}
            args = tuple(made[ends] for ends in lists)
    flat.constraints.append(Constraint(kind, args, None, Origin(Site(NOWHERE, NOWHERE))))
    return flat


@pytest.mark.parametrize("kind", sorted(cp_sat.NATIVE))
def test_each_solution_is_found_once(kind):
    solvable = 0
    for seed in range(150):
        flat, found = random_flat(kind, Random(seed)), []
        assert cp_sat.run(flat, Search(all_solutions=True), found.append).exhausted
        assert Counter(map(tuple, found)) == Counter(flat_solutions(flat)[0]), seed
        solvable += bool(found)
    assert solvable >= 10
