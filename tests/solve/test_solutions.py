"""Solutions print in Savile Row's format, and read back as parameters."""

import json

import pytest

from inseam.compile.options import Options
from inseam.solve.outcome import Search, Status
from inseam.solve.solutions import HEADER, as_json, as_lettings
from inseam.solve.solving import solve_instance

# A domain, and its least value as a literal and as JSON.
FORMS = [
    ("int(-3)", "-3", "-3"),
    ("bool", "false", "false"),
    ("matrix indexed by [int(1..2)] of int(2)", "[2, 2]", "[2, 2]"),
    ("matrix indexed by [int(1, 3..4)] of int(0)", "[0, 0, 0;int(1,3..4)]", "[0, 0, 0]"),
    (
        "matrix indexed by [int(0..1), bool] of bool",
        "[[false, false;bool],\n[false, false;bool];int(0..1)]",
        "[[false, false], [false, false]]",
    ),
    (
        "matrix indexed by [int(1..0), int(2..3)] of int(1, 3..5)",
        "([] : `matrix indexed by [int(),int(2..3)] of int(1,3..5)`)",
        "[]",
    ),
    (
        "matrix indexed by [int(1), int(1..0)] of bool",
        "[([] : `matrix indexed by [int()] of bool`)]",
        "[[]]",
    ),
]


def solve(body, parameters=None):
    return solve_instance(
        f"{HEADER}\n{body} such that true", parameters, "cp-sat", Options(), Search()
    )


@pytest.mark.parametrize(("domain", "literal", "json_text"), FORMS)
def test_each_form_prints_and_reads_back(domain, literal, json_text):
    least = "sum(flatten(x))" if "matrix" in domain else "toInt(x)" if domain == "bool" else "x"
    answer = solve(f"find x : {domain}\nminimising {least}")
    [solution] = answer.solutions
    assert as_lettings(solution, answer.domains) == f"letting x be {literal}\n"
    assert json.dumps(as_json(solution)) == f'{{"x": {json_text}}}'
    parameters = f"{HEADER}\n{as_lettings(solution, answer.domains)}"
    again = solve(f"given x : {domain}\nfind y : bool", parameters)
    assert again.status == Status.SATISFIABLE
    assert again.findings.parameters == []


def test_names_are_sorted_with_capitals_first():
    answer = solve("find b, a, Z : int(1)")
    text = as_lettings(answer.solutions[0], answer.domains)
    assert text == "letting Z be 1\nletting a be 1\nletting b be 1\n"
