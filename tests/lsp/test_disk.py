"""Files that change behind the editor's back, and marks that a file brings into its buffer."""

import pytest
from lsprotocol import types

from tests.lsp.editor import CLEAN, DUPLICATED, MISSPELT, PAIRS, on_shared_loop, rules, with_n

pytestmark = on_shared_loop


@pytest.mark.parametrize("watched", [True, False])
async def test_files_that_change_move_and_vanish_are_followed(editor, watched):
    values, settings = editor.folder / "model.param", editor.folder / "inseam.toml"

    async def until(condition):
        if watched:
            editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([]))
        await editor.until(condition)

    def status():
        return editor.statuses[model.uri][-1]

    values.write_text(with_n(4))
    model, other = editor.open(PAIRS), editor.open(DUPLICATED, "other.eprime")
    model.save()
    await model.reaches("done")

    values.write_text(with_n("true"))
    settings.write_text('ignore = ["duplicate-constraint"]')
    await until(lambda: editor.shown(values.as_uri()) and status().state == "failed")
    await other.shows([])

    moved = values.rename(values.with_suffix(".eprime-param"))
    settings.unlink()
    await until(lambda: editor.shown(moved.as_uri()) and not editor.shown(values.as_uri()))
    await other.shows(["duplicate-constraint"])

    moved.unlink()
    await until(lambda: "No parameter file" in status().summary)
    assert editor.shown(moved.as_uri()) == []
    assert editor.client.messages == []


async def test_the_model_of_an_open_parameter_file_is_followed_without_a_watcher(editor):
    parameters = editor.open(with_n("true"), "model.param")
    assert await parameters.settled() == []
    (editor.folder / "model.eprime").write_text(PAIRS)
    await parameters.shows(["invalid-parameter"])


async def test_a_ctrl_z_is_an_error_only_before_the_end_of_a_buffer(editor):
    buffer = editor.open(MISSPELT + "\r\n\x1a")
    assert rules(await buffer.settled()) == ["unknown-name"]
    buffer.type("\r\n, total > 2")
    assert "syntax-error" in rules(await buffer.settled())
    buffer.replace("\r\n, total > 2", "")
    assert rules(await buffer.settled()) == ["unknown-name"]
    buffer.set(CLEAN + "\x1a")
    assert await buffer.settled() == []
