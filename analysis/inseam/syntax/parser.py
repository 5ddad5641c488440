"""From text to a tree. Broken text gives errors, never an exception."""

from collections.abc import Callable

from inseam.cancellation import Cancelled, never
from inseam.diagnostics import Diagnostic
from inseam.garbage import no_collection
from inseam.source.kinds import FileKind
from inseam.syntax import restrictions
from inseam.syntax.chunks import Chunk, split
from inseam.syntax.lexer import comments, tokenize
from inseam.syntax.mistakes.broken import broken
from inseam.syntax.mistakes.masking import Masked, masked
from inseam.syntax.mistakes.recovery import recover
from inseam.syntax.mistakes.site import Site, attempt
from inseam.syntax.mistakes.tailor import settle_parameters
from inseam.syntax.order import order_errors
from inseam.syntax.tree import Node, Tree

_BULKY = 50_000


def parse(text: str, kind: FileKind, cancelled: Callable[[], bool] = never) -> Tree:
    statements: list[Node] = []
    errors: list[Diagnostic] = []
    code = masked(text)
    for chunk in split(code.text):
        if cancelled():
            raise Cancelled
        nodes, problems = parse_chunk(code.text, chunk)
        statements += nodes
        errors += problems
    errors = file_errors(text, code, statements, errors, kind)
    errors.sort(key=lambda error: error.span)
    return Tree(text, statements, comments(code.text), errors)


def file_errors(
    text: str, code: Masked, statements: list[Node], errors: list[Diagnostic], kind: FileKind
) -> list[Diagnostic]:
    """The errors of the chunks, with those that only the whole file shows."""
    errors = settle_parameters(text, code.text, statements, errors, kind)
    return [*code.errors, *errors, *order_errors(statements, kind, text)]


def parse_chunk(text: str, chunk: Chunk) -> tuple[list[Node], list[Diagnostic]]:
    """Apart from its offsets, the result depends only on the chunk's text and `is_constraint`."""
    if chunk.end - chunk.start < _BULKY:
        return _parse_chunk(text, chunk)
    # Nodes form no cycles, and looking for some among a million would take most of the time.
    with no_collection():
        return _parse_chunk(text, chunk)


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
