"""What becomes of a chunk that does not parse."""

from inseam.syntax.driver import Parsed
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import Token
from inseam.syntax.tree import Kind, Node


def recover(text: str, tokens: list[Token], is_constraint: bool) -> Parsed:
    node = broken(tokens, is_constraint)
    return Parsed([node], [syntax_error("This cannot be read.", node.span)])


def broken(tokens: list[Token], is_constraint: bool) -> Node:
    return Node(Kind.BROKEN, tokens[0].start, tokens[-1].end)
