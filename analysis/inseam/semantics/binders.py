"""Types and scopes of quantifiers and comprehensions."""

import re
from collections.abc import Sequence

from inseam.diagnostics import replacement
from inseam.semantics.binder_fixes import guard_into_element, renaming, uses
from inseam.semantics.context import Context, Handler, build, type_of
from inseam.semantics.domains import finite_domain
from inseam.semantics.expectations import BOOLEAN, DOMAIN, INTEGER, SCALAR_DOMAIN, VALUE
from inseam.semantics.matrices import index_by
from inseam.semantics.typed import BOOL, INT, Expr, Generator, Op, Role, Symbol
from inseam.source.spans import Span
from inseam.syntax.errors import described, syntax_error
from inseam.syntax.tree import Kind, Node

_QUANTIFIERS = {
    "forAll": (Op.FOR_ALL, BOOLEAN, BOOL),
    "exists": (Op.EXISTS, BOOLEAN, BOOL),
    "sum": (Op.SUM_OVER, INTEGER, INT),
}
_MEMBER_SIGN = re.compile(r"(?:\bin\b|[∈∊])(?=\s*\Z)")


def _bind(context: Context, node: Node, scope: Sequence[Node]) -> Generator:
    names, domain_node = node.children
    place = f"the domain of `{names.children[0].text}`"
    domain = finite_domain(context, domain_node, DOMAIN, place)
    context.forbid_lengths(domain, place)
    type_ = type_of(domain.type.base, domain.type.dimensions)
    symbols = []
    for name in names.children:
        first = context.bound.get(name.text) or context.declared(name.text)
        if first is not None:
            fix = renaming(context.text, name, scope)
            context.report_duplicate(name, first, "; choose another name for this variable", fix)
        symbol = Symbol(name.text, Role.BOUND, type_, name.span, domain)
        context.bound[name.text] = symbol
        symbols.append(symbol)
    return Generator(tuple(symbols), domain, node.span)


def _guard(context: Context, node: Node, owner: Node, function: str) -> Expr:
    place = "the guard of a comprehension"
    guard = context.check(node)
    if context.expect(guard, BOOLEAN, place) and guard.decision:
        fixes = guard_into_element(context.text, owner, node, function)
        context.expect_constant(guard, place, "; put the condition in the element", *fixes)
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
    generator = _bind(context, node.children[0], node.children[1:])
    body = context.typed(node.children[1], wanted, f"the body of `{node.text}`")
    context.bound = outside
    return _close(build(op, node, result, (body,)), [generator])


def _with_generators(context: Context, element: Node, qualifiers: list[Node]) -> list[Node]:
    """In `[e | i in D]`, with `i` not declared, what parses as a guard is meant as a generator."""
    result: list[Node] = []
    for node in qualifiers:
        if node.kind is not Kind.BINARY or node.text != "in":
            result.append(node)
            continue
        name, domain = node.children
        bound = [n.text for g in result if g.kind is Kind.GENERATOR for n in g.children[0].children]
        sign = _MEMBER_SIGN.search(context.text, name.end, domain.start)
        is_used = next(uses(name.text, [element, *qualifiers[len(result) + 1 :]]), None)
        if not (sign and _is_new(context, name, bound) and (is_used or not bound)):
            result.append(node)
            continue
        names = [name]
        while result and _is_new(context, result[-1], bound):
            names.insert(0, result.pop())
        span = Span(*sign.span())
        fix = replacement("Replace with `:`", span, ":", safe=True)
        message = f"a domain is given after `:`, not {described(sign[0])}, as in `i : D`"
        context.report(syntax_error(message, span, fix))
        listed = Node(Kind.NAMES, names[0].start, name.end, names)
        result.append(Node(Kind.GENERATOR, listed.start, node.end, (listed, domain)))
    return result


def _is_new(context: Context, node: Node, bound: list[str]) -> bool:
    known = (bound, context.bound, context.symbols)
    return node.kind is Kind.NAME and not any(node.text in names for names in known)


def comprehension(context: Context, node: Node, function: str = "") -> Expr:
    """`function` is the built-in that it is an argument of."""
    first, *rest = node.children
    index = rest.pop() if rest and rest[-1].kind is Kind.INDEXED_BY else None
    outside, context.bound = context.bound, dict(context.bound)
    rest = _with_generators(context, first, rest)
    generators = [
        _bind(context, child, [first, *rest[position + 1 :]])
        for position, child in enumerate(rest)
        if child.kind is Kind.GENERATOR
    ]
    element = context.typed(first, VALUE, "the element of a comprehension")
    guards = [
        _guard(context, child, node, function) for child in rest if child.kind is not Kind.GENERATOR
    ]
    context.bound = outside
    type_ = type_of(element.type.base, element.type.dimensions + 1)
    matrix = _close(build(Op.COMPREHENSION, node, type_, [element, *guards]), generators)
    if index is not None:
        place = "the index domain of a comprehension"
        index_by(matrix, context.typed(index.children[0], SCALAR_DOMAIN, place))
    return matrix


HANDLERS: dict[Kind, Handler] = {Kind.QUANTIFIER: _quantifier, Kind.COMPREHENSION: comprehension}
