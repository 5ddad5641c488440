"""Keeping the documents in step with the editor, and turning its notifications into events."""

from collections.abc import Callable

from lsprotocol import types

from inseam.source.files import split_end_mark
from inseam.source.spans import Edit, Span
from inseam_server.lsp.convert import kind_of_document
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.session import Session
from inseam_server.lsp.uris import path_of


def register(session: Session) -> None:
    handlers: dict[str, Callable[..., None]] = {
        types.TEXT_DOCUMENT_DID_OPEN: _open,
        types.TEXT_DOCUMENT_DID_CHANGE: _change,
        types.TEXT_DOCUMENT_DID_SAVE: _save,
        types.TEXT_DOCUMENT_DID_CLOSE: _close,
    }
    for method, handler in handlers.items():
        # pygls would keep a second copy of each text, and break its lines at form feeds too.
        session.protocol.fm.builtin_features.pop(method, None)
        session.feature(method)(handler)
    session.feature(types.INITIALIZE)(lambda params: session.started.fire(params))
    session.feature(types.INITIALIZED)(lambda _: session.connected.fire(None))
    session.feature(types.SHUTDOWN)(lambda _: session.close())


def _open(session: Session, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    if item.uri in session.documents:
        _forget(session, item.uri)
    if kind := kind_of_document(item.uri, item.language_id):
        text, end_mark = split_end_mark(item.text)
        snapshot = Snapshot(item.uri, item.version, text)
        document = Document(snapshot, kind, path_of(item.uri), end_mark)
        session.documents.add(document)
        session.opened.fire(document)


def _change(session: Session, params: types.DidChangeTextDocumentParams) -> None:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return
    version = params.text_document.version
    for change in params.content_changes:
        span = Span(0, len(document.buffer.text))
        if isinstance(change, types.TextDocumentContentChangePartial):
            span = session.converter(document.buffer).span(change.range)
        document.edit(Edit(span, change.text), version)
    if not params.content_changes:
        document.edit(Edit(Span(0, 0), ""), version)
    session.changed.fire(document)


def _save(session: Session, params: types.DidSaveTextDocumentParams) -> None:
    if document := session.documents.get(params.text_document.uri):
        session.saved.fire(document)
    else:
        session.files_changed.fire(None)


def _close(session: Session, params: types.DidCloseTextDocumentParams) -> None:
    _forget(session, params.text_document.uri)


def _forget(session: Session, uri: str) -> None:
    if document := session.documents.get(uri):
        session.documents.remove(document)
        cleared = types.PublishDiagnosticsParams(document.snapshot.uri, [])
        session.text_document_publish_diagnostics(cleared)
        session.closed.fire(document)
