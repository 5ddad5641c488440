"""Which kind of thing can be written at a place, judged by the tokens before it."""

from enum import Enum, auto

from inseam.editing.cursor import open_brackets
from inseam.syntax.lexer import Token
from inseam.syntax.words import QUANTIFIERS


class Place(Enum):
    NOTHING = auto()  # a new name, or punctuation
    STATEMENT = auto()
    LETTING_NAME = auto()
    LETTING_VALUE = auto()  # an expression or a domain
    HEURISTIC = auto()
    DOMAIN = auto()
    EXPRESSION = auto()
    OPERATOR = auto()


_NEXT_WORDS: dict[tuple[str, ...], str] = {
    ("such",): "that",
    ("branching",): "on",
    ("language",): "ESSENCE' 1.0",
}
_BEFORE_DOMAIN = frozenset((":", ";", "in", "union", "intersect"))


def next_keyword(tokens: list[Token]) -> str | None:
    """The words that must come next, if the grammar leaves no choice."""
    kinds = tuple(token.kind for token in tokens)
    if kinds[-1:] == ("matrix",):
        return "indexed by"
    if kinds[-2:] == ("matrix", "indexed"):
        return "by"
    if kinds[-1:] == ("]",) and _in_index_list(tokens[:-1]):
        return "of"
    if kinds[:1] == ("letting",) and len(kinds) == 2:
        return "be"
    return _NEXT_WORDS.get(kinds)


def place_after(tokens: list[Token], in_constraints: bool) -> Place:
    if not tokens:
        return Place.EXPRESSION if in_constraints else Place.STATEMENT
    kinds = [token.kind for token in tokens]
    last = kinds[-1]
    if kinds == ["letting"]:
        return Place.LETTING_NAME
    if kinds == ["heuristic"] and not in_constraints:
        return Place.HEURISTIC
    if _awaits_name(tokens) or kinds == ["branching", "on"] or kinds[-2:] == ["indexed", "by"]:
        return Place.NOTHING
    if kinds[0] == "letting" and len(kinds) == 3 and last in ("be", "="):
        return Place.LETTING_VALUE
    if last in _BEFORE_DOMAIN or kinds[-2:] in (["]", "of"], ["be", "domain"]):
        return Place.DOMAIN
    if last in ("[", ",") and _in_index_list(tokens):
        return Place.DOMAIN
    is_link = last in ("be", "xor") and len(tokens) > 1 and tokens[-2].ends_operand
    # After an operand, a bar closes `|e|` or comes before the new names of a comprehension.
    if (tokens[-1].ends_operand and not is_link) or (last == "|" and _closes_bar(tokens)):
        return Place.OPERATOR if in_constraints or open_brackets(tokens) else Place.STATEMENT
    return Place.EXPRESSION


def _in_index_list(tokens: list[Token]) -> bool:
    brackets = open_brackets(tokens)
    before = brackets[-1].after if brackets and brackets[-1].kind == "[" else None
    return before is not None and before.kind in ("by", "matrix")


def _awaits_name(tokens: list[Token]) -> bool:
    """Whether the tokens end in the list of names of a declaration or a quantifier."""
    at = len(tokens) - 1
    if at > 0 and tokens[at].is_name:
        at -= 1
    while at > 1 and tokens[at].kind == "," and tokens[at - 1].is_name:
        at -= 2
    return tokens[at].kind in ("given", "find", *QUANTIFIERS)


def _closes_bar(tokens: list[Token]) -> bool:
    return len(tokens) > 1 and tokens[-2].ends_operand
