import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

QUEENS = Path("queens.eprime")


def test_fix_rewrites_the_guard_and_then_has_nothing_to_do(inseam):
    first = inseam("check", "--fix", "queens.eprime")
    assert first == (0, "", "Applied 1 fix to 1 file. Checked 2 files: no problems.\n")
    assert "i < j" in QUEENS.read_text()
    written = QUEENS.stat()
    assert inseam("check", "--fix", "queens.eprime").err == "Checked 2 files: no problems.\n"
    assert QUEENS.stat().st_ino == written.st_ino


def test_a_hint_is_fixed_only_when_selected(inseam):
    model = Path("seating.eprime")
    inseam("check", "--fix", "seating.eprime")
    assert "allDiff(" not in model.read_text()
    inseam("check", "--fix", "--select=use-alldiff", "seating.eprime")
    assert "allDiff(" in model.read_text()


def test_a_new_variable_needs_unsafe_fixes(inseam):
    model = Path("garden.eprime")
    inseam("check", "--fix", "--select=all", "garden.eprime")
    assert model.read_text().count("find ") == 1
    assert inseam("check", "--fix", "--unsafe-fixes", "--select=all", "garden.eprime").status == 0
    assert model.read_text().count("find ") == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_fix_keeps_the_encoding_and_the_line_ends(inseam, encoding):
    def stored(text):
        return f"$ café\n{text}".replace("\n", "\r\n").encode(encoding)

    Path("other.eprime").write_bytes(stored(QUEENS.read_text()))
    assert inseam("check", "--fix", "queens.eprime", "other.eprime").status == 0
    assert Path("other.eprime").read_bytes() == stored(QUEENS.read_text())


def test_an_unwritable_file_keeps_its_findings(inseam):
    QUEENS.chmod(0o444)
    outcome = inseam("check", "--fix", "queens.eprime")
    assert outcome.status == 2
    assert "warning[weak-guard]" in outcome.out
    assert "cannot write queens.eprime: it is read-only" in outcome.err
    assert "Applied" not in outcome.err


@pytest.mark.parametrize("flags", [["--diff"], ["--diff", "--fix"]])
def test_diff_writes_nothing(inseam, flags):
    before = QUEENS.read_bytes()
    outcome = inseam("check", "queens.eprime", *flags)
    assert outcome.status == 1
    assert outcome.out.startswith("--- queens.eprime\n+++ queens.eprime\n@@")
    assert outcome.err.endswith("Would apply 1 fix to 1 file.\n")
    as_json = inseam("check", "queens.eprime", "--format=json", *flags)
    assert json.loads(as_json.out)["diff"] == outcome.out
    assert QUEENS.read_bytes() == before


@pytest.mark.skipif(not shutil.which("patch"), reason="needs the patch program")
def test_patch_turns_the_diff_into_what_fix_writes(inseam):
    text = QUEENS.read_text().rstrip() + " $ café"
    files = {
        "no final newline.eprime": text.encode(),
        "windows.eprime": text.replace("\n", "\r\n").encode("cp1252"),
        "marked.eprime": " ".join(line for line in text.split("\n") if line[0] != "$").encode(
            "utf-8-sig"
        ),
    }
    for folder in map(Path, ("patched", "fixed")):
        folder.mkdir()
        for name, content in files.items():
            (folder / name).write_bytes(content)
    command = [sys.executable, "-m", "inseam_server", "check", "--diff", "patched"]
    diff = subprocess.run(command, capture_output=True).stdout
    subprocess.run(["patch", "-p0", "--binary", "--force"], input=diff, check=True)
    inseam("check", "--fix", "fixed")
    for name, content in files.items():
        assert Path("patched", name).read_bytes() == Path("fixed", name).read_bytes() != content
