"""Checking a file one statement at a time."""

import sys
from collections.abc import Callable

from inseam.diagnostics import Diagnostic
from inseam.semantics import binders, calls, declarations, domains, matrices, operators
from inseam.semantics.builtins import HEURISTICS
from inseam.semantics.context import Context
from inseam.semantics.declarations import Checked
from inseam.semantics.expectations import BOOLEAN, OBJECTIVE, VALUE
from inseam.semantics.suggestions import closest, explain_unresolved, unknown_name
from inseam.semantics.typed import Form, Statement
from inseam.syntax.errors import SYNTAX_ERROR
from inseam.syntax.tree import Kind, Node

# Trees are up to 2,000 deep, and each level takes a few Python frames but no C stack.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 30_000))

_EXPRESSIONS = (
    operators.HANDLERS | domains.HANDLERS | matrices.HANDLERS | binders.HANDLERS | calls.HANDLERS
)
_FORMS_BY_KEYWORD = {form.name.lower(): form for form in Form}


def _where(context: Context, node: Node) -> Checked:
    return (), [context.constant(node.children[0], BOOLEAN, "the condition of `where`")]


def _branching(context: Context, node: Node) -> Checked:
    return (), [context.typed(child, VALUE, "an item of `branching on`") for child in node.children]


def _heuristic(context: Context, node: Node) -> Checked:
    name = node.children[0]
    if name.text not in HEURISTICS:
        message = f"`{name.text}` is not one of the heuristics ({', '.join(HEURISTICS)})"
        context.report(unknown_name(message, name.span, closest(name.text, HEURISTICS)))
    return (), ()


def _objective(context: Context, node: Node) -> Checked:
    return (), [context.typed(node.children[0], OBJECTIVE, "the objective")]


def _constraint(context: Context, node: Node) -> Checked:
    return (), [context.typed(node.children[0], BOOLEAN, "a constraint")]


# Without a form here, the statement's keyword gives it.
_STATEMENTS: dict[Kind, tuple[Form | None, Callable[[Context, Node], Checked]]] = {
    Kind.GIVEN: (Form.GIVEN, declarations.given),
    Kind.FIND: (Form.FIND, declarations.find),
    Kind.LETTING: (Form.LETTING, declarations.letting),
    Kind.LETTING_DOMAIN: (Form.LETTING, declarations.letting),
    Kind.LETTING_TYPED: (Form.LETTING, declarations.letting),
    Kind.WHERE: (Form.WHERE, _where),
    Kind.BRANCHING: (Form.BRANCHING, _branching),
    Kind.HEURISTIC: (Form.HEURISTIC, _heuristic),
    Kind.OBJECTIVE: (None, _objective),
    Kind.CONSTRAINT: (Form.CONSTRAINT, _constraint),
    Kind.BROKEN: (None, declarations.broken),
}


def new_context(text: str) -> Context:
    return Context(text, _EXPRESSIONS)


def check_statement(context: Context, node: Node, *, parsed: bool = True) -> Statement | None:
    """`parsed` is false if a syntax error lies in it. The header and `such that` give nothing."""
    if node.kind not in _STATEMENTS:
        return None
    form, check = _STATEMENTS[node.kind]
    context.clean = parsed
    context.lengths.clear()
    symbols, exprs = check(context, node)
    if not context.clean:
        context.tainted.update(symbols)
    if form is None:
        form = _FORMS_BY_KEYWORD.get(node.text, Form.LETTING if symbols else Form.CONSTRAINT)
    return Statement(form, node.span, tuple(symbols), tuple(exprs), context.clean)


def all_diagnostics(context: Context, syntax_errors: list[Diagnostic]) -> list[Diagnostic]:
    # Where types tell more about a slip than the parser could, that report replaces the parser's.
    restated = {each.span for each in context.diagnostics if each.rule == SYNTAX_ERROR}
    syntax_errors = [each for each in syntax_errors if each.span not in restated]
    found = [*syntax_errors, *context.diagnostics, *explain_unresolved(context)]
    return sorted(found, key=lambda diagnostic: (diagnostic.span, diagnostic.message))
