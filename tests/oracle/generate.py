"""Small random models over the whole language."""

from math import prod
from random import Random

from tests.oracle.layout import Generated, Layout, parameter_file
from tests.oracle.random_expressions import Expressions, Symbol, index_domain
from tests.oracle.solve import solutions

__all__ = ["Generated", "random_model"]

MOST_ASSIGNMENTS = 300
LARGEST_N = 3
REDRAWS = 8
# Each domain with the most values that it can have.
VALUE_DOMAINS = {
    "bool": 2,
    "int(0..1)": 2,
    "int(0..2)": 3,
    "int(1..3)": 3,
    "int(-2..2)": 5,
    "int(-3, -1..0, 2)": 4,
    "{0, 2..3}": 3,
    "int(-1..3) - int(1)": 4,
}


def random_model(seed):
    """The same seed always gives the same model."""
    rng = Random(seed)
    declarations, symbols, parameters = givens(rng) if rng.random() < 0.4 else ([], [], [{}])
    for text, symbol in [*lettings(rng), *finds(rng, has_n=bool(symbols))]:
        declarations.append(text)
        symbols.append(symbol)
    maker = Expressions(rng, tuple(symbols), rng.choice([2, 2, 3, 3, 4]))
    if rng.random() < 0.1:
        listed = ", ".join(symbol.name for symbol in symbols if symbol.decision)
        declarations += [f"branching on [{listed}]", f"heuristic {rng.choice(['static', 'sdf'])}"]
    if rng.random() < 0.15:
        declarations.append(f"{rng.choice(['minimising', 'maximising'])} {maker.sub.integer()}")
    layout, param_texts = Layout(rng), [parameter_file(values) for values in parameters]

    def count(constraints):
        return len(solutions(layout.model(declarations, constraints), param_texts[0]).assignments)

    # A constraint that always or never holds hides the faults of its parts, so most are redrawn.
    chosen = []
    for _ in range(rng.choice([1, 1, 2])):
        before = count(chosen)
        for _ in range(rng.choice([1, *[REDRAWS] * 5])):
            candidate = constraint(maker)
            if 0 < count([*chosen, candidate]) < before:
                break
        chosen.append(candidate)
    return Generated(layout.model(declarations, chosen), param_texts)


def constraint(maker):
    # `circuit` alone may not be negated, so it appears only here.
    if maker.rng.random() < 0.04:
        return f"circuit({maker.leaf.successors(maker.rng.randint(1, 4))})"
    return maker.boolean()


def givens(rng):
    declarations = [
        f"given n : int(0..{LARGEST_N})",
        "given flag : bool",
        "given c : matrix indexed by [int(1..n)] of int(-2..3)",
        "where n >= 0",
    ]
    symbols = [Symbol("n", "int"), Symbol("flag", "bool"), Symbol("c", "int", (None,))]
    parameters = [
        {"n": n, "flag": rng.choice(["true", "false"]), "c": rng.choices(range(-2, 4), k=n)}
        for n in rng.sample(range(LARGEST_N + 1), 2)
    ]
    return declarations, symbols, parameters


def lettings(rng):
    entries = rng.choices(range(-1, 4), k=3)
    rows = [entries[1:], [0, 2]]
    choices = [
        (f"letting t = {rng.randint(0, 4)} - 1", Symbol("t", "int")),
        (f"letting u be {str(entries)[:-1]}; {index_domain(rng, 3)}]", Symbol("u", "int", (3,))),
        (
            f"letting w : matrix indexed by [int(0..1), int(1..2)] of int be {rows}",
            Symbol("w", "int", (2, 2)),
        ),
    ]
    return [choice for choice in choices if rng.random() < 0.2]


def finds(rng, has_n):
    shapes = [(), (), (), (), (2,), (3,), (2, 2), *[(None,)] * has_n]
    assignments = 1
    for name in ["x", "y", "z", "v"][: rng.randint(2, 4)]:
        domain, size = rng.choice([*VALUE_DOMAINS.items(), ("bool", 2)])
        shape = rng.choice(shapes) if rng.random() > 0.03 else rng.choice([(0,), (2, 0)])
        if rng.random() < 0.01:
            domain = "int()"
        count = size ** prod(LARGEST_N if length is None else length for length in shape)
        if assignments * count > MOST_ASSIGNMENTS:
            shape, count = (), size
        if assignments * count > MOST_ASSIGNMENTS:
            return
        assignments *= count
        symbol = Symbol(name, "bool" if domain == "bool" else "int", shape, decision=True)
        indices = ["int(1..n)" if length is None else index_domain(rng, length) for length in shape]
        prefix = f"matrix indexed by [{', '.join(indices)}] of " if shape else ""
        yield f"find {name} : {prefix}{domain}", symbol
