import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.source.lines import LineTable
from inseam.source.spans import Edit, Span, apply_edits, insertion


@settings(derandomize=True)
@given(st.text("a\r\n\f\u2028😀", max_size=12))
def test_lines_are_those_of_universal_newlines(text):
    expected = io.StringIO(text, newline=None).read().split("\n")
    table = LineTable(text)
    assert [table.line_text(line) for line in range(len(table.starts))] == expected
    for line, content in enumerate(expected):
        assert table.position(table.offset(line, 99)) == (line, len(content))


def test_edits_apply_in_any_order_and_insertions_keep_theirs():
    edits = [Edit(Span(2, 3), "C"), insertion(0, "2"), insertion(0, "1")]
    assert apply_edits("abcd", edits) == "21abCd"


def test_overlapping_edits_are_refused():
    with pytest.raises(ValueError, match="overlap at offset 1"):
        apply_edits("abcd", [Edit(Span(0, 2), ""), Edit(Span(1, 3), "")])
