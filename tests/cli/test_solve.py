import os
import shutil
import signal
import subprocess
import sys
from itertools import permutations
from pathlib import Path

import pytest

# No solver here finishes this: there are more pigeons than holes, and nothing says so at once.
HARD = """find x : matrix indexed by [int(1..40)] of int(1..39)
such that forAll i, j : int(1..40) . i < j -> x[i] * x[i] + x[j] != x[j] * x[j] + x[i]"""


def needing(solver, program):
    missing = pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")
    return pytest.param(solver, marks=missing)


SOLVERS = ["cp-sat", needing("gecode", "fzn-gecode"), needing("minion", "minion")]


@pytest.mark.parametrize("solver", SOLVERS)
def test_all_solutions(inseam, solver):
    fields = inseam("solve", "queens.eprime", "--all", "--solver", solver, "--format=json").json
    expected = [
        list(queens)
        for queens in permutations(range(1, 7))
        if all(len({q + sign * i for i, q in enumerate(queens)}) == 6 for sign in (1, -1))
    ]
    assert sorted(solution["queen"] for solution in fields["solutions"]) == expected
    assert (fields["status"], fields["solution_count"], fields["core"]) == ("satisfiable", 4, [])


def test_a_solution_is_a_parameter_file(inseam, write):
    write("best.eprime", "find x : int(1..5) maximising x such that x % 2 = 0")
    outcome = inseam("solve", "best.eprime")
    assert outcome.out.endswith("letting x be 4\n$ optimal: the objective is 4\n")
    Path("reader.param").write_text(outcome.out)
    write("reader.eprime", "given x : int where x = 4 find y : bool such that y")
    assert inseam("check", "reader.eprime").status == 0


def test_unsatisfiable_is_an_answer(inseam, write):
    write("none.eprime", "find x, y : int(1..2) such that x < y, y < x")
    status, out, _ = inseam("solve", "none.eprime")
    assert (status, out.splitlines()[0]) == (0, "$ unsatisfiable")


def test_running_out_of_time_is_no_answer(inseam, write):
    write("hard.eprime", HARD)
    outcome = inseam("solve", "hard.eprime", "--time-limit=0.01", "--format=json")
    assert (outcome.status, outcome.json["status"]) == (2, "unknown")


@pytest.mark.parametrize(
    "flag", [*(f"--time-limit={v}" for v in ["0", "-1", "nan", "inf", "x"]), "--runs=0"]
)
def test_numbers_are_checked(inseam, flag):
    outcome = inseam("compare", "queens.eprime", flag)
    assert outcome.status == 2
    assert f"{flag.partition('=')[0]}: expected a" in outcome.err


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_a_missing_solver(inseam, monkeypatch, folder, command):
    monkeypatch.setenv("PATH", str(folder))
    outcome = inseam(command, "queens.eprime", "--solver=gecode", "--format=json")
    assert outcome.status == 2
    assert "`fzn-gecode` is not on the PATH" in outcome.json["error"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_compare(inseam, solver):
    arguments = ["compare", "queens.eprime", "--all", "--runs=1", "--solver", solver]
    table = inseam(*arguments)
    assert table.status == 0
    assert "no measurable difference (same solver input)" in table.out
    assert "Every variant gives the same answer: 4 solutions." in table.out
    assert "Left out: allDiff (changes nothing)." in table.out
    if solver != "cp-sat":
        written = inseam("compile", "queens.eprime", "--target", solver, "--format=json").json
        original = inseam(*arguments, "--format=json").json["variants"][0]
        assert original["constraints"] == written["constraints"]


def test_compare_shows_a_time_out(inseam):
    outcome = inseam("compare", "queens.eprime", "--all", "--runs=1", "--time-limit=1e-9")
    assert "over 1e-09 s  timed out" in outcome.out
    assert "No variant finished" in outcome.out


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_ctrl_c_on_a_terminal_ends_the_progress_and_the_solver(folder, command):
    os.mkfifo("alive")
    Path("minion").write_text(f"#!/bin/sh\nexec sleep 600 3>'{folder}/alive'\n")
    Path("minion").chmod(0o755)
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "inseam_server", command, "queens.eprime", "--solver=minion"],
        stderr=terminal,
        env=os.environ | {"PATH": f"{folder}:{os.environ['PATH']}", "TERM": "xterm"},
    )
    os.close(terminal)
    with open("alive") as alive, open(screen, "rb", buffering=0) as shown:
        seen = b""
        while b"0:00:0" not in seen:
            seen += shown.read(4096)
        process.send_signal(signal.SIGINT)
        while b"inseam: interrupted" not in seen:
            seen += shown.read(4096)
        assert process.wait(timeout=60) == 130
        # The pipe ends only when the solver that holds it is gone.
        assert alive.read() == ""
    assert seen.rindex(b"\x1b[?25h") > seen.rindex(b"\x1b[?25l"), "the cursor is still hidden"
