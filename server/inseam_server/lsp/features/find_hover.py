"""Hovering a `find`: the values that the last count found, for as long as that holds."""

from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.documents import Document
from inseam_server.lsp.session import Session


async def values_in_solutions(_: Session, document: Document, offset: int) -> list[Description]:
    for found in document.find_values:
        if found.span and found.span.start <= offset <= found.span.end:
            return [found]
    return []
