"""What each operator and function means, on arguments that are all defined."""

import math
import operator
from itertools import combinations

from tests.oracle.errors import TooLarge, require
from tests.oracle.values import Domain, Undefined, cells, from_one

LARGEST_EXPONENT = 10_000


def nonzero(divisor):
    if divisor == 0:
        raise Undefined
    return divisor


def power(base, exponent):
    if exponent < 0 or base == exponent == 0:
        raise Undefined
    if exponent > LARGEST_EXPONENT and abs(base) > 1:
        raise TooLarge(f"an exponent of {exponent}")
    return base**exponent


def factorial(n):
    if n < 0:
        raise Undefined
    require(n <= 20, "factorial overflows")
    return math.factorial(n)


def extreme(choose):
    def apply(*arguments):
        values = [cell for argument in arguments for cell in cells(argument)]
        if not values:
            raise Undefined
        return int(choose(values))

    return apply


def flatten(*arguments):
    if len(arguments) == 1:
        return from_one(cells(arguments[0]))
    levels, matrix = arguments
    for _ in range(levels):
        matrix = cat(*matrix)
    return matrix


def cat(*matrices):
    return from_one(row for matrix in matrices for row in matrix)


def columns(*matrices):
    require(len({len(matrix) for matrix in matrices}) == 1, "the lengths differ")
    return list(zip(*matrices, strict=True))


def distinct(values):
    return len(set(values)) == len(values)


def occurrences(relation, matrix, values, counts):
    return all(relation(matrix.items.count(value), n) for value, n in columns(values, counts))


def table(matrix, rows):
    require(all(len(row) == len(matrix) for row in rows), "a table row has the wrong length")
    return any(row.items == matrix.items for row in rows)


def tableshort(matrix, rows):
    by_position = from_one(matrix)
    return any(all(by_position.at(position) == value for position, value in row) for row in rows)


def circuit(successors):
    if set(successors) != set(successors.index) or len(successors) == 1:
        return False
    visited, node = set(), min(successors.index, default=None)
    for _ in successors:
        visited.add(node)
        node = successors.at(node)
    return len(visited) == len(successors)


def inverse(forward, backward):
    return set(columns(forward.index, forward)) == set(columns(backward, backward.index))


def cumulative(starts, durations, resources, bound):
    tasks = columns(starts, durations, resources)
    if min([bound, *durations, *resources]) < 0:
        return False
    # The load rises only when a task starts.
    return all(sum(r for s, d, r in tasks if s <= time < s + d) <= bound for time in starts)


def disjunctive(starts, durations):
    return cumulative(starts, durations, [1] * len(starts), 1)


def diffn(*sides):
    return all(
        x + w <= x2 or x2 + w2 <= x or y + h <= y2 or y2 + h2 <= y
        for (x, y, w, h), (x2, y2, w2, h2) in combinations(columns(*sides), 2)
    )


OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a // nonzero(b),
    "%": lambda a, b: a % nonzero(b),
    "**": power,
    "negate": operator.neg,
    "absolute": abs,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "<lex": lambda a, b: a.items < b.items,
    "<=lex": lambda a, b: a.items <= b.items,
    ">lex": lambda a, b: a.items > b.items,
    ">=lex": lambda a, b: a.items >= b.items,
    "!": operator.not_,
    "/\\": lambda a, b: a and b,
    "\\/": lambda a, b: a or b,
    "->": lambda a, b: not a or b,
    "<->": operator.eq,
    "xor": operator.ne,
    "in": lambda value, domain: value in domain,
    "union": operator.or_,
    "intersect": operator.and_,
}

FUNCTIONS = {
    "sum": sum,
    "product": math.prod,
    "min": extreme(min),
    "max": extreme(max),
    "and": all,
    "or": any,
    "xor": lambda matrix: sum(matrix) % 2 == 1,
    "toInt": int,
    "makeTable": bool,
    "length": len,
    "if": lambda condition, then, otherwise: then if condition else otherwise,
    "factorial": factorial,
    "popcount": lambda n: (n % 2**64).bit_count(),
    "elementId": lambda matrix, i: int(matrix.at(i) if i in matrix.index else i),
    "flatten": flatten,
    "cat": cat,
    "list": lambda *arguments: flatten(from_one(arguments)),
    "toSet": Domain.of_values,
    "indexOf": lambda m: Domain.of_values(m.index, any(i is True or i is False for i in m.index)),
    "allDiff": distinct,
    "alldifferent_except": lambda matrix, free: distinct([v for v in matrix if v != free]),
    "count": lambda matrix, value: matrix.items.count(value),
    "gcc": lambda matrix, values, counts: occurrences(operator.eq, matrix, values, counts),
    "atleast": lambda matrix, counts, values: occurrences(operator.ge, matrix, values, counts),
    "atmost": lambda matrix, counts, values: occurrences(operator.le, matrix, values, counts),
    "table": table,
    "tableshort": tableshort,
    "circuit": circuit,
    "inverse": inverse,
    "cumulative": cumulative,
    "disjunctive": disjunctive,
    "diffn": diffn,
}
