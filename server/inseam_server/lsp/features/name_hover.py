"""Hovering a name, a built-in or an operator in a model or a parameter file."""

from inseam.editing.cursor import word_at
from inseam.editing.hover import Note, about_language, about_name, given_set_at
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.documents import Document
from inseam_server.lsp.models import names_near
from inseam_server.lsp.partners import model_of
from inseam_server.lsp.session import Session
from inseam_server.lsp.valuations import valuation_of

# A hover without the value is better than a late one.
_PATIENCE_SECONDS = 0.015
# The values of a longer text cannot be worked out in that time.
_LONGEST_AWAITED = 10_000


async def meaning(session: Session, document: Document, offset: int) -> list[Description]:
    text = document.snapshot.text
    if document.kind is FileKind.PARAMETERS:
        model = await model_of(session, document)
        if model and (given := given_set_at(model, text, offset)):
            return _described(given[0], about_name(given[1], model))
    word = word_at(text, offset)
    names = await names_near(session, document, Span(offset, offset), lambda name: name == word)
    found = about_language(text, offset)
    # In `a/b`, the place straight after `a` is on the operator.
    if names and (name := names.at(offset)) and not (found and found[0].start == name.span.end):
        patience = _PATIENCE_SECONDS if len(text) <= _LONGEST_AWAITED else 0
        valuation = await valuation_of(session, document, patience)
        return _described(name.span, about_name(name.symbol, names.model, valuation))
    return _described(*found) if found else []


def _described(span: Span, notes: list[Note]) -> list[Description]:
    return [Description(*note, span) for note in notes]
