"""Rename, across a model and its parameter files."""

from functools import partial

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from inseam.editing.references import is_shared
from inseam.editing.rename import RenameError, rename
from inseam.source.spans import Edit
from inseam.worker import WorkerError
from inseam_server.lsp.documents import Snapshot
from inseam_server.lsp.features.navigation import name_at
from inseam_server.lsp.models import expect_current, off_loop
from inseam_server.lsp.relatives import Relatives, relatives_of
from inseam_server.lsp.session import Session


def register(session: Session) -> None:
    session.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)(_prepare)
    session.feature(types.TEXT_DOCUMENT_RENAME)(_rename)


async def _prepare(session: Session, params: types.PrepareRenameParams) -> types.Range | None:
    if not (found := await name_at(session, params.text_document.uri, params.position)):
        return None
    document, _, occurrence = found
    return session.converter(document.snapshot).range(occurrence.span)


async def _rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if not (found := await name_at(session, params.text_document.uri, params.position)):
        return None
    document, _, (span, symbol) = found
    shared = is_shared(symbol, document.kind)
    relatives = await relatives_of(session, document) if shared else Relatives.alone(document)
    refusal = f"Cannot rename `{symbol.name}`"
    if relatives.unreadable:
        raise JsonRpcInvalidParams(f"{refusal}: {relatives.unreadable[0]}")
    job = partial(rename, relatives.files, span.start, params.new_name, relatives.other_models)
    try:
        edits = await relatives.run(job)
    except RenameError as cause:
        raise JsonRpcInvalidParams(f"{refusal}: {cause}") from None
    except WorkerError as failure:
        raise JsonRpcInvalidParams(f"{refusal}: the search {failure}") from None
    edit = await off_loop(partial(_workspace_edit, session, relatives.snapshots, edits))
    expect_current(session, *relatives.snapshots)
    return edit


def _workspace_edit(
    session: Session, snapshots: list[Snapshot], edits: list[list[Edit]]
) -> types.WorkspaceEdit:
    parts = [
        session.converter(snapshot).workspace_edit(changes)
        for snapshot, changes in zip(snapshots, edits, strict=True)
        if changes
    ]
    if versioned := [change for part in parts for change in part.document_changes or ()]:
        return types.WorkspaceEdit(document_changes=versioned)
    return types.WorkspaceEdit(
        {uri: changes for part in parts for uri, changes in (part.changes or {}).items()}
    )
