"""Common subexpressions: what each level shares, and that sharing keeps the solutions."""

import random

import pytest

from inseam.compile.flat import Kind
from inseam.compile.options import CSE_LEVELS, Options
from inseam.compile.pipeline import compile_instance
from tests.compile.flat_semantics import flat_solutions
from tests.oracle.solve import solutions
from tests.support.rules import HEADER

DECLARATIONS = HEADER + "find a, b, c : int(-1..2) find p, q, r : bool such that "


def flat_model(text, cse="reformulate"):
    return compile_instance(text, None, Options(cse=cse)).flat


def assert_exact(text, flat):
    found, _ = flat_solutions(flat)
    assert set(found) == solutions(text).as_set([find.name for find in flat.finds]), text


def auxiliaries(constraints):
    text = DECLARATIONS + constraints
    flats = [flat_model(text, cse) for cse in CSE_LEVELS]
    for flat in flats:
        assert_exact(text, flat)
    return [flat.auxiliary_variables for flat in flats]


def test_identical_expressions_are_shared_unless_that_is_turned_off():
    assert auxiliaries(r"a * b > c, a * b != c + 1") == [2, 1, 1]


@pytest.mark.parametrize(
    "constraints",
    [
        "a * b > c, b * a != c + 1",
        "(a * b) * c > b, a * (b * c) != a + 1",
        r"a = b \/ p, a != b \/ q",
        r"a < b \/ p, b <= a \/ q",
        r"a + 1 < b + c \/ p, c - a > 1 - b \/ q",
        r"toInt(!(p /\ q)) <= a, toInt(!p \/ !q) >= b",
        r"toInt(p /\ q -> r) <= a, toInt(!p \/ !q \/ r) >= b",
        "a * (b + c) > b, a * b + a * c != c",
        "a * b + a * c != c, a * (b + c) > b",
        "a * b > c, a * c > b, a * (b + c) != c",
        "|a - b| > c, |b - a| != c + 2",
    ],
)
def test_reformulating_finds_what_is_not_identical(constraints):
    _, identical, reformulated = auxiliaries(constraints)
    assert reformulated < identical


def test_mirrored_constraints_are_duplicates_only_when_reformulated():
    text = DECLARATIONS + "a + 1 != b, b != a + 1, a + 1 != b"
    assert [len(flat_model(text, cse).constraints) for cse in CSE_LEVELS] == [2, 2, 1]


def test_a_variable_that_equals_a_term_stands_for_it():
    assert auxiliaries("c = a * b, p <-> a < b") == [0, 0, 0]


def _operands(flat):
    linear = (Kind.SUM, Kind.EQUAL, Kind.AT_MOST)
    return sum(len(c.args[1] if c.kind in linear else c.args[0]) for c in flat.constraints)


@pytest.mark.parametrize(
    "constraint", ["x[1] + x[2] + x[3] + x[4] + x[5] + x[6] - x[i] >= 2", "{} \\/ x[i]"]
)
def test_a_long_shared_part_is_extracted(constraint):
    body = constraint.format(" \\/ ".join(f"x[{k}]" for k in range(1, 7)))
    text = f"{HEADER}find x : matrix [int(1..9)] of bool such that forAll i : int(7..9) . {body}"
    assert_exact(text, flat_model(text))
    assert _operands(flat_model(text)) < _operands(flat_model(text, "identical"))


@pytest.mark.parametrize("seed", range(40))
def test_dense_overlaps_keep_the_solutions(seed):
    rng = random.Random(seed)

    def constraint():
        cells = [f"x[{k}]" for k in range(1, 9) if rng.random() < 0.8] or ["x[1]"]
        scale = rng.choice([1, -1, 2])
        total = " + ".join(f"{scale * rng.choice([1] * 7 + [2])} * {cell}" for cell in cells)
        product = "(x[1] + y) * (y + 1) = y * y + x[1] * y + x[2]"
        connective = rng.choice([" /\\ ", " \\/ "])
        comparison = f"{total} {rng.choice(['<=', '=', '>'])} {scale * rng.randint(2, 6)}"
        return rng.choice([comparison, comparison, connective.join(cells), product])

    constraints = ", ".join(f"({constraint()}) \\/ ({constraint()})" for _ in range(5))
    declarations = "find x : matrix [int(1..8)] of bool find y : int(0..1)"
    text = f"{HEADER}{declarations} such that {constraints}"
    assert_exact(text, flat_model(text))
