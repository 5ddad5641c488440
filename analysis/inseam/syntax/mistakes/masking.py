"""Hides foreign comments and look-alike characters from the parser, and reports them.

They would mislead the split into chunks: a `%` comment may hold `find`, and a no-break space may
stand inside `such that`. Offsets stay as they are.
"""

import re
from typing import NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.syntax.mistakes.pasted import pasted_at
from inseam.syntax.mistakes.remarks import MARKERS, PLAIN_REMAINDER, remark_at
from inseam.syntax.words import COMMENT, OR_STOP

_HARMLESS = re.compile(
    rf"(?:[\x00-\x22&-.0-\x7f]++|{COMMENT}|/(?![/*])|{PLAIN_REMAINDER}{OR_STOP})*+", re.ASCII
)
_COMMENT = re.compile(COMMENT)
# This much of the code before a marker is enough to tell what it follows.
_CONTEXT = 200


class Masked(NamedTuple):
    text: str
    errors: list[Diagnostic]


def masked(text: str) -> Masked:
    if text.isascii() and not any(marker in text for marker in MARKERS):
        return Masked(text, [])
    pieces: list[str] = []
    errors = []
    code = ""
    position = pieces_read = 0
    while (match := _HARMLESS.match(text, position)) and (stop := match.end()) < len(text):
        pieces.append(match[0])
        if text[stop].isascii():
            code = (code + _COMMENT.sub("", "".join(pieces[pieces_read:]))).rstrip()[-_CONTEXT:]
            pieces_read = len(pieces)
            found = remark_at(text, stop, code)
        else:
            found = pasted_at(text, stop)
        pieces.append(found.stand_in if found else text[stop])
        position = stop + len(pieces[-1])
        if found:
            errors.append(found.error)
    return Masked("".join(pieces) + text[position:] if errors else text, errors)
