"""Document symbols, folding and selection ranges."""

from lsprotocol import types

from inseam.editing.colouring import Sort
from inseam.editing.names import Names
from inseam.editing.outline import Entry, outline
from inseam.editing.regions import folds, selections
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.models import answer_from_names
from inseam_server.lsp.session import Session

Symbols = list[types.DocumentSymbol] | list[types.SymbolInformation]

_KINDS = {
    Sort.DECISION: types.SymbolKind.Variable,
    Sort.PARAMETER: types.SymbolKind.Property,
    Sort.CONSTANT: types.SymbolKind.Constant,
    Sort.DOMAIN: types.SymbolKind.Class,
}
# Each step nests the answer one level deeper, and clients limit the depth of JSON.
_MOST_SELECTION_STEPS = 60


def register(session: Session) -> None:
    session.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)(_symbols)
    session.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)(_folding)
    session.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)(_selection)


async def _symbols(session: Session, params: types.DocumentSymbolParams) -> Symbols | None:
    def answer(names: Names, converter: Converter) -> Symbols:
        entries = outline(names.model)
        if session.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
            return [_symbol(entry, converter) for entry in entries]
        return [
            types.SymbolInformation(converter.location(entry.focus), entry.label, _kind(entry))
            for entry in entries
        ]

    return await answer_from_names(session, params.text_document.uri, answer)


def _kind(entry: Entry) -> types.SymbolKind:
    if entry.sort:
        return _KINDS[entry.sort]
    return types.SymbolKind.Namespace if entry.children else types.SymbolKind.Boolean


def _symbol(entry: Entry, converter: Converter) -> types.DocumentSymbol:
    return types.DocumentSymbol(
        name=entry.label,
        kind=_kind(entry),
        range=converter.range(entry.span),
        selection_range=converter.range(entry.focus),
        detail=entry.detail or None,
        children=[_symbol(child, converter) for child in entry.children] or None,
    )


async def _folding(
    session: Session, params: types.FoldingRangeParams
) -> list[types.FoldingRange] | None:
    def answer(names: Names, converter: Converter) -> list[types.FoldingRange]:
        comment = types.FoldingRangeKind.Comment
        return [
            types.FoldingRange(fold.first, fold.last, kind=comment if fold.is_comment else None)
            for fold in folds(names.model, lambda: not session.holds(converter.snapshot))
        ]

    return await answer_from_names(session, params.text_document.uri, answer)


async def _selection(
    session: Session, params: types.SelectionRangeParams
) -> list[types.SelectionRange] | None:
    def answer(names: Names, converter: Converter) -> list[types.SelectionRange]:
        found = []
        for position in params.positions:
            *inner, whole = selections(names.model, converter.offset(position))
            selection = types.SelectionRange(converter.range(whole))
            for span in reversed(inner[:_MOST_SELECTION_STEPS]):
                selection = types.SelectionRange(converter.range(span), selection)
            found.append(selection)
        return found

    return await answer_from_names(session, params.text_document.uri, answer)
