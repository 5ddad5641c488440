"""Solving with CP-SAT gives the answers that Savile Row and Minion gave."""

import pytest

from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, compile_instance, quiet
from inseam.solve import cp_sat
from inseam.solve.outcome import Search, Status
from inseam.solve.solving import solve_instance
from tests.support.conformance import cases, corpus

# Only so that a fault cannot hang the run.
MOST_SECONDS = 300


def expecting(*keys):
    entries = [entry for entry in [*cases(), *corpus()] if entry.expect.keys() & keys]
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry.name)


class Found(Exception):
    pass


def solve(entry, all_solutions=False, on_progress=quiet):
    search = Search(all_solutions, MOST_SECONDS)
    return solve_instance(
        entry.model_text, entry.param_text, "cp-sat", Options(), search, on_progress, most_kept=1
    )


@expecting("solutions")
def test_solution_count(entry):
    answer = solve(entry, all_solutions=True)
    assert (answer.solution_count, answer.exhausted) == (entry.expect["solutions"], True)


@expecting("objective")
def test_optimum(entry):
    answer = solve(entry)
    assert (answer.status, answer.objective) == (Status.OPTIMAL, entry.expect["objective"])


@expecting("satisfiable")
def test_satisfiable(entry):
    # Some of these have an objective whose optimum is too hard to prove.
    def stop_at_first(progress):
        if progress.phase == "solve" and progress.done:
            raise Found

    with pytest.raises(Found):
        solve(entry, on_progress=stop_at_first)


@expecting("compiles")
def test_compiles(entry):
    compiled = compile_instance(entry.model_text, entry.param_text, Options(cp_sat.NATIVE))
    assert compiled.flat.constraints


@expecting("error", "rejected")
def test_rejected(entry):
    with pytest.raises(CompileError):
        solve(entry)
