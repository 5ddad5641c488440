"""Saying what is wrong with a literal, and finding the next one."""

import re

from inseam.lists.tokens import AND, DIFFERS, GAP
from inseam.source.spans import Span

_TOKEN = re.compile(rf"({GAP})(\w+|{DIFFERS}|{AND}|.|\Z)")
_AND = re.compile(AND)
_BEGINNING = re.compile(r"[^\W\d]\w*|[#!~¬-]")
_NO_DISJUNCTION = "a formula is a conjunction, without disjunction"
_HINTS = {
    "#": "`#` opens a comment only where a literal could begin, so use `!=` or `$`",
    "|": _NO_DISJUNCTION,
    "∨": _NO_DISJUNCTION,
    "<": "terms are compared with `=` and `!=` alone",
    ">": "terms are compared with `=` and `!=` alone",
}


class Malformed(Exception):
    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.message = message
        self.span = span


def unexpected(text: str, offset: int, wanted: str) -> Malformed:
    """The error for the token that follows `offset`."""
    match = _TOKEN.match(text, offset)
    assert match
    token = match[2]
    if not token:
        last = Span(max(offset - 1, 0), offset)
        return Malformed(f"expected {wanted}, found the end of the file", last)
    shown = f"`{token[:40]}`" if token.isprintable() and token != "`" else repr(token[:40])
    hint = "a name begins with a letter or `_`" if token[0].isdecimal() else _HINTS.get(token)
    message = f"expected {wanted}, found {shown}" + (f": {hint}" if hint else "")
    return Malformed(message, Span(*match.span(2)))


def next_literal(text: str, start: int, fault: int) -> int:
    """Where to go on, when the literal at `start` has an error at `fault`."""
    depth = 0
    previous = ""
    for match in _TOKEN.finditer(text, start):
        gap, token = match.groups()
        if match.start(2) >= fault:
            if _AND.match(token) or (token in (",", ";") and depth <= 0):
                return match.end()
            continues = depth > 0 and previous in (",", ";", "(")
            continues |= previous.endswith(("=", "≠")) and match.start(2) > fault
            if ("\n" in gap or "\r" in gap) and not continues and _BEGINNING.fullmatch(token):
                return match.start(2)
        # No term holds a relation, so the brackets that are open at one were never closed.
        depth = 0 if token.endswith(("=", "≠")) else depth + (token == "(") - (token == ")")
        previous = token
    return len(text)
