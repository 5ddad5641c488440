"""Flat models of one random constraint, with constants, repeats, holes and wide domains."""

from random import Random

from inseam.compile.flat import Constraint, Find, FlatModel, Kind, Negated, Origin, Site, Variable
from inseam.evaluation.values import IntSet
from inseam.source.spans import Span

NOWHERE = Span(0, 0)
REIFIABLE = {Kind.EQUAL, Kind.AT_MOST, Kind.CLAUSE, Kind.PARITY}


def one_constraint(kind, seed):
    rng, flat = Random(f"{kind} {seed}"), FlatModel()
    far = rng.choice([[], [], [1500], [25000]])

    def new(values, is_bool=False):
        variable = Variable(
            len(flat.variables), IntSet.of(values, is_bool), is_bool, False, NOWHERE
        )
        flat.variables.append(variable)
        flat.finds.append(Find(f"x{variable.number}", variable.domain, variable))
        return variable

    def boolean():
        old = [each for each in flat.variables if each.is_bool]
        if old and rng.random() < 0.2:
            return rng.choice(old)
        return new(rng.choice([[0], [1], *[[0, 1]] * 8]), is_bool=True)

    def literal():
        return Negated(boolean()) if rng.random() < 0.5 else boolean()

    def fresh(low=-2):
        if low <= 0 and rng.random() < 0.2:
            return new([0, 1], is_bool=True)
        return new(rng.sample(range(low, low + 6), rng.randint(1, 4)) + far * rng.randint(0, 1))

    def variable(low=-2):
        old = [each for each in flat.variables if each.domain.lowest >= low]
        return rng.choice(old) if old and (rng.random() < 0.2 or len(old) > 4) else fresh(low)

    def operand(low=-2):
        return rng.randint(low, 3) if rng.random() < 0.2 else variable(low)

    count = rng.randint(1, 4)

    def several(make):
        return tuple(make() for _ in range(count))

    def linear():
        weights = several(lambda: rng.choice([1, 1, 1, -1, -1, -1, 2, -3]))
        return weights, several(fresh), rng.choice([0, 0, -2, -1, 1, 3])

    def counted():
        values = tuple(rng.sample(range(-2, 5), rng.randint(1, 3)))
        return several(operand), values, tuple(operand(-1) for _ in values)

    def rows():
        return tuple(several(lambda: rng.randint(-2, 3)) for _ in range(rng.randint(1, 30)))

    args = {
        **dict.fromkeys([Kind.EQUAL, Kind.UNEQUAL, Kind.AT_MOST, Kind.SUM], linear),
        **dict.fromkeys([Kind.DIVIDE, Kind.MODULO], lambda: (operand(0), operand(1))),
        Kind.CLAUSE: lambda: (several(literal)[rng.randint(0, 1) :],),
        Kind.PARITY: lambda: (several(boolean), rng.random() < 0.5),
        Kind.MEMBER: lambda: (variable(), IntSet.of(rng.sample(range(-3, 5), count))),
        Kind.TIMES: lambda: (variable(), variable()),
        Kind.ABSOLUTE: lambda: (variable(),),
        Kind.ELEMENT: lambda: (variable(), several(operand)),
        Kind.TABLE: lambda: (several(operand), rows()),
        Kind.LEX: lambda: (several(operand), several(operand), rng.random() < 0.5),
        Kind.CARDINALITY: counted,
    }.get(kind, lambda: (several(operand),))()
    result = None
    if kind is Kind.MEMBER or (kind in REIFIABLE and rng.random() < 0.6):
        result = literal()
    elif list(Kind).index(Kind.SUM) <= list(Kind).index(kind) <= list(Kind).index(Kind.ELEMENT):
        result = operand()
    flat.constraints.append(Constraint(kind, args, result, Origin(Site(NOWHERE, NOWHERE))))
    flat.search = rng.sample(flat.variables, len(flat.variables))
    return flat
