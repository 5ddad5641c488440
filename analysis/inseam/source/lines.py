"""Conversion between offsets and lines. Only CRLF, LF and CR end a line, as in editors."""

import re
from bisect import bisect_left, bisect_right

from inseam.source.spans import Edit, Span

_LINE_END = re.compile(r"\r\n?|\n")


class LineTable:
    """Lines and columns count from 0, in characters."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = [0, *[match.end() for match in _LINE_END.finditer(text)]]

    def after(self, edit: Edit, text: str) -> "LineTable":
        """The table of `text`, which is this one's with `edit` made."""
        growth = len(text) - len(self.text)
        # The lines on either side are read again, since a CR and an LF may meet or part.
        first = max(1, bisect_left(self.starts, edit.span.start))
        kept = bisect_right(self.starts, edit.span.end + 1)
        end = self.starts[kept] + growth if kept < len(self.starts) else len(text)
        table = LineTable("")
        table.text = text
        table.starts = [
            *self.starts[:first],
            *[match.end() for match in _LINE_END.finditer(text, self.starts[first - 1], end)],
            *[start + growth for start in self.starts[kept + 1 :]],
        ]
        return table

    def position(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self.starts, offset) - 1
        return line, offset - self.starts[line]

    def line_text(self, line: int) -> str:
        """The line without its line end."""
        end = self.starts[line + 1] if line + 1 < len(self.starts) else len(self.text)
        return self.text[self.starts[line] : end].rstrip("\r\n")

    def offset(self, line: int, column: int) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if line >= len(self.starts):
            return len(self.text)
        return self.starts[line] + min(column, len(self.line_text(line)))


def line_start(text: str, offset: int) -> int:
    after_feed = text.rfind("\n", 0, offset) + 1
    return max(after_feed, text.rfind("\r", after_feed, offset) + 1)


def line_end(text: str, offset: int) -> Span:
    """The line break that follows `offset`; empty at the end of the text."""
    match = _LINE_END.search(text, offset)
    return Span(*match.span()) if match else Span(len(text), len(text))


def newline_of(text: str) -> str:
    """The line end that inserted text should use."""
    return line_end(text, 0).of(text) or "\n"
