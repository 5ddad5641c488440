"""The public names are those of docs/api.md, and do what it says."""

import dataclasses
import doctest
import inspect
import json
import pickle
import pkgutil
import re
import subprocess
import sys

import pytest

import inseam
from inseam_server.cli.main import main
from tests.docs.pages import ROOT, blocks, code_in, rows
from tests.support.rules import HEADER

PAGE = "docs/api.md"
CALLS = [code_in(row[0])[0] for row in rows(PAGE, "Functions")]
FIELDS = {code_in(row[0])[0]: code_in(row[1]) for row in rows(PAGE, "Results and failures")}
PAIR = HEADER + "find x, y : int(1..3)\nsuch that x < y"


def test_the_example():
    [block] = blocks(PAGE, "pycon")
    example = doctest.DocTestParser().get_doctest(block.text, {}, PAGE, PAGE, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert failed == 0 < attempted


def test_the_page_names_exactly_what_is_public():
    assert sorted([*(call.partition("(")[0] for call in CALLS), *FIELDS]) == inseam.__all__
    assert set(inseam.__all__) <= set(dir(inseam))
    assert not hasattr(inseam, "fix_text")


def test_no_submodule_can_replace_a_public_name():
    assert {module.name for module in pkgutil.iter_modules(inseam.__path__)}.isdisjoint(
        inseam.__all__
    )


@pytest.mark.parametrize("call", CALLS)
def test_signatures(call):
    name = call.partition("(")[0]
    parameters = inspect.signature(getattr(inseam, name)).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    assert f"{name}{bare}" == call


@pytest.mark.parametrize("name", sorted(FIELDS.keys() - {"InseamError"}))
def test_fields(name):
    assert [field.name for field in dataclasses.fields(getattr(inseam, name))] == FIELDS[name]


def loaded_by(code):
    script = f"import sys; old = {{*sys.modules}}; {code}; print(*sys.modules.keys() - old)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return set(done.stdout.decode().split())


def test_importing_the_package_loads_nothing_else():
    assert loaded_by("import inseam") == {"inseam"}


def test_a_count_keeps_the_c_libraries_out_of_the_callers_process():
    loaded = loaded_by(f"import inseam; assert inseam.count_solutions({PAIR!r}) == 3")
    assert loaded.isdisjoint({"pysdd", "ortools"})


def test_diagnostics_are_those_of_the_command_line(capsys):
    path = ROOT / "examples" / "seating.eprime"
    main(["check", "--format=json", str(path)])
    expected = json.loads(capsys.readouterr().out)["diagnostics"]
    for each in expected:
        each["file"] = "model"
        each["related"] = [
            {"start": other["start"], "end": other["end"], "text": other["message"]}
            for other in each["related"]
        ]
    found = [dataclasses.asdict(each) for each in inseam.check_model(path.read_text())]
    assert json.loads(json.dumps(found)) == expected
    assert any(each["related"] for each in expected)


def test_each_finding_names_the_text_that_is_wrong():
    model = HEADER + "given n : int(1..)\nwhere n > 5\nfind x : int(1..n)\nsuch that x > 1"
    found = inseam.check_model(model, "letting n = 6\nletting spare = 1")
    assert [(each.file, each.rule, each.start) for each in found] == [
        ("parameters", "unused-parameter", inseam.Position(2, 9))
    ]
    assert inseam.check_model(model) == []
    assert [each.severity for each in inseam.check_model(model, "")] == ["error"]


def test_a_guess_is_applied_only_on_request():
    guess = PAIR.replace("x < y", "x mod 2 = y")
    assert inseam.fix_model(guess) == guess
    assert inseam.fix_model(guess, unsafe=True) == guess.replace("mod", "%")


def test_an_optimum():
    result = inseam.solve_model(PAIR.replace("such that", "maximising x + y such that"))
    assert (result.status, result.objective, result.exhausted) == ("optimal", 5, True)
    assert (result.solutions, result.core, result.core_minimal) == ([{"x": 2, "y": 3}], [], None)


def test_a_core():
    result = inseam.solve_model(PAIR + ", x != 2, y = 1")
    assert (result.status, result.solutions, result.core_minimal) == ("unsatisfiable", [], True)
    assert [member.text for member in result.core] == ["x < y", "y = 1"]


@pytest.mark.parametrize("name", ["compile_model", "solve_model"])
def test_warnings_about_the_instance_obey_the_settings(name):
    function, model = getattr(inseam, name), PAIR + ", x / 0 = 1"
    assert [each.rule for each in function(model).diagnostics] == ["division-by-zero"]
    assert function(model, settings={"ignore": ["division-by-zero"]}).diagnostics == []


@pytest.mark.parametrize(
    "name", ["format_model", "compile_model", "solve_model", "count_solutions"]
)
def test_an_error_in_the_text_is_raised_with_its_place(name):
    with pytest.raises(inseam.InseamError, match=r"^model:3:13: .*`==`") as raised:
        getattr(inseam, name)(PAIR.replace("<", "=="))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert [each.rule for each in copy.diagnostics] == ["syntax-error"]


def test_other_failures_have_no_diagnostics(monkeypatch, tmp_path):
    with pytest.raises(inseam.InseamError, match="did not finish") as late:
        inseam.count_solutions(PAIR, time_limit=0.001)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(inseam.InseamError, match="fzn-gecode") as missing:
        inseam.solve_model(PAIR, settings={"solver": "gecode"})
    assert late.value.diagnostics == missing.value.diagnostics == []


@pytest.mark.parametrize(
    ("arguments", "failure", "message"),
    [
        ({"model": ROOT}, TypeError, "model must be the text"),
        ({"parameters": b""}, TypeError, "parameters must be the text"),
        ({"settings": "inseam.toml"}, TypeError, "settings must be a mapping"),
        ({"settings": {"solver": "gecod"}}, ValueError, "did you mean `gecode`?"),
        ({"settings": {"ignore": ["weak-gaurd"]}}, ValueError, "did you mean `weak-guard`?"),
        ({"time_limit": 0}, ValueError, "time_limit"),
    ],
)
def test_wrong_arguments(arguments, failure, message):
    with pytest.raises(failure, match=re.escape(message)):
        inseam.solve_model(**{"model": PAIR, **arguments})
