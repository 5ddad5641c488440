"""Which statements a file must have, and in what order."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from inseam.diagnostics import Diagnostic, replacement
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam.syntax.errors import syntax_error
from inseam.syntax.tree import Kind
from inseam.syntax.words import HEADER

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
_LATE_HEADER = "the `language` line comes once, before everything else"


class Statement(Protocol):
    """All that the order depends on. A `Node` is one."""

    @property
    def kind(self) -> Kind: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


def order_errors(
    statements: Sequence[Statement], kind: FileKind, newline: str = "\n"
) -> list[Diagnostic]:
    """A BROKEN statement may be anything, so it is never the cause of a second error."""
    if kind is FileKind.PARAMETERS:
        return list(_parameter_errors(statements))
    return [*_missing(statements, newline), *_misplaced(statements)]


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


def _missing(statements: Sequence[Statement], newline: str) -> Iterator[Diagnostic]:
    kinds = [statement.kind for statement in statements]
    if Kind.HEADER not in kinds and kinds[:1] != [Kind.BROKEN]:
        span = _keyword(statements[0]) if kinds and kinds[0] in _KEYWORDS else Span(0, 0)
        fix = replacement(f"Add `{HEADER}`", Span(0, 0), HEADER + newline, safe=True)
        yield syntax_error(f"a model starts with the line `{HEADER}`", span, fix)
    if kinds and kinds[-1] not in (Kind.BROKEN, Kind.CONSTRAINT) and Kind.SUCH_THAT not in kinds:
        end = statements[-1].end
        yield syntax_error(
            "`such that` is missing after this; a model needs it even if it has no constraints",
            Span(end - 1, end),
            replacement("Add `such that`", Span(end, end), f"{newline}such that"),
        )


def _misplaced(statements: Sequence[Statement]) -> Iterator[Diagnostic]:
    seen: set[Kind] = set()
    ignored = (Kind.CONSTRAINT, Kind.BROKEN)
    for position, statement in enumerate(statements):
        kind = statement.kind
        if kind in ignored:
            continue
        span = _keyword(statement)
        if kind is Kind.HEADER:
            if seen:
                yield syntax_error(_LATE_HEADER, span)
        elif kind is Kind.SUCH_THAT:
            if kind in seen:
                yield _second_such_that(statement, statements[position - 1])
        elif kind in seen and kind in _REPEATED:
            yield syntax_error(_REPEATED[kind], span)
        elif Kind.OBJECTIVE in seen:
            yield syntax_error(f"`{_KEYWORDS[kind]}` must come before the objective", span)
        elif Kind.SUCH_THAT in seen:
            subject = "the objective" if kind is Kind.OBJECTIVE else f"`{_KEYWORDS[kind]}`"
            yield syntax_error(f"{subject} must come before `such that`", span)
        seen.add(kind)


def _second_such_that(statement: Statement, previous: Statement) -> Diagnostic:
    message = "a model has only one `such that`; separate its constraints with commas"
    span = Span(statement.start, statement.end)
    if previous.kind is not Kind.CONSTRAINT:
        return syntax_error(message, span)
    return syntax_error(message, span, replacement("Replace with a comma", span, ","))
