"""Operators whose operands show that another one was meant."""

from inseam.diagnostics import replacement
from inseam.semantics.context import Context
from inseam.semantics.typed import BOOL, INT, Expr
from inseam.source.spans import Span
from inseam.syntax.mistakes.respellings import caret_error
from inseam.syntax.tree import Node

MISREAD = ("**", "->")


def report_misreading(context: Context, node: Node, operands: list[Expr]) -> bool:
    """`a ^ b` on Booleans, which the parser took for a power, and `x => y` on integers."""
    left, right = operands
    between = context.text[left.outer.end : right.outer.start]
    written = between.strip()
    start = left.outer.end + between.index(written)
    span = Span(start, start + len(written))
    if written == "^" and node.text == "**" and left.type == right.type == BOOL:
        context.report(caret_error(context.text, span, ("xor", "/\\", "**")))
        return True
    if written == "=>" and left.type == right.type == INT:
        message = "`=>` is implication, between Booleans; to compare integers write `>=`"
        context.type_error(message, span, replacement("Replace with `>=`", span, ">="))
        return True
    return False
