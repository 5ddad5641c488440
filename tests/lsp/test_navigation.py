import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.lsp.editor import HEADER, QUEENS, on_shared_loop, with_n

pytestmark = on_shared_loop


def at(buffer, text):
    start = buffer.text.index(text)
    return {"text_document": buffer.identifier, "position": buffer.range(start, start).start}


def places(locations):
    return [(each.uri.rpartition("/")[2], each.range.start.line) for each in locations]


def rename(buffer, text, new):
    params = types.RenameParams(**at(buffer, text), new_name=new)
    return buffer.client.text_document_rename_async(params)


def edited(edit):
    changes = edit.changes or {each.text_document.uri: each.edits for each in edit.document_changes}
    return {uri.rpartition("/")[2]: edits for uri, edits in changes.items()}


async def test_definition_leads_between_the_files(editor):
    editor.write("model.eprime", QUEENS)
    editor.write("model.param", with_n(4))
    model, data = editor.open(QUEENS), editor.open("\n" + with_n(4), "model.param")

    async def definition(buffer, text):
        params = types.DefinitionParams(**at(buffer, text))
        return places(await editor.client.text_document_definition_async(params))

    assert await definition(model, "n)") == [("model.eprime", 1)]
    assert await definition(model, "n :") == [("model.param", 2)]
    assert await definition(data, "n =") == [("model.eprime", 1)]


async def test_references_and_highlights(editor):
    editor.write("model-8.param", with_n(8))
    model = editor.open(QUEENS)
    params = types.ReferenceParams(types.ReferenceContext(False), **at(model, "n :"))
    found = await editor.client.text_document_references_async(params)
    assert places(found) == [("model.eprime", 2), ("model-8.param", 1)]
    params = types.DocumentHighlightParams(**at(model, "j]"))
    found = await editor.client.text_document_document_highlight_async(params)
    assert [model.under(each.range) for each in found] == ["j"] * 4


async def test_rename_reaches_a_large_parameter_file_on_disk(editor):
    editor.write("model.param", with_n(4) + f"letting big = {[1] * 400_000}")
    model = editor.open(QUEENS + "/\\ * * (n")
    params = types.PrepareRenameParams(**at(model, "n :"))
    assert model.under(await editor.client.text_document_prepare_rename_async(params)) == "n"
    edits = edited(await rename(model, "n :", "size"))
    assert {name: len(each) for name, each in edits.items()} == {
        "model.eprime": 3,
        "model.param": 1,
    }


async def test_rename_refuses_to_break_another_model(editor):
    editor.write("model.param", with_n(4))
    editor.write("other.eprime", QUEENS)
    editor.write("inseam.toml", '[parameters]\n"other.eprime" = "model.param"\n')
    with pytest.raises(JsonRpcException, match=r"other\.eprime shares a parameter file"):
        await rename(editor.open(QUEENS), "n :", "size")


async def test_symbols_folding_and_selection(editor):
    model, client = editor.open(QUEENS), editor.client
    symbols = await client.text_document_document_symbol_async(
        types.DocumentSymbolParams(model.identifier)
    )
    assert [each.name for each in symbols] == ["n", "D", "q", "such that"]
    assert symbols[-1].children[0].name.startswith("forAll i, j")
    folds = await client.text_document_folding_range_async(
        types.FoldingRangeParams(model.identifier)
    )
    assert [(each.start_line, each.end_line) for each in folds] == [(4, 5)]
    [selection] = await client.text_document_selection_range_async(
        types.SelectionRangeParams(model.identifier, [at(model, "q[j]")["position"]])
    )
    assert [model.under(selection.range), model.under(selection.parent.range)] == ["q", "q[j]"]


def tokens(buffer):
    params = types.SemanticTokensParams(buffer.identifier)
    return buffer.client.text_document_semantic_tokens_full_async(params)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-32"])
async def test_semantic_tokens_and_rename_after_wide_characters(start, encoding):
    editor = await start(encoding=encoding)
    model = editor.open(
        HEADER + "given n : int\nletting c = 1\nletting D be domain bool\nfind x : D\n"
        "such that forAll i : D . 😀é toInt(x) < c"
    )
    legend = editor.capabilities.semantic_tokens_provider.legend
    data = (await tokens(model)).data
    found, line, column = [], 0, 0
    for first in range(0, len(data), 5):
        down, right, length, type_, bits = data[first : first + 5]
        line, column = line + down, right + (0 if down else column)
        range_ = types.Range(types.Position(line, column), types.Position(line, column + length))
        modifiers = [name for bit, name in enumerate(legend.token_modifiers) if bits >> bit & 1]
        found.append(" ".join([model.under(range_), legend.token_types[type_], *modifiers]))
    assert found == [
        "n parameter declaration",
        "c variable declaration readonly",
        "D type declaration",
        "x variable declaration",
        "D type",
        "i typeParameter declaration",
        "D type",
        "toInt function defaultLibrary",
        "x variable",
        "c variable readonly",
    ]
    edits = edited(await rename(model, "x)", "y"))["model.eprime"]
    assert [model.under(each.range) for each in edits] == ["x", "x"]


async def test_other_kinds_of_file_get_no_answer(editor):
    for name in "formula.lists", "notes.txt":
        buffer = editor.open(QUEENS, name)
        assert await tokens(buffer) is None
        assert await rename(buffer, "n :", "size") is None


async def test_an_edit_supersedes_a_request(editor):
    model = editor.open(QUEENS + "$ padding\n" * 3000)
    request = editor.client.protocol.send_request(
        types.TEXT_DOCUMENT_FOLDING_RANGE, types.FoldingRangeParams(model.identifier)
    )
    model.type(" ")
    with pytest.raises(JsonRpcException, match="the text has changed"):
        await asyncio.wrap_future(request)
    assert (await tokens(model)).data
