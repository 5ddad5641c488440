import os
import subprocess
import sys
from pathlib import Path

import pytest


def test_text_goes_to_standard_output_and_json_to_a_file(inseam):
    printed = inseam("compile", "queens.eprime")
    assert printed.status == 0
    assert "Using the parameters in queens.param" in printed.err
    assert not Path("queens.fzn").exists()
    fields = inseam("compile", "queens.eprime", "queens.param", "--format=json").json
    assert Path(fields["output"]).read_text() == printed.out
    assert fields["constraints"] == printed.out.count("\nconstraint ")
    assert list(fields["seconds"]) == ["read", "evaluate", "unroll", "flatten", "write"]


def test_a_flag_overrides_the_settings(inseam):
    Path("inseam.toml").write_text('target = "minion"')
    assert inseam("compile", "queens.eprime").out.startswith("MINION 3")
    assert "solve " in inseam("compile", "queens.eprime", "--target=flatzinc").out


@pytest.mark.parametrize(
    ("model", "flag"), [("queens.eprime", "--cse=none"), ("depots.eprime", "--invariants=outside")]
)
def test_flags_reach_the_compiler(inseam, model, flag):
    changed = inseam("compile", model, flag)
    assert changed.status == 0
    assert changed.out != inseam("compile", model).out


def test_a_model_with_no_given_leaves_its_sibling_alone(inseam, write):
    write("queens.eprime", "find x : bool such that x")
    outcome = inseam("compile", "queens.eprime")
    assert outcome.status == 0
    assert "queens.param" not in outcome.err


@pytest.mark.parametrize("name", ["queens.eprime", "garden.param", "soft.fzn", "hard.fzn"])
def test_sources_are_never_overwritten(inseam, name):
    os.symlink("queens.eprime", "soft.fzn")
    os.link("queens.param", "hard.fzn")
    before = Path(name).read_bytes()
    outcome = inseam("compile", "queens.eprime", "-o", name)
    assert outcome.status == 2
    assert "will not overwrite" in outcome.err
    assert Path(name).read_bytes() == before


def test_a_failed_write_keeps_the_old_output(inseam, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    Path("out.fzn").write_text("old")
    before = set(os.listdir())
    monkeypatch.setattr(os, "replace", fail)
    outcome = inseam("compile", "queens.eprime", "-o", "out.fzn")
    assert outcome.status == 2
    assert "cannot write out.fzn: No space left" in outcome.err
    assert (Path("out.fzn").read_text(), set(os.listdir())) == ("old", before)


@pytest.mark.parametrize("command", ["compile", "solve", "compare"])
def test_errors_are_shown_in_their_file(inseam, write, command):
    write("bad.param", "letting n = [1]")
    outcome = inseam(command, "queens.eprime", "bad.param")
    assert (outcome.status, outcome.out) == (2, "")
    assert "bad.param:2:13: error" in outcome.err
    assert "2 | letting n = [1]" in outcome.err
    outcome = inseam(command, "queens.eprime", "bad.param", "--format=json")
    assert (outcome.status, outcome.diagnostics[0]["file"]) == (2, "bad.param")


@pytest.mark.parametrize(
    ("paths", "cause"),
    [
        (["absent.eprime"], "cannot read absent.eprime"),
        (["queens.param", "queens.eprime"], "queens.param is not a model"),
        (["queens.eprime", "garden.eprime"], "garden.eprime is not a parameter file"),
    ],
)
def test_wrong_files_still_give_one_object(inseam, paths, cause):
    outcome = inseam("compile", *paths, "--format=json")
    assert outcome.status == 2
    assert cause in outcome.json["error"]
    assert cause in outcome.err


@pytest.mark.parametrize("limit", ["iterations", "terms"])
def test_a_limit_names_its_setting(inseam, limit):
    Path("inseam.toml").write_text(f"[limits]\n{limit} = 10")
    outcome = inseam("compile", "queens.eprime")
    assert outcome.status == 2
    assert f"raise `{limit}` under `[limits]`" in outcome.err


def test_compiling_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "inseam_server"]
    process = subprocess.run([*command, "compile", "queens.eprime"], capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in process.stderr.splitlines()}
    assert process.returncode == 0
    assert "inseam.compile.flatten" in imported
    assert not imported & {"pygls", "rich", "z3", "ortools", "inseam.fixing", "inseam.rules"}
