"""The pages against each other, and against the rules, the settings and the hooks."""

import re
import runpy
import tomllib

import pytest

import inseam
from inseam.rules.catalog import rule_names
from inseam.settings import SETTINGS_FILE, Settings, settings_for
from inseam.settings.keys import KEYS
from inseam.source.kinds import FileKind, kind_of
from tests.docs.pages import PAGES, ROOT, blocks, code_in, pages_with, prose, rows


def links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    return [link for link in re.findall(r"\]\((.*?)\)", text) if "://" not in link]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_resolve(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    listed = [re.search(r"\((.*)\)", row[0])[1] for row in rows("README.md", "Documentation")]
    assert sorted(listed) == PAGES[1:]


def test_the_rules_page_is_current():
    generator = runpy.run_path(str(ROOT / "docs" / "generate_rules.py"))
    assert generator["PAGE"].read_text(encoding="utf-8") == generator["page"](), "run `make docs`"


def test_the_settings_page_has_every_key():
    table = re.findall(r"^\| `([a-z-]+)` \|.*\|.*\|$", prose("docs/settings.md"), re.MULTILINE)
    assert sorted(table) == sorted(KEYS)


def test_the_limits_page_has_every_default():
    table = rows("docs/limits.md", "Limits that can be set")
    stated = {code_in(key)[0].replace("-", "_"): int(n.replace(",", "")) for key, _, n in table}
    assert stated == Settings().limits._asdict()


@pytest.mark.parametrize("page", pages_with("toml"))
def test_toml_loads(page, tmp_path):
    for block in blocks(page, "toml"):
        if "language-server" not in tomllib.loads(block.text):  # that one is for Helix
            (tmp_path / SETTINGS_FILE).write_text(block.text)
            assert settings_for(tmp_path, rule_names()) != Settings()


def test_the_comment_on_the_settings_page_silences_its_finding():
    [block] = blocks("docs/settings.md", "eprime")
    assert inseam.check_model(block.text) == []
    uncommented = re.sub(r"\$.*", "", block.text)
    assert [found.rule for found in inseam.check_model(uncommented)] == ["weak-guard"]


def test_the_hooks_are_those_of_the_manual_and_take_the_files_of_their_commands():
    definition = (ROOT / ".pre-commit-hooks.yaml").read_text()
    patterns = dict(re.findall(r"- id: (\S+).*?files: (\S+)", definition, re.DOTALL))
    [usage] = blocks("docs/commands.md", "yaml")
    assert re.findall(r"id: (\S+)", usage.text) == list(patterns)
    names = ["a.eprime", "b/A.EPRIME", "a.Param", "a.eprime-param", "a.lists"]
    for name in [*names, "a.cnf", "a.param.solution", "eprime"]:
        kind = kind_of(ROOT / name)
        taken = {hook: bool(re.search(pattern, name)) for hook, pattern in patterns.items()}
        assert taken == {
            "inseam-check": kind is not None,
            "inseam-format": kind not in (None, FileKind.LISTS),
        }
