"""Taking a literal out of the text. The edits of different literals can be applied together."""

import re

from inseam.lists.tokens import OPEN_GAP, SEPARATOR
from inseam.source.spans import Edit, Span

_FOLLOWING = re.compile(rf"({OPEN_GAP})(?:{SEPARATOR})[ \t]*|[ \t]*")
_COMMENT = re.compile(r"[$#][^\r\n]*(?:\r\n?|\n)")
_LINE_END = re.compile(r"\r\n?|\n")


def removal(text: str, literal: Span) -> Edit:
    """The separator that follows goes too. Comments stay."""
    following = _FOLLOWING.match(text, literal.end)
    assert following
    start, end = literal.start, following.end()
    comments = "".join(_COMMENT.findall(text, start, end))
    margin = start
    while margin and text[margin - 1] in " \t":
        margin -= 1
    line_end = _LINE_END.match(text, end)
    if line_end and not comments and (margin == 0 or text[margin - 1] in "\r\n"):
        start, end = margin, line_end.end()
    return Edit(Span(start, end), comments)
