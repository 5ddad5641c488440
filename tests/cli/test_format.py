import codecs
from pathlib import Path

import pytest

UNTIDY = "letting  n=3 $ größe\n"
TIDY = "letting n = 3 $ größe\n"


@pytest.fixture
def values():
    path = Path("own", "a.param")
    path.parent.mkdir()
    path.write_text(UNTIDY, encoding="utf-8")
    return path


def test_check_and_diff_write_nothing(inseam, values):
    assert inseam("format", "--check", "own")[:2] == (1, f"{values}\n")
    status, out, _ = inseam("format", "--diff", "own")
    assert status == 1
    assert out.endswith(f"-{UNTIDY}+{TIDY}")
    assert values.read_text(encoding="utf-8") == UNTIDY
    assert inseam("format", "own") == (0, "", "Formatted 1 file; 0 already formatted.\n")
    assert inseam("format", "--check", "own")[:2] == (0, "")


@pytest.mark.parametrize(
    ("mark", "encoding"), [(b"", "cp1252"), (codecs.BOM_UTF16_LE, "utf-16-le")]
)
def test_a_file_keeps_its_form(inseam, values, mark, encoding):
    values.write_bytes(mark + UNTIDY.replace("\n", "\r\n").encode(encoding))
    values.chmod(0o640)
    Path("link.param").symlink_to(values)
    assert inseam("format", "link.param").status == 0
    assert values.read_bytes() == mark + TIDY.replace("\n", "\r\n").encode(encoding)
    assert values.stat().st_mode & 0o777 == 0o640
    assert Path("link.param").is_symlink()


def test_a_broken_file_and_a_formula_are_left_alone(inseam, values):
    others = {Path("own/0.param"): "letting  n=(3", Path("own/f.lists"): "x  =  y"}
    for path, text in others.items():
        path.write_text(text)
    status, _, err = inseam("format", "own")
    assert status == 2
    assert "0.param: syntax error at line 1" in err
    assert "f.lists" not in err
    assert {path: path.read_text() for path in others} == others
    assert values.read_text(encoding="utf-8") == TIDY


@pytest.mark.parametrize(("name", "cause"), [("no.lists", "cannot read"), ("a.txt", "is not a")])
def test_a_wrong_path(inseam, name, cause):
    Path("a.txt").write_text("text")
    status, _, err = inseam("format", name)
    assert status == 2
    assert cause in err
