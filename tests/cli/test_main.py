import os
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from inseam.rules.catalog import explanation, rule_names

INSEAM = [sys.executable, "-m", "inseam_server"]


def run_process(*arguments, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [*INSEAM, *arguments],
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | environment,
    )


def test_version(inseam):
    assert inseam("--version") == (0, f"inseam {version('inseam')}\n", "")


@pytest.mark.parametrize("arguments", [[], ["chekc"], ["--fix"]])
def test_a_missing_or_wrong_command_shows_the_usage(inseam, arguments):
    outcome = inseam(*arguments)
    assert outcome.status == 2
    assert outcome.err.startswith("usage: inseam")


@pytest.mark.parametrize(
    ("command", "word"),
    [
        ("check", "--fix"),
        ("explain", "RULE"),
        ("server", "--stdio"),
        ("compile", "--target"),
        ("solve", "--all"),
        ("compare", "--runs"),
    ],
)
def test_help(inseam, command, word):
    outcome = inseam(command, "--help")
    assert outcome.status == 0
    assert word in outcome.out
    assert command in inseam("--help").out


def test_explain_lists_and_describes_every_rule(inseam):
    listed = [line.split()[0] for line in inseam("explain").out.splitlines()]
    assert listed == sorted(rule_names())
    for rule in listed:
        assert explanation(rule).strip() in inseam("explain", rule).out


def test_explain_lays_out_its_markdown_on_a_terminal(inseam, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = inseam("explain", "weak-guard").out
    assert "forAll" in shown
    assert "`" not in shown


def test_explain_suggests_a_rule(inseam):
    outcome = inseam("explain", "weak_guard")
    assert outcome.status == 2
    assert "did you mean `weak-guard`?" in outcome.err


def test_a_simple_check_loads_no_heavy_library(write):
    write("plain.eprime", "find x : bool such that x")
    process = run_process("check", "plain.eprime", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in process.stderr.splitlines()}
    assert "inseam.checking" in imported
    assert not imported & {"pygls", "lsprotocol", "rich", "z3"}


@pytest.mark.parametrize("arguments", [["check", "queens.eprime"], ["explain"]])
def test_a_closed_pipe_ends_the_command_in_silence(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        process = run_process(*arguments, stdout=pipe)
    assert (process.returncode, process.stderr) == (2, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_to_a_full_disk_is_a_failure():
    with open("/dev/full", "w") as full:
        process = run_process("check", "garden.eprime", "--format=json", stdout=full)
    assert (process.returncode, process.stderr) == (2, "inseam: No space left on device\n")


def test_an_ascii_terminal_can_show_any_model(write):
    write("accent.eprime", "find x : bool such that y $ é")
    process = run_process("check", "accent.eprime", PYTHONIOENCODING="ascii")
    assert process.returncode == 1
    assert "such that y $ \\xe9" in process.stdout


def test_ctrl_c():
    os.mkfifo("slow.eprime")
    process = subprocess.Popen(
        [*INSEAM, "check", "slow.eprime"],
        stderr=subprocess.PIPE,
        text=True,
    )
    # Opening the pipe returns once the command has begun to read it.
    with open("slow.eprime", "w"):
        process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (130, "inseam: interrupted\n")
