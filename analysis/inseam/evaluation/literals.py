"""Where the parts of a matrix value are written."""

import re
from collections.abc import Iterator, Sequence

from inseam.evaluation.values import Matrix
from inseam.semantics.typed import Expr, Op
from inseam.source.spans import Span

_COMMENT = re.compile(r"\$[^\r\n]*")
_BRACKET = re.compile(r"[\[\]]")


def stated_indices(expr: Expr, value: Matrix) -> Iterator[tuple[int, Expr, Matrix]]:
    """The dimension, index domain and value of each nested literal that states an index domain."""
    pending = [(0, expr, value)]
    while pending:
        dimension, expr, value = pending.pop()
        if expr.indexed_by is not None:
            yield dimension, expr.indexed_by, value
        if expr.op is Op.MATRIX and expr.type.dimensions > 1:
            rows = zip(expr.args[::-1], value.items[::-1], strict=True)
            pending += [(dimension + 1, row, row_value) for row, row_value in rows]


def locate_index(data: Expr, dimension: int, text: str) -> Span:
    """The index domain that the first row of this dimension of plain data ends with."""
    row = locate(data, [0] * dimension, text)
    source = _without_comments(row.of(text))
    return Span(row.start + source.rindex("int"), row.start + source.rindex(")") + 1)


def _without_comments(source: str) -> str:
    return _COMMENT.sub(lambda comment: " " * len(comment[0]), source)


def locate(expr: Expr, path: Sequence[int], text: str) -> Span:
    """The text of the part at `path`, or else of the smallest expression that gives it."""
    while path and expr.op is Op.MATRIX:
        expr, path = expr.args[path[0]], path[1:]
    if not path or expr.op is not Op.DATA:
        return expr.span
    source = _without_comments(expr.span.of(text))
    start, end = source.index("["), len(source)
    for dimension, position in enumerate(path, 1):
        find = _cell if dimension == expr.type.dimensions else _row
        start, end = find(source, start + 1, position)
    return Span(expr.span.start + start, expr.span.start + end)


def _row(source: str, start: int, position: int) -> tuple[int, int]:
    brackets = _BRACKET.finditer(source, start)
    for _ in range(position + 1):
        bracket = opening = next(brackets)
        depth = 1
        while depth:
            bracket = next(brackets)
            depth += 1 if bracket[0] == "[" else -1
    return opening.start(), bracket.end()


def _cell(source: str, start: int, position: int) -> tuple[int, int]:
    cell = re.compile(rf"(?:[^,]*+,){{{position}}}+\s*+(-?\w+)").match(source, start)
    return cell.span(1) if cell else (start - 1, start)
