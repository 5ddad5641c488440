"""The evaluator against answers worked out by hand, and against Savile Row's."""

import pytest

from tests.oracle.layout import HEADER
from tests.oracle.solve import Illegal, TooLarge, solutions
from tests.support.conformance import cases, corpus

# Savile Row does not check a scalar against its domain; the oracle calls that illegal.
STRICTER_HERE = "param/scalar-domain-not-checked"
CORPUS_BUDGET = 1_000


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("x / 2 = -1", {-2, -1}),
        ("x % -2 = -1", {-1, 1}),
        ("2 / x != 1", {-2, -1, 1}),
        ("!(2 / x = 1)", {-2, -1, 0, 1}),
        ("[true, false][x] = false", {-2, -1, 0, 2}),
        ("[1, 0][x] = 0", {2}),
        ("forAll i : int(1..1 / 0) . true", set()),
        ("forAll i : int() . false", {-2, -1, 0, 1, 2}),
        ("and([x != 2 / i | i : int(0..2), i != 0])", {-2, -1, 0}),
        ("x = sum([2 | 1 = 1]) + sum([5 | 1 = 2])", {2}),
        ("allDiff([x, 1, 2 / x])", {-2, -1}),
        ("circuit([x, 2, 0; int(0..2)])", {1}),
    ],
)
def test_values_that_satisfy(constraint, expected):
    found = solutions(f"{HEADER}find x : int(-2..2) such that {constraint}")
    assert found.as_set() == {(value,) for value in expected}


def test_an_objective_keeps_every_assignment_where_it_is_defined():
    found = solutions(
        HEADER + "find m : matrix indexed by [bool, int(1)] of int(0..1) find x : int(0..2)\n"
        "maximising 4 / x such that m[0, 1] < m[1, 1]"
    )
    assert found.assignments == [(((0,), (1,)), 1), (((0,), (1,)), 2)]
    assert found.as_set(["x"]) == {(1,), (2,)}
    assert found.objective == 4


@pytest.mark.parametrize("parameters", ["letting n = 9", "letting n = 2", "letting n = true", None])
def test_illegal_parameters(parameters):
    model = HEADER + "given n : int(1..3) where n != 2 find x : int(1..n) such that true"
    with pytest.raises(Illegal):
        solutions(model, parameters)


def test_the_budget_ends_the_search():
    with pytest.raises(TooLarge):
        solutions(HEADER + "find x, y : int(1..20) such that true", budget=100)


def check_answer(entry, **options):
    ((question, answer),) = entry.expect.items()
    if question in ("error", "rejected") or entry.name == STRICTER_HERE:
        with pytest.raises(Illegal):
            solutions(entry.model_text, entry.param_text, **options)
        return
    found = solutions(entry.model_text, entry.param_text, **options)
    count = len(found.assignments)
    answers = {"solutions": count, "objective": found.objective, "satisfiable": count > 0}
    assert answers[question] == answer


@pytest.mark.parametrize("entry", cases(), ids=lambda entry: entry.name)
def test_language_case(entry):
    check_answer(entry)


@pytest.mark.parametrize(
    "entry",
    [entry for entry in corpus() if not {"parses", "compiles"} & entry.expect.keys()],
    ids=lambda entry: entry.name,
)
def test_corpus_entry(entry):
    try:
        check_answer(entry, budget=CORPUS_BUDGET)
    except TooLarge:
        pytest.skip("too large for brute force")
