"""The nested parts of a text, for folding and for growing a selection."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from inseam.cancellation import Cancelled, never
from inseam.editing.scopes import partners
from inseam.semantics.typed import QUANTIFIERS, Form, Model
from inseam.source.lines import LineTable
from inseam.source.spans import Span
from inseam.syntax.chunks import split
from inseam.syntax.lexer import Token, tokenize


class Fold(NamedTuple):
    """Lines count from 0. The first one stays on show."""

    first: int
    last: int
    is_comment: bool = False


def folds(model: Model, cancelled: Callable[[], bool] = never) -> list[Fold]:
    """At most one for each first line, and no two of them cross."""
    text, lines = model.text, LineTable(model.text)
    spans = list(_constraint_section(model))
    for start, end, _ in split(text):
        if cancelled():
            raise Cancelled
        if lines.position(start)[0] < lines.position(end)[0]:
            spans += [Span(start, end), *_brackets(tokenize(text, start, end))]
    for statement in model.statements:
        if cancelled():
            raise Cancelled
        parts = (part for expr in statement.exprs for part in expr.walk())
        spans += [part.span for part in parts if part.op in QUANTIFIERS]
    found = [Fold(lines.position(start)[0], lines.position(end)[0]) for start, end in spans]
    kept: list[Fold] = []
    around: list[Fold] = []
    for fold in sorted([*found, *_comment_blocks(model, lines)], key=lambda f: (f.first, -f.last)):
        while around and around[-1].last < fold.first:
            around.pop()
        nested = not around or (around[-1].first < fold.first and fold.last <= around[-1].last)
        if nested and fold.first < fold.last:
            kept.append(fold)
            around.append(fold)
    return kept


def selections(model: Model, offset: int) -> list[Span]:
    """The parts around `offset`, from the smallest to the whole text. Each holds the last."""
    text, cursor = model.text, Span(offset, offset)
    spans = [Span(0, len(text)), *model.comments, *_constraint_section(model)]
    for start, end, _ in split(text):
        if start <= offset <= end:
            tokens = tokenize(text, start, end)
            spans += [Span(start, end), *_brackets(tokens)]
            touched = [token for token in tokens[:-1] if token.span.contains(cursor)]
            words = [token for token in touched if token.text[:1].isalnum()]
            spans += [token.span for token in (words or touched)[-1:]]
            cursor = spans[-1] if touched else cursor
    for statement in model.statements:
        if statement.span.contains(cursor):
            spans.append(statement.span)
            for part in (part for expr in statement.exprs for part in expr.walk()):
                spans += [part.span, part.outer, *(each.span for each in part.generators)]
    chain: list[Span] = []
    around = {span for span in spans if span.contains(cursor)}
    for span in sorted(around, key=lambda span: (span.end - span.start, span.start)):
        if not chain or span.contains(chain[-1]):
            chain.append(span)
    return chain


def _brackets(tokens: list[Token]) -> Iterator[Span]:
    for opening, closing in partners(tokens).items():
        yield Span(tokens[opening].start, tokens[closing].end)


def _constraint_section(model: Model) -> Iterator[Span]:
    if model.such_that:
        ends = [statement.span.end for statement in model.of(Form.CONSTRAINT)]
        yield Span(model.such_that.start, max([model.such_that.end, *ends]))


def _comment_blocks(model: Model, lines: LineTable) -> list[Fold]:
    blocks: list[Fold] = []
    for start, _ in model.comments:
        line, column = lines.position(start)
        if not model.text[start - column : start].strip():
            first = blocks.pop().first if blocks and blocks[-1].last == line - 1 else line
            blocks.append(Fold(first, line, is_comment=True))
    return blocks
