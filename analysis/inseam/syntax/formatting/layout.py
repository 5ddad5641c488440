"""Puts the pieces on lines.

A line's indentation depends only on the lines above it, and a wrap becomes a break like the
author's own. That is why formatting a second time changes nothing.
"""

import re
from bisect import bisect_left

from inseam.source.lines import line_start, newline_of
from inseam.source.spans import Edit, Span
from inseam.syntax.formatting.gaps import Gap, read_gap
from inseam.syntax.formatting.matrices import moved_rows
from inseam.syntax.formatting.pieces import Piece
from inseam.syntax.tree import Kind

WIDTH = 100
_STEP = 2
_DEEPEST_INDENT = 60
# After a wrap, a remainder as short as `= total` is not worth a line of its own.
_SHORT_TAIL = 24
_IGNORE = re.compile(r"\$[^\r\n]*?\binseam:[ \t]*ignore\[[^\r\n]*")


class Layout:
    def __init__(self, text: str, pieces: list[Piece]) -> None:
        self._text = text
        self._pieces = pieces
        self._newline = newline_of(text)
        starts = [*(piece.start for piece in pieces), len(text)]
        ends = [0, *(piece.end for piece in pieces)]
        # The gap at an index precedes the piece at that index; the last one ends the file.
        self._spans = list(map(Span, ends, starts))
        self._gaps = [read_gap(text, *span) for span in self._spans]
        self._pinned = self._pinned_pieces(starts)
        self._line_firsts: list[int] = []
        self._indents: list[int] = []
        self._edits: list[Edit] = []
        self._column = 0
        # The indentation of the line being written, which may be the last row of a matrix.
        self._margin = 0

    def edits(self) -> list[Edit]:
        first = 0
        for stop in range(1, len(self._pieces) + 1):
            if stop == len(self._pieces) or self._starts_line(stop):
                self._write_run(first, stop)
                first = stop
        self._end_file()
        return self._edits

    def _pinned_pieces(self, starts: list[int]) -> set[int]:
        """An `ignore` comment covers every statement on its line, so these stay together."""
        pinned: set[int] = set()
        for comment in _IGNORE.finditer(self._text) if "inseam:" in self._text else ():
            first = bisect_left(starts, line_start(self._text, comment.start()))
            if first and self._spans[first].start > line_start(self._text, comment.start()):
                first -= 1
            line = range(first, bisect_left(starts, comment.start()))
            if line and self._pieces[first].parent.kind is Kind.SUCH_THAT:
                line = line[2:]
            if any(self._pieces[index].statement for index in line[1:]):
                pinned.update(line[1:])
        return pinned

    def _starts_line(self, index: int) -> bool:
        is_statement = self._pieces[index].statement is not None
        return self._gaps[index].is_broken or (is_statement and index not in self._pinned)

    def _write_run(self, first: int, stop: int) -> None:
        """Write pieces that the author left on one line."""
        wrapped_at = None
        while first < stop:
            indent = self._indent(first)
            end = self._line_end(first, stop, indent, wrapped_at)
            self._write_line(first, end, indent)
            wrapped_at = self._pieces[end].rank if end < stop else None
            first = end

    def _indent(self, index: int) -> int:
        piece = self._pieces[index]
        if piece.owner is None:
            return _STEP if piece.statement is Kind.CONSTRAINT else 0
        outer = self._indents[piece.anchor]
        # The operands of a chain line up, unless they would then look like constraints.
        lines_up = (
            piece.owner.kind is Kind.CHAIN
            and self._line_firsts[piece.anchor] == piece.anchor
            and self._pieces[piece.anchor].statement is None
        )
        return outer if piece.closes or lines_up else min(outer + _STEP, _DEEPEST_INDENT)

    def _line_end(self, first: int, stop: int, indent: int, wrapped_at: int | None) -> int:
        """The last of the loosest places that fit, or else the first place of all."""
        best, best_rank = stop, None
        column = indent + self._pieces[first].width
        for index in range(first + 1, stop):
            if column > WIDTH and best_rank is not None:
                return best
            piece = self._pieces[index]
            if piece.rank is not None and index not in self._pinned:
                is_looser = wrapped_at is not None and piece.rank < wrapped_at
                if best_rank is None or piece.rank <= best_rank:
                    best, best_rank = index, piece.rank
                if is_looser and not self._is_short(index, stop):
                    return index
            column += piece.spaced + piece.width
        return best if column + self._gaps[stop].has_comma > WIDTH else stop

    def _is_short(self, first: int, stop: int) -> bool:
        tail = self._pieces[first : min(stop, first + _SHORT_TAIL + 1)]
        return sum(piece.spaced + piece.width for piece in tail) <= _SHORT_TAIL

    def _write_line(self, first: int, stop: int, indent: int) -> None:
        gap = self._gaps[first]
        margin = " " * (indent + _STEP * self._pieces[first].closes)
        lines = [line and margin + line.lstrip() for line in gap.lines]
        self._break(first, [*lines, " " * indent])
        self._column = self._margin = indent
        for index in range(first, stop):
            piece = self._pieces[index]
            if index > first:
                blank = "," * self._gaps[index].has_comma
                blank += " " * (piece.spaced or piece.statement is not None)
                self._replace(index, blank)
                self._column += len(blank)
            self._line_firsts.append(first)
            self._indents.append(indent)
            if piece.width:
                self._column += piece.width
            else:
                self._write_data(Span(piece.start, piece.end))

    def _write_data(self, data: Span) -> None:
        edits = moved_rows(self._text, data, self._column, self._margin)
        self._edits += edits
        last_break = max(self._text.rfind(end, *data) for end in "\r\n")
        if last_break < 0:
            self._column += len(data.of(self._text).expandtabs(4))
        else:
            row = self._text[last_break + 1 : data.end].expandtabs(4)
            if edits:
                row = edits[-1].text + row.lstrip()
            self._column, self._margin = len(row), len(row) - len(row.lstrip())

    def _end_file(self) -> None:
        """An indented comment after the last constraint stays among the constraints."""
        in_constraints = any(piece.statement is Kind.SUCH_THAT for piece in self._pieces)
        lines = [
            " " * (_STEP * (in_constraints and line[:1].isspace())) + line.lstrip()
            for line in self._gaps[-1].lines
        ]
        if lines and not lines[-1]:
            lines.pop()
        self._break(len(self._pieces), [*lines, ""])

    def _break(self, index: int, lines: list[str]) -> None:
        above = [self._line_tail(self._gaps[index])] if index else []
        self._replace(index, self._newline.join(above + lines))

    def _line_tail(self, gap: Gap) -> str:
        comma = "," * gap.has_comma
        if not gap.trailing:
            return comma
        blanks = max(gap.column - self._column - len(comma), 2) if gap.column else 1
        return comma + " " * blanks + gap.trailing

    def _replace(self, index: int, new: str) -> None:
        if self._spans[index].of(self._text) != new:
            self._edits.append(Edit(self._spans[index], new))
