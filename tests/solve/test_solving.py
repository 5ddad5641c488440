"""What an answer says, and how a search ends."""

import os
import pickle
import signal
import subprocess
import sys
import threading

import pytest

from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, Progress
from inseam.solve.outcome import Search, SolverError, Status
from inseam.solve.solutions import HEADER, as_json
from inseam.solve.solving import solve_instance

PAIR = "find x, y : int(1..3)\n"
ENDLESS = "find m : matrix indexed by [int(1..60)] of bool"
# Clause learning needs exponentially many steps to see that the pigeons do not fit.
PIGEONS = """find m : matrix indexed by [int(1..40)] of int(1..39)
such that forAll i, j : int(1..40) . i < j -> (m[i] * m[i] - m[j] * m[j]) % 1601 != 0"""


def solve(body, all_solutions=False, seconds=None, solver="cp-sat", **more):
    search = Search(all_solutions, seconds)
    model_text = f"{HEADER}\n{body}" + ("" if "such that" in body else " such that true")
    return solve_instance(model_text, None, solver, Options(), search, **more)


def test_a_first_solution_does_not_exhaust_the_search():
    answer = solve(PAIR + "such that x < y")
    assert (answer.status, answer.solution_count) == (Status.SATISFIABLE, 1)
    assert not answer.exhausted
    assert answer.objective is None
    assert {"read", "unroll", "flatten", "solve"} <= set(answer.seconds)


def test_no_solution():
    answer = solve(PAIR + "minimising x such that x * y = 5")
    assert (answer.status, answer.solutions, answer.objective) == (Status.UNSATISFIABLE, [], None)
    assert answer.exhausted


def test_an_optimisation_keeps_only_the_best():
    answer = solve(PAIR + "maximising 2 * x + y such that x != y")
    assert (answer.status, answer.objective, answer.solution_count) == (Status.OPTIMAL, 8, 1)
    assert answer.solutions == [{"x": 3, "y": 2}]


def test_a_matrix_objective_is_a_list():
    assert solve(PAIR + "minimising [y, 7, x] such that x != y").objective == [1, 7, 2]


def test_an_optimum_is_exact_beyond_floating_point():
    answer = solve(f"find x : int(0..{2**58})\nmaximising x such that x % 7 = 3")
    assert answer.objective == 2**58 - (2**58 - 3) % 7


def test_solutions_that_are_not_kept_still_count():
    answer = solve(PAIR + "maximising x - y", all_solutions=True, most_kept=2)
    assert (len(answer.solutions), answer.solution_count, answer.objective) == (2, 9, 2)
    assert answer.exhausted


def test_time_runs_out_with_no_solution():
    answer = solve(PIGEONS, seconds=0.05)
    assert (answer.status, answer.exhausted) == (Status.UNKNOWN, False)


def test_time_runs_out_during_enumeration():
    assert not solve(ENDLESS, all_solutions=True, seconds=0.05, most_kept=0).exhausted


@pytest.mark.parametrize(("order", "first"), [("x, y", (1, 3)), ("y, x", (3, 1))])
def test_branching_order_decides_the_first_solution(order, first):
    [solution] = solve(f"{PAIR}branching on [{order}] such that x + y = 4").solutions
    assert (solution["x"], solution["y"]) == first


def test_branching_on_some_variables_loses_no_solution():
    assert solve(PAIR + "branching on [y]", all_solutions=True).solution_count == 9


def test_a_comprehension_without_generators_obeys_its_guard():
    body = "such that sum([sum([x | i = 1]) + sum([5 | i = 2]) | i : int(1..3)]) = 7, y = 1"
    assert solve(PAIR + body, all_solutions=True).solutions == [{"x": 2, "y": 1}]


def test_progress_counts_solutions():
    seen = []
    solve("find a, b, c : int(1..6)", all_solutions=True, on_progress=seen.append)
    counts = [progress.done for progress in seen if progress.phase == "solve"]
    assert seen[0] == Progress("read")
    assert counts == sorted(counts)
    assert (counts[:2], counts[-1]) == ([0, 1], 216)


def test_an_answer_survives_pickling():
    answer = solve("find m : matrix indexed by [int(0..1)] of bool such that m[0], !m[1]")
    copy = pickle.loads(pickle.dumps(answer))
    assert copy == answer
    assert as_json(copy.solutions[0]) == {"m": [True, False]}


def test_an_error_in_a_listener_stops_the_search():
    def give_up(progress):
        if progress == Progress("solve", 3):
            raise TimeoutError

    before = set(threading.enumerate())
    with pytest.raises(TimeoutError):
        solve(ENDLESS, all_solutions=True, on_progress=give_up)
    assert set(threading.enumerate()) <= before


def test_ctrl_c_stops_a_search_that_finds_nothing():
    interrupt = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))

    def arm(progress):
        if progress == Progress("solve"):
            interrupt.start()

    try:
        with pytest.raises(KeyboardInterrupt):
            solve(PIGEONS, on_progress=arm)
    finally:
        interrupt.cancel()


@pytest.mark.parametrize(
    "body",
    [
        f"find x : int(0..{2**63 - 1})",
        f"find x, y, z : int(0..{2**62 - 1})",
        f"find x, y : int(0..{2**31 + 9}) such that x * y > 5",
        f"find x, y : int(0..3) such that {2**60} * x + {2**60 + 1} * y >= {2**61}",
    ],
)
def test_values_beyond_the_range_are_an_error(body):
    with pytest.raises(CompileError, match="too large for CP-SAT"):
        solve(body)


def test_an_unknown_solver_is_named():
    with pytest.raises(SolverError, match=r"`chuffed`.*cp-sat"):
        solve(PAIR, solver="chuffed")


def test_pandas_is_not_imported():
    script = "import sys, inseam.solve.cp_sat; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
