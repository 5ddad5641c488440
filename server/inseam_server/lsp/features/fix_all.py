"""`source.fixAll`: every safe fix, computed only when the user asks for it."""

from lsprotocol import types
from lsprotocol.types import CodeAction, CodeActionKind

from inseam.diagnostics import Severity
from inseam.worker import WorkerError
from inseam_server.lsp import jobs
from inseam_server.lsp.documents import Document
from inseam_server.lsp.session import Session

# Editors ask for the narrower kind when only one server is to fix on save.
KINDS = (CodeActionKind.SourceFixAll, "source.fixAll.inseam")
_TITLE = "Apply all safe fixes"


def offer(session: Session, document: Document) -> list[CodeAction]:
    """The action without its edit, for a client that can ask for the edit later."""
    resolvable = session.supports("text_document.code_action.resolve_support.properties") or ()
    fixable = any(
        any(fix.safe for fix in found.fixes)
        and (found.severity is not Severity.HINT or document.settings.names(found.rule))
        for found in document.findings.diagnostics()
    )
    if not fixable or "edit" not in resolvable:
        return []
    return [CodeAction(_TITLE, CodeActionKind.SourceFixAll, data={"uri": document.snapshot.uri})]


async def compute(session: Session, document: Document, kind: str) -> list[CodeAction]:
    """The action with its edit, unless there is nothing to fix."""
    edit = await _edit(session, document)
    return [CodeAction(_TITLE, kind, edit=edit)] if edit else []


async def resolve(session: Session, action: CodeAction) -> CodeAction:
    uri = action.data.get("uri") if isinstance(action.data, dict) else None
    if action.edit is None and (document := session.documents.get(str(uri))):
        action.edit = await _edit(session, document)
    return action


async def _edit(session: Session, document: Document) -> types.WorkspaceEdit | None:
    snapshot = document.snapshot
    try:
        edits = await session.analyser_for(document).run_async(
            jobs.fix_all, snapshot.text, document.kind, document.settings, limits=jobs.LIMITS
        )
    except WorkerError as failure:
        session.tell(f"fixing {document.name} {failure}", types.MessageType.Error)
        return None
    if not edits or not session.holds(snapshot):
        return None
    return session.converter(snapshot).workspace_edit(edits)
