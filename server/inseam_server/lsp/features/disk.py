"""Noticing that a file which an open document depends on has changed, come or gone."""

import asyncio
import os

from lsprotocol import types

from inseam.project import model_for
from inseam.source.kinds import FileKind
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.session import Session

# Not every editor watches files, and none does outside its workspace.
_POLL_SECONDS = 2.0


def register(session: Session) -> None:
    tasks = Tasks()
    stamps: dict[Document, object] = {}

    def current() -> dict[Document, object]:
        return {each: _partner_stamp(session, each) for each in session.documents.values()}

    def remember(_: object) -> None:
        nonlocal stamps
        stamps = current()

    def opened(document: Document) -> None:
        stamps[document] = _partner_stamp(session, document)

    async def poll() -> None:
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            if current() != stamps:
                session.files_changed.fire(None)

    session.connected.listen(lambda _: tasks.start("poll", poll()))
    session.opened.listen(opened)
    session.closed.listen(lambda document: stamps.pop(document, None))
    session.files_changed.listen(remember)
    session.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(
        lambda _: session.files_changed.fire(None)
    )


def _partner_stamp(session: Session, document: Document) -> object:
    """Changes when the document's partner on disk does."""
    if document.kind is FileKind.PARAMETERS:
        path = document.path and model_for(document.path, document.settings)
    else:
        path = session.parameter_file(document)
    if path is None or session.document_at(path):
        return path
    try:
        status = os.stat(path)
    except OSError:
        return path
    return path, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
