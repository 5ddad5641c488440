"""Which statements a file must have, and in what order."""

import re
from collections.abc import Iterator, Sequence
from string import ascii_letters, digits
from typing import Protocol

from inseam.diagnostics import Diagnostic, Fix, replacement
from inseam.source.kinds import FileKind
from inseam.source.lines import line_start, newline_of
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import syntax_error
from inseam.syntax.tree import Kind
from inseam.syntax.words import COMMENT, GAP, HEADER

_LETTINGS = (Kind.LETTING, Kind.LETTING_DOMAIN, Kind.LETTING_TYPED)
_KEYWORDS = {
    Kind.GIVEN: "given",
    Kind.FIND: "find",
    Kind.WHERE: "where",
    Kind.BRANCHING: "branching on",
    Kind.HEURISTIC: "heuristic",
    Kind.OBJECTIVE: "minimising",
    Kind.SUCH_THAT: "such that",
    Kind.HEADER: "language",
    **dict.fromkeys(_LETTINGS, "letting"),
}
_REPEATED = {
    Kind.BRANCHING: "a model has at most one `branching on`; merge the lists",
    Kind.HEURISTIC: "a model has at most one `heuristic`",
    Kind.OBJECTIVE: "a model has at most one objective",
}
_LAST = {Kind.OBJECTIVE: "the objective", Kind.SUCH_THAT: "`such that`"}
_LATE_HEADER = "the `language` line comes once, before everything else"
_REST_OF_LINE = re.compile(rf"[ \t;]*+(?P<comment>{COMMENT})?(?:\r\n?|\n|\Z)")
_COMMA = re.compile(rf"{GAP}[,;]")


class Statement(Protocol):
    """All that the order depends on. A `Node` is one."""

    @property
    def kind(self) -> Kind: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


def order_errors(statements: Sequence[Statement], kind: FileKind, text: str) -> list[Diagnostic]:
    """A BROKEN statement may be anything, so it is never the cause of a second error."""
    if kind is FileKind.PARAMETERS:
        return list(_parameter_errors(statements))
    return [*_missing(statements, text), *_misplaced(statements, text)]


def _keyword(statement: Statement) -> Span:
    length = len(_KEYWORDS[statement.kind])
    return Span(statement.start, min(statement.end, statement.start + length))


def _parameter_errors(statements: Sequence[Statement]) -> Iterator[Diagnostic]:
    for position, statement in enumerate(statements):
        if statement.kind is Kind.HEADER:
            if position:
                yield syntax_error(_LATE_HEADER, _keyword(statement))
        elif statement.kind not in (*_LETTINGS, Kind.CONSTRAINT, Kind.BROKEN):
            message = "a parameter file holds only `letting` statements, such as `letting n = 8`"
            yield syntax_error(message, _keyword(statement))


def _missing(statements: Sequence[Statement], text: str) -> Iterator[Diagnostic]:
    kinds = [statement.kind for statement in statements]
    if Kind.HEADER not in kinds and kinds[:1] != [Kind.BROKEN]:
        span = _keyword(statements[0]) if kinds and kinds[0] in _KEYWORDS else Span(0, 0)
        fix = replacement(f"Add `{HEADER}`", Span(0, 0), HEADER + newline_of(text), safe=True)
        yield syntax_error(f"a model starts with the line `{HEADER}`", span, fix)
    if kinds and kinds[-1] not in (Kind.BROKEN, Kind.CONSTRAINT) and Kind.SUCH_THAT not in kinds:
        end = statements[-1].end
        yield syntax_error(
            "`such that` is missing after this; a model needs it even if it has no constraints",
            Span(end - 1, end),
            replacement("Add `such that`", Span(end, end), f"{newline_of(text)}such that"),
        )


def _misplaced(statements: Sequence[Statement], text: str) -> Iterator[Diagnostic]:
    seen: dict[Kind, Statement] = {}
    ignored = (Kind.CONSTRAINT, Kind.BROKEN)
    for position, statement in enumerate(statements):
        kind = statement.kind
        # An empty `such that` stands for a missing one, which is reported already.
        if kind in ignored or statement.start == statement.end:
            continue
        span = _keyword(statement)
        if kind is Kind.HEADER:
            if seen:
                yield syntax_error(_LATE_HEADER, span)
        elif kind is Kind.SUCH_THAT:
            if _follows_word(text, statement.start):
                message = "`such that` needs a space or a line break before it"
                edit = insertion(statement.start, newline_of(text))
                yield syntax_error(message, span, Fix("Add a line break", False, (edit,)))
            if kind in seen:
                yield _second_such_that(statement, statements[position - 1], text)
        elif kind in seen and kind in _REPEATED:
            yield syntax_error(_REPEATED[kind], span)
        elif later := [seen[each] for each in seen if each in _LAST]:
            subject = "the objective" if kind is Kind.OBJECTIVE else f"`{_KEYWORDS[kind]}`"
            place = _LAST[later[0].kind]
            fix = _moving(text, statement, later[0], f"Move it before {place}")
            yield syntax_error(f"{subject} must come before {place}", span, fix)
        seen.setdefault(kind, statement)


def _follows_word(text: str, offset: int) -> bool:
    """A number may touch the next word, but a name would swallow it."""
    last = text[line_start(text, offset) : offset].rstrip(digits)[-1:]
    return bool(last) and last in ascii_letters + "_"


def with_own_lines(text: str, span: Span, *, comment: bool) -> Span:
    """The whole lines, if nothing else stands on them but perhaps a comment after the span."""
    start = line_start(text, span.start)
    rest = _REST_OF_LINE.match(text, span.end)
    if rest is None or text[start : span.start].strip() or (rest["comment"] and not comment):
        return span
    return Span(start, rest.end())


def _moving(text: str, statement: Statement, target: Statement, title: str) -> Fix:
    lines = with_own_lines(text, Span(statement.start, statement.end), comment=True)
    moved = lines.of(text).strip() + newline_of(text)
    return Fix(title, False, (insertion(target.start, moved), Edit(lines, "")))


def _second_such_that(statement: Statement, previous: Statement, text: str) -> Diagnostic:
    message = "a model has only one `such that`; separate its constraints with commas"
    span = Span(statement.start, statement.end)
    if previous.kind not in (Kind.CONSTRAINT, Kind.SUCH_THAT):
        return syntax_error(message, span)
    removed = with_own_lines(text, span, comment=False)
    if removed == span:
        removed = Span(span.start, span.end + text.startswith(" ", span.end))
    if previous.kind is Kind.SUCH_THAT or _COMMA.match(text, previous.end):
        return syntax_error(message, span, replacement("Remove it", removed, "", safe=True))
    edits = (insertion(previous.end, ","), Edit(removed, ""))
    return syntax_error(message, span, Fix("Replace with a comma", True, edits))
