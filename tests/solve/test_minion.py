"""Solving through Minion where it is installed, and through a stand-in everywhere."""

import shutil
import sys

import pytest

from inseam.compile.flat import Kind
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError
from inseam.semantics.builtins import HEURISTICS
from inseam.solve import minion
from inseam.solve.outcome import Search, SolverError, Status
from inseam.solve.solving import solve_instance
from tests.compile.flat_semantics import flat_solutions
from tests.compile.minion_samples import one_constraint
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.solve.test_generated import check
from tests.support.conformance import cases

needs_minion = pytest.mark.skipif(not shutil.which("minion"), reason="needs minion")
DECOMPOSED = {Kind.CIRCUIT, Kind.INVERSE, Kind.CUMULATIVE, Kind.DIFFN}
FIRST, ALL = Search(), Search(all_solutions=True)
PAIR = "find x, y : int(-3..3)\n"


def solve(text, search=FIRST):
    text += "" if "such that" in text else "\nsuch that true"
    return solve_instance(f"language ESSENCE' 1.0\n{text}", None, "minion", Options(), search)


@needs_minion
@pytest.mark.parametrize("kind", [kind for kind in Kind if kind not in DECOMPOSED])
def test_each_kind_means_what_the_flat_model_says(kind):
    for seed in range(40):
        flat, found = one_constraint(kind, seed), []
        minion.run(flat, ALL, found.append)
        assert sorted(map(tuple, found)) == sorted(flat_solutions(flat)[0]), seed


@needs_minion
@pytest.mark.parametrize("generate", [random_model, redundant_model])
@pytest.mark.parametrize("seed", range(30))
def test_generated_models(generate, seed):
    generated = generate(seed)
    check("minion", generated.model_text, generated.param_texts[0])


@needs_minion
@pytest.mark.parametrize("case", cases(), ids=lambda case: case.name)
def test_cases(case):
    search = ALL if "solutions" in case.expect else FIRST
    arguments = (case.model_text, case.param_text, "minion", Options(), search)
    if "error" in case.expect:
        with pytest.raises(CompileError):
            solve_instance(*arguments)
    elif "solutions" in case.expect:
        assert solve_instance(*arguments).solution_count == case.expect["solutions"]
    else:
        answer = solve_instance(*arguments)
        assert (answer.status, answer.objective) == (Status.OPTIMAL, case.expect["objective"])


@needs_minion
@pytest.mark.parametrize("heuristic", HEURISTICS)
def test_branching_on_some_variables_loses_no_solution(heuristic):
    text = f"{PAIR}branching on [y * y]\nheuristic {heuristic}\nsuch that x != y"
    assert solve(text, ALL).solution_count == 42


@needs_minion
def test_the_first_solution_follows_the_branching_order():
    answer = solve(f"{PAIR}branching on [y]\nsuch that x != y")
    assert (answer.solutions, answer.exhausted) == ([{"x": -2, "y": -3}], False)


@needs_minion
@pytest.mark.parametrize(("truth", "expected"), [("true", [{}]), ("false", [])])
def test_a_model_without_variables(truth, expected):
    assert solve(f"such that {truth}", ALL).solutions == expected


@needs_minion
def test_a_time_limit_keeps_the_best_so_far():
    answer = solve(
        "find m : matrix indexed by [int(1..20)] of int(1..20)\nminimising max(m)\n"
        "such that forAll i, j : int(1..20) . i < j -> m[i] != m[j]",
        Search(seconds=1),
    )
    assert (answer.status, answer.objective) == (Status.SATISFIABLE, 20)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Makes `minion` a program that prints `output` and then runs the Python in `then`."""

    def install(output, then=""):
        program = tmp_path / "minion"
        program.write_text(
            f"#!{sys.executable}\nimport sys, time\nprint({output!r}, flush=True)\n{then}\n"
        )
        program.chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    return install


def test_solutions_and_totals_are_read(stand_in):
    stand_in(
        "# Minion\nSol: -1 2 \n\nNodes: 3\nSol: 0 3 \nTotal Nodes: 7\nSolutions Found: 2",
        "assert '-findallsols' in sys.argv and 'MINIMISING' not in open(sys.argv[-1]).read()",
    )
    answer = solve(f"{PAIR}minimising x", ALL)
    assert answer.solutions == [{"x": -1, "y": 2}, {"x": 0, "y": 3}]
    assert (answer.exhausted, answer.nodes) == (True, 7)


@pytest.mark.parametrize(
    ("objective", "output", "status"),
    [
        ("", "Solutions Found: 0", Status.UNSATISFIABLE),
        ("", "Sol: 1 1\nSolutions Found: 1", Status.SATISFIABLE),
        ("maximising x", "Sol: 1 1\nSol: 3 1\nSolutions Found: 2", Status.OPTIMAL),
    ],
)
def test_status(stand_in, objective, output, status):
    stand_in(output)
    assert solve(PAIR + objective).status is status


def test_running_out_of_time_proves_nothing(stand_in):
    stand_in("# Minion", "time.sleep(60)")
    assert solve(PAIR, Search(seconds=0.1)).status is Status.UNKNOWN


@pytest.mark.parametrize(
    ("output", "then", "message"),
    [
        ("Sol: 1", "", "'1' in place of 2"),
        ("Sol: 1 two", "", "'1 two' in place of 2"),
        ("Sol: 1 2", "", "without saying"),
        ("", "sys.exit('Error in input!')", "Error in input!"),
    ],
)
def test_a_faulty_run_is_an_error(stand_in, output, then, message):
    stand_in(output, then)
    with pytest.raises(SolverError, match=message):
        solve(PAIR)


def test_a_missing_program_says_where_to_get_it(stand_in):
    with pytest.raises(SolverError, match=r"not on the PATH.*github\.com/minion"):
        solve(PAIR)
