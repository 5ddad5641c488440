from pathlib import Path

import pytest

from inseam.rules import common_subexpression
from inseam_server.cli import check_run

WEAK_GUARD = ("queens.eprime", "warning", "weak-guard")


def errors(findings):
    return {file for file, severity, _ in findings if severity == "error"}


def test_the_examples_show_each_rule(found):
    assert found(".") == {
        WEAK_GUARD,
        ("seating.eprime", "warning", "duplicate-constraint"),
        ("seating.eprime", "hint", "use-alldiff"),
        ("depots.eprime", "hint", "loop-invariant"),
        ("garden.eprime", "hint", "common-subexpression"),
        ("ring.lists", "warning", "implied-literal"),
        ("same_parts.lists", "warning", "unsatisfiable-core"),
    }


def test_errors_and_warnings_change_the_status_but_hints_do_not(inseam, write):
    write("broken.eprime", "find x : bool such that y")
    models = ("broken.eprime", "queens.eprime", "garden.eprime")
    assert [inseam("check", model).status for model in models] == [1, 1, 0]


def test_the_summary_goes_to_standard_error(inseam):
    outcome = inseam("check", "queens.eprime")
    assert outcome.out.startswith("queens.eprime:9:")
    assert outcome.err == "Checked 2 files: 1 warning. 1 can be fixed with --fix.\n"


def test_select_and_ignore(found):
    assert found("--select", "weak-guard", ".") == {WEAK_GUARD}
    others = ("--ignore=use-alldiff, duplicate-constraint", "--ignore=loop-invariant")
    assert found("queens.eprime", *others, "seating.eprime", "depots.eprime") == {WEAK_GUARD}


def test_errors_cannot_be_ignored(found, write):
    write("broken.eprime", "find x : bool such that y")
    assert errors(found("broken.eprime", "--ignore=all")) == {"broken.eprime"}


def test_flags_override_the_settings_file(found):
    Path("inseam.toml").write_text('ignore = ["weak-guard"]')
    assert found("queens.eprime") == set()
    assert found("queens.eprime", "--select=weak-guard") == {WEAK_GUARD}


def test_a_comment_silences_a_rule(found):
    model = Path("queens.eprime")
    silence = "  $ inseam: ignore[weak-guard]\n  forAll"
    model.write_text(model.read_text().replace("  forAll", silence))
    assert found("queens.eprime") == set()


@pytest.mark.parametrize("path", ["queens.eprime", "queens.param", "."])
@pytest.mark.parametrize("body", ["letting n = [1, 2]", "letting n = "])
def test_a_fault_in_the_parameters_is_reported_there_once(inseam, write, path, body):
    write("queens.param", body)
    diagnostics = inseam("check", path, "--format=json").diagnostics
    assert [one["file"] for one in diagnostics if one["severity"] == "error"] == ["queens.param"]


def test_param_replaces_the_usual_parameter_file(found, write):
    write("queens.param", "letting n = [1, 2]")
    write("data/eight.txt", "letting n = 8")
    write("data/wrong.param", "letting n = [1, 2]")
    assert errors(found("queens.eprime", "--param=data/eight.txt")) == set()
    assert errors(found("queens.eprime", "--param=data/wrong.param")) == {"data/wrong.param"}


def test_settings_name_the_parameter_file(found, write):
    write("data/wrong.param", "letting n = [1, 2]")
    Path("inseam.toml").write_text('[parameters]\n"queens.eprime" = "data/wrong.param"')
    assert errors(found("queens.eprime")) == errors(found("data")) == {"data/wrong.param"}


def test_a_model_that_was_not_named_is_neither_judged_nor_fixed(found):
    before = Path("queens.eprime").read_bytes()
    assert found("queens.param", "--fix") == set()
    assert Path("queens.eprime").read_bytes() == before


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("gone.eprime", "cannot read gone.eprime: No such file"),
        ("gone", "cannot read gone: No such file"),
        ("notes.txt", "notes.txt is not a .eprime, .param, .eprime-param or .lists file"),
        ("binary.eprime", "cannot read binary.eprime: it is not a text file"),
        ("other", "inseam.toml:1:1: unknown setting `selct`; did you mean `select`?"),
    ],
)
def test_a_file_that_cannot_be_checked_does_not_stop_the_others(inseam, write, path, cause):
    write("notes.txt", "")
    write("binary.eprime", "\0")
    write("other/a.eprime", "")
    write("other/b.eprime", "")
    Path("other/inseam.toml").write_text("selct = []")
    outcome = inseam("check", path, "queens.eprime", "--format=json")
    assert outcome.status == 2
    assert outcome.err.count(cause) == outcome.err.count("\n") == 1
    assert [diagnostic["rule"] for diagnostic in outcome.diagnostics] == ["weak-guard"]


def test_a_fault_of_ours_names_the_file(inseam, monkeypatch):
    monkeypatch.setattr(check_run, "check_text", lambda *_: 1 / 0)
    outcome = inseam("check", "queens.eprime")
    assert outcome.status == 2
    assert "cannot check queens.eprime: internal error (ZeroDivisionError" in outcome.err


def test_a_rule_that_fails_is_skipped_with_one_line(inseam, monkeypatch):
    monkeypatch.setattr(common_subexpression, "check", lambda _: 1 / 0)
    outcome = inseam("check", "queens.eprime", "--format=json")
    assert [diagnostic["rule"] for diagnostic in outcome.diagnostics] == ["weak-guard"]
    (line,) = outcome.err.splitlines()
    assert line.startswith("inseam: queens.eprime: The rule common-subexpression failed")
    assert "ZeroDivisionError" in line


def test_an_empty_folder_is_clean_but_remarked_on(inseam):
    Path("empty").mkdir()
    assert inseam("check", "empty") == (0, "", "No models, parameter files or formulas found.\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "required: PATH"),
        (". --select weak-gard", "--select: unknown rule `weak-gard`; did you mean `weak-guard`?"),
        (". --unsafe-fixes", "needs --fix or --diff"),
        (". --diff --format sarif", "cannot hold"),
        (". --format xml", "invalid choice"),
        ("queens.param --param queens.param", "--param needs a model"),
    ],
)
def test_wrong_command_lines(inseam, arguments, cause):
    outcome = inseam("check", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
