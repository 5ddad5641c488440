import io
import json
from pathlib import Path

import pytest

from inseam.diagnostics import Diagnostic, Related, Severity, replacement
from inseam.settings import Settings
from inseam.source.files import Source
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.cli.formats import github, sarif
from inseam_server.cli.formats import json as json_format
from inseam_server.cli.formats import text as text_format
from inseam_server.cli.results import CheckedFile, Results


class Terminal(io.StringIO):
    def isatty(self):
        return True


def render(layout, marked, message="m", name="m.eprime", stream=None, **details):
    """One warning about the part of `marked` between « and »."""
    span = Span(marked.index("«"), marked.index("»") - 1)
    source = Source(Path(name), marked.replace("«", "").replace("»", ""))
    warning = Diagnostic("weak-guard", Severity.WARNING, message, span, **details)
    file = CheckedFile(source, FileKind.MODEL, Settings(), [warning])
    stream = stream or io.StringIO()
    layout.write(Results([file], complete=True, fixing=False, preview=False), stream)
    return stream.getvalue()


DETAILED = {
    "marked": "first\r\n😀 «ab» c",
    "related": (Related(Span(0, 5), "here too"),),
    "fixes": (replacement("Shorten", Span(9, 11), "a"),),
}


def test_text_shows_the_source_the_related_places_and_the_fixes():
    assert render(text_format, **DETAILED).splitlines() == [
        "m.eprime:2:3: warning[weak-guard]: m",
        "    2 | 😀 ab c",
        "      |    ^^",
        "  m.eprime:1:1: note: here too",
        "    1 | first",
        "      | -----",
        "  unsafe fix: Shorten",
        "",
    ]


@pytest.mark.parametrize(
    ("marked", "excerpt"),
    [
        ("\t«a»", ["1 |     a", "  |     ^"]),
        ("ab«»", ["1 | ab", "  |   ^"]),
        ("ab\n«»", ["2 |", "  | ^"]),
        ("«a\n»b", ["1 | a", "  | ^"]),
        ("x «a\n  b» c", ["1 | x a", "  |   ^", "2 |   b c", "  |   ^"]),
        ("\x1b[2J«a»", ["1 | \ufffd[2Ja", "  |     ^"]),
    ],
)
def test_carets_stand_under_the_span(marked, excerpt):
    assert [line[4:] for line in render(text_format, marked).splitlines()[1:-1]] == excerpt


def test_long_excerpts_are_cut_down():
    tall = render(text_format, "«" + "a\n" * 50 + "z»").splitlines()[1:-1]
    assert [line.split()[0] for line in tall if "^" not in line] == ["1", "2", "...", "51"]
    _, source, carets, _ = render(text_format, "a" * 5000 + "«X»" + "a" * 5000).splitlines()
    assert len(source) < 200
    assert source.index("X") == carets.index("^")


def test_colour_only_on_a_terminal_that_wants_it(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[" in render(text_format, "«a»", stream=Terminal())
    assert "\x1b[" not in render(text_format, "«a»")
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[" not in render(text_format, "«a»", stream=Terminal())


def test_json_has_the_fields_of_the_contract():
    place = {"start": {"line": 2, "column": 3}, "end": {"line": 2, "column": 5}}
    first = {"start": {"line": 1, "column": 1}, "end": {"line": 1, "column": 6}}
    expected = {
        "file": "m.eprime",
        "rule": "weak-guard",
        "severity": "warning",
        "message": "m",
        **place,
        "related": [{"file": "m.eprime", "message": "here too", **first}],
        "fixes": [{"title": "Shorten", "safe": False, "edits": [{**place, "text": "a"}]}],
    }
    assert json.loads(render(json_format, **DETAILED)) == {"diagnostics": [expected]}


def test_sarif():
    log = json.loads(render(sarif, message="{0}", name="a b#.eprime", **DETAILED))
    assert log["version"] == "2.1.0"
    (run,) = log["runs"]
    (result,) = run["results"]
    assert run["columnKind"] == "unicodeCodePoints"
    assert [rule["id"] for rule in run["tool"]["driver"]["rules"]] == [result["ruleId"]]
    assert (result["level"], result["message"]) == ("warning", {"text": "{{0}}"})
    region = {"startLine": 2, "startColumn": 3, "endLine": 2, "endColumn": 5}
    place = {"artifactLocation": {"uri": "a%20b%23.eprime"}, "region": region}
    assert result["locations"] == [{"physicalLocation": place}]
    assert result["relatedLocations"][0]["message"] == {"text": "here too"}
    assert result["fixes"][0]["artifactChanges"][0]["replacements"] == [
        {"deletedRegion": region, "insertedContent": {"text": "a"}}
    ]


def test_github_keeps_users_text_from_being_read_as_a_command():
    assert render(github, "a«b»", "5%\n::error::x", "a,b:c.eprime") == (
        "::warning title=inseam (weak-guard),file=a%2Cb%3Ac.eprime,line=1,endLine=1,"
        "col=2,endColumn=3::5%25%0A::error::x\n"
    )


def test_github_gives_no_columns_across_lines():
    assert render(github, "«a\nb»").endswith("line=1,endLine=2::m\n")
