from pathlib import Path

import pytest

from inseam.compile.flat import Kind
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, compile_instance
from inseam.settings import INVARIANT_CASES
from tests.support.rules import HEADER

MODELS = Path(__file__).parents[2] / "benchmarks" / "models"


def test_each_constraint_remembers_its_source_and_its_values():
    text = (
        f"{HEADER}find q : matrix [int(1..3)] of int(1..3) such that q[1] < q[2],\n"
        "forAll i : int(1..2) . forAll j : int(1..3) . i < j -> q[i] + i != q[j]"
    )
    origins = [each.origin for each in compile_instance(text, None, Options()).flat.constraints]
    assert [(o.site.span.of(text), o.site.names, o.values) for o in origins] == [
        ("q[1] < q[2]", (), ()),
        *[("q[i] + i != q[j]", ("i", "j"), pair) for pair in [(1, 2), (1, 3), (2, 3)]],
    ]


def test_moving_an_invariant_changes_the_size_but_not_the_spans():
    constraint = "b -> forAll i : int(1..4) . q[i]"
    declarations = "find b : bool find q : matrix [int(1..4)] of bool"
    text = f"{HEADER}{declarations} such that {constraint}, q[1] != q[2]"
    sizes = {}
    for side in ("keep", "inside"):
        options = Options(invariants=dict.fromkeys(INVARIANT_CASES, side))
        flat = compile_instance(text, None, options).flat
        sizes[side] = len(flat.constraints), flat.auxiliary_variables
        stated = {each.origin.site.statement.of(text) for each in flat.constraints}
        assert stated == {constraint, "q[1] != q[2]"}
    assert sizes == {"keep": (3, 1), "inside": (5, 0)}


def test_bounds_come_from_the_constraints_on_single_variables():
    text = f"{HEADER}find x, y, z : int(0..100) such that x <= 3, y in int(2, 5), x * y < z"
    flat = compile_instance(text, None, Options()).flat
    assert [repr(v.domain) for v in flat.variables] == [
        *("int(0..3)", "int(2, 5)", "int(0..100)", "int(0..15)")
    ]
    assert [each.kind for each in flat.constraints] == [Kind.TIMES, Kind.AT_MOST]


@pytest.mark.parametrize(
    ("source", "culprit", "cause"),
    [
        ("find x : int(0..100) such that x ** x = 4", "x ** x", "64 bits"),
        ("find x : int(0..2**40) such that x * x * x > x", "x * x * x > x", "64 bits"),
        (
            "find x : int(1..2) such that forAll i : int(1..10**9) . x != i",
            "forAll i : int(1..10**9) . x != i",
            "limit",
        ),
        (
            "find x : int(1..2) such that forAll i : int(21..21) . x < factorial(i)",
            "factorial(i)",
            "at most 20",
        ),
    ],
)
def test_an_instance_error_has_its_place_and_cause(source, culprit, cause):
    with pytest.raises(CompileError, match=cause) as raised:
        compile_instance(HEADER + source, None, Options())
    assert [found.span.of(HEADER + source) for found in raised.value.findings.model] == [culprit]


def test_too_many_variables_are_refused_before_any_is_made():
    with pytest.raises(CompileError, match="limit"):
        compile_instance((MODELS / "queens.eprime").read_text(), "letting n = 10**9", Options())


@pytest.mark.parametrize(
    "constraint",
    [
        " + ".join(f"x[{k % 9 + 1}]" for k in range(5000)) + " > 3",
        "(x[1] = 1 \\/ (x[2] = 1 /\\ " * 250 + "x[3] = 1" + "))" * 250,
        "|1 - " * 300 + "x[1]" + "|" * 300 + " = 1",
    ],
    ids=["long", "nested Booleans", "nested integers"],
)
def test_long_and_deep_expressions_compile(constraint):
    text = f"{HEADER}find x : matrix [int(1..9)] of int(0..2) such that {constraint}"
    assert compile_instance(text, None, Options()).flat.constraints
