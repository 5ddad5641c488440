"""The call that the cursor is in, and which of its arguments is being written."""

from typing import NamedTuple

from inseam.editing.cursor import comment_before, open_brackets, tokens_before
from inseam.editing.glossary import forms_of
from inseam.semantics.builtins import Builtin
from inseam.source.spans import Span


class Call(NamedTuple):
    """`form` is the first of `forms` with room for `argument`. Both count from 0."""

    forms: tuple[Builtin, ...]
    form: int
    argument: int


def call_at(text: str, offset: int) -> Call | None:
    if comment_before(text, offset) is not None:
        return None
    for bracket in reversed(open_brackets(tokens_before(text, offset))):
        if bracket.kind == "(" and bracket.after and (forms := forms_of(bracket.after.text)):
            for at, form in enumerate(forms):
                if form.variadic or bracket.commas < len(form.parameters):
                    return Call(forms, at, min(bracket.commas, len(form.parameters) - 1))
            return None
    return None


def parameter_spans(form: Builtin) -> list[Span]:
    """Where each parameter stands in `form.usage`."""
    spans = []
    start = len(f"{form.name}(")
    for parameter in form.parameters:
        spans.append(Span(start, start + len(parameter.name)))
        start = spans[-1].end + len(", ")
    return spans
