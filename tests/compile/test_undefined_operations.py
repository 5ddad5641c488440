"""An index or a divisor that makes a constraint of the instance false is named."""

import pytest

from inseam.compile.options import Options
from inseam.compile.pipeline import compile_instance
from tests.oracle.errors import TooLarge
from tests.oracle.generate import random_model
from tests.oracle.solve import solutions
from tests.support.rules import HEADER

DECLARATIONS = """given next : matrix indexed by [int(1..3)] of int(0..9)
find x : matrix indexed by [int(1..3)] of int(1..3)
find b : matrix indexed by [int(1..3)] of bool
find m : matrix indexed by [int(1..3), int(1..2)] of int(1..3)
"""
PARAMETERS = HEADER + "letting next = [2, 4, 0]\n"


def reported(statements):
    text = HEADER + DECLARATIONS + statements
    findings = compile_instance(text, PARAMETERS, Options()).findings.model
    return [(found.rule, text[slice(*found.span)], found.message) for found in findings]


def test_the_message_gives_the_witness_and_what_follows():
    assert reported("such that forAll i : int(1..3) . x[i] < x[next[i]]") == [
        (
            "index-out-of-range",
            "x[next[i]]",
            "`x[next[i]]` is undefined when i = 2: the index 4 is outside int(1..3), "
            "so this instance has no solution",
        )
    ]


@pytest.mark.parametrize(
    ("statements", "culprit"),
    [
        ("such that b[next[2]]", "b[next[2]]"),
        ("such that x[next[next[2]]] = 1", "next[next[2]]"),
        ("such that (sum i : int(1..3) . x[next[i]]) = 4", "x[next[i]]"),
        ("such that allDiff([x[next[i]] | i : int(1..3), next[i] > 0])", "x[next[i]]"),
        ("such that allDiff(m[next[2], ..])", "m[next[2], ..]"),
        ("such that exists i : int(2..3) . b[i] /\\ x[next[i]] = 1", "x[next[i]]"),
        ("such that or([b[next[i]] | i : int(2..3)])", "b[next[i]]"),
        ("such that b[0] \\/ next[1] = 7", "b[0]"),
        ("such that forAll i : int(1..3) . forAll j : int(1..next[i + 1]) . b[i]", "next[i + 1]"),
        ("such that forAll i : int(1..3) . x[i] % next[i] = 0", "x[i] % next[i]"),
        ("such that (sum i : int(1..3) . x[i] * (next[i + 3] = 1)) > 1", "next[i + 3]"),
        ("minimising x[1] / next[3] such that b[1]", "x[1] / next[3]"),
    ],
)
def test_the_innermost_operation_is_marked(statements, culprit):
    rule = "division-by-zero" if "%" in culprit or "/" in culprit else "index-out-of-range"
    assert [found[:2] for found in reported(statements)] == [(rule, culprit)]


@pytest.mark.parametrize(
    "constraint",
    [
        "exists i : int(1..3) . x[next[i]] = 1",
        "!(x[next[2]] = 1)",
        "(sum i : int(1..3) . x[next[i]] = 1) = 1",
        "(x[next[2]] = 1) + 1 = 3",
        "forAll i : int(1..3) . next[i] = 2 -> x[next[i]] = 1",
        "(sum i : int(1..3) . x[next[i]] = 1) = 7",
        "exists i : int(0..3) . i > 3 /\\ x[i] = 1",
        "next[1] = 7",
    ],
)
def test_an_access_that_makes_no_constraint_false_is_not_reported(constraint):
    assert reported(f"such that {constraint}") == []


def test_an_instance_with_a_finding_has_no_solution():
    with_findings = 0
    for generated in map(random_model, range(60)):
        texts = generated.model_text, (generated.param_texts or [None])[0]
        findings = compile_instance(*texts, Options()).findings.model
        if any(found.message.endswith("has no solution") for found in findings):
            try:
                assert not solutions(*texts).assignments, texts
            except TooLarge:
                continue
            with_findings += 1
    assert with_findings
