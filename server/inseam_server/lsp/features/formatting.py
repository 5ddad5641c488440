"""`textDocument/formatting`. There is one style, so the editor's options are not read."""

from lsprotocol import types

from inseam.source.kinds import FileKind
from inseam.worker import WorkerError
from inseam_server.lsp import jobs
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.formatting import formatting_edits


def register(session: Session) -> None:
    @session.feature(types.TEXT_DOCUMENT_FORMATTING)
    async def format_document(
        params: types.DocumentFormattingParams,
    ) -> list[types.TextEdit] | None:
        document = session.documents.get(params.text_document.uri)
        if document is None or document.kind is FileKind.LISTS:
            return None
        snapshot = document.snapshot
        try:
            edits = await session.analyser.run_async(
                formatting_edits, snapshot.text, document.kind, limits=jobs.LIMITS
            )
        except WorkerError as failure:
            session.tell(f"formatting {document.name} {failure}", types.MessageType.Error)
            return None
        if isinstance(edits, str):
            # A pop-up on each save of a half-typed model would only repeat its diagnostic.
            message = f"cannot format {document.name}: {edits}"
            session.window_log_message(types.LogMessageParams(types.MessageType.Info, message))
            return None
        return session.converter(snapshot).text_edits(edits) if session.holds(snapshot) else None
