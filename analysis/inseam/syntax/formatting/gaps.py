"""What stands between two pieces: line ends, comments, and the comma after a constraint."""

import re
from typing import NamedTuple

from inseam.source.lines import line_start

_LINE_END = re.compile(r"\r\n?|\n")
_TAB = 4


class Gap(NamedTuple):
    has_comma: bool = False
    # A comment at the end of the line of the piece before, and its column if it was set apart.
    trailing: str = ""
    column: int = 0
    # The whole lines: a comment with its indentation, or "" for a run of blank lines.
    lines: tuple[str, ...] = ()
    is_broken: bool = False


_PLAIN = Gap()


def read_gap(text: str, start: int, end: int) -> Gap:
    source = text[start:end]
    if source in ("", " "):
        return _PLAIN
    parts = _LINE_END.split(source)
    has_comma, trailing, column = False, "", 0
    lines: list[str] = []
    for number, part in enumerate(parts):
        blank, mark, words = part.partition("$")
        comment = (mark + words).rstrip()
        has_comma = has_comma or "," in blank
        if number == 0 and start > 0:
            trailing = comment
            if comment and blank.endswith(("  ", "\t")):
                column = len(text[line_start(text, start) : start + len(blank)].expandtabs(_TAB))
        elif comment:
            lines.append(blank + comment if blank.isspace() else comment)
        elif number < len(parts) - 1 and "," not in blank and (lines[-1] if lines else start):
            lines.append("")
    return Gap(has_comma, trailing, column, tuple(lines), len(parts) > 1)
