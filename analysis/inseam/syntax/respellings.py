"""Symbols of other notations, which are wrong wherever they stand."""

import unicodedata
from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, replacement
from inseam.source.spans import Span
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import REMARK, STRAY, Token

_CERTAIN = {
    "==": "=",
    "<>": "!=",
    "=<": "<=",
    "&&": "/\\",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "∧": "/\\",
    "∨": "\\/",
    "¬": "!",
    "→": "->",
    "⇒": "->",
    "↔": "<->",
    "⇔": "<->",
    "−": "-",
    "×": "*",
    "∀": "forAll",
    "∃": "exists",
    "∑": "sum",
    "∈": "in",
    "∪": "union",
    "∩": "intersect",
}
_LIKELY = {"^": "**", "&": "/\\", "~": "!", "–": "-", "—": "-", "÷": "/", "…": ".."}


def described(symbol: str) -> str:
    """Name any character that is invisible, or that may pass for another."""
    if symbol.isascii() and symbol.isprintable():
        return f"`{symbol}`"
    name = f"U+{ord(symbol):04X} {unicodedata.name(symbol, '')}".rstrip()
    return f"`{symbol}` ({name})" if symbol.isprintable() else name


def spaced(text: str, span: Span, words: str) -> str:
    """The words, with a space on each side where the text around `span` has none."""
    before = " " if text[span.start - 1 : span.start].strip(" \t\r\n(") else ""
    after = " " if text[span.end : span.end + 1].strip() else ""
    return before + words + after


def respelled(text: str, token: Token, spelling: str, *, safe: bool) -> Diagnostic:
    wrong = described(token.text)
    message = f"Essence Prime has no {wrong}; write `{spelling}`"
    # Without a space, `x≤lexi` would become `x <=lex i`.
    may_merge = spelling.isalpha() or text.startswith("lex", token.end)
    padded = spaced(text, token.span, spelling) if may_merge else spelling
    fix = replacement(f"Replace with `{spelling}`", token.span, padded, safe=safe)
    return syntax_error(message, token.span, fix)


def respellings(text: str, tokens: list[Token]) -> Iterator[Diagnostic]:
    """An error for each such token. Its fix is also how parsing goes on."""
    for token in tokens:
        if token.kind == REMARK:
            marker = "#" if token.text[0] == "#" else "//"
            span = Span(token.start, token.start + len(marker))
            fix = replacement("Replace with `$`", span, "$")
            yield syntax_error(f"a comment starts with `$`, not `{marker}`", span, fix)
        elif token.kind == STRAY:
            if spelling := _CERTAIN.get(token.text) or _LIKELY.get(token.text):
                yield respelled(text, token, spelling, safe=token.text in _CERTAIN)
            elif unicodedata.category(token.text) in ("Zs", "Cf"):
                yield _invisible(token)


def _invisible(token: Token) -> Diagnostic:
    if unicodedata.category(token.text) == "Zs":
        fix = replacement("Replace with a plain space", token.span, " ", safe=True)
    else:
        fix = replacement("Remove the character", token.span, "")
    message = f"the invisible character {described(token.text)} is allowed only in a comment"
    return syntax_error(message, token.span, fix)
