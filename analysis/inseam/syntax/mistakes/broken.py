"""The node for a chunk that cannot be parsed."""

from collections.abc import Iterator

from inseam.syntax.lexer import NAME, Token
from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import CLOSING, QUANTIFIERS, STATEMENT_KEYWORDS

_KEYWORDS = (*STATEMENT_KEYWORDS, "such", "branching", "heuristic")


def broken(tokens: list[Token], is_constraint: bool) -> Node:
    """It lists the names that seem to be declared, so that their uses draw no further error."""
    first = tokens[0]
    if is_constraint:
        return Node(Kind.BROKEN, first.start, tokens[-1].end)
    names = [Node(Kind.NAME, name.start, name.end, (), name.text) for name in _declared(tokens)]
    keyword = first.kind if first.kind in _KEYWORDS else ""
    return Node(Kind.BROKEN, first.start, tokens[-1].end, names, keyword)


def _declared(tokens: list[Token]) -> Iterator[Token]:
    """Lists of names after a declaring keyword, or outside brackets before `:` or `be`."""
    depth = 0
    names: list[Token] = []
    opener = previous = ""
    for token in tokens:
        kind = token.kind
        if names and (kind == "," or (token.is_name and previous == ",")):
            names += [token] if token.is_name else []
        else:
            announced = opener in ("given", "find", "letting") or (opener == NAME and kind == "=")
            is_bound = depth > 0 or opener in QUANTIFIERS
            if announced or (kind in (":", "be") and not is_bound and opener != ":"):
                yield from names
            names = [token] if token.is_name else []
            opener = previous
        depth += (kind in CLOSING) - (kind in CLOSING.values())
        previous = kind
