import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from tests.lsp.editor import CLEAN, DUPLICATED, HEADER, MISSPELT, QUEENS, on_shared_loop, rules

pytestmark = on_shared_loop

FIX_ALL = types.CodeActionKind.SourceFixAll


@pytest.mark.parametrize(
    ("opened", "typed", "rule", "expected"),
    [
        (CLEAN, ",\n  other > total", "duplicate-constraint", CLEAN),
        (CLEAN, ",\n  totla != 3", "unknown-name", MISSPELT.replace("totla", "total")),
        (QUEENS[:-47], QUEENS[-47:], "weak-guard", QUEENS.replace("i != j", "i < j")),
    ],
    ids=["duplicate", "misspelt", "weak-guard"],
)
async def test_open_type_fix_clean(editor, opened, typed, rule, expected):
    editor.write("inseam.toml", 'ignore = ["use-alldiff", "common-subexpression"]')
    buffer = editor.open(opened)
    await buffer.settled()
    buffer.type(typed)
    [found] = await buffer.settled()
    assert found.code == rule
    fix = (await buffer.actions(found.range))[0]
    assert fix.kind == types.CodeActionKind.QuickFix
    assert rules(fix.diagnostics) == [rule]
    assert fix.is_preferred or rule == "unknown-name"
    buffer.apply(fix)
    assert buffer.text.rstrip() == expected.rstrip()
    assert await buffer.settled() == []


@pytest.mark.parametrize(
    ("profile", "versioned"), [("visual-studio-code", True), ("neovim@v0.7.0", False)]
)
async def test_edits_are_versioned_where_the_client_allows(start, profile, versioned):
    buffer = (await start(profile)).open(DUPLICATED)
    fix = (await buffer.actions())[0]
    assert (fix.edit.changes is None) == versioned
    buffer.apply(fix)
    assert await buffer.settled() == []


async def test_a_request_gets_the_findings_of_its_own_version(editor):
    buffer = editor.open(DUPLICATED)
    await buffer.settled()
    buffer.replace("such that", "$ moved down\nsuch that")
    buffer.apply((await buffer.actions())[0])
    assert buffer.text.rstrip() == CLEAN.replace("such that", "$ moved down\nsuch that")

    buffer.set(DUPLICATED)
    overtaken = buffer.ask()
    buffer.type(" ")
    assert not await overtaken


async def test_a_cancelled_request_leaves_the_analysis_running(editor):
    buffer = editor.open(DUPLICATED)
    answer = buffer.ask(msg_id="doomed")
    editor.client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("doomed"))
    with pytest.raises(JsonRpcRequestCancelled):
        await answer
    await buffer.shows(["duplicate-constraint"])


async def test_warnings_can_be_suppressed_and_errors_cannot(editor):
    buffer = editor.open(DUPLICATED)
    suppress = (await buffer.actions(only=["quickfix"]))[-1]
    assert not suppress.is_preferred
    buffer.apply(suppress)
    assert "$ inseam: ignore[duplicate-constraint]" in buffer.text
    assert await buffer.settled() == []

    buffer.set(MISSPELT)
    assert len(await buffer.actions()) == 1


async def test_a_refactoring_is_offered_only_at_its_place(editor):
    text = HEADER + "find a : bool\nfind x : matrix indexed by [int(1..3)] of int(1..3)\n"
    buffer = editor.open(text + "such that a -> forAll i : int(1..3) . x[i] != i")
    assert await buffer.actions(buffer.range(0, 3), ["refactor"]) == []
    [move] = await buffer.actions(only=["refactor"])
    assert move.kind == types.CodeActionKind.RefactorRewrite
    buffer.apply(move)
    assert "such that forAll" in buffer.text


async def test_fix_all_makes_small_edits_and_leaves_unsafe_fixes(editor):
    buffer = editor.open(QUEENS.replace("such that", "such that q[1] = 1, 1 = q[1], $ stays"))
    [action] = await buffer.actions(only=[FIX_ALL])
    assert sum(len(edit.new_text) for edit in buffer.edits(action)) < 5
    buffer.apply(action)
    assert "(i < j)" in buffer.text
    assert (buffer.text.count("q[1]"), buffer.text.count("$ stays")) == (1, 1)
    assert await buffer.actions(only=[FIX_ALL]) == []

    buffer.set(MISSPELT)
    assert await buffer.actions(only=["source"]) == []
    buffer.set(DUPLICATED)
    [action] = await buffer.actions(only=["source.fixAll.inseam"])
    assert action.kind == "source.fixAll.inseam"


async def test_fix_all_is_computed_when_it_is_resolved(editor):
    buffer = editor.open(DUPLICATED)
    [action] = [action for action in await buffer.actions() if action.kind == FIX_ALL]
    assert action.edit is None
    buffer.type(",\n  total < other")
    buffer.apply(await editor.client.code_action_resolve_async(action))
    assert buffer.text.rstrip() == CLEAN
    assert await buffer.actions() == []
