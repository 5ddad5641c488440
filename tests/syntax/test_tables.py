import json
import subprocess
import sys

import pytest

from inseam.syntax import tables


@pytest.fixture(autouse=True)
def cache_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_lark_is_imported_only_to_fill_the_cache():
    program = "import sys, inseam.syntax.tables as t; t.tables(); print('lark' in sys.modules)"
    answers = [subprocess.check_output([sys.executable, "-c", program]).strip() for _ in range(2)]
    assert answers == [b"True", b"False"]


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda _: b"\xff", lambda old: old[:999], lambda old: old.replace(b"7", b"8")],
)
def test_a_damaged_cache_is_rebuilt(cache_home, damage):
    tables.load()
    [path] = (cache_home / "inseam").iterdir()
    damaged = damage(path.read_bytes())
    path.write_bytes(damaged)
    rebuilt = tables.load()
    assert path.read_bytes() != damaged
    assert json.dumps(tables.load()) == json.dumps(rebuilt)


def test_a_cache_that_cannot_be_written_is_done_without(cache_home):
    cache_home.write_text("a file, not a folder")
    assert tables.CONSTRAINTS in tables.load().entries
