import asyncio
import random

import pytest
from lsprotocol import types

from inseam.checking import check_text
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam_server.lsp.findings import MOST_PUBLISHED
from inseam_server.lsp.keystrokes import LONGEST_QUICK_CHUNK, LONGEST_QUICK_TEXT
from tests.lsp.editor import CLEAN, DUPLICATED, HEADER, MISSPELT, QUEENS, on_shared_loop, rules

pytestmark = on_shared_loop


async def test_a_diagnostic_carries_its_rule_places_and_fixes(editor):
    buffer = editor.open(DUPLICATED)
    [found] = await buffer.settled()
    assert (found.code, found.source) == ("duplicate-constraint", "inseam")
    assert found.severity == types.DiagnosticSeverity.Warning
    assert buffer.under(found.range) == "other > total"
    [original] = found.related_information
    assert original.location.uri == buffer.uri
    assert buffer.under(original.location.range) == "total < other"
    assert found.data["fixes"] == [(await buffer.actions(found.range))[0].title]

    buffer.close()
    await buffer.shows([])


async def test_errors_come_before_the_rules_have_run(editor):
    buffer = editor.open(DUPLICATED + ",\n  totla != 3")
    await buffer.settled()
    assert rules(editor.published[buffer.uri][0].diagnostics) == ["unknown-name"]
    assert rules(buffer.shown) == ["duplicate-constraint", "unknown-name"]


async def test_an_untouched_finding_moves_with_the_text_and_does_not_flicker(editor):
    buffer = editor.open(DUPLICATED)
    await buffer.settled()
    editor.published.clear()
    buffer.replace("such that", "$ one\n$ two\nsuch that")
    await buffer.settled()
    [[carried], [fresh]] = [params.diagnostics for params in editor.published[buffer.uri]]
    assert (carried.range, carried.related_information) == (fresh.range, fresh.related_information)
    assert (carried.data["fixes"], len(fresh.data["fixes"])) == ([], 1)

    editor.published.clear()
    buffer.replace("total < other", "total != 4")
    await buffer.settled()
    assert not any(params.diagnostics for params in editor.published[buffer.uri])


async def test_a_burst_is_checked_less_often_than_it_is_typed_and_never_backwards(editor):
    buffer = editor.open(CLEAN)
    typed = ",\n  total + other != 7, totla != 3"
    buffer.type(typed)
    assert rules(await buffer.settled()) == ["unknown-name"]
    versions = [params.version for params in editor.published[buffer.uri]]
    assert versions == sorted(versions)
    assert len(versions) < len(typed)


@pytest.mark.parametrize("length", [LONGEST_QUICK_CHUNK, LONGEST_QUICK_TEXT])
async def test_errors_come_first_in_a_text_too_long_for_the_keystroke_check(editor, length):
    buffer = editor.open(DUPLICATED + f",\n  totla $ {'x' * length}\n != 3")
    assert rules(await buffer.settled()) == ["duplicate-constraint", "unknown-name"]
    assert rules(editor.published[buffer.uri][0].diagnostics) == ["unknown-name"]
    buffer.replace("totla", "total")
    assert "unknown-name" not in rules(await buffer.settled())


async def test_findings_that_are_not_carried_along_are_still_counted(editor):
    buffer = editor.open(CLEAN + ",\ntotal != 5" * (MOST_PUBLISHED + 8))
    *_, note = await buffer.settled()
    editor.published.clear()
    buffer.replace("such that", "\nsuch that")
    await buffer.settled()
    notes = [params.diagnostics[-1].message for params in editor.published[buffer.uri]]
    assert notes == [note.message] * 2
    assert "more findings" in note.message


async def test_a_flood_of_findings_is_cut_short_and_says_so(editor):
    buffer = editor.open(CLEAN + "".join(f",\nabsent{n} = 1" for n in range(MOST_PUBLISHED + 7)))
    *shown, note = await buffer.settled()
    assert rules(shown) == ["unknown-name"] * MOST_PUBLISHED
    assert note.message.startswith("7 more findings")


async def test_the_kind_comes_from_the_language_else_from_the_suffix(editor):
    ignored = editor.open(MISSPELT, "notes.txt", "plaintext")
    for uri, language in [
        ("untitled:Untitled-1", "essence-prime"),
        ("file:///c%3A/My%20Models/Model.EPRIME", "plaintext"),
        ("file://C:/model.eprime", ""),
        ("git:/model.eprime?%7B%22ref%22%3A%22HEAD%22%7D", ""),
        ((editor.folder / "model.param").as_uri(), "essence-prime"),
    ]:
        buffer = editor.open(MISSPELT, uri=uri, language=language)
        assert rules(await buffer.settled()) == ["unknown-name"], uri
    model = HEADER + "find x : bool such that x"
    assert await editor.open(model, uri="untitled:2", language="essence-prime").settled() == []
    assert await editor.open(model, uri="untitled:3", language="essence-prime-param").settled()
    assert await editor.open(model, "values.eprime-param").settled()
    assert await ignored.actions() == []
    assert ignored.uri not in editor.published


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_follow_the_agreed_encoding(start, encoding):
    editor = await start(encoding=encoding)
    assert editor.capabilities.position_encoding == encoding
    buffer = editor.open(CLEAN.replace("\n", " $ é\f\u2028😀\r\n") + ",\r\n  é😀, total != 3")
    await buffer.settled()
    buffer.replace("total != 3", "totla != 3 $ 😀 end")
    misspelt = next(found for found in await buffer.settled() if "totla" in found.message)
    assert buffer.under(misspelt.range) == "totla"
    buffer.apply((await buffer.actions(misspelt.range))[0])
    assert buffer.text.endswith("é😀, total != 3 $ 😀 end")
    buffer.replace("é😀, ", "")
    assert await buffer.settled() == []
    buffer.set(DUPLICATED)
    assert rules(await buffer.settled()) == ["duplicate-constraint"]


async def test_after_any_edits_the_findings_are_those_of_a_fresh_check(editor):
    chance = random.Random(1)
    pieces = ["", " ", "\n", ",", "é😀", "$", "(", "q", "q[1] = 2,", "\f"]
    for _ in range(5):
        buffer = editor.open(QUEENS + ", q[1] = 2, 2 = q[1]")
        for _ in range(6):
            start = chance.randrange(len(QUEENS) // 2, len(buffer.text))
            buffer.splice((start, start + chance.randrange(2), chance.choice(pieces)))
            await asyncio.sleep(chance.choice([0, 0.01, 0.125]))
        shown = [(buffer.span(found.range), found.message) for found in await buffer.settled()]
        fresh = check_text(buffer.text, FileKind.MODEL, Settings()).diagnostics
        assert sorted(shown) == sorted((list(found.span), found.message) for found in fresh)
        buffer.close()
        await buffer.ask()
