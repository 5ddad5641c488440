"""Matrix data, whose layout is its author's."""

import re

from inseam.source.lines import line_start
from inseam.source.spans import Edit, Span, apply_edits
from inseam.syntax.data import plain_literal
from inseam.syntax.tree import Kind, Node

_ROW_INDENT = re.compile(r"(?<=[\r\n])[ \t]*+(?=[^\r\n])")
_CELLS = (Kind.INTEGER, Kind.BOOLEAN, Kind.DATA, Kind.INDEXED_BY)


def is_data(node: Node) -> bool:
    """A matrix of literals. One with several dimensions may hold names too."""
    if node.kind is not Kind.MATRIX:
        return node.kind is Kind.DATA
    rows = [node]
    while rows:
        row = rows.pop()
        for item in row.children:
            cell = item.children[0] if item.kind is Kind.UNARY else item
            if item.kind is Kind.MATRIX:
                rows.append(item)
            elif cell.kind not in _CELLS and (cell.kind is not Kind.NAME or row is node):
                return False
    return bool(node.children)


def moved_rows(text: str, data: Span, column: int, indent: int) -> list[Edit]:
    """Keep the rows in place beside an opening bracket that goes to `column`.

    Rows that hang under the bracket follow it. Others follow the `indent` of its line.
    """
    rows = list(_ROW_INDENT.finditer(text, data.start + 1, data.end))
    if not rows:
        return []
    head = text[line_start(text, data.start) : data.start]
    if "\t" in head or any("\t" in row[0] for row in rows):
        return []
    if len(rows[0][0]) >= len(head):
        shift = column - len(head)
    else:
        shift = indent - (len(head) - len(head.lstrip()))
    if shift == 0 or any(len(row[0]) + shift < 0 for row in rows):
        return []
    edits = [Edit(Span(*row.span()), " " * (len(row[0]) + shift)) for row in rows]
    return edits if _reads_alike(data.of(text), data.start, edits) else []


def _reads_alike(old: str, start: int, edits: list[Edit]) -> bool:
    """The length of a literal decides which kind of node it becomes."""
    new = apply_edits(old, [Edit(Span(a - start, b - start), blank) for (a, b), blank in edits])
    return bool(plain_literal(old, 0, len(old))) == bool(plain_literal(new, 0, len(new)))
