"""Runs every row of docs/mistakes.md."""

import re
from pathlib import Path

import pytest

from inseam.semantics.analysis import analyse
from inseam.source.spans import apply_edits
from tests.semantics.mistakes import DECLARATIONS, constraints, declarations
from tests.semantics.samples import accepted, only_diagnostic

PAGE = (Path(__file__).parents[2] / "docs" / "mistakes.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `(.*?)` \| `(.*?)` \| (yes|no) \|", PAGE, re.MULTILINE)


def in_model(cell, fixed):
    """The mended form shows where in a model the example belongs."""
    text = cell.replace("⏎", "\n").replace("\\|", "|")
    text = re.sub(r"<U\+(\w+)>", lambda code: chr(int(code[1], 16)), text)
    if fixed.startswith("language"):
        return text
    if "such that" in fixed:
        return DECLARATIONS + text
    if fixed.startswith(("find", "letting", "minimising", "branching")):
        return declarations(text)
    return constraints(text)


def test_no_row_is_missed():
    assert len(ROWS) == PAGE.count("\n| `") > 0


@pytest.mark.parametrize(("written", "fixed", "safe"), ROWS, ids=[row[0] for row in ROWS])
def test_row(written, fixed, safe):
    text = in_model(written, fixed)
    first, *others = only_diagnostic(text).fixes
    assert accepted(apply_edits(text, first.edits)).text.rstrip() == in_model(fixed, fixed).rstrip()
    assert first.safe == (safe == "yes")
    for other in others:
        assert not other.safe
        left = analyse(apply_edits(text, other.edits)).diagnostics
        assert all(error.rule != "syntax-error" for error in left)
