from hypothesis import given, settings
from hypothesis import strategies as st
from lsprotocol import types

from inseam.diagnostics import error
from inseam.source.spans import Edit, Span, apply_edits
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.differences import edits_between, narrowed
from inseam_server.lsp.documents import Snapshot
from inseam_server.lsp.findings import Findings
from tests.lsp.editor import position_of

texts = st.text("ab ,é€😀\ud800\f\u2028\r\n", max_size=30)
encodings = st.sampled_from(["utf-8", "utf-16", "utf-32"])
seeded = settings(derandomize=True, deadline=None, database=None)


def splits_a_line_end(text, offset):
    return offset > 0 and text[offset - 1 : offset + 1] == "\r\n"


@seeded
@given(texts, encodings)
def test_positions_agree_with_counting(text, encoding):
    converter = Converter(Snapshot("untitled:1", 1, text), encoding)
    for offset in range(len(text) + 1):
        if not splits_a_line_end(text, offset):
            assert converter.position(offset) == position_of(text, offset, encoding)
            assert converter.offset(converter.position(offset)) == offset


def test_impossible_positions_mean_the_nearest_possible_one():
    converter = Converter(Snapshot("untitled:1", 1, "a😀b\r\nc"), "utf-16")
    places = [(0, 2), (0, 99), (1, 99), (7, 0)]
    assert [converter.offset(types.Position(*place)) for place in places] == [1, 3, 6, 6]


@seeded
@given(texts, texts)
def test_small_edits_give_the_same_text(old, new):
    assert apply_edits(old, [narrowed(old, Edit(Span(0, len(old)), new))]) == new
    edits = edits_between(old, new)
    assert apply_edits(old, edits) == new
    assert not any(splits_a_line_end(old, offset) for edit in edits for offset in edit.span)


def test_edits_cover_only_the_words_that_differ():
    edits = edits_between("a != b,\nsame\nc != d\n", "a < b,\nsame\nc < d\n")
    assert edits == [Edit(Span(2, 4), "<"), Edit(Span(15, 17), "<")]


@seeded
@given(st.lists(st.integers(0, 20), min_size=4, max_size=4), texts)
def test_a_carried_finding_covers_the_same_characters(offsets, inserted):
    text = "abcdefghijklmnopqrst"
    span, edit = Span(*sorted(offsets[:2])), Edit(Span(*sorted(offsets[2:])), inserted)
    findings = Findings()
    findings["layer"] = [error("rule", "message", span)]
    findings.shift(edit)
    carried = [found.span.of(apply_edits(text, [edit])) for found in findings.diagnostics()]
    assert carried == ([] if edit.span.touches(span) else [span.of(text)])


def test_only_a_faded_finding_is_tagged():
    converter = Converter(Snapshot("untitled:1", 1, "text"), "utf-16")
    found = error("rule", "message", Span(0, 4))
    assert converter.diagnostic(found).tags is None
    assert list(converter.diagnostic(found._replace(faded=True)).tags) == [
        types.DiagnosticTag.Unnecessary
    ]
