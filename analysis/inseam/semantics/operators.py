"""Types of names, literals and operators."""

from inseam.semantics.context import (
    NO_SYMBOLS,
    Context,
    Handler,
    build,
    common_base,
    failure,
    type_of,
)
from inseam.semantics.expectations import BOOLEAN, INTEGER, SCALAR, SCALAR_DOMAIN, VECTOR, Wanted
from inseam.semantics.misreadings import MISREAD, report_misreading
from inseam.semantics.typed import BOOL, INT, UNKNOWN, Expr, Op, Role, Type
from inseam.source.spans import Span
from inseam.syntax.tree import Kind, Node

_LARGEST = 2**63 - 1

_OPERATORS: dict[str, tuple[Op, Wanted, Type]] = {
    "*": (Op.MULTIPLY, INTEGER, INT),
    "/": (Op.DIVIDE, INTEGER, INT),
    "%": (Op.MODULO, INTEGER, INT),
    "**": (Op.POWER, INTEGER, INT),
    "=": (Op.EQ, SCALAR, BOOL),
    "!=": (Op.NE, SCALAR, BOOL),
    "<": (Op.LT, INTEGER, BOOL),
    "<=": (Op.LE, INTEGER, BOOL),
    ">": (Op.GT, INTEGER, BOOL),
    ">=": (Op.GE, INTEGER, BOOL),
    "<lex": (Op.LEX_LT, VECTOR, BOOL),
    "<=lex": (Op.LEX_LE, VECTOR, BOOL),
    ">lex": (Op.LEX_GT, VECTOR, BOOL),
    ">=lex": (Op.LEX_GE, VECTOR, BOOL),
    "/\\": (Op.AND, BOOLEAN, BOOL),
    "\\/": (Op.OR, BOOLEAN, BOOL),
    "xor": (Op.XOR, BOOLEAN, BOOL),
    "->": (Op.IMPLIES, BOOLEAN, BOOL),
    "<->": (Op.IFF, BOOLEAN, BOOL),
}
_ON_DOMAINS = {"union": Op.UNION, "intersect": Op.INTERSECT}
_FOR_MATRICES = {
    "=": "compare the cells with `forAll`",
    "!=": "compare the cells with `exists`",
    **{order: f"matrices are ordered by `{order}lex`" for order in ("<", "<=", ">", ">=")},
}


def _name(context: Context, node: Node) -> Expr:
    span = Span(node.start, node.end)
    symbol = context.bound.get(node.text)
    if symbol is not None:
        return Expr(Op.NAME, (), symbol.type, span, span, False, frozenset((symbol,)), symbol)
    symbol = context.symbols.get(node.text)
    if symbol is None:
        context.report_unknown(node)
        return failure(node)
    if symbol in context.tainted:
        context.clean = False
    decision = symbol.role is Role.FIND and symbol.type is not UNKNOWN
    return Expr(Op.NAME, (), symbol.type, span, span, decision, NO_SYMBOLS, symbol)


def _integer(context: Context, node: Node) -> Expr:
    # Python refuses to convert very long numbers, and 20 digits are already too many.
    value = int(node.text.lstrip("0")[:20] or "0")
    if value > _LARGEST:
        context.type_error(f"this number is too large: the largest is {_LARGEST}", node.span)
        return failure(node)
    return build(Op.LITERAL, node, INT, (), value)


def _boolean(context: Context, node: Node) -> Expr:
    return build(Op.LITERAL, node, BOOL, (), node.text == "true")


def _brackets(context: Context, node: Node) -> Expr:
    expr = context.check(node.children[0])
    expr.outer = Span(node.start, node.end)
    return expr


def _absolute(context: Context, node: Node) -> Expr:
    operand = context.typed(node.children[0], INTEGER, "the operand of `|...|`")
    return build(Op.ABSOLUTE, node, INT, (operand,))


def _unary(context: Context, node: Node) -> Expr:
    op, wanted, result = (Op.NOT, BOOLEAN, BOOL) if node.text == "!" else (Op.NEGATE, INTEGER, INT)
    operand = context.typed(node.children[0], wanted, f"the operand of `{node.text}`")
    return build(op, node, result, (operand,))


def _infix(context: Context, node: Node) -> Expr:
    operator = node.text
    if operator == "in":
        return _membership(context, node)
    operands = [context.check(child) for child in node.children]
    if operator == "+":
        return _additive(context, node, operands)
    if operator in _ON_DOMAINS:
        return _of_domains(context, node, _ON_DOMAINS[operator], operator, operands)
    if operator in MISREAD and report_misreading(context, node, operands):
        return build(Op.ERROR, node, BOOL, operands)
    op, wanted, result = _OPERATORS[operator]
    for operand in operands:
        if wanted.admits(operand.type):
            continue
        if operator in _FOR_MATRICES and all(_is_matrix(side.type) for side in operands):
            message = f"`{operator}` does not compare matrices; {_FOR_MATRICES[operator]}"
            context.type_error(message, node.span)
            break
        context.mismatch(operand, wanted, f"an operand of `{operator}`")
    return build(op, node, result, operands)


def _is_matrix(type_: Type) -> bool:
    return type_.dimensions > 0 and not type_.is_domain


def _membership(context: Context, node: Node) -> Expr:
    member = context.typed(node.children[0], SCALAR, "the left side of `in`")
    domain = context.typed(node.children[1], SCALAR_DOMAIN, "the right side of `in`")
    return build(Op.IN, node, BOOL, (member, domain))


def _additive(context: Context, node: Node, operands: list[Expr]) -> Expr:
    signs = tuple(node.payload)
    if 1 not in signs[1:]:
        # Only the operands tell a difference of domains from one of integers.
        known = [operand.type for operand in operands if operand.type is not UNKNOWN]
        if not known:
            return failure(node, operands)
        if known[0].is_domain:
            return _of_domains(context, node, Op.DIFFERENCE, "-", operands)
    elif all(operand.type.is_domain for operand in operands):
        context.type_error("domains cannot be added; join them with `union`", node.span)
        return failure(node, operands)
    result = INT
    for operand, sign in zip(operands, (signs[1], *signs[1:]), strict=True):
        if not INTEGER.admits(operand.type):
            context.mismatch(operand, INTEGER, f"an operand of `{'+' if sign > 0 else '-'}`")
            result = UNKNOWN
    return build(Op.ADD, node, result, operands, signs)


def _of_domains(context: Context, node: Node, op: Op, operator: str, operands: list[Expr]) -> Expr:
    for operand in operands:
        context.expect(operand, SCALAR_DOMAIN, f"an operand of `{operator}` on domains")
    return build(op, node, type_of(common_base(operands), is_domain=True), operands)


HANDLERS: dict[Kind, Handler] = {
    Kind.NAME: _name,
    Kind.INTEGER: _integer,
    Kind.BOOLEAN: _boolean,
    Kind.BRACKETS: _brackets,
    Kind.ABSOLUTE: _absolute,
    Kind.UNARY: _unary,
    Kind.BINARY: _infix,
    Kind.CHAIN: _infix,
}
