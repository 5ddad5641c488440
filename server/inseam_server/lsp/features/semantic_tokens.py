"""Semantic tokens. They use the protocol's standard types, which every theme colours."""

from functools import partial

from lsprotocol import types

from inseam.cancellation import Cancelled
from inseam.editing.colouring import Sort, colours
from inseam.editing.names import Names
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.models import answer_from_names
from inseam_server.lsp.session import Session

_TYPES = ["variable", "parameter", "typeParameter", "type", "function"]
_MODIFIERS = ["declaration", "readonly", "defaultLibrary"]
_DECLARATION, _READONLY, _DEFAULT_LIBRARY = 1, 2, 4
_STYLES = {
    Sort.DECISION: ("variable", 0),
    Sort.PARAMETER: ("parameter", 0),
    Sort.CONSTANT: ("variable", _READONLY),
    Sort.BOUND: ("typeParameter", 0),
    Sort.DOMAIN: ("type", 0),
    Sort.BUILTIN: ("function", _DEFAULT_LIBRARY),
}


def register(session: Session) -> None:
    legend = types.SemanticTokensLegend(_TYPES, _MODIFIERS)
    session.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)(_tokens)


async def _tokens(
    session: Session, params: types.SemanticTokensParams
) -> types.SemanticTokens | None:
    return await answer_from_names(session, params.text_document.uri, partial(_encode, session))


def _encode(session: Session, names: Names, converter: Converter) -> types.SemanticTokens:
    data: list[int] = []
    last_line = last_column = 0
    for span, sort, is_declaration in colours(names):
        line, column = converter.line_and_column(span.start)
        if line != last_line and not session.holds(converter.snapshot):
            raise Cancelled
        type_, modifiers = _STYLES[sort]
        data += [
            line - last_line,
            column - (last_column if line == last_line else 0),
            span.end - span.start,  # Names are ASCII, so this holds in every encoding.
            _TYPES.index(type_),
            modifiers | (_DECLARATION if is_declaration else 0),
        ]
        last_line, last_column = line, column
    return types.SemanticTokens(data)
