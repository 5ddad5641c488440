"""The formatter. It changes white space, and moves a comma up to the end of its constraint."""

from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable
from inseam.source.spans import Edit, apply_edits
from inseam.syntax.formatting.layout import Layout
from inseam.syntax.formatting.pieces import pieces_of
from inseam.syntax.lexer import comments, tokenize
from inseam.syntax.parser import parse


class FormatError(Exception):
    """The text cannot be formatted. The message is for the user."""


def format_text(text: str, kind: FileKind) -> str:
    return apply_edits(text, format_edits(text, kind))


def format_edits(text: str, kind: FileKind) -> list[Edit]:
    """The edits, in order, for a model or a parameter file. Raises `FormatError`."""
    tree = parse(text, kind)
    if tree.errors:
        first = tree.errors[0]
        line, column = LineTable(text).position(first.span.start)
        raise FormatError(f"syntax error at line {line + 1}, column {column + 1}: {first.message}")
    edits = Layout(text, pieces_of(tree)).edits()
    if edits and _content(apply_edits(text, edits)) != _content(text):
        raise FormatError("the result would not mean the same; please report this")
    return edits


def _content(text: str) -> tuple[list[tuple[str, str]], list[str]]:
    """The tokens and the comments. One token may be a whole matrix, with white space inside."""
    tokens = tokenize(text, 0, len(text))
    return (
        [(token.kind, "".join(token.span.of(text).split())) for token in tokens],
        [comment.of(text).rstrip() for comment in comments(text)],
    )
