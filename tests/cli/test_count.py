import os
import random
import signal
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path

import pytest
import z3

from inseam.sdd.numerals import in_full
from tests.worker.processes import children_of

# These integers are too wide to multiply in a diagram, but there are just 4 solutions.
FACTORS = "find x, y : int(1..2000000)\nsuch that x * y = 1009 * 1013"
# Too many solutions to list, and too tangled for a diagram.
LATIN = (
    "letting D be domain int(1..12)\nfind m : matrix indexed by [D, D] of D\n"
    "such that forAll i : D . allDiff(m[i, ..]) /\\ allDiff(m[.., i])"
)


def test_a_path_has_more_colourings_than_could_be_listed(inseam):
    found = inseam("count", "path_colouring.eprime", "--format=json").json
    assert (found["count"], found["method"], found["order"]) == (str(3 * 2**199), "sdd", "auto")
    assert 0 < found["size"] <= found["peak_size"]
    assert found["seconds"] > 0


def test_dimacs_in_any_encoding_and_with_a_faulty_header(inseam):
    Path("F.CNF").write_text("c é\r\np cnf 20000 2\r\n1 2 0\r\n", encoding="utf-16")
    status, out, err = inseam("count", "F.CNF")
    assert (status, Decimal(out)) == (0, 3 * 2**19998)
    assert "number of clauses" in err


@pytest.mark.parametrize("bits", [0, 2000, 2001, 4003, 50_000])
def test_a_count_is_written_in_full(bits):
    number = random.Random(bits).getrandbits(bits)
    assert in_full(number) == format(Decimal(number), "f")


def test_errors_have_a_position(inseam, write):
    Path("bad.cnf").write_text("p cnf 2 1\n1 x 0\n")
    outcome = inseam("count", "bad.cnf", "--format=json")
    assert (outcome.status, outcome.json["error"][:12]) == (2, "bad.cnf:2:3:")
    write("bad.eprime", "find x : bool such that y")
    status, _, err = inseam("count", "bad.eprime")
    assert status == 2
    assert "bad.eprime:2:25" in err


def test_the_diagram_is_saved_but_never_over_an_input(inseam):
    Path("inseam.toml").write_text('order = "smallest-first"')
    flags = "--save-sdd=d.sdd", "--save-vtree=d.vtree", "--save-dot=d.dot"
    status, out, err = inseam("count", "picnic.cnf", *flags)
    assert (status, out) == (0, "10\n")
    assert "order smallest-first" in err
    for suffix, word in ("sdd", "\nsdd "), ("vtree", "\nvtree 9"), ("dot", "digraph"):
        assert word in Path(f"d.{suffix}").read_text()
    for target in "picnic.cnf", "queens.eprime", "missing/d.sdd":
        assert inseam("count", "picnic.cnf", "--save-sdd", target).status == 2
    assert "p cnf" in Path("picnic.cnf").read_text()


def test_enumeration_answers_where_the_diagram_gives_up(inseam, write):
    write("m.eprime", FACTORS)
    found = inseam("count", "m.eprime", "--format=json").json
    assert (found["count"], found["method"]) == ("4", "cp-sat")


@pytest.mark.parametrize(("flag", "value"), [("--time-limit", "2"), ("--memory-limit", "5")])
def test_passing_a_limit_names_its_flag(inseam, write, flag, value):
    write("m.eprime", LATIN)
    status, out, err = inseam("count", "m.eprime", flag, value)
    assert (status, out) == (2, "")
    assert err.endswith(f"raise {flag}\n")


def test_the_calling_process_loads_no_solver():
    script = (
        "import sys; from inseam_server.cli.main import main; main(['count', 'picnic.cnf']);"
        "print({'pysdd', 'ortools', 'inseam.compile'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "10\nset()\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_an_interrupt_leaves_no_process(write):
    write("m.eprime", LATIN)
    command = [sys.executable, "-m", "inseam_server", "count", "m.eprime"]
    with subprocess.Popen(command) as process:
        # Each of the two workers has a guard.
        while len(children := children_of(process.pid)) < 4 and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert not [child for child in children if os.path.exists(f"/proc/{child}")]


def test_enumeration_overtakes_a_diagram_that_is_still_growing(inseam):
    chance = random.Random(1)
    planted = [variable * chance.choice((1, -1)) for variable in range(1, 151)]
    clauses = []
    while len(clauses) < 1700:
        signs = chance.choices((1, -1), k=3)
        if 1 in signs:
            clauses.append([a * b for a, b in zip(signs, chance.sample(planted, 3), strict=True)])
    lines = [f"{a} {b} {c} 0\n" for a, b, c in clauses]
    Path("f.cnf").write_text("".join(["p cnf 152 1700\n", *lines]))
    found = inseam("count", "f.cnf", "--format=json").json
    assert (int(found["count"]), found["method"]) == (4 * count_with_z3(clauses), "cp-sat")


def count_with_z3(clauses):
    flags = {abs(n): z3.Bool(f"x{abs(n)}") for clause in clauses for n in clause}
    solver, count = z3.Solver(), 0
    for clause in clauses:
        solver.add(z3.Or([flags[n] if n > 0 else z3.Not(flags[-n]) for n in clause]))
    while solver.check() != z3.unsat:
        count += 1
        model = solver.model()
        solver.add(z3.Or([flag != model.eval(flag, True) for flag in flags.values()]))
    return count


def test_a_count_of_none_names_the_index_that_is_out_of_range(write, inseam):
    write("m.eprime", "find x : matrix indexed by [int(1..2)] of bool such that x[3]")
    result = inseam("count", "m.eprime")
    assert result.out == "0\n"
    assert "the index 3 is outside int(1..2)" in result.err
