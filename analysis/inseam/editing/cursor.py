"""What stands before the cursor. Tokens tell this even where the text does not parse."""

import re
from bisect import bisect_right
from dataclasses import dataclass

from inseam.source.lines import line_end, line_start
from inseam.source.spans import Span
from inseam.syntax.chunks import Chunk, split
from inseam.syntax.division import START
from inseam.syntax.lexer import Token, tokenize
from inseam.syntax.words import CLOSING, QUANTIFIERS, SOFT, STATEMENT_KEYWORDS

# A statement may be megabytes of data, so only this much of it is read.
_WINDOW = 6_000
_LONGEST_SPLIT = 200_000
_LAST_WORD = re.compile(r"\w*", re.ASCII)


@dataclass
class Bracket:
    """An open bracket. `after` is the token before it."""

    kind: str
    after: Token | None
    commas: int = 0


def comment_before(text: str, offset: int) -> str | None:
    """The part of a comment up to `offset`, if that is in one."""
    start = text.find("$", line_start(text, offset), offset)
    return text[start:offset] if start >= 0 else None


def word_before(text: str, offset: int) -> Span:
    word = _LAST_WORD.match(text[max(0, offset - _WINDOW) : offset][::-1])
    return Span(offset - (word.end() if word else 0), offset)


def word_at(text: str, offset: int) -> str:
    """The word that `offset` is in, or at an end of."""
    word = _LAST_WORD.match(text, word_before(text, offset).start)
    return word[0] if word else ""


def tokens_before(text: str, offset: int, chunks: list[Chunk] | None = None) -> list[Token]:
    """Those of the statement or the constraint that `offset` is in or follows."""
    if chunks is None:
        chunks = split(text) if len(text) <= _LONGEST_SPLIT else []
    # A word that is being typed may look like the keyword of a new statement.
    earlier = reversed(chunks[: bisect_right(chunks, offset - 1, key=START)])
    start = next((chunk.start for chunk in earlier if text[chunk.start] != ","), 0)
    if offset - start > _WINDOW:
        start = _outside_comment(text, offset - _WINDOW)
    tokens = tokenize(text, min(start, offset), offset)[:-1]
    keywords = [at for at in range(len(tokens)) if _starts_statement(tokens, at)]
    return tokens[keywords[-1] :] if keywords else tokens


def tokens_around(text: str, offset: int) -> tuple[list[Token], int] | None:
    """Nearby tokens, and which is at `offset`. Between two, it is the later."""
    if comment_before(text, offset) is not None:
        return None
    start = _outside_comment(text, max(0, offset - _WINDOW // 10))
    tokens = tokenize(text, start, min(len(text), offset + _WINDOW // 10))
    under = [at for at, token in enumerate(tokens) if token.start <= offset < token.end]
    return (tokens, under[0]) if under else None


def open_brackets(tokens: list[Token]) -> list[Bracket]:
    """The innermost comes last. Commas between a quantifier's names are not counted."""
    brackets: list[Bracket] = []
    naming = False
    for at, token in enumerate(tokens):
        if token.kind in CLOSING:
            brackets.append(Bracket(token.kind, tokens[at - 1] if at else None))
        elif brackets and token.kind in CLOSING.values():
            brackets.pop()
        elif brackets and token.kind == "," and not naming:
            brackets[-1].commas += 1
        in_list = naming and (token.is_name or token.kind == ",")
        naming = in_list or token.kind in QUANTIFIERS
    return brackets


def _starts_statement(tokens: list[Token], at: int) -> bool:
    if tokens[at].kind in ("heuristic", "branching"):
        # These are names wherever an operand can stand.
        return at > 0 and tokens[at - 1].ends_operand and tokens[at - 1].kind not in SOFT
    return tokens[at].kind in STATEMENT_KEYWORDS


def _outside_comment(text: str, offset: int) -> int:
    return offset if comment_before(text, offset) is None else line_end(text, offset).start
