"""Inseam's column of docs/differences.md."""

import shutil

import pytest

import inseam
from tests.docs.pages import code_in, prose, rows
from tests.support.rules import HEADER

PAGE = "docs/differences.md"
HEADINGS = ("Other solutions", "Reported here, silent there", "Accepted here, failing there")
ROWS = [row for heading in HEADINGS for row in rows(PAGE, heading)]
PROGRAMS = {"gecode": "fzn-gecode", "minion": "minion"}
SOLVERS = ["cp-sat", *(solver for solver, program in PROGRAMS.items() if shutil.which(program))]


def outcome(example, solver):
    model, _, parameters = example.partition("⏎")
    try:
        result = inseam.solve_model(
            HEADER + model, parameters or None, all_solutions=True, settings={"solver": solver}
        )
    except inseam.InseamError as failure:
        answer, found = "Error", failure.diagnostics
    else:
        count = len(result.solutions)
        answer, found = f"{count} solution{'s' * (count != 1)}", result.diagnostics
    return ", ".join([answer, *(f"`{each.rule}`" for each in found)])


def test_no_example_is_missed():
    assert len(ROWS) == prose(PAGE).count("such that") > 0


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("row", ROWS, ids=[row[0] for row in ROWS])
def test_row(row, solver):
    _, example, _, stated = row
    assert outcome(*code_in(example), solver) == stated
