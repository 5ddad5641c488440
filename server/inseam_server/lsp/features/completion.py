"""Completion and signature help."""

from lsprotocol import types
from lsprotocol.types import CompletionItemKind

from inseam.editing.completion import (
    Category,
    Completions,
    complete_comment,
    complete_model,
    complete_parameters,
)
from inseam.editing.cursor import word_before
from inseam.editing.glossary import builtin_entry
from inseam.editing.signatures import call_at, parameter_spans
from inseam.semantics.builtins import Builtin
from inseam.source.kinds import FileKind
from inseam_server.lsp.documents import Document
from inseam_server.lsp.models import names_near
from inseam_server.lsp.partners import model_of
from inseam_server.lsp.session import Session

_KINDS = {
    Category.VARIABLE: CompletionItemKind.Variable,
    Category.CONSTANT: CompletionItemKind.Constant,
    Category.DOMAIN: CompletionItemKind.Class,
    Category.FUNCTION: CompletionItemKind.Function,
    Category.KEYWORD: CompletionItemKind.Keyword,
    Category.RULE: CompletionItemKind.Value,
}
_ITEMS = "text_document.completion.completion_item"
_SIGNATURES = "text_document.signature_help.signature_information"


def register(session: Session) -> None:
    completing = types.CompletionOptions(trigger_characters=["["])
    session.feature(types.TEXT_DOCUMENT_COMPLETION, completing)(_complete)
    helping = types.SignatureHelpOptions(trigger_characters=["(", ","])
    session.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, helping)(_signature_help)


async def _complete(session: Session, params: types.CompletionParams) -> list[types.CompletionItem]:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return []
    converter = session.converter(document.snapshot)
    offset = converter.offset(params.position)
    found = complete_comment(document.snapshot.text, offset)
    # The bracket is a trigger for `ignore[` alone: a list at each index would be in the way.
    if found is None and not (params.context and params.context.trigger_character):
        found = await _in_code(session, document, offset)
    if found is None or not session.holds(converter.snapshot):
        return []
    range_ = converter.range(found.span)
    snippets = session.supports(f"{_ITEMS}.snippet_support")
    return [
        types.CompletionItem(
            item.label,
            kind=_KINDS[item.category],
            detail=item.detail or None,
            documentation=_prose(session, _ITEMS, item.meaning) if item.meaning else None,
            sort_text=f"{rank:05}",
            insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
            text_edit=types.TextEdit(range_, snippet or item.label),
        )
        for rank, item in enumerate(found.items)
        for snippet in [item.snippet if snippets else ""]
    ]


async def _in_code(session: Session, document: Document, offset: int) -> Completions | None:
    text = document.snapshot.text
    typed = word_before(text, offset)
    names = await names_near(session, document, typed, lambda _: False)
    if document.kind is FileKind.PARAMETERS:
        return complete_parameters(text, offset, names, await model_of(session, document))
    return complete_model(names, offset) if names else None


def _signature_help(
    session: Session, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    document = session.documents.get(params.text_document.uri)
    if document is None or document.kind is FileKind.LISTS:
        return None
    offset = session.converter(document.snapshot).offset(params.position)
    call = call_at(document.snapshot.text, offset)
    if call is None:
        return None
    signatures = [_signature(session, form) for form in call.forms]
    return types.SignatureHelp(signatures, call.form, call.argument)


def _signature(session: Session, form: Builtin) -> types.SignatureInformation:
    # A name alone is ambiguous: `n` also occurs in `flatten`.
    by_offset = session.supports(f"{_SIGNATURES}.parameter_information.label_offset_support")
    parameters = [
        types.ParameterInformation((span.start, span.end) if by_offset else span.of(form.usage))
        for span in parameter_spans(form)
    ]
    meaning = _prose(session, _SIGNATURES, builtin_entry(form).meaning)
    return types.SignatureInformation(form.usage, meaning, parameters)


def _prose(session: Session, capability: str, markdown: str) -> types.MarkupContent | str:
    if types.MarkupKind.Markdown in (session.supports(f"{capability}.documentation_format") or ()):
        return types.MarkupContent(types.MarkupKind.Markdown, markdown)
    return markdown
