"""Hovers. Each kind of file that has them has functions in `_DESCRIBERS`."""

import re
from collections.abc import Awaitable, Callable

from lsprotocol import types

from inseam.source.kinds import FileKind
from inseam.worker import WorkerError
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.documents import Document
from inseam_server.lsp.features.find_hover import values_in_solutions
from inseam_server.lsp.features.name_hover import meaning
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.formulas import describe_term
from inseam_server.lsp.work.job import usual_limits


def register(session: Session) -> None:
    session.feature(types.TEXT_DOCUMENT_HOVER)(_hover)


async def _equivalence_class(
    session: Session, document: Document, offset: int
) -> list[Description]:
    snapshot = document.snapshot
    while session.holds(snapshot) and document.checks:
        await document.checks.wait_for_one()
    # A hover must not start again the work that the user has cancelled.
    if not session.holds(snapshot) or document.verdict is None:
        return []
    try:
        found = await session.analyser_for(document).run_async(
            describe_term, snapshot.text, offset, limits=usual_limits(document.settings)
        )
    except WorkerError:
        return []
    return [found] if found else []


Describer = Callable[[Session, Document, int], Awaitable[list[Description]]]

# A hover shows what each of them has to say, in this order.
_DESCRIBERS: dict[FileKind, tuple[Describer, ...]] = {
    FileKind.LISTS: (_equivalence_class,),
    FileKind.MODEL: (meaning, values_in_solutions),
    FileKind.PARAMETERS: (meaning,),
}


async def _hover(session: Session, params: types.HoverParams) -> types.Hover | None:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return None
    converter = session.converter(document.snapshot)
    offset = converter.offset(params.position)
    answers = [await describe(session, document, offset) for describe in _DESCRIBERS[document.kind]]
    found = [description for answer in answers for description in answer]
    if not found or not session.holds(converter.snapshot):
        return None
    formats = session.supports("text_document.hover.content_format") or ()
    markdown = types.MarkupKind.Markdown in formats
    parts = [f"{each.heading}\n\n{_fenced(each.code) if markdown else each.code}" for each in found]
    kind = types.MarkupKind.Markdown if markdown else types.MarkupKind.PlainText
    content = types.MarkupContent(kind, "\n\n".join(parts))
    return types.Hover(content, found[0].span and converter.range(found[0].span))


def _fenced(code: str) -> str:
    """The fence is longer than any run of backticks in `code`, which so stays text."""
    fence = "`" * (1 + max([2, *map(len, re.findall("`+", code))]))
    return f"{fence}text\n{code}\n{fence}"
