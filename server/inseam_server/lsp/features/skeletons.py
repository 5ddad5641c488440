"""Code actions that write a parameter file, or add the lettings that one lacks."""

import os

from lsprotocol import types
from lsprotocol.types import CodeAction, CodeActionKind

from inseam.editing.skeleton import missing_lettings
from inseam.semantics.typed import Form
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.models import declarations_of
from inseam_server.lsp.partners import model_of
from inseam_server.lsp.session import Session


async def offer(session: Session, document: Document, span: Span) -> list[CodeAction]:
    if document.kind is FileKind.PARAMETERS:
        return await _add_lettings(session, document)
    return await _create_file(session, document, span) if document.kind is FileKind.MODEL else []


async def _add_lettings(session: Session, parameters: Document) -> list[CodeAction]:
    snapshot = parameters.snapshot
    model = await model_of(session, parameters)
    edit = missing_lettings(model, snapshot.text) if model else None
    if edit is None:
        return []
    change = session.converter(snapshot).workspace_edit([edit])
    return [CodeAction("Add the missing parameters", CodeActionKind.QuickFix, edit=change)]


async def _create_file(session: Session, model: Document, span: Span) -> list[CodeAction]:
    operations = session.supports("workspace.workspace_edit.resource_operations") or ()
    if model.path is None or types.ResourceOperationKind.Create not in operations:
        return []
    path = session.parameter_file(model) or model.path.with_suffix(".param")
    if os.path.lexists(path) or session.document_at(path):
        return []
    declared = await declarations_of(session, model)
    if not declared or not any(given.span.touches(span) for given in declared.of(Form.GIVEN)):
        return []
    edit = missing_lettings(declared, "")
    if edit is None:
        return []
    uri = session.uri_of(path)
    # A file that appears before the action is chosen keeps its text.
    creation = types.CreateFile(uri, options=types.CreateFileOptions(False, ignore_if_exists=True))
    content = types.TextDocumentEdit(
        types.OptionalVersionedTextDocumentIdentifier(uri, None),
        session.converter(Snapshot(uri, None, "")).text_edits([edit]),
    )
    change = types.WorkspaceEdit(document_changes=[creation, content])
    return [
        CodeAction(f"Create the parameter file {path.name}", CodeActionKind.QuickFix, edit=change)
    ]
