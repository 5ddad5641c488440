"""Small models with parameters, rich in redundancy and in near misses."""

import re
from math import prod
from random import Random

from tests.oracle.layout import Generated, Layout, parameter_file
from tests.oracle.redundant_patterns import EQUAL_TERMS, MAKERS, compared, spellings

__all__ = ["Generated", "redundant_model"]

MOST_ASSIGNMENTS = 700
LARGEST_N = 3
# Ways to declare `n`, each with the least value that it allows.
SIZES = [
    ("given n : int", -1),
    ("given n : int(0..)", 0),
    ("given n : int(0..3)", 0),
    ("given n : int(1..)", 1),
    ("given n : int\nwhere n >= 2", 2),
]
# For each find, its possible domains with the most values that each can have.
FINDS = {
    "x": [
        *[("matrix indexed by [D] of int(0..2)", 27)] * 3,
        ("matrix indexed by [D] of int(-1..1)", 27),
        ("matrix indexed by [D] of int(0..n)", 64),
        ("matrix indexed by [int(1..n)] of int(0, 1, 3)", 27),
        ("matrix indexed by [int(1..3)] of int(1..3)", 27),
    ],
    "b": [("matrix indexed by [D] of bool", 8)],
    "m": [(f"matrix indexed by [D, int(1..2)] of {base}", 64) for base in ("bool", "int(0..1)")],
    "y": [("int(0..2)", 3), ("int(-1..2)", 4)],
    "z": [("int(0..2)", 3), ("int(-1, 1..2)", 3)],
    "p": [("bool", 2)],
}


def redundant_model(seed):
    """The same seed always gives the same model. The first parameter file is the largest."""
    rng = Random(seed)
    constraints, objective, finds = draft(rng)
    size_declaration, least_n = rng.choice(SIZES)
    declarations = [size_declaration, "given g : int(-1..2)", "letting D be domain int(1..n)"]
    has_c = mentions([*constraints, *objective], "c")
    if has_c:
        declarations.append("given c : matrix indexed by [D] of int(0..2)")
    declarations += [f"find {name} : {domain}" for name, domain in finds.items()]
    sizes = [LARGEST_N, *range(LARGEST_N - 1, least_n - 1, -1)]
    parameters = [
        {"n": n, "g": g} | ({"c": rng.choices(range(3), k=max(n, 0))} if has_c else {})
        for n, g in [*((n, rng.randint(-1, 2)) for n in sizes), (rng.choice(sizes[:2]), 0)]
    ]
    model_text = Layout(rng).model(declarations + objective, constraints)
    return Generated(model_text, list(dict.fromkeys(map(parameter_file, parameters))))


def mentions(texts, name):
    return any(re.search(rf"\b{name}\b", text) for text in texts)


def draft(rng):
    """Constraints, an objective or none, and the finds that they use, redrawn until small."""
    while True:
        makers = rng.choices(MAKERS, k=rng.choice([1, 1, 1, 2]))
        constraints = [constraint for maker in makers for constraint in maker(rng)]
        objective = []
        if rng.random() < 0.06:
            goal, echo = spellings(rng, EQUAL_TERMS, 2, looped=False)
            objective = [f"{rng.choice(['minimising', 'maximising'])} {goal}"]
            constraints.append(compared(rng, echo))
        rng.shuffle(constraints)
        used = {n: rng.choice(FINDS[n]) for n in FINDS if mentions(constraints + objective, n)}
        if used and prod(size for _, size in used.values()) <= MOST_ASSIGNMENTS:
            constraints = [text.replace("&", "/\\").replace("?", "\\/") for text in constraints]
            return constraints, objective, {name: domain for name, (domain, _) in used.items()}
