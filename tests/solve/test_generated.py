"""Real solvers find the oracle's solutions of generated models, under every option."""

import shutil
from collections import Counter

import pytest

from inseam.compile.options import CSE_LEVELS, Options
from inseam.evaluation.values import Matrix
from inseam.settings import INVARIANT_CASES, SIDES
from inseam.solve.outcome import Search, Status
from inseam.solve.solving import solve_instance
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import solutions

NO_GECODE = pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs fzn-gecode")
pytestmark = pytest.mark.parametrize("solver", ["cp-sat", pytest.param("gecode", marks=NO_GECODE)])

EVERY_OPTION = [
    Options(cse=cse, invariants=dict.fromkeys(INVARIANT_CASES, side))
    for cse in CSE_LEVELS
    for side in SIDES
]


def plain(value):
    if isinstance(value, Matrix):
        value = value.items
    return tuple(map(plain, value)) if isinstance(value, list) else value


def check(solver, model_text, parameter_text):
    expected = solutions(model_text, parameter_text)

    def assignments(answer):
        return [tuple(plain(each[name]) for name in expected.names) for each in answer.solutions]

    for options in EVERY_OPTION:
        every = solve_instance(model_text, parameter_text, solver, options, Search(True))
        assert Counter(assignments(every)) == Counter(expected.assignments), options
        assert every.exhausted
        assert plain(every.objective) == expected.objective, options

    one = solve_instance(model_text, parameter_text, solver, Options(), Search())
    assert set(assignments(one)) <= expected.as_set()
    assert plain(one.objective) == expected.objective
    found = Status.SATISFIABLE if expected.objective is None else Status.OPTIMAL
    assert one.status == (found if expected.assignments else Status.UNSATISFIABLE)


@pytest.mark.parametrize("seed", range(60))
def test_random_models(solver, seed):
    generated = random_model(seed)
    check(solver, generated.model_text, generated.param_texts[0])


@pytest.mark.parametrize("seed", range(30))
def test_redundant_models(solver, seed):
    generated = redundant_model(seed)
    check(solver, generated.model_text, generated.param_texts[0])
