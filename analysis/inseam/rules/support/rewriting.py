"""Minimal text edits that keep a model's meaning, its layout and its comments."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from enum import IntEnum
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

from inseam.semantics.typed import QUANTIFIERS, Expr, Model, Op
from inseam.source.lines import line_end, line_start, newline_of
from inseam.source.spans import Edit, Span, insertion


class Level(IntEnum):
    """How loosely an expression's outermost operator binds."""

    ATOM = 1
    NOT = 2
    POWER = 3
    NEGATE = 4
    PRODUCT = 5
    SUM = 6
    COMPARISON = 7
    AND = 8
    XOR = 9
    OR = 10
    IMPLIES = 11
    QUANTIFIER = 12  # also whatever ends in one, since its body takes in all that follows


_LEVELS = {
    op: level
    for level, ops in {
        Level.NOT: [Op.NOT],
        Level.POWER: [Op.POWER],
        Level.NEGATE: [Op.NEGATE],
        Level.PRODUCT: [Op.MULTIPLY, Op.DIVIDE, Op.MODULO, Op.INTERSECT],
        Level.SUM: [Op.ADD, Op.UNION, Op.DIFFERENCE],
        Level.COMPARISON: [
            *(Op.EQ, Op.NE, Op.LT, Op.LE, Op.GT, Op.GE, Op.IN),
            *(Op.LEX_LT, Op.LEX_LE, Op.LEX_GT, Op.LEX_GE),
        ],
        Level.AND: [Op.AND],
        Level.XOR: [Op.XOR],
        Level.OR: [Op.OR],
        Level.IMPLIES: [Op.IMPLIES, Op.IFF],
        Level.QUANTIFIER: list(QUANTIFIERS),
    }.items()
    for op in ops
}
_ASSOCIATIVE = (Op.AND, Op.OR, Op.XOR)


class Code(NamedTuple):
    text: str
    level: Level = Level.ATOM

    def within(self, level: int) -> str:
        """The text, in brackets if it binds more loosely than `level`."""
        return self.text if self.level <= level else f"({self.text})"


def level_of(expr: Expr) -> Level:
    """The level of the text of `expr.span`."""
    last = expr
    while last.op in _LEVELS and last.op not in QUANTIFIERS:
        last = last.args[-1]
        if last.outer != last.span:
            break
    else:
        if last.op in QUANTIFIERS:
            return Level.QUANTIFIER
    return _LEVELS.get(expr.op, Level.ATOM)


def room_for(expr: Expr, parent: Expr | None) -> int:
    """The loosest level that may stand in `expr.span` with no new brackets."""
    if parent is None or expr.outer != expr.span:
        return Level.QUANTIFIER
    if parent.op in (Op.INDEX, Op.SLICE) and expr is parent.args[0]:
        return Level.ATOM
    if parent.op is Op.CALL and parent.value == "list":
        return Level.ATOM
    if parent.op in (Op.RANGE, Op.ABSOLUTE) or any(expr is g.domain for g in parent.generators):
        return Level.SUM
    if parent.op is Op.COMPREHENSION and expr is parent.args[0]:
        return Level.QUANTIFIER
    if parent.op not in _LEVELS or parent.op in QUANTIFIERS:
        return Level.QUANTIFIER
    leftmost = parent.op in (Op.ADD, Op.MULTIPLY) and expr is parent.args[0]
    return _LEVELS[parent.op] - (not leftmost and parent.op not in _ASSOCIATIVE)


class Rewriter:
    def __init__(self, model: Model) -> None:
        self.text = model.text
        self.newline = newline_of(model.text)
        self._comments = model.comments

    @cached_property
    def _masked(self) -> str:
        """The text with blanks in place of its comments."""
        return re.sub(r"\$[^\r\n]*", lambda comment: " " * len(comment[0]), self.text)

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(re.findall(r"[A-Za-z]\w*", self._masked))

    def code(self, expr: Expr) -> Code:
        """The text of `expr`, without the brackets around it."""
        return Code(expr.span.of(self.text), level_of(expr))

    def written(self, expr: Expr) -> Code:
        """The text of `expr`, with any brackets around it."""
        return self.code(expr) if expr.outer == expr.span else Code(expr.outer.of(self.text))

    def brief(self, span: Span, width: int = 50) -> str:
        """The text on one line, for a message."""
        words = " ".join(span.of(self._masked).split())
        return words if len(words) <= width else words[: width - 1] + "…"

    def fresh_name(self, stem: str, taken: Iterable[str] = ()) -> str:
        """A name that the model has nowhere, since nothing may be shadowed."""
        names = chain([stem], (f"{stem}{number}" for number in count(2)))
        avoided = set(taken)
        return next(name for name in names if name not in self._words and name not in avoided)

    def indentation(self, offset: int) -> str:
        line = self.text[line_start(self.text, offset) : offset]
        return line[: len(line) - len(line.lstrip(" \t"))]

    def replace(self, expr: Expr, parent: Expr | None, code: Code) -> Edit:
        """Put `code` in place of `expr`, with brackets if needed and no comment lost."""
        return self.overwrite(expr.span, code.within(room_for(expr, parent)))

    def overwrite(self, span: Span, text: str) -> Edit:
        """Comments in `span` that `text` does not repeat go in front of it."""
        lost = [comment for comment in self._comments_in(span) if comment not in text]
        line_break = self.newline + self.indentation(span.start)
        return Edit(span, "".join(comment + line_break for comment in lost) + text)

    def _comments_in(self, span: Span) -> list[str]:
        first = bisect_left(self._comments, (span.start, 0))
        last = bisect_left(self._comments, (span.end, 0))
        return [comment.of(self.text) for comment in self._comments[first:last]]

    def bracket(self, expr: Expr, level: int) -> list[Edit]:
        """Make `expr`, as it is written, fit where `level` is the loosest allowed."""
        if self.written(expr).level <= level:
            return []
        return [insertion(expr.span.start, "("), insertion(expr.span.end, ")")]

    def remove_item(self, item: Span, separator: str) -> list[Edit]:
        """Remove an item of a list, with the separator after it or else the one before it."""
        masked = self._masked
        after = re.compile(rf"\s*({re.escape(separator)})[ \t]*").match(masked, item.end)
        if after:
            mark = Span(after.start(1), after.end(1))
        else:
            end = len(masked[: item.start].rstrip())
            if not masked.endswith(separator, 0, end):
                return [self.erase(item)]
            mark = Span(end - len(separator), end)
        whole = Span(min(item.start, mark.start), max(item.end, mark.end))
        between = Span(min(item.end, mark.end), max(item.start, mark.start))
        if self._comments_in(between):
            return [self.erase(item), self.erase(mark, leftwards=not after)]
        return [self.erase(whole, leftwards=not after)]

    def erase(self, span: Span, *, leftwards: bool = False) -> Edit:
        """Delete `span` with the blanks that it leaves over, or its line if that is left empty."""
        text = self.text
        start, end = line_start(text, span.start), line_end(text, span.end)
        before, after = text[start : span.start], text[span.end : end.start]
        if self._comments_in(span):
            return self.overwrite(span, "")
        if not before.strip() and not after.strip():
            return Edit(Span(start, end.end), "")
        if not after.strip() or (leftwards and before.strip()):
            return Edit(Span(start + len(before.rstrip()), span.end), "")
        return Edit(Span(span.start, end.start - len(after.lstrip())), "")
