import os
import random
import re
from pathlib import Path

import pytest

from inseam.diagnostics import Diagnostic, Severity
from inseam.settings import Settings
from inseam.source.files import read_source
from inseam.source.kinds import FileKind, kind_of
from inseam.suppression import visible
from inseam.syntax import formatting
from inseam.syntax.formatting import FormatError, format_text
from inseam.syntax.parser import parse
from tests.oracle.generate import random_model
from tests.syntax.shapes import HEADER

ROOT = Path(__file__).parents[2]
SHARED = os.environ.get("INSEAM_CONFORMANCE", "")
CASES = re.findall(
    r"=== (.*?)\n(.*?)---\n(.*?)(?====|\Z)",
    Path(__file__).with_name("cases.txt").read_text(),
    re.DOTALL,
)
IGNORE = " $ inseam: ignore[weak-guard]\n"
GAPS = ["  ", "\t", "\n", "\n\n\n     ", "   $ a, (b\n", "\n $ é [ \n\n", IGNORE, "\n" + IGNORE]


def meaning(text, kind):
    """The nodes, the comments, and the statements that an `ignore` comment covers."""
    tree = parse(text, kind)
    assert tree.errors == []
    nodes = list(tree.statements)
    for node in nodes:
        nodes += node.children
    probes = [
        Diagnostic("weak-guard", Severity.WARNING, str(number), statement.span)
        for number, statement in enumerate(tree.statements)
    ]
    return (
        [(node.kind, node.text, node.payload, len(node.children)) for node in nodes],
        [comment.of(text).rstrip() for comment in tree.comments],
        [probe.message for probe in visible(probes, text, Settings())],
    )


def formatted(text, kind=FileKind.MODEL):
    result = format_text(text, kind)
    assert meaning(result, kind) == meaning(text, kind)
    assert format_text(result, kind) == result
    return result


def scrambled(text, rng):
    code = re.sub(r"\$.*", "", text)
    rate = rng.choice([0, 0.03, 0.3])
    return re.sub(
        r"\s+|(?=[,)\]])|(?<=[(\[])",
        lambda gap: rng.choice(GAPS) if rng.random() < rate else " " * bool(gap[0]),
        code,
    )


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["LF", "CRLF"])
@pytest.mark.parametrize(("title", "before", "after"), CASES, ids=[case[0] for case in CASES])
def test_case(title, before, after, newline):
    before, after = ((HEADER + text).replace("\n", newline) for text in (before, after))
    assert formatted(before) == after, title


def test_line_ends_do_not_matter_to_data_of_any_length():
    for rows in range(5, 15):
        text = HEADER + "letting   m = [" + ",\n               ".join(["[1]"] * rows) + "]\n"
        with_returns = formatted(text.replace("\n", "\r\n"), FileKind.PARAMETERS)
        assert with_returns == formatted(text, FileKind.PARAMETERS).replace("\n", "\r\n")


def test_the_example_of_the_manual():
    manual = (ROOT / "docs" / "formatting.md").read_text()
    before, after = re.findall(r"```eprime\n(.*?)```", manual, re.DOTALL)
    assert formatted(before) == after


@pytest.mark.parametrize(("before", "after"), [("", ""), ("\n \n", ""), ("\n  $ a  ", "$ a\n")])
def test_a_parameter_file_without_statements(before, after):
    assert formatted(before, FileKind.PARAMETERS) == after


def test_generated_models_in_random_layouts():
    for seed in range(150):
        formatted(scrambled(random_model(seed).model_text, random.Random(seed)))


def test_a_long_sum_fills_its_lines():
    lines = formatted(f"{HEADER}such that {'+'.join(['x'] * 5000)}=1").splitlines()
    assert all(90 < len(line) <= 100 for line in lines[2:-2])


def test_deep_brackets():
    result = formatted(f"{HEADER}such that {'(a+' * 500}1{')' * 500}=1")
    assert max(len(line) - len(line.lstrip()) for line in result.splitlines()) <= 60


def test_bulk_data_is_not_wrapped():
    data = str([list(range(100))] * 3).replace(" ", "")
    assert formatted(f"letting m={data}", FileKind.PARAMETERS) == f"letting m = {data}\n"


def test_a_syntax_error_is_refused_with_its_place():
    with pytest.raises(FormatError, match="syntax error at line 3"):
        format_text(f"{HEADER}such that\n  x == 1", FileKind.MODEL)


def test_a_layout_that_joins_tokens_is_refused(monkeypatch):
    monkeypatch.setattr(formatting.pieces, "_is_spaced", lambda *_: False)
    with pytest.raises(FormatError, match="would not mean the same"):
        format_text("letting a = b", FileKind.PARAMETERS)


def test_the_benchmark_models_are_formatted():
    models = [path.read_text() for path in (ROOT / "benchmarks" / "models").glob("*.eprime")]
    assert models
    assert [formatted(text) for text in models] == models


@pytest.mark.skipif(not SHARED, reason="INSEAM_CONFORMANCE is not set")
def test_the_corpus():
    paths = filter(kind_of, Path(SHARED, "corpus").rglob("*"))
    files = [(read_source(path).text, kind_of(path)) for path in paths]
    assert [formatted(*file) for file in files if not parse(*file).errors]
