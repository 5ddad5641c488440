"""From text to a typed model."""

from bisect import bisect_left

from inseam.semantics.statements import all_diagnostics, check_statement, new_context
from inseam.semantics.typed import Form, Model
from inseam.source.kinds import FileKind
from inseam.syntax.parser import parse
from inseam.syntax.tree import Kind


def analyse(text: str, kind: FileKind = FileKind.MODEL) -> Model:
    """Parse, resolve and type `text`. What is wrong with it is in the model's diagnostics."""
    tree = parse(text, kind)
    context = new_context(text)
    model = Model(text, symbols=context.symbols, comments=tree.comments)
    errors = sorted(error.span.start for error in tree.errors)
    for node in tree.statements:
        parsed = bisect_left(errors, node.start) == bisect_left(errors, node.end)
        statement = check_statement(context, node, parsed=parsed)
        if statement is not None:
            model.statements.append(statement)
            if statement.form is Form.HEURISTIC and statement.clean:
                model.heuristic = node.children[0].text
        elif node.kind is Kind.SUCH_THAT and model.such_that is None:
            model.such_that = node.span
    model.diagnostics = all_diagnostics(context, tree.errors)
    return model
