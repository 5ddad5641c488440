"""However a file was saved, every command gives the result of the clean file."""

import codecs
import itertools
import os
import re
import resource
import signal
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

MODEL = """language ESSENCE' 1.0
$ Quatre dames, café compris
given n : int(1..)
find q : matrix indexed by [int(1..n)] of int(1..n)
such that
  allDiff(q), $ colonnes
  forAll i,j : int(1..n) . i != j -> |q[i]-q[j]| != |i-j|,
  allDiff(q)
"""
TEXTS = {
    "m.eprime": MODEL,
    "m.param": "language ESSENCE' 1.0\n$ à la main\nletting n=4\n",
    "f.lists": "$ é\nx = y\ny = z\nx != z\n",
    "f.cnf": "c é\np cnf 3 1\n1 -2 0\n",
    "inseam.toml": '# é\nignore = [\n  "weak-guard",\n]\n',
}


def encoded(encoding, mark=b""):
    return lambda text: mark + text.encode(encoding)


def mixed(text):
    ends = itertools.cycle(["\r\n", "\n", "\r"])
    return re.sub("\n", lambda _: next(ends), text).encode()


FORMS = {
    "utf-8 with a mark": encoded("utf-8", codecs.BOM_UTF8),
    "utf-16-le": encoded("utf-16-le"),
    "utf-16-be with a mark": encoded("utf-16-be", codecs.BOM_UTF16_BE),
    "utf-32-le with a mark": encoded("utf-32-le", codecs.BOM_UTF32_LE),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "dos": lambda text: text.replace("\n", "\r\n").encode("latin-1") + b"\x1a",
    "ctrl-z, then a line end": lambda text: text.encode() + b"\x1a\n",
    "old mac": lambda text: text.replace("\n", "\r").encode(),
}
READ_ONLY_FORMS = {
    "mixed": mixed,
    "tabs, no final newline": lambda text: text.replace("  ", "\t").rstrip().encode(),
}


def save(folder, form=str.encode, rename=str):
    Path(folder).mkdir()
    paths = [Path(folder, rename(name)) for name in TEXTS]
    for path, text in zip(paths, TEXTS.values(), strict=True):
        path.write_bytes(form(text))
    return list(map(str, paths))


def assert_clean_results(inseam, model, parameters, formula, cnf, _):
    def ask(*arguments):
        return inseam(*arguments, "--format=json").json

    found = ask("check", model, parameters)["diagnostics"]
    assert [(each["rule"], each["start"]["line"]) for each in found] == [
        ("duplicate-constraint", 8)
    ]
    assert ask("solve", model, "--all")["solution_count"] == 2
    assert ask("solve", formula)["status"] == "unsatisfiable"
    assert ask("count", cnf)["count"] == "6"


@pytest.mark.parametrize("form", [*FORMS, *READ_ONLY_FORMS])
def test_every_form_gives_the_clean_result(inseam, form):
    assert_clean_results(inseam, *save("saved", (FORMS | READ_ONLY_FORMS)[form]))


@pytest.mark.parametrize(
    ("place", "rename"),
    [
        ("UPPER", str.upper),
        ("mixed case", lambda name: name.replace("m.param", "M.Param")),
        (unicodedata.normalize("NFD", "mes modèles"), str),
        pytest.param(
            os.fsdecode(b"mod\xe8les"),
            str,
            marks=pytest.mark.skipif(sys.platform != "linux", reason="names must be Unicode"),
        ),
    ],
    ids=["upper", "mixed", "decomposed", "latin-1"],
)
def test_every_name_gives_the_clean_result(inseam, place, rename):
    assert_clean_results(inseam, *save(place, rename=rename))


@pytest.mark.parametrize("command", [["format"], ["check", "--fix"]], ids=" ".join)
@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_a_rewritten_file_keeps_its_form_mode_and_link(inseam, form, command):
    clean, saved = Path(save("clean")[0]), Path(save("saved", form)[0])
    saved.chmod(0o640)
    link = saved.with_name("link.eprime")
    link.symlink_to(saved.name)
    assert inseam(*command, str(clean), str(link)).status == 0
    rewritten = clean.read_text(encoding="utf-8")
    assert rewritten != MODEL
    assert saved.read_bytes() == form(rewritten)
    assert link.is_symlink()
    assert saved.stat().st_mode & 0o777 == 0o640


def test_a_missing_value_is_marked_on_the_last_line_whatever_ends_the_lines(inseam):
    model, parameters, *_ = save("saved")
    Path(parameters).write_bytes(b"language ESSENCE' 1.0\r$ nothing yet\r")
    found = inseam("check", model, "--format=json").diagnostics
    assert [each["start"]["line"] for each in found if each["file"] == parameters] == [2]


def with_room_for(size, *arguments):
    return subprocess.run(
        [sys.executable, "-m", "inseam_server", *arguments],
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        capture_output=True,
        text=True,
    )


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize(
    "command", [["format"], ["check", "--fix"], ["compile", "-o", "saved/m.fzn"]], ids=" ".join
)
def test_a_full_disk_leaves_every_file_as_it_was(inseam, command):
    model = save("saved")[0]
    Path("saved/m.fzn").write_text("the last output")
    before = contents("saved")
    done = with_room_for(20, *command, model)
    assert done.returncode == 2
    assert re.search(r"inseam: cannot write saved/m\.\w+: File too large", done.stderr)
    assert contents("saved") == before
    assert inseam(*command, model).status == 0


def test_a_diagram_that_a_full_disk_cuts_short_replaces_nothing():
    Path("queens.dot").write_text("the last output")
    done = with_room_for(4096, "count", "queens.eprime", "--save-dot", "queens.dot")
    assert "cannot write queens.dot: File too large" in done.stderr
    assert Path("queens.dot").read_text() == "the last output"


def test_a_kill_while_writing_leaves_every_file_as_it_was():
    model = save("saved")[0]
    try:
        os.close(os.open("saved", os.O_TMPFILE | os.O_WRONLY))
    except (AttributeError, OSError):
        pytest.skip("this file system has no files without a name")
    before = contents("saved")
    code = (
        "import os; from inseam_server.cli.main import main\n"
        f"os.fsync = lambda _: os.kill(os.getpid(), 9); main(['format', {model!r}])"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == -signal.SIGKILL
    assert contents("saved") == before
