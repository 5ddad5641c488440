"""From text to tokens. What the language does not know becomes a token too."""

import re
from typing import Any

from inseam.source.spans import Span
from inseam.syntax import data
from inseam.syntax.tables import END
from inseam.syntax.words import COMMENT, GAP, RESERVED, SOFT, WORD

NAME = "NAME"
INTEGER = "INTEGER"
DATA = "DATA"
NUMBERS = "NUMBERS"
STRAY = "STRAY"

_TOKEN = re.compile(
    rf"{GAP}(?:(?P<{NAME}>ESSENCE'|{WORD})|(?P<{INTEGER}>[0-9]+)"
    rf"|(?P<{STRAY}><==>|<-->|==>|-->|[=!]==|==|<>|&&|=<|[/:]=|\.\.\.)"
    r"|(?P<symbol><->|<=>|[<>]=?lex|[-=]>|[<>!]=|\.\.|\*\*|/\\|\\/|[-+*/%=<>!|()\[\]{},:;.`])"
    r"|(?P<other>.)|\Z)",
    re.DOTALL,
)
_KEYWORDS = RESERVED | SOFT | {"ESSENCE'"}
_COMMENT = re.compile(COMMENT)
_BEFORE_LITERAL = frozenset(("=", "(", "[", ",", "<lex", "<=lex", ">lex", ">=lex"))
_OPERAND_ENDS = SOFT | {NAME, INTEGER, DATA, ")", "]", "}", "true", "false", "int", "bool"}


class Token:
    """The kind of a keyword or a symbol is its spelling."""

    __slots__ = ("end", "kind", "payload", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int, payload: Any = None) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.payload = payload

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def quoted(self) -> str:
        """The token as a message shows it."""
        if self.text == "`":
            return "the back quote"
        return f"`{self.text}`" if len(self.text) <= 40 else f"`{self.text[:40]}…`"

    @property
    def is_name(self) -> bool:
        return self.kind == NAME or self.kind in SOFT

    @property
    def ends_operand(self) -> bool:
        return self.kind in _OPERAND_ENDS


def comments(text: str) -> list[Span]:
    return [Span(*match.span()) for match in _COMMENT.finditer(text)]


def tokenize(text: str, start: int, end: int) -> list[Token]:
    """The tokens between two offsets, and an empty END token straight after the last."""
    tokens: list[Token] = []
    position = start
    while _read_to_literal(text, position, end, tokens):
        tokens += _open_literal(text, tokens.pop().start, end)
        position = tokens[-1].end
    position = tokens[-1].end if tokens else start
    tokens.append(Token(END, "", position, position))
    return tokens


def _read_to_literal(text: str, start: int, end: int, tokens: list[Token]) -> bool:
    """Add tokens up to the end, or up to a `[` that surely opens a matrix, which gives True."""
    for match in _TOKEN.finditer(text, start, end):
        if not (kind := match.lastgroup):
            break
        word, stop = match[kind], match.end()
        if kind == "symbol" or word in _KEYWORDS:
            kind = word
        elif kind == "other":
            kind = STRAY
        is_literal = kind == "[" and _wants_literal(tokens)
        tokens.append(Token(kind, word, stop - len(word), stop))
        if is_literal:
            return True
    return False


def _wants_literal(before: list[Token]) -> bool:
    """Whether a `[` here surely opens a matrix, and not a list of indices."""
    if len(before) > 1 and before[-1].kind == "be":
        return before[-2].ends_operand and before[-2].kind not in ("be", "xor")
    return bool(before) and before[-1].kind in _BEFORE_LITERAL


def _open_literal(text: str, start: int, limit: int) -> list[Token]:
    if literal := data.plain_literal(text, start, limit):
        return [Token(DATA, "[", start, literal[1], literal[0])]
    bracket = Token("[", "[", start, start + 1)
    if end := data.row_end(text, start + 1, limit):
        return [bracket, Token(NUMBERS, "", start + 1, end)]
    return [bracket]
