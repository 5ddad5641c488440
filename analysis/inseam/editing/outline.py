"""The outline of a text: its declarations, its objective and its constraints."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.editing.colouring import Sort, sort_of
from inseam.semantics.typed import Form, Model, Op
from inseam.source.spans import Span

_LONGEST_LABEL = 60
# Nobody reads a longer list, and sending it would hold up typing.
_MOST_ENTRIES = 500


class Entry(NamedTuple):
    """`focus` lies in `span`. Only a declaration has a `sort`."""

    label: str
    span: Span
    focus: Span
    sort: Sort | None = None
    detail: str = ""
    children: tuple["Entry", ...] = ()


def outline(model: Model) -> list[Entry]:
    entries = list(_statements(model))[:_MOST_ENTRIES]
    if keyword := model.such_that:
        spans = [each.span for each in model.of(Form.CONSTRAINT) if each.span >= keyword]
        children = tuple(_quoted(model, span) for span in spans[:_MOST_ENTRIES])
        whole = Span(keyword.start, max(span.end for span in [keyword, *spans]))
        entries.append(Entry("such that", whole, keyword, children=children))
    return sorted((entry for entry in entries if entry.label), key=lambda entry: entry.span)


def _statements(model: Model) -> Iterator[Entry]:
    for statement in model.statements:
        if statement.form in (Form.MINIMISING, Form.MAXIMISING):
            yield _quoted(model, statement.span)
        for symbol in statement.symbols:
            shown = symbol.domain or symbol.value
            detail = _label(model, shown.outer) if shown and shown.op is not Op.ERROR else ""
            whole = _around(statement.span, symbol.span)
            if symbol.span.of(model.text) == symbol.name:
                yield Entry(symbol.name, whole, symbol.span, sort_of(symbol), detail)


def _around(one: Span, other: Span) -> Span:
    return Span(min(one.start, other.start), max(one.end, other.end))


def _quoted(model: Model, span: Span) -> Entry:
    # Editors reject a blank name, and a stray character may be a kind of space.
    return Entry(_label(model, span) or "…", span, span)


def _label(model: Model, span: Span) -> str:
    lines = model.text[span.start : min(span.end, span.start + 10 * _LONGEST_LABEL)].splitlines()
    label = " ".join(word for line in lines for word in line.partition("$")[0].split())
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
