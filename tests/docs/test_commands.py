"""Each page is followed from top to bottom, in a folder that starts with the examples."""

import io
import re
import shlex
import shutil
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from inseam_server.cli.main import COMMANDS, main
from inseam_server.cli.status import FAILURE
from tests.docs.pages import PAGES, ROOT, blocks, pages_with, text_of

# Their transcripts are measurements, which need other solvers and take minutes.
MEASURED = ("docs/compiling.md", "docs/benchmarks.md")
FOLLOWED = [
    page
    for page in pages_with("console", "sh")
    if page not in MEASURED and re.search(r"^(\$ )?inseam ", text_of(page), re.MULTILINE)
]
# Comments in Essence Prime start with `$` too.
PROMPT = re.compile(r"^\$ ((?:inseam|cat) .*)\n", re.MULTILINE)


def run(line):
    """The exit status, and what a terminal would show."""
    program, *arguments = shlex.split(line, comments=True)
    if program == "cat":
        return 0, Path(*arguments).read_text(encoding="utf-8")
    shown = io.StringIO()
    remarks = shown
    if arguments[-1] == "2>/dev/null":
        arguments, remarks = arguments[:-1], io.StringIO()
    if ">" in arguments:
        arguments = arguments[: arguments.index(">")]
    with redirect_stdout(shown), redirect_stderr(remarks):
        return main(arguments), shown.getvalue()


def without_timings(output):
    """In a table of `compare`, the verdict that follows two times rests on them."""
    output = re.sub(r" +\d+\.\d+ s +\d+\.\d+ s.*", " TIMES", output)
    return re.sub(r"\d+\.\d+ s\b", "TIME", output)


def apply_diff(path, diff):
    lines = diff.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("page", FOLLOWED)
def test_the_commands_work_and_print_what_is_shown(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for block in blocks(page, "console", "sh", "diff", "eprime", "lists"):
        if block.language == "diff":
            apply_diff(Path(block.file), block.text)
        elif block.file:
            Path(block.file).write_text(block.text, encoding="utf-8")
        elif block.language == "sh":
            for line in re.findall(r"^inseam .*", block.text, re.MULTILINE):
                status, output = run(line)
                assert status != FAILURE, output
        elif block.language == "console":
            before, *parts = PROMPT.split(block.text)
            assert before == ""
            for line, expected in zip(parts[::2], parts[1::2], strict=True):
                assert without_timings(run(line)[1]) == without_timings(expected), line


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_in_the_manual(command):
    flag = re.compile(r"--[a-z][a-z-]+")
    described = {each for page in PAGES for each in flag.findall(text_of(page))}
    usage = run(f"inseam {command} --help")[1].partition("\n\n")[0]
    assert usage.startswith(f"usage: inseam {command}")
    assert set(flag.findall(usage)) <= described
