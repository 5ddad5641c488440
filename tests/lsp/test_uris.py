"""Buffers without a file on this system, and the spellings of one URI."""

import asyncio
import os
import sys
from pathlib import Path

import pytest
from lsprotocol import types

from inseam_server.lsp.uris import address_of, path_of, place_of
from tests.lsp.editor import (
    CLEAN,
    DUPLICATED,
    MISSPELT,
    PAIRS,
    PATIENCE,
    QUEENS,
    on_shared_loop,
    with_n,
)

MODEL, PARAMETERS = "essence-prime", "essence-prime-param"
ELSEWHERE = [
    "untitled:",
    "file:///c%3A/Mes%20mod%C3%A8les/",
    "file:///C:/work/",
    "file://server/share/",
    "vscode-vfs://github/owner/project/",
]


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        (
            "c:/é b/m.eprime",
            [
                "file:///c%3A/%C3%A9%20b/m.eprime",
                "file:///C:/é b/m.eprime",
                "file:/c%3a/%c3%a9%20b/m.eprime",
                "file://C:/é b/m.eprime",
                "FILE://localhost/C|/é b/m.eprime",
                "file:///C:%5Cé b%5Cm.eprime",
            ],
        ),
        ("//wsl$/home/m.eprime", ["file://wsl%24/home/m.eprime", "file:////WSL$/home/m.eprime"]),
    ],
)
def test_windows_uris_name_files_on_windows_alone(name, spellings):
    addresses = list(map(address_of, spellings))
    assert {each.file_name(windows=True) for each in addresses} == {name}
    assert {each.file_name(windows=False) for each in addresses} == {None}
    assert {each.key for each in addresses} == {address_of(spellings[0].upper()).key}


def test_local_uris_keep_their_case_and_their_bytes():
    assert path_of("file://localhost/a/B%23;c.eprime") == Path("/a/B#;c.eprime")
    assert address_of("file:///a/B").key != address_of("file:///a/b").key
    assert os.fsencode(path_of("file:///mod%E8le.eprime")) == b"/mod\xe8le.eprime"


@pytest.mark.parametrize("uri", ["", "file://[", "file:///a%00", "git:/../../etc/..", "x:%2Fetc"])
def test_an_odd_uri_leads_to_no_file(uri):
    assert path_of(uri) is None
    assert not os.path.exists(os.path.realpath(place_of(uri)))


async def answers(model, parameters):
    """What each feature says about a pair, with the folder left out of its URIs."""
    at = model.range(*[model.text.index("n :")] * 2).start
    whole = model.range(0, len(model.text))
    file = model.identifier
    requests = {
        # Hints wait for the values, which the hover then has too.
        "inlayHint": types.InlayHintParams(file, whole),
        "hover": types.HoverParams(file, at),
        "definition": types.DefinitionParams(file, at),
        "references": types.ReferenceParams(types.ReferenceContext(True), file, at),
        "documentHighlight": types.DocumentHighlightParams(file, at),
        "rename": types.RenameParams(file, at, "size"),
        "completion": types.CompletionParams(file, whole.end),
        "documentSymbol": types.DocumentSymbolParams(file),
        "foldingRange": types.FoldingRangeParams(file),
        "semanticTokens/full": types.SemanticTokensParams(file),
        "formatting": types.DocumentFormattingParams(file, types.FormattingOptions(2, True)),
    }
    found = {"diagnostics": await model.settled(), "actions": await model.actions()}
    for method, params in requests.items():
        answer = model.client.protocol.send_request(f"textDocument/{method}", params)
        found[method] = await asyncio.wait_for(asyncio.wrap_future(answer), PATIENCE)
    return {
        feature: repr(answer).replace(parameters.uri, "VALUES").replace(model.uri, "MODEL")
        for feature, answer in found.items()
    }


@on_shared_loop
async def test_every_feature_works_on_a_pair_of_buffers_without_files(editor):
    def pair(folder):
        parameters = editor.open(with_n(4), uri=folder + "q.param")
        return editor.open(QUEENS, uri=folder + "q.eprime"), parameters

    expected = await answers(*pair(editor.folder.as_uri() + "/"))
    assert "VALUES" in expected["rename"]
    for folder in ELSEWHERE:
        model, parameters = pair(folder)
        assert await answers(model, parameters) == expected
        parameters.set(with_n("true"))
        await parameters.shows(["invalid-parameter"])
    assert set(editor.published) == {buffer.uri for buffer in editor.buffers}


@on_shared_loop
async def test_an_untitled_model_can_pick_untitled_parameters(editor):
    model = editor.open(PAIRS, language=MODEL, uri="untitled:Untitled-1")
    parameters = editor.open(with_n(3), language=PARAMETERS, uri="untitled:Untitled-2")
    assert (await model.run("parameterFiles"))["candidates"] == [parameters.uri]
    await model.run("pickParameters", parameters.uri)
    counted = await model.run("count")
    assert (counted["count"], counted["parameterFile"]) == ("6", parameters.uri)
    parameters.close()
    assert (await model.run("parameterFiles"))["current"] is None


@on_shared_loop
async def test_an_old_revision_is_checked_apart_from_the_file(editor):
    current = editor.open(CLEAN)
    old = editor.open(DUPLICATED, uri=f"git:{editor.folder}/model.eprime?%7B%22ref%22%3A%22~%22%7D")
    await old.shows(["duplicate-constraint"])
    assert await current.settled() == []
    await old.reaches("done")
    assert not list(editor.folder.iterdir())


@on_shared_loop
async def test_another_spelling_reaches_the_same_buffer(editor):
    opened = "file:///c%3A/Work/model.eprime"
    buffer = editor.open(CLEAN, uri=opened)
    buffer.uri = "file:///C:/work/model.eprime"
    buffer.identifier = types.TextDocumentIdentifier(buffer.uri)
    buffer.set(MISSPELT)
    await editor.until(lambda: editor.shown(opened))
    buffer.close()
    await editor.until(lambda: not editor.shown(opened))
    assert list(editor.published) == [opened]


@on_shared_loop
@pytest.mark.skipif(sys.platform != "linux", reason="names must be Unicode")
async def test_a_file_that_is_not_open_is_named_as_the_client_names_its_folder(editor):
    folder = editor.folder / os.fsdecode(b"mod\xe8les (1)")
    folder.mkdir()
    (folder / "Q.PARAM").write_text(with_n("true"), encoding="utf-16")
    spelling = f"file://localhost{editor.folder}/mod%e8les%20(1)/"
    model = editor.open(PAIRS, uri=spelling + "Q.EPRIME")
    await editor.until(lambda: editor.shown(spelling + "Q.PARAM"))
    assert (await model.reaches("idle")).parameterFile == spelling + "Q.PARAM"
