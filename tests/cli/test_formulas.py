import subprocess
import sys
from pathlib import Path

import pytest


def formula(text):
    Path("f.lists").write_text(text, encoding="utf-8")
    return "f.lists"


def test_a_core_has_the_text_and_the_place_of_each_literal(inseam):
    outcome = inseam("solve", "--format=json", formula("p = q\na = b; f(a) ≠  f(b)"))
    assert (outcome.status, outcome.json["status"]) == (0, "unsatisfiable")
    assert [(one["text"], one["start"], one["end"]["column"]) for one in outcome.json["core"]] == [
        ("a = b", {"line": 2, "column": 1}, 6),
        ("f(a) ≠  f(b)", {"line": 2, "column": 8}, 20),
    ]


def test_people_get_the_core_and_the_times(inseam):
    outcome = inseam("solve", "same_parts.lists")
    assert outcome.out.startswith("unsatisfiable\n")
    assert "!atom(y)" in outcome.out and "length" not in outcome.out
    assert " s" in outcome.err


def test_a_satisfiable_formula_has_classes(inseam):
    answer = inseam("solve", formula("a = b, f(a) = c, f(b) != d"), "--format=json").json
    assert (answer["status"], answer["core"], answer["objective"]) == ("satisfiable", [], None)
    assert {"f(a)", "f(b)", "c"} in map(set, answer["classes"])


@pytest.mark.parametrize(
    ("name", "cause"), [("f.lists", "has errors"), ("no.lists", "cannot read")]
)
def test_a_faulty_formula_gets_no_verdict(inseam, name, cause):
    formula("a = b\nf(a) # b")
    outcome = inseam("solve", name, "--format=json")
    assert outcome.status == 2 and cause in outcome.json["error"]
    assert "status" not in outcome.json


def test_solving_loads_neither_the_compiler_nor_a_solver():
    command = [sys.executable, "-X", "importtime", "-m", "inseam_server", "solve", "ring.lists"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ended.stdout.startswith("satisfiable\n")
    loaded = {line.rpartition("|")[2].strip() for line in ended.stderr.splitlines()}
    assert "inseam.lists.analysis" in loaded
    assert not loaded & {"inseam.compile.pipeline", "inseam.lists.findings", "z3", "ortools"}


@pytest.mark.parametrize("separator", ["\n", ", ", ";\r\n"])
def test_fixing_removes_thousands_of_implied_literals(inseam, separator):
    literals = ["a = b", *(f"f{n}(a) = f{n}(b)" for n in range(2000)), "c != a", "b = a"]
    assert inseam("check", "--fix", formula(separator.join(literals))).status == 0
    left = Path("f.lists").read_text()
    assert left.count("=") == 2 and "c != a" in left


def test_a_core_loses_one_literal_and_only_on_request(inseam):
    name = formula("a = b\nb = c\na != c\n")
    assert inseam("check", "--fix", name).status == 1
    assert Path(name).read_text().count("=") == 3
    assert inseam("check", "--fix", "--unsafe-fixes", name).status == 0
    assert Path(name).read_text().count("=") == 2


def test_a_comment_silences_its_line_or_the_next(inseam):
    request = "inseam: ignore[implied-literal]"
    name = formula(f"a = a $ {request}\nb = b\n# {request}\n\nc = c\nd = d\n")
    shown = inseam("check", name, "--format=json").diagnostics
    assert [one["start"]["line"] for one in shown] == [2, 6]


def test_a_formula_is_no_parameter_file_of_the_model_beside_it(found):
    Path("queens.lists").write_text("a = b")
    assert found("queens.lists") == set()
