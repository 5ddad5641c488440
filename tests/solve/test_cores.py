"""Cores are unsatisfiable and minimal, by the oracle's brute force."""

from random import Random

import pytest

from inseam.compile.options import CSE_LEVELS, Options
from inseam.settings import INVARIANT_CASES, SIDES
from inseam.solve.cores.report import core_diagnostics, values_of
from inseam.solve.cores.search import evident_core, find_core
from tests.oracle.random_expressions import Expressions, Symbol
from tests.oracle.solve import solutions

HEADER = "language ESSENCE' 1.0\n"
FINDS = HEADER + "find m : matrix indexed by [int(1..3)] of int(1..3)\nfind x : int(0..3)\n"
SYMBOLS = (Symbol("m", "int", (3,), decision=True), Symbol("x", "int", (), decision=True))


def model(constraints):
    return FINDS + "such that\n" + ",\n".join(constraints or ["true"])


def satisfiable(constraints):
    return bool(solutions(model(constraints)).assignments)


def draw(rng):
    a, b, c = rng.sample([1, 2, 3], 3)
    op = rng.choice(["<", "<=", "!=", "=", ">="])
    return rng.choice(
        [
            f"forAll i : int(1..2) . m[i] {op} m[i + 1]",
            f"forAll i, j : int(1..3) . (i < j) -> m[i] + j {op} m[j] + x",
            f"forAll i : int(1..3) . (m[i] {op} x) /\\ (m[i] * i != {a + b})",
            f"m[x] {op} {a}",
            f"m[{a}] / x {op} m[{b}]",
            f"m[{a}] + m[{b}] {op} x + {c}",
            rng.choice(["allDiff(m)", "circuit(m)", f"table([x, m[1]], [[{a}, {b}], [0, {c}]])"]),
            Expressions(rng, SYMBOLS, 2).boolean(),
        ]
    )


def ground_text(origin, text):
    loops = [f"forAll {name} : int({value}) . " for name, value in values_of(origin).items()]
    return "".join(loops) + f"({origin.site.span.of(text)})"


@pytest.mark.parametrize("seed", range(60))
def test_generated_cores_are_unsatisfiable_and_minimal(seed):
    rng, constraints = Random(seed), []
    while satisfiable(constraints):
        if satisfiable([candidate := draw(rng)]):
            constraints.append(candidate)
    rng.shuffle(constraints)
    text = model(constraints)
    sides = dict.fromkeys(INVARIANT_CASES, rng.choice(SIDES))
    core = find_core(text, None, Options(cse=rng.choice(CSE_LEVELS), invariants=sides), 600)
    assert core.minimal
    whole = [member.span.of(text) for member in core.members]
    ground = [ground_text(origin, text) for member in core.members for origin in member.origins]
    for level in (whole, ground):
        assert not satisfiable(level)
        assert all(satisfiable(level[:k] + level[k + 1 :]) for k in range(len(level)))
    assert evident_core(model(whole[1:]), None, Options()) is None


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("find x : int() such that x = 1", ["find x : int()"]),
        (
            "find x : int(1..3) minimising [1, 2][x + 5] such that x > 1",
            ["minimising [1, 2][x + 5]"],
        ),
        ("find x : int(0..3) minimising 6 / x such that x < 1", ["minimising 6 / x", "x < 1"]),
        (
            "find m : matrix indexed by [int(1..30)] of int(1..30) such that m[1] < m[2], "
            "allDiff(m), forAll i : int(1..30) . m[i] < 30",
            ["allDiff(m)", "forAll i : int(1..30) . m[i] < 30"],
        ),
    ],
)
def test_domains_objectives_and_pigeonholes(body, expected):
    text = HEADER + body
    core = find_core(text, None, Options(), 30)
    assert [member.span.of(text) for member in core.members] == expected


def test_a_large_family_is_narrowed_to_the_values_that_matter():
    text = HEADER + (
        "find q : matrix indexed by [int(1..24)] of int(1..24) such that q[7] = 3, q[20] = 16,"
        "forAll i, j : int(1..24) . (i < j) -> (q[i] != q[j] /\\ |q[i] - q[j]| != j - i)"
    )
    core = find_core(text, None, Options(), 30)
    assert [values_of(origin) for origin in core.members[2].origins] == [{"i": 7, "j": 20}]


def test_without_time_the_core_still_conflicts_and_is_labelled():
    text = model(["x > 0", "m[1] < m[2]", "m[2] < m[1]"])
    core = find_core(text, None, Options(), 0)
    assert not core.minimal
    assert not satisfiable([member.span.of(text) for member in core.members])
    assert all("not shown to be minimal" in found.message for found in core_diagnostics(core))
