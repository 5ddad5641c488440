"""What each flat constraint means, written from the comments of `flat.py`, and a plain search."""

from itertools import combinations, product

from inseam.compile.flat import Kind, Negated, Variable
from inseam.evaluation.values import Matrix


def _circuit(cells, first):
    node, seen = first, set()
    while 0 <= node - first < len(cells) and node not in seen:
        seen.add(node)
        node = cells[node - first]
    return node == first and len(seen) == len(cells)


def _cumulative(starts, lengths, needs, capacity):
    assert min(lengths) >= 1
    assert min(*needs, capacity) >= 0
    tasks = list(zip(starts, lengths, needs, strict=True))
    return all(sum(n for s, d, n in tasks if s <= t < s + d) <= capacity for t in starts)


def _natural_division(left, right):
    assert left >= 0
    assert right >= 1
    return divmod(left, right)


def _dot(weights, values):
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


MEANING = {
    Kind.EQUAL: lambda weights, values, bound: _dot(weights, values) == bound,
    Kind.UNEQUAL: lambda weights, values, bound: _dot(weights, values) != bound,
    Kind.AT_MOST: lambda weights, values, bound: _dot(weights, values) <= bound,
    Kind.CLAUSE: any,
    Kind.PARITY: lambda values, odd: sum(values) % 2 == odd,
    Kind.MEMBER: lambda value, domain: value in domain,
    Kind.SUM: lambda weights, values, constant: _dot(weights, values) + constant,
    Kind.TIMES: lambda left, right: left * right,
    Kind.DIVIDE: lambda left, right: _natural_division(left, right)[0],
    Kind.MODULO: lambda left, right: _natural_division(left, right)[1],
    Kind.ABSOLUTE: abs,
    Kind.MINIMUM: min,
    Kind.MAXIMUM: max,
    Kind.ELEMENT: lambda index, cells: cells[index - 1] if 1 <= index <= len(cells) else None,
    Kind.ALL_DIFFERENT: lambda cells: len(set(cells)) == len(cells),
    Kind.TABLE: lambda cells, rows: cells in rows,
    Kind.LEX: lambda left, right, strict: left < right if strict else left <= right,
    Kind.CARDINALITY: lambda cells, values, counts: tuple(map(cells.count, values)) == counts,
    Kind.CIRCUIT: _circuit,
    Kind.INVERSE: lambda xs, first_x, ys, first_y: (
        set(enumerate(xs, first_x)) == {(i, j) for j, i in enumerate(ys, first_y)}
    ),
    Kind.CUMULATIVE: _cumulative,
    Kind.DIFFN: lambda *boxes: all(
        x + w <= u or u + a <= x or y + h <= v or v + b <= y
        for (x, y, w, h), (u, v, a, b) in combinations(zip(*boxes, strict=True), 2)
    ),
}


def value_of(part, values):
    """Raises KeyError if a variable is used before it is defined."""
    if isinstance(part, Variable):
        return values[part]
    if isinstance(part, Negated):
        return 1 - values[part.variable]
    if isinstance(part, Matrix):
        part = tuple(part.items)
    return tuple(value_of(each, values) for each in part) if isinstance(part, tuple) else part


def completed(flat, values):
    """`values` with those of the auxiliary variables, or None if a constraint fails."""
    for kind, args, result, _ in flat.constraints:
        outcome = MEANING[kind](*value_of(args, values))
        variable = result.variable if isinstance(result, Negated) else result
        if outcome is None:
            return None
        if isinstance(variable, Variable) and variable not in values:
            values[variable] = int(outcome) if variable is result else 1 - outcome
            if values[variable] not in variable.domain:
                return None
        elif outcome != (True if result is None else value_of(result, values)):
            return None
    return values


def flat_solutions(flat):
    """The finds' values in each solution, and the best objective."""
    decisions = [variable for variable in flat.variables if not variable.is_auxiliary]
    fixed = {v: v.domain.lowest for v in flat.variables if v.domain.size == 1}
    found = [
        values
        for choice in product(*[variable.domain for variable in decisions])
        if (values := completed(flat, fixed | dict(zip(decisions, choice, strict=True))))
        is not None
    ]
    best = None
    if flat.objective and found:
        maximise, goal, parts = flat.objective
        winner = (max if maximise else min)(found, key=lambda values: values[goal])
        best = value_of(goal if parts is None else parts, winner)
    return [tuple(value_of(find.cells, values) for find in flat.finds) for values in found], best
