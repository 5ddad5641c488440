"""Inlay hints: the values of constants, and the iterations of quantifiers."""

import asyncio
from contextlib import suppress
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam.source.kinds import FileKind
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.session import Session
from inseam_server.lsp.valuations import abandon, inputs_of, valuation_of

# Longer than the pause before the rules, whose findings matter more.
_PAUSE_SECONDS = 0.3


def register(session: Session) -> None:
    tasks = Tasks()
    # The parameters under which the client last got each model's hints.
    shown: WeakKeyDictionary[Document, object] = WeakKeyDictionary()

    async def hints(params: types.InlayHintParams) -> list[types.InlayHint]:
        model = session.documents.get(params.text_document.uri)
        if model is None or model.kind is not FileKind.MODEL:
            return []
        converter = session.converter(model.snapshot)
        span = converter.span(params.range)
        shown[model] = inputs_of(session, model).parameters
        valuation = await valuation_of(session, model)
        return [
            types.InlayHint(converter.position(hint.offset), hint.label, padding_left=True)
            for hint in (valuation.hints if valuation else ())
            if span.start <= hint.offset <= span.end
        ]

    async def catch_up() -> None:
        """Also has the values ready for the next hover."""
        await asyncio.sleep(_PAUSE_SECONDS)
        models = [each for each in session.documents.values() if each.kind is FileKind.MODEL]
        for model in models:
            await valuation_of(session, model)
        stale = any(
            model in shown and shown[model] != inputs_of(session, model).parameters
            for model in models
        )
        if stale and session.supports("workspace.inlay_hint.refresh_support"):
            with suppress(JsonRpcException):
                await asyncio.shield(session.workspace_inlay_hint_refresh_async(None))

    def changed(_: object) -> None:
        tasks.start("catch up", catch_up())

    session.feature(types.TEXT_DOCUMENT_INLAY_HINT)(hints)
    session.changed.listen(abandon)
    session.closed.listen(abandon)
    for event in (session.opened, session.changed, session.saved, session.closed):
        event.listen(changed)
    session.picked.listen(changed)
    session.reconfigured.listen(changed)
    session.files_changed.listen(changed)
