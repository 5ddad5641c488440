"""From text to a tree. Broken text gives errors, never an exception."""

import gc

from inseam.diagnostics import Diagnostic
from inseam.source.kinds import FileKind
from inseam.source.lines import newline_of
from inseam.syntax import restrictions
from inseam.syntax.broken import broken
from inseam.syntax.chunks import Chunk, split
from inseam.syntax.lexer import comments, tokenize
from inseam.syntax.order import order_errors
from inseam.syntax.recovery import recover
from inseam.syntax.site import Site, attempt
from inseam.syntax.tree import Node, Tree

_BULKY = 50_000


def parse(text: str, kind: FileKind) -> Tree:
    statements: list[Node] = []
    errors: list[Diagnostic] = []
    for chunk in split(text):
        nodes, problems = parse_chunk(text, chunk)
        statements += nodes
        errors += problems
    errors += order_errors(statements, kind, newline_of(text))
    errors.sort(key=lambda error: error.span)
    return Tree(text, statements, comments(text), errors)


def parse_chunk(text: str, chunk: Chunk) -> tuple[list[Node], list[Diagnostic]]:
    """Apart from its offsets, the result depends only on the chunk's text and `is_constraint`."""
    if chunk.end - chunk.start < _BULKY or not gc.isenabled():
        return _parse_chunk(text, chunk)
    # Nodes form no cycles, and looking for some among a million would take most of the time.
    gc.disable()
    try:
        return _parse_chunk(text, chunk)
    finally:
        gc.enable()


def _parse_chunk(text: str, chunk: Chunk) -> tuple[list[Node], list[Diagnostic]]:
    tokens = tokenize(text, chunk.start, chunk.end)
    may_be_deep = len(tokens) > restrictions.DEEPEST // 2
    if may_be_deep and (problem := restrictions.deep_brackets(tokens)):
        return [broken(tokens, chunk.is_constraint)], [problem]
    result = attempt(text, tokens, chunk.is_constraint)
    if isinstance(result, Site):
        result = recover(result)
    if may_be_deep and (problem := restrictions.deep_tree(result.nodes)):
        return [broken(tokens, chunk.is_constraint)], [problem]
    return result.nodes, result.errors
