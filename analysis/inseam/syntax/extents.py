"""How far an operand reaches among tokens that do not parse. Results are positions in the list."""

from collections.abc import Container, Iterator

from inseam.source.spans import Edit, insertion
from inseam.syntax.lexer import INTEGER, NAME, Token
from inseam.syntax.symbols import with_foreign
from inseam.syntax.tables import END
from inseam.syntax.words import CLOSING, QUANTIFIERS, RESERVED, STATEMENT_KEYWORDS

# These hold spellings, since the tokens may be in another notation.
IMPLICATIONS = with_foreign("->", "=>", "<->", "<=>", "implies", "IMPLIES", "iff", "IFF")
DISJUNCTIONS = with_foreign("\\/", "xor", "or", "OR", "Or")
CONNECTIVES = IMPLICATIONS | DISJUNCTIONS | with_foreign("/\\", "and", "AND", "And")
COMPARISONS = with_foreign(
    "=", "!=", "<", "<=", ">", ">=", "in", "∉", "<lex", "<=lex", ">lex", ">=lex"
)
BINDERS = with_foreign(*QUANTIFIERS, "!exists")
CLOSERS = frozenset(CLOSING.values())
SEPARATORS = CLOSERS | {",", ";", END}

_WORDS = (RESERVED - {"in", "union", "intersect"}) | {NAME, INTEGER}
_OPENERS = frozenset((*CLOSING, *STATEMENT_KEYWORDS, ",", ";", ".", ":", "be", "domain", "of"))


def partner(tokens: list[Token], opening: int) -> int | None:
    depth = 0
    for position in range(opening, len(tokens)):
        kind = tokens[position].kind
        depth += (kind in CLOSING) - (kind in CLOSERS)
        if not depth:
            return position
    return None


def outermost(tokens: list[Token], start: int, end: int) -> Iterator[int]:
    """The positions that are in no brackets."""
    depth = 0
    for position in range(start, end):
        kind = tokens[position].kind
        if not depth and kind not in CLOSING:
            yield position
        depth += (kind in CLOSING) - (kind in CLOSERS)


def holds(tokens: list[Token], start: int, end: int, spellings: Container[str]) -> bool:
    return any(tokens[position].text in spellings for position in outermost(tokens, start, end))


def operand_end(tokens: list[Token], position: int, stops: Container[str] = ()) -> int:
    """Where the operand that starts here ends, if `stops` are the operators looser than it."""
    bars = heads = 0
    is_complete = False
    while (token := tokens[position]).kind != END:
        kind = token.kind
        if kind in CLOSING:
            closing = partner(tokens, position)
            if closing is None or (is_complete and tokens[position - 1].kind in (")", INTEGER)):
                break
            position, is_complete = closing, True
        elif token.text in BINDERS and tokens[position + 1].is_name and not is_complete:
            heads, stops = heads + 1, ()
        elif heads and kind in (",", "."):
            heads, is_complete = heads - (kind == "."), False
        elif kind == "|":
            if is_complete and not bars:
                break
            bars += -1 if is_complete else 1
        elif kind in SEPARATORS or kind in (".", "where") or (kind == ":" and not heads):
            break
        elif is_complete and ((token.text in stops and not bars) or _starts_operand(token)):
            return position
        else:
            is_complete = token.ends_operand and not (is_complete or token.text == "not")
        position += 1
    return position


def _starts_operand(token: Token) -> bool:
    return token.kind in _WORDS and token.text not in ("and", "or", "mod", "div")


def operand_start(tokens: list[Token], end: int, stops: Container[str]) -> int:
    """Where the operand that ends before `end` starts."""
    depth = 0
    for position in range(end - 1, -1, -1):
        token = tokens[position]
        if not depth and (token.kind in _OPENERS or token.text in stops):
            return position + 1
        if not depth and position + 1 < end and _separates(token, tokens[position + 1]):
            return position + 1
        depth += (token.kind in CLOSERS) - (token.kind in CLOSING)
    return 0


def _separates(token: Token, following: Token) -> bool:
    """Two operands side by side, as where a comma is missing."""
    return token.kind in (NAME, INTEGER, ")", "]") and following.kind in (NAME, INTEGER)


def enclosing(tokens: list[Token], start: int, end: int, opening: str = "(") -> list[Edit]:
    return [insertion(tokens[start].start, opening), insertion(tokens[end - 1].end, ")")]
