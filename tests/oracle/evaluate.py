"""The value of a type-checked expression. `env` maps names to values."""

from itertools import islice, product
from math import inf

from tests.oracle.errors import TooLarge, require
from tests.oracle.functions import FUNCTIONS, OPERATORS
from tests.oracle.values import Domain, Matrix, MatrixDomain, Undefined, cells, from_one, select

LARGEST_LOOP = 100_000


class Cell:
    """One scalar decision variable. `value` is `None` until the search assigns it."""

    def __init__(self, domain):
        self.domain = domain
        self.value = None


class Unassigned(Exception):
    """The result depends on `cell`, which has no value yet."""

    def __init__(self, cell):
        self.cell = cell


def read(value):
    """`value` with each cell replaced by what is assigned to it."""
    if isinstance(value, Cell):
        if value.value is None:
            raise Unassigned(value)
        return value.value
    if isinstance(value, Matrix):
        return Matrix(value.index, tuple(map(read, value)), value.inner)
    return value


def evaluate(node, env):
    value = evaluate_unread(node, env)
    return read(value) if node.type.decision else value


def evaluate_unread(node, env):
    """Leaves cells in place, so that `m[1]` need not wait for the rest of `m`."""
    try:
        return RULES[node.kind](env, *node.parts)
    except Undefined:
        if node.type.is_boolean:
            return False
        raise


def finite(domain):
    require(domain.size() != inf, "the domain must be finite")
    if domain.size() > LARGEST_LOOP:
        raise TooLarge("a domain is too large to list")
    return tuple(domain)


def bindings(binders, env):
    """One environment for each tuple of the generators, the last variable moving fastest."""
    if not binders:
        return [env]
    (names, domain), *rest = binders
    found = []
    for values in product(finite(evaluate(domain, env)), repeat=len(names)):
        found += bindings(rest, env | dict(zip(names, values, strict=True)))
        if len(found) > LARGEST_LOOP:
            raise TooLarge("a loop is too long to unroll")
    return found


def guarded_bindings(binders, guards, env):
    return [inner for inner in bindings(binders, env) if all(evaluate(g, inner) for g in guards)]


def range_value(env, low, high):
    return Domain.of_ranges(
        [(evaluate(low, env) if low else -inf, evaluate(high, env) if high else inf)]
    )


def int_domain_value(env, *items):
    ranges = []
    for item in items:
        value = evaluate(item, env)
        ranges += (value if isinstance(value, Domain) else Domain.of_values(cells(value))).ranges
    return Domain.of_ranges(ranges)


def matrix_domain_value(env, indices, base):
    return MatrixDomain(tuple(evaluate(index, env) for index in indices), evaluate(base, env))


def indexed(items, index, env):
    if index is None:
        return from_one(items)
    domain = evaluate(index, env)
    require(domain.size() in (len(items), inf), "the index domain has the wrong size")
    return Matrix(tuple(islice(domain, len(items))), tuple(items))


def matrix_value(env, items, index):
    return indexed([evaluate_unread(item, env) for item in items], index, env)


def comprehension_value(env, element, binders, guards, index):
    items = [evaluate_unread(element, inner) for inner in guarded_bindings(binders, guards, env)]
    return indexed(items, index, env)


def quantifier_value(env, keyword, binder, body):
    combine = {"forAll": all, "exists": any, "sum": sum}[keyword]
    return combine(evaluate(body, inner) for inner in bindings([binder], env))


def index_value(env, matrix, subscripts):
    positions = [
        None if subscript is None or subscript.type.is_domain else evaluate(subscript, env)
        for subscript in subscripts
    ]
    return select(evaluate_unread(matrix, env), positions)


def operator_value(env, symbol, operands):
    first = evaluate(operands[0], env)
    # Skipping a Boolean operand is harmless, because it cannot be undefined.
    if (symbol, first) in (("/\\", False), ("\\/", True), ("->", False)):
        return symbol != "/\\"
    return OPERATORS[symbol](first, *[evaluate(operand, env) for operand in operands[1:]])


def call_value(env, name, arguments):
    if name == "catchUndef":
        try:
            return evaluate(arguments[0], env)
        except Undefined:
            return evaluate(arguments[1], env)
    needs_shape_only = name in ("indexOf", "length", "flatten", "cat", "list")
    argument_value = evaluate_unread if needs_shape_only else evaluate
    return FUNCTIONS[name](*[argument_value(argument, env) for argument in arguments])


RULES = {
    "literal": lambda env, value: value,
    "name": lambda env, name: env[name],
    "bool": lambda env: Domain(((0, 1),), is_bool=True),
    "range": range_value,
    "int": int_domain_value,
    "matrix_domain": matrix_domain_value,
    "matrix": matrix_value,
    "empty": lambda env, domain: from_one([]),
    "comprehension": comprehension_value,
    "quantifier": quantifier_value,
    "index": index_value,
    "operator": operator_value,
    "call": call_value,
}
