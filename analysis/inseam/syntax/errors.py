"""The one rule that this package reports, and the usual shapes of its fixes."""

import unicodedata
from typing import NamedTuple

from inseam.diagnostics import Diagnostic, Fix, error, replacement
from inseam.source.spans import Span, insertion
from inseam.syntax.lexer import Token

SYNTAX_ERROR = "syntax-error"


class Mask(NamedTuple):
    """An error, and the text of equal length that the parser reads in the faulty text's place."""

    error: Diagnostic
    stand_in: str


def syntax_error(message: str, span: Span, *fixes: Fix) -> Diagnostic:
    return error(SYNTAX_ERROR, message, span, *fixes)


def described(symbol: str) -> str:
    """Name any character that is invisible, or that may pass for another."""
    if symbol.isascii() and symbol.isprintable():
        return f"`{symbol}`"
    name = f"U+{ord(symbol):04X} {unicodedata.name(symbol, '')}".rstrip()
    return f"`{symbol}` ({name})" if symbol.isprintable() else name


def spaced(text: str, span: Span, words: str) -> str:
    """The words, with a space on each side where the text around `span` has none."""
    before = " " if text[span.start - 1 : span.start].strip().strip("([") else ""
    after = " " if text[span.end : span.end + 1].strip() else ""
    return before + words + after


def replacing(token: Token, text: str, message: str, *, safe: bool = False) -> Diagnostic:
    title = f"Replace with `{text.strip()}`" if text else f"Remove {token.quoted}"
    return syntax_error(message, token.span, replacement(title, token.span, text, safe=safe))


def adding(after: Token, text: str, message: str) -> Diagnostic:
    fix = Fix(f"Add `{text.strip()}`", False, (insertion(after.end, text),))
    return syntax_error(message, Span(max(after.start, after.end - 1), after.end), fix)
