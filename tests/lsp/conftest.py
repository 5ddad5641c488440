"""Tests that use these fixtures run on the session's loop, since most share one server."""

import pytest_asyncio

from tests.lsp.editor import Editor


@pytest_asyncio.fixture(loop_scope="session")
async def start(tmp_path):
    """Starts a server for this test alone, with an editor on it."""
    editor = Editor(tmp_path)
    yield editor.start
    await editor.stop()


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def shared_editor(tmp_path_factory):
    editor = await Editor(tmp_path_factory.mktemp("workspace")).start()
    yield editor
    await editor.stop()


@pytest_asyncio.fixture(loop_scope="session")
async def editor(shared_editor, tmp_path):
    """An editor with an empty folder and no open document. The server must log no failure."""
    shared_editor.folder = tmp_path
    yield shared_editor
    assert await shared_editor.reset() == []
