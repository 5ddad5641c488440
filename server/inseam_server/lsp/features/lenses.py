"""Code lenses: what the stages found, and the commands."""

import asyncio
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.lsp.builds import Builds
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.features.commands import COMPARE, SHOW_FLAT_MODEL, SOLVE
from inseam_server.lsp.formulas import Formulas
from inseam_server.lsp.session import Session

_ACTIONS = {"Solve": SOLVE, "Compare": COMPARE, "Show flat model": SHOW_FLAT_MODEL}
_TOP = Span(0, 0)
_LONGEST_TITLE = 200


def offer(session: Session, builds: Builds, formulas: Formulas) -> None:
    tasks = Tasks()

    def lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        uri = params.text_document.uri
        model = session.documents.get(uri)
        if model and (verdict := formulas.verdict(model)):
            top = session.converter(model.snapshot).range(_TOP)
            return [types.CodeLens(top, types.Command(verdict, SOLVE, arguments=[uri]))]
        if model is None or model.kind is not FileKind.MODEL:
            return []
        entries = [(_TOP, title, command) for title, command in _ACTIONS.items()]
        for outcome in builds.outcomes(model):
            if outcome.summary:
                entries.append((_TOP, outcome.summary, outcome.command or SHOW_FLAT_MODEL))
            entries += [(_TOP, title, command) for title, command in outcome.actions]
            entries += [(span, title, SHOW_FLAT_MODEL) for span, title in outcome.lenses]
        converter = session.converter(model.snapshot)
        # A lens may not span lines.
        return [
            types.CodeLens(
                converter.range(Span(span.start, span.start)),
                types.Command(_shortened(title), command, arguments=[uri]),
            )
            for span, title, command in entries
        ]

    async def refresh() -> None:
        with suppress(JsonRpcException):
            # The client answers even if a newer refresh has replaced this one.
            await asyncio.shield(session.workspace_code_lens_refresh_async(None))

    def changed(_: object) -> None:
        if session.supports("workspace.code_lens.refresh_support"):
            tasks.start("refresh", refresh())

    session.feature(types.TEXT_DOCUMENT_CODE_LENS)(lenses)
    builds.changed.listen(changed)
    formulas.changed.listen(changed)


def _shortened(title: str) -> str:
    line = " ".join(title.split())
    return line if len(line) <= _LONGEST_TITLE else line[:_LONGEST_TITLE] + " ..."
