"""Types of domains."""

from inseam.semantics.context import Context, Handler, build, type_of
from inseam.semantics.expectations import INTEGER, SCALAR_DOMAIN, Wanted
from inseam.semantics.typed import INT, Expr, Op, Type
from inseam.semantics.visible import open_ends
from inseam.semantics.wording import quote
from inseam.syntax.tree import Kind, Node

_INT_DOMAIN = Type("int", is_domain=True)
_BOOL_DOMAIN = Type("bool", is_domain=True)
_ITEM = Wanted("an integer, a range, a domain or a 1-dimensional matrix", 0, 1)


def finite_domain(context: Context, node: Node, wanted: Wanted, place: str) -> Expr:
    domain = context.typed(node, wanted, place)
    parts = domain.args if domain.op is Op.MATRIX_DOMAIN else (domain,)
    for part in parts:
        if open_ends(part, context.signatures):
            message = f"{place} must be finite, but {quote(part, context.text)} is unbounded"
            context.type_error(message, part.span)
    return domain


def _bool_domain(context: Context, node: Node) -> Expr:
    return build(Op.BOOL_DOMAIN, node, _BOOL_DOMAIN)


def _all_integers(context: Context, node: Node) -> Expr:
    return build(Op.ALL_INTEGERS, node, _INT_DOMAIN)


def _int_domain(context: Context, node: Node) -> Expr:
    items = [context.check(child) for child in node.children]
    for item in items:
        if not SCALAR_DOMAIN.admits(item.type):
            context.expect(item, _ITEM, "an item of a domain")
        context.expect_constant(item, "a domain")
    return build(Op.INT_DOMAIN, node, _INT_DOMAIN, items)


def _range(context: Context, node: Node) -> Expr:
    bounds = [context.constant(child, INTEGER, "a bound of a range") for child in node.children]
    return build(Op.RANGE, node, _INT_DOMAIN, bounds)


def _open(context: Context, node: Node) -> Expr:
    return build(Op.OPEN, node, INT)


def _matrix_domain(context: Context, node: Node) -> Expr:
    indices = [
        context.typed(child, SCALAR_DOMAIN, "an index domain") for child in node.children[:-1]
    ]
    cells = context.typed(node.children[-1], SCALAR_DOMAIN, "the domain of a matrix's cells")
    type_ = type_of(cells.type.base, len(indices), is_domain=True)
    return build(Op.MATRIX_DOMAIN, node, type_, [*indices, cells])


HANDLERS: dict[Kind, Handler] = {
    Kind.BOOL_DOMAIN: _bool_domain,
    Kind.ALL_INTEGERS: _all_integers,
    Kind.INT_DOMAIN: _int_domain,
    Kind.RANGE: _range,
    Kind.OPEN: _open,
    Kind.MATRIX_DOMAIN: _matrix_domain,
}
