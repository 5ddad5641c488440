"""Counts of instances equal brute force, and reach where it cannot."""

import pickle
from math import comb

import pytest

from inseam.compile.options import CSE_LEVELS, Options
from inseam.compile.pipeline import CompileError
from inseam.sdd.instance import count_instance
from inseam.sdd.operands import TooManyValues
from inseam.sdd.result import Request
from inseam.settings.choices import ORDER_NAMES
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import solutions

QUEENS = """find q : matrix indexed by [int(1..8)] of int(1..8)
such that allDiff(q), allDiff([q[i] + i | i : int(1..8)]), allDiff([q[i] - i | i : int(1..8)])"""
BITS = "find b : matrix indexed by [int(1..100)] of bool\n"
HUGE = "find x, y : int(1..10**9)\n"


def count(body, on_progress=None, **request):
    text = f"language ESSENCE' 1.0\n{body}"
    return count_instance(text, None, Options(), Request(**request), on_progress)


@pytest.mark.parametrize("generate", [random_model, redundant_model])
@pytest.mark.parametrize("seed", range(120))
def test_counts_equal_brute_force(generate, seed):
    generated = generate(seed)
    texts = generated.model_text, generated.param_texts[0]
    expected = len(solutions(*texts).assignments)
    request = Request(ORDER_NAMES[seed % len(ORDER_NAMES)], seed)
    for cse in CSE_LEVELS:
        assert count_instance(*texts, Options(cse=cse), request).count == expected, cse


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (QUEENS, 92),
        (
            "find c : matrix indexed by [int(1..200)] of int(1..3)\n"
            "such that forAll i : int(1..199) . c[i] != c[i + 1]",
            3 * 2**199,
        ),
        (BITS + "such that sum(b) = 50", comb(100, 50)),
        (BITS + "such that sum(b) % 2 = 1", 2**99),
        (BITS + "such that b[1] \\/ b[2]", 3 * 2**98),
        (HUGE + "such that true", 10**18),
        (HUGE + "such that x != 7, y > 10", (10**9 - 1) * (10**9 - 10)),
        (HUGE + "minimising x * y such that true", 10**18),
        (HUGE + "such that x < 4, x < y", 3 * 10**9 - 6),
        (HUGE + "such that x <= 9, y = x * x", 9),
        ("find x : int(3) such that true", 1),
        ("find x : int(3) such that x = 4", 0),
        (HUGE + "such that 2 * x + 3 * y = 20", 3),
        (HUGE + "such that x + y < 2", 0),
        ("such that true", 1),
    ],
)
def test_known_counts(body, expected):
    assert count(body).count == expected


def test_two_related_huge_domains_are_refused():
    with pytest.raises(TooManyValues) as raised:
        count(HUGE + "such that x < y")
    assert "999,999,999 values" in str(pickle.loads(pickle.dumps(raised.value)))


def test_an_objective_gets_a_remark_and_must_be_defined():
    found = count("find x : int(0..3) maximising 6 / x such that true")
    assert found.count == 3
    assert "feasible" in found.remarks[0]
    assert not count("find x : int(0..3) such that true").remarks


def test_a_faulty_model_is_an_error():
    with pytest.raises(CompileError):
        count("find x : bool such that y")


def test_progress_sizes_and_files(tmp_path):
    reports = []
    found = count(QUEENS, reports.append, sdd_path=tmp_path / "queens.sdd")
    assert {"read", "encoding", "compiling"} <= {report.phase for report in reports}
    assert 0 < found.size < found.peak_size
    assert "\nsdd " in (tmp_path / "queens.sdd").read_text()
