from contextlib import suppress
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.editing.colouring import colours
from inseam.editing.outline import outline
from inseam.editing.regions import Fold, folds, selections
from inseam.editing.rename import RenameError, rename
from inseam.semantics.analysis import analyse
from inseam.source.spans import Span
from tests.editing.cursors import SAMPLE, SAMPLE_PARAMETERS, constraint, model, parameters

PIECES = [
    *"()[]{}|,.:;`$\n\r\x0b😀",
    "forAll ",
    " sum i",
    "find ",
    "letting ",
    " be ",
    "such that",
    "x",
]


def test_folds():
    text = (
        "$ a\n$ b\nletting m = [\n[1],\n[2]]\nsuch that\nforAll i : bool .\n(i /\\\n* * i),\ntrue"
    )
    assert folds(analyse(text)) == [
        Fold(0, 1, True),
        Fold(2, 4),
        Fold(5, 9),
        Fold(6, 8),
        Fold(7, 8),
    ]


def test_a_selection_grows_by_expressions():
    text, offset = constraint("1 < (x[@n] + 2) * 3")
    steps = [span.of(text) for span in selections(analyse(text), offset)]
    assert steps[:6] == ["n", "[n]", "x[n]", "x[n] + 2", "(x[n] + 2)", "(x[n] + 2) * 3"]
    assert steps[-1] == text


def check_every_request(file, offset):
    text, names = file.text, file.names()
    for span, symbol in names.occurrences:
        assert span.of(text) == symbol.name
    assert all(a.span.end <= b.span.start for a, b in pairwise(colours(names)))
    for entry in outline(names.model):
        assert entry.label.strip()
        assert all(entry.span.contains(each.focus) for each in (entry, *entry.children))
    assert all(fold.first < fold.last for fold in folds(names.model))
    chain = [Span(offset, offset), *selections(names.model, offset)]
    assert all(outer.contains(inner) for inner, outer in pairwise(chain))
    assert chain[-1] == Span(0, len(text))
    assert all(symbol.name for symbol in names.in_scope(offset))
    with suppress(RenameError):
        [edits] = rename([file], offset, "fresh")
        assert any(edit.span.contains(Span(offset, offset)) for edit in edits)


def test_every_prefix():
    for file in model(SAMPLE), parameters(SAMPLE_PARAMETERS):
        for end in range(len(file.text) + 1):
            check_every_request(file._replace(text=file.text[:end]), end)


places = st.integers(0, len(SAMPLE))


@settings(max_examples=120, derandomize=True, deadline=None)
@given(st.lists(st.tuples(places, st.integers(0, 8), st.sampled_from(PIECES)), max_size=5), places)
def test_random_edits(edits, offset):
    text = SAMPLE
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    check_every_request(model(text), min(offset, len(text)))
