import pytest
from lsprotocol import types

from tests.lsp.editor import CLEAN, on_shared_loop

pytestmark = on_shared_loop


async def edits_for(buffer):
    options = types.FormattingOptions(tab_size=8, insert_spaces=False)
    params = types.DocumentFormattingParams(buffer.identifier, options)
    return await buffer.client.text_document_formatting_async(params)


@pytest.mark.parametrize("newline", ["\n", "\r\n"], ids=["LF", "CRLF"])
async def test_edits_touch_only_white_space(editor, newline):
    tidy = f"{CLEAN} $ é😀\n".replace("\n", newline)
    buffer = editor.open(tidy.replace(" < ", "<").replace("😀", "😀  " + newline))
    edits = await edits_for(buffer)
    assert all(not (buffer.under(edit.range) + edit.new_text).strip() for edit in edits)
    buffer.splice(*[(*buffer.span(edit.range), edit.new_text) for edit in reversed(edits)])
    assert buffer.text == tidy
    assert not await edits_for(buffer)


async def test_very_many_edits_come_as_one(editor):
    [edit] = await edits_for(editor.open("letting n=" + "+".join("1" * 3000), "a.param"))
    assert edit.new_text.startswith("letting n =\n  1 + 1")


async def test_a_broken_text_gets_no_edits_and_the_log_says_why(editor):
    assert await edits_for(editor.open(CLEAN + "+")) is None
    assert "syntax error at line 4" in editor.client.log_messages.pop().message


async def test_a_formula_gets_no_edits(editor):
    assert await edits_for(editor.open("x  =  y", "a.lists")) is None
