"""From text to a typed model."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

from inseam.cancellation import Cancelled, never
from inseam.semantics.statements import all_diagnostics, check_statement, new_context
from inseam.semantics.typed import Form, Model
from inseam.source.kinds import FileKind
from inseam.syntax.chunks import split
from inseam.syntax.mistakes.masking import masked
from inseam.syntax.parser import parse
from inseam.syntax.tree import Kind, Tree


def analyse(
    text: str, kind: FileKind = FileKind.MODEL, cancelled: Callable[[], bool] = never
) -> Model:
    """Parse, resolve and type `text`. What is wrong with it is in the model's diagnostics."""
    tree = parse(text, kind, cancelled)
    context = new_context(text)
    model = Model(text, symbols=context.symbols, comments=tree.comments)
    damaged = _damaged(tree)
    for position, node in enumerate(tree.statements):
        if cancelled():
            raise Cancelled
        statement = check_statement(context, node, parsed=position not in damaged)
        if statement is not None:
            model.statements.append(statement)
            if statement.form is Form.HEURISTIC and statement.clean:
                model.heuristic = node.children[0].text
        elif node.kind is Kind.SUCH_THAT and model.such_that is None and node.end > node.start:
            model.such_that = node.span
    model.diagnostics = all_diagnostics(context, tree.errors)
    return model


def _damaged(tree: Tree) -> set[int]:
    """The positions of the statements that share a chunk with a syntax error.

    Their own spans do not tell: the parser may have dropped the faulty text, as in `a /\\`.
    """
    damaged: set[int] = set()
    if tree.errors and (chunks := split(masked(tree.text).text)):
        chunk_starts = [chunk.start for chunk in chunks]
        starts = [node.start for node in tree.statements]
        for after in {bisect_right(chunk_starts, error.span.start) for error in tree.errors}:
            start, end, _ = chunks[max(0, after - 1)]
            damaged.update(range(bisect_left(starts, start), bisect_right(starts, end - 1)))
    return damaged
