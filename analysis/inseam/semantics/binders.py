"""Types and scopes of quantifiers and comprehensions."""

from inseam.semantics.context import Context, Handler, build, type_of
from inseam.semantics.domains import finite_domain
from inseam.semantics.expectations import BOOLEAN, DOMAIN, INTEGER, SCALAR_DOMAIN, VALUE
from inseam.semantics.matrices import index_by
from inseam.semantics.typed import BOOL, INT, Expr, Generator, Op, Role, Symbol
from inseam.syntax.tree import Kind, Node

_QUANTIFIERS = {
    "forAll": (Op.FOR_ALL, BOOLEAN, BOOL),
    "exists": (Op.EXISTS, BOOLEAN, BOOL),
    "sum": (Op.SUM_OVER, INTEGER, INT),
}


def _bind(context: Context, node: Node) -> Generator:
    names, domain_node = node.children
    place = f"the domain of `{names.children[0].text}`"
    domain = finite_domain(context, domain_node, DOMAIN, place)
    context.forbid_lengths(domain, place)
    type_ = type_of(domain.type.base, domain.type.dimensions)
    symbols = []
    for name in names.children:
        first = context.bound.get(name.text) or context.declared(name.text)
        if first is not None:
            context.report_duplicate(name, first, "; choose another name for this variable")
        symbol = Symbol(name.text, Role.BOUND, type_, name.span, domain)
        context.bound[name.text] = symbol
        symbols.append(symbol)
    return Generator(tuple(symbols), domain, node.span)


def _guard(context: Context, node: Node) -> Expr:
    place = "the guard of a comprehension"
    guard = context.constant(node, BOOLEAN, place)
    context.forbid_lengths(guard, place)
    return guard


def _close(expr: Expr, generators: list[Generator]) -> Expr:
    expr.generators = tuple(generators)
    for generator in reversed(generators):
        expr.free = expr.free.difference(generator.symbols) | generator.domain.free
    return expr


def _quantifier(context: Context, node: Node) -> Expr:
    op, wanted, result = _QUANTIFIERS[node.text]
    outside, context.bound = context.bound, dict(context.bound)
    generator = _bind(context, node.children[0])
    body = context.typed(node.children[1], wanted, f"the body of `{node.text}`")
    context.bound = outside
    return _close(build(op, node, result, (body,)), [generator])


def _comprehension(context: Context, node: Node) -> Expr:
    first, *rest = node.children
    index = rest.pop() if rest and rest[-1].kind is Kind.INDEXED_BY else None
    outside, context.bound = context.bound, dict(context.bound)
    generators = [_bind(context, child) for child in rest if child.kind is Kind.GENERATOR]
    element = context.typed(first, VALUE, "the element of a comprehension")
    guards = [_guard(context, child) for child in rest if child.kind is not Kind.GENERATOR]
    context.bound = outside
    type_ = type_of(element.type.base, element.type.dimensions + 1)
    matrix = _close(build(Op.COMPREHENSION, node, type_, [element, *guards]), generators)
    if index is not None:
        place = "the index domain of a comprehension"
        index_by(matrix, context.typed(index.children[0], SCALAR_DOMAIN, place))
    return matrix


HANDLERS: dict[Kind, Handler] = {Kind.QUANTIFIER: _quantifier, Kind.COMPREHENSION: _comprehension}
