"""The values of finds, and the implied constraints, equal those of brute force."""

import pickle
from collections import Counter

import pytest

from inseam.compile.options import Options
from inseam.sdd.insights import MOST_CELLS, Cell, Insights, insights
from inseam.sdd.result import Request
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import solutions

HEADER = "language ESSENCE' 1.0\n"


def examine(body, on_progress=lambda progress: None):
    return insights(HEADER + body, None, Options(), Request(), on_progress)


def leaves(value):
    return [leaf for each in value for leaf in leaves(each)] if type(value) is tuple else [value]


@pytest.mark.parametrize("generate", [random_model, redundant_model])
@pytest.mark.parametrize("seed", range(100))
def test_against_brute_force(generate, seed):
    generated = generate(seed)
    text, parameters = generated.model_text, generated.param_texts[0]
    expected = solutions(text, parameters)
    found = insights(text, parameters, Options(), Request())
    total = len(expected.assignments)
    assert (found.count.count, found.is_complete) == (total, True)
    if not total:
        assert (found.finds, found.implied) == ({}, ())
        return
    for place, name in enumerate(expected.names):
        columns = zip(*[leaves(each[place]) for each in expected.assignments], strict=True)
        assert [cell.values for cell in found.finds[name].cells] == list(map(Counter, columns))

    def count_without(span):
        rest = f"{text[: span.start]} true {text[span.end :]}"
        return len(solutions(rest, parameters).assignments)

    spans = [each.span for each in analyse(text).statements if each.form is Form.CONSTRAINT]
    assert list(found.implied) == [span for span in spans if count_without(span) == total]


@pytest.mark.parametrize(
    ("constraints", "implied"),
    [
        ("x < y, y < z, x < z", ["x < z"]),
        ("x < y, y > x", ["x < y", "y > x"]),
        ("x < 3, x < 4", ["x < 4"]),
        ("allDiff([x, y, z]), x != z", ["x != z"]),
        ("x <= 5, x = y", ["x <= 5"]),
        ("x < y, y < x, x < y", []),
    ],
)
def test_implied(constraints, implied):
    body = f"find x, y, z : int(1..5) such that {constraints}"
    assert [span.of(HEADER + body) for span in examine(body).implied] == implied


def test_the_count_and_values_are_reported_before_the_implied_constraints():
    reports = []
    found = examine("find x : int(1..5) such that x < 3, x < 4", reports.append)
    first, second = [report for report in reports if isinstance(report, Insights)]
    assert (first.count.count, first.implied, first.is_complete) == (2, (), False)
    assert first.finds["x"].cells == (Cell((), {1: 1, 2: 1}),)
    assert second.implied == found.implied
    assert pickle.loads(pickle.dumps(found)) == found


def test_large_matrices_and_domains_are_capped():
    found = examine(
        "find m : matrix indexed by [int(3..22), int(0..19)] of bool\n"
        "find x : int(1..10**9) such that true"
    )
    half = 2**399 * 10**9
    assert found.finds["m"].cells[21] == Cell((4, 1), {False: half, True: half})
    assert found.finds["m"].omitted == 400 - MOST_CELLS
    assert found.finds["x"].cells == (Cell((), None),)


def test_the_count_survives_an_implied_check_that_is_too_large():
    found = examine("find x, y : int(1..10**9) such that x < 4, y < 4, x < y")
    assert (found.count.count, found.is_complete) == (3, False)
