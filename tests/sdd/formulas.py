"""Seeded formulas, and brute force as their oracle."""

import random
from itertools import product


def seeded_clauses(seed, variables):
    rng = random.Random(seed)
    return [
        [
            rng.choice((1, -1)) * rng.randint(1, variables)
            for _ in range(rng.choice((1, 2, 3, 3, 5)))
        ]
        for _ in range(rng.randint(0, 2 * variables))
    ]


def models(clauses, variables):
    """Each model as the set of its true literals."""
    assignments = map(set, product(*((v, -v) for v in range(1, variables + 1))))
    return [true for true in assignments if all(true.intersection(c) for c in clauses)]


def dimacs(clauses, variables):
    lines = "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)
    return f"p cnf {variables} {len(clauses)}\n{lines}"
