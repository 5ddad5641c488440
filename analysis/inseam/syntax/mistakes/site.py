"""The place where a chunk stops making sense, and how to try an edit there."""

from collections.abc import Iterable
from typing import NamedTuple

from inseam.source.spans import Edit, Span
from inseam.syntax.driver import Parsed, Stuck, run
from inseam.syntax.extents import CLOSERS
from inseam.syntax.lexer import Token, tokenize
from inseam.syntax.tables import CONSTRAINTS, END, STATEMENTS
from inseam.syntax.words import CLOSING


class Site(NamedTuple):
    text: str
    tokens: list[Token]
    is_constraint: bool
    stuck: Stuck

    def at(self, distance: int) -> Token:
        """A neighbour of the offending token. Beyond the chunk, it is the END token."""
        position = self.stuck.position + distance
        return self.tokens[position if 0 <= position < len(self.tokens) else -1]

    @property
    def token(self) -> Token:
        return self.at(0)

    @property
    def previous(self) -> Token:
        return self.at(-1)

    @property
    def before(self) -> list[Token]:
        return self.tokens[: self.stuck.position]

    @property
    def remaining(self) -> int:
        return len(self.tokens) - self.stuck.position

    @property
    def span(self) -> Span:
        """What to underline. The end of the chunk has no width, so there it is the last token."""
        return self.previous.span if self.token.kind == END else self.token.span

    @property
    def starts_line(self) -> bool:
        return breaks_line(self.text, self.previous, self.token)

    def accepts(self, kind: str) -> bool:
        return self.stuck.accepts(kind)

    def latest(self, kinds: Iterable[str]) -> Token | None:
        return next((token for token in reversed(self.before) if token.kind in kinds), None)


def breaks_line(text: str, first: Token, second: Token) -> bool:
    gap = text[first.end : second.start]
    return "\n" in gap or "\r" in gap


def attempt(text: str, tokens: list[Token], is_constraint: bool) -> Parsed | Site:
    if tokens[0].kind == END:
        return Parsed([], [])
    result = run(text, tokens, CONSTRAINTS if is_constraint else STATEMENTS)
    return result if isinstance(result, Parsed) else Site(text, tokens, is_constraint, result)


def edited(tokens: list[Token], edits: Iterable[Edit]) -> list[Token]:
    """The tokens as if the edits were made. New ones take their edit's span."""
    result: list[Token] = []
    position = 0
    last = len(tokens) - 1
    for (start, end), text in sorted(edits, key=lambda edit: edit.span):
        while position < last and tokens[position].end <= start:
            result.append(tokens[position])
            position += 1
        while position < last and tokens[position].start < end:
            position += 1
        result += [
            Token(new.kind, new.text, start, end) for new in tokenize(text, 0, len(text))[:-1]
        ]
    return result + tokens[position:]


def open_brackets(tokens: list[Token]) -> list[Token]:
    """The brackets that these tokens leave open, outermost first."""
    unclosed = []
    for token in tokens:
        if token.kind in CLOSING:
            unclosed.append(token)
        elif unclosed and token.kind in CLOSERS:
            unclosed.pop()
    return unclosed
