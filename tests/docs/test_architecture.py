"""The worked rule of docs/architecture.md, added as the page says, and the page's folders."""

import runpy
import sys

import pytest

import inseam
import inseam.rules
from inseam import checking
from inseam.rules import catalog
from tests.docs.pages import ROOT, blocks, code_in, rows
from tests.rules.test_safety import (
    test_the_example_in_each_explanation_is_what_the_fix_does as check_explanation,
)

PAGE = "docs/architecture.md"
RULE = "needless-abs"


@pytest.fixture
def with_the_rule(tmp_path, monkeypatch):
    for block in blocks(PAGE, "python"):
        (tmp_path / block.file).write_text(block.text)
    monkeypatch.setattr(inseam.rules, "__path__", [*inseam.rules.__path__, str(tmp_path)])
    rules = (*catalog.MODEL_RULES, RULE)
    for module in (catalog, checking):
        monkeypatch.setattr(module, "MODEL_RULES", rules)
    yield
    sys.modules.pop("inseam.rules.needless_abs", None)


def test_the_worked_rule_passes_its_tests(with_the_rule, tmp_path):
    names = runpy.run_path(str(tmp_path / "test_needless_abs.py"))
    fires, declines = (test for name, test in names.items() if name.startswith("test_"))
    fires()
    declines()
    check_explanation(RULE)


def test_the_page_names_every_folder_of_the_library():
    named = {name for row in rows(PAGE, "Folders") for name in code_in(row[0])}
    library = ROOT / "analysis" / "inseam"
    folders = {f"{path.parent.name}/" for path in library.glob("*/__init__.py")}
    assert folders <= named
    places = (ROOT, library, ROOT / "server" / "inseam_server")
    assert [name for name in named if not any((place / name).is_dir() for place in places)] == []
