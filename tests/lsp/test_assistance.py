import pytest_asyncio
from lsprotocol import types

from tests.lsp.editor import QUEENS, Editor, on_shared_loop, with_n
from tests.lsp.test_formulas import hover

pytestmark = on_shared_loop


@pytest_asyncio.fixture(scope="module", loop_scope="session")
async def shared_editor(tmp_path_factory):
    """An editor that also records requests to refresh its hints."""
    editor = await Editor(tmp_path_factory.mktemp("workspace")).start()
    editor.hint_refreshes = []
    editor.client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)(
        lambda _: editor.hint_refreshes.append(None)
    )
    yield editor
    await editor.stop()


def end_of(buffer):
    return buffer.range(len(buffer.text), len(buffer.text)).start


async def hints(model):
    params = types.InlayHintParams(model.identifier, model.range(0, len(model.text)))
    return [hint.label for hint in await model.client.text_document_inlay_hint_async(params)]


async def completions(buffer):
    params = types.CompletionParams(buffer.identifier, end_of(buffer))
    items = await buffer.client.text_document_completion_async(params)
    return {item.label: item.text_edit for item in items}


async def test_hints_follow_the_parameters(editor):
    editor.write("model.param", with_n(4))
    model = editor.open(QUEENS)
    assert await hints(model) == ["= 4", "= int(1..4)", "16 iterations"]
    editor.open(with_n(4), "model.param").replace("4", "9")
    await editor.until(lambda: editor.hint_refreshes)
    assert await hints(model) == ["= 9", "= int(1..9)", "81 iterations"]


async def test_a_hover_keeps_a_comment_as_text(editor):
    editor.write("model.param", with_n(4))
    model = editor.open(QUEENS.replace("(1..)", "(1..) $ ``` <b>size</b>"))
    await hints(model)
    declaration = "Parameter: an integer\n\n````text\n$ ``` <b>size</b>\ngiven n : int(1..)\n````"
    found = await hover(model, model.text.index("n)"))
    assert found.contents.value == declaration + "\n\nValue\n\n```text\n4\n```"
    assert model.under(found.range) == "n"
    assert "a + b" in (await hover(model, model.text.index("+"))).contents.value
    parameters = editor.open(with_n(4), "model.param")
    assert (await hover(parameters, parameters.text.index("n ="))).contents.value == declaration


async def test_completion_and_signature_help_in_a_half_typed_call(editor):
    model = editor.open(QUEENS + ", gcc(q, al")
    edit = (await completions(model))["allDiff"]
    assert (model.under(edit.range), edit.new_text) == ("al", "allDiff(${1:X})")
    params = types.SignatureHelpParams(model.identifier, end_of(model))
    found = await model.client.text_document_signature_help_async(params)
    [signature] = found.signatures
    assert signature.label[slice(*signature.parameters[found.active_parameter].label)] == "values"


async def test_a_parameter_file_is_completed_from_a_model_that_is_not_open(editor):
    editor.write("model.eprime", QUEENS)
    parameters = editor.open("letting spare = 1\n", "model.param")
    assert list(await completions(parameters)) == ["letting n", "letting"]
    actions = {action.title: action for action in await parameters.actions()}
    parameters.apply(actions["Add the missing parameters"])
    assert parameters.text == "letting spare = 1\n\n$ given n : int(1..)\nletting n = 1\n"


async def test_a_parameter_file_is_created_only_where_there_is_none(editor):
    model = editor.open(QUEENS)
    given = model.range(QUEENS.index("given"), QUEENS.index("given"))
    [action] = await model.actions(given, ["quickfix"])
    creation, content = action.edit.document_changes
    assert (creation.uri, creation.options.overwrite) == (model.uri[:-6] + "param", False)
    assert content.edits[0].new_text.endswith("letting n = 1\n")
    editor.write("model.param", with_n(4))
    assert await model.actions(given, ["quickfix"]) == []
