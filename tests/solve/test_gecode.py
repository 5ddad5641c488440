"""The Gecode runner, and the care that it takes of the solver's process."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time

import pytest

from inseam.compile.options import Options
from inseam.compile.pipeline import compile_instance
from inseam.solve import gecode
from inseam.solve.external import run_program
from inseam.solve.outcome import Search, SolverError

needs_gecode = pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs fzn-gecode")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")

MIXED = "find x : int(-2..1) find b : bool find y : int(5) {} such that b = (x < 0)"
PIGEONS = "find p : matrix indexed by [int(1..30)] of int(1..29) such that " + (
    "forAll i, j : int(1..30) . i < j -> p[i] + 1 != p[j] + 1 \\/ p[i] * p[j] = 0"
)
SLEEPER = "import os, time; print(os.getpid(), flush=True); time.sleep(60)"


def solve(body, **search):
    text = f"language ESSENCE' 1.0\n{body}"
    flat = compile_instance(text, None, Options(gecode.NATIVE)).flat
    found = []
    return found, gecode.run(flat, Search(**search), found.append)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


@needs_gecode
def test_first_solution():
    found, ended = solve(MIXED.format(""))
    assert found == [[-2, 1, 5]]
    assert not ended.exhausted
    assert ended.nodes > 0


@needs_gecode
def test_all_solutions_ignore_the_objective_but_report_it():
    found, ended = solve(MIXED.format("minimising x * x"), all_solutions=True)
    assert found == [[-2, 1, 5, 4], [-1, 1, 5, 1], [0, 0, 5, 0], [1, 0, 5, 1]]
    assert ended.exhausted


@needs_gecode
def test_each_solution_is_better():
    found, ended = solve(MIXED.format("minimising x * x"))
    assert [values[-1] for values in found] == [4, 1, 0]
    assert ended.exhausted


@needs_gecode
@pytest.mark.parametrize(("truth", "expected"), [("true", [[]]), ("false", [])])
def test_no_variables(truth, expected):
    found, ended = solve(f"such that {truth}", all_solutions=True)
    assert (found, ended.exhausted) == (expected, True)


@needs_gecode
@pytest.mark.parametrize("seconds", [0, 0.05])
def test_time_limit(seconds):
    found, ended = solve(PIGEONS, seconds=seconds)
    assert (found, ended.exhausted) == ([], False)


def test_missing_program(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SolverError, match=r"apt install flatzinc.*gecode\.org"):
        solve("such that true")


@posix
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo out of luck >&2; exit 3", "exit status 3: out of luck"),
        ("kill -s KILL $$", "signal 9"),
        ("echo hello", "without an answer"),
        ("echo ----------", "cannot be read"),
    ],
)
def test_failing_program(script, message, monkeypatch, scratch):
    program = scratch / "fzn-gecode"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(scratch))
    with pytest.raises(SolverError, match=message):
        solve(MIXED.format(""))
    assert list(scratch.iterdir()) == [program]


def test_program_that_overruns_is_killed(scratch):
    command = [sys.executable, "-c", "import time; time.sleep(60)"]
    assert run_program(command, "", ".txt", print, 0.05).timed_out
    assert not list(scratch.iterdir())


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


@posix
@pytest.mark.parametrize("fault", [KeyboardInterrupt, BrokenPipeError])
def test_fault_in_the_consumer_leaves_nothing(fault, scratch):
    def consume(line):
        assert is_running(line)
        raise fault(line)

    with pytest.raises(fault) as raised:
        run_program([sys.executable, "-c", SLEEPER], "", ".txt", consume)
    assert not is_running(raised.value.args[0])
    assert not list(scratch.iterdir())


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_signal_leaves_nothing(name, tmp_path):
    script = (
        "import signal, sys; from inseam.solve.external import run_program;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"run_program([sys.executable, '-c', {SLEEPER!r}], '', '.txt', print)"
    )
    with subprocess.Popen(
        [sys.executable, "-u", "-c", script],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as parent:
        solver = int(parent.stdout.readline())
        assert list(tmp_path.iterdir())
        parent.send_signal(getattr(signal, name))
    deadline = time.monotonic() + 20
    while is_running(solver) or list(tmp_path.iterdir()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
