"""The texts that are measured: our scalable models, generated ones, and the public corpus."""

import random
from pathlib import Path

from tests.support.conformance import corpus

HEADER = "language ESSENCE' 1.0\n"
# The other folders of the corpus hold generated models, or an old dialect.
_HAND_WRITTEN = ("csplib", "demystify", "hakank")

_CONSTRAINTS = (
    "forAll i, j : ROWS . i < j -> x{a}[i] + {k} * i != x{b}[j] + j,",
    "(sum i : ROWS . cost[i] * x{a}[i]) <= {k} * n + x{b}[1],",
    "$ Rule {k} ties the first of x{a} to the last of x{b}.",
    "forAll i : int(2..n) . x{a}[i - 1] <= x{a}[i] + {k} \\/ b[i],",
    "allDiff([x{a}[i] + x{b}[i] * {k} | i : ROWS, i % 2 = 0]),",
    "exists i : ROWS .\n    x{a}[i] = {k} % n /\\ |x{b}[i] - x{a}[1]| > 2,",
    "b[1] -> max([x{a}[1], x{b}[n], {k}]) >= min(x{b}) + 1,",
)


def model_text(name):
    return (Path(__file__).parent / "models" / f"{name}.eprime").read_text()


def parameter_text(values):
    return HEADER + "".join(f"letting {name} = {value}\n" for name, value in values.items())


def hand_written_models():
    """The texts by their names."""
    return {
        f"{entry.model_path.parent.name}/{entry.model_path.name}": entry.model_text
        for entry in corpus()
        if entry.model_path.parent.name in _HAND_WRITTEN and "rejected" not in entry.expect
    }


def long_model(lines):
    chance = random.Random(0)
    matrices = lines // 25
    parts = [
        HEADER + "given n : int(2..)\nletting ROWS be domain int(1..n)",
        "given cost : matrix indexed by [ROWS] of int(0..99)",
        "find b : matrix indexed by [ROWS] of bool",
        *(f"find x{k} : matrix indexed by [ROWS] of int(0..n)" for k in range(matrices)),
        "such that",
    ]
    remaining = lines - "\n".join(parts).count("\n") - 2
    while remaining > 0:
        a, b = chance.sample(range(matrices), 2)
        parts.append("  " + chance.choice(_CONSTRAINTS).format(a=a, b=b, k=remaining))
        remaining -= parts[-1].count("\n") + 1
    return "\n".join([*parts, "  b[1]\n"])


def large_instance(megabytes):
    """A model, and a parameter file of that size with a wide and a narrow matrix."""
    chance = random.Random(0)

    def matrix(rows, columns):
        cells = ((str(chance.randrange(1000)) for _ in range(columns)) for _ in range(rows))
        return "[" + ",\n  ".join(f"[{', '.join(row)}]" for row in cells) + "]"

    side, edges = round((megabytes * 1e6 / 2 / 4.9) ** 0.5), round(megabytes * 1e6 / 2 / 18.7)
    model = HEADER + (
        "given n, m : int(1..)\n"
        "given distance : matrix indexed by [int(1..n), int(1..n)] of int(0..999)\n"
        "given edge : matrix indexed by [int(1..m), int(1..3)] of int(0..999)\n"
        "find x : int(1..n)\nsuch that distance[x, 1] > edge[m, 1]\n"
    )
    values = {"n": side, "m": edges, "distance": matrix(side, side), "edge": matrix(edges, 3)}
    return model, parameter_text(values)
