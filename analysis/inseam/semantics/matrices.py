"""Types of matrix literals, indexing and slicing."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from inseam.diagnostics import Fix
from inseam.semantics.context import Context, Handler, build, common_base, failure, type_of
from inseam.semantics.domains import finite_domain
from inseam.semantics.expectations import DOMAIN, INTEGER, SCALAR_DOMAIN, VALUE
from inseam.semantics.typed import UNKNOWN, Expr, Op, Type
from inseam.semantics.visible import domain_size, literal_length
from inseam.semantics.wording import counted, describe, given, quote
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.tree import Kind, Node

_WHOLE_DIMENSION = Type("int", is_domain=True)
_MOST_JOINED = 16


def expect_equal_depth(context: Context, items: Sequence[Expr], what: str) -> bool:
    known = [item for item in items if item.type is not UNKNOWN]
    for item in known:
        if item.type.dimensions != known[0].type.dimensions:
            context.type_error(
                f"{what} must have the same number of dimensions, but the first is "
                f"{describe(known[0].type)} and {quote(item, context.text)} is "
                f"{describe(item.type)}",
                item.span,
            )
            return False
    return True


def expect_length(context: Context, matrix: Expr, index_domain: Expr) -> bool:
    """Compare a literal with its index domain, where the text shows the size of both."""
    length, size = literal_length(matrix), domain_size(index_domain)
    if length is None or size is None or length == size:
        return True
    context.type_error(
        f"this matrix has {counted(length, 'item')}, but its index domain has "
        f"{counted(size, 'value')}",
        matrix.span,
    )
    return False


def index_by(matrix: Expr, domain: Expr) -> None:
    matrix.indexed_by = domain
    matrix.free |= domain.free


def _data(context: Context, node: Node) -> Expr:
    level, dimensions = [node.payload], 0
    while level and isinstance(level[0], list):
        level, dimensions = level[0], dimensions + 1
    base = "bool" if level and isinstance(level[0], bool) else "int"
    return build(Op.DATA, node, Type(base, dimensions), (), node.payload)


def _literal(context: Context, node: Node) -> Expr:
    children = list(node.children)
    index = children.pop() if children and children[-1].kind is Kind.INDEXED_BY else None
    items = [context.typed(child, VALUE, "an item of a matrix") for child in children]
    type_ = UNKNOWN
    if expect_equal_depth(context, items, "the items of a matrix"):
        type_ = type_of(common_base(items), items[0].type.dimensions + 1 if items else 1)
    matrix = build(Op.MATRIX, node, type_, items)
    if index is not None:
        place = "the index domain of a matrix"
        index_by(matrix, finite_domain(context, index.children[0], SCALAR_DOMAIN, place))
    return matrix


def _annotated(context: Context, node: Node) -> Expr:
    literal = context.check(node.children[0])
    domain = context.typed(node.children[1], DOMAIN, "the type of an empty matrix")
    if literal_length(literal) != 0:
        context.type_error("only an empty matrix can be given a type", literal.span)
    elif domain.type is not UNKNOWN and domain.type.dimensions == 0:
        context.type_error("the type of an empty matrix must be a matrix domain", domain.span)
    elif domain.op is not Op.MATRIX_DOMAIN or expect_length(context, literal, domain.args[0]):
        matrix = build(Op.MATRIX, node, type_of(domain.type.base, domain.type.dimensions))
        matrix.free = domain.free
        return matrix
    return failure(node, (literal, domain))


def _whole(context: Context, node: Node) -> Expr:
    return build(Op.WHOLE, node, _WHOLE_DIMENSION)


def _position(context: Context, node: Node) -> Expr:
    position = context.check(node)
    if position.type.is_domain and position.type.dimensions == 0:
        return Expr(
            Op.WHOLE, (), _WHOLE_DIMENSION, position.span, position.outer, False, position.free
        )
    context.expect(position, INTEGER, "an index")
    return position


def _index(context: Context, node: Node, outer: tuple[Node, ...] = ()) -> Expr:
    """`outer` are the indexings that directly follow this one, as in `m[i][j]`."""
    target = node.children[0]
    matrix = (
        _index(context, target, (node, *outer[:_MOST_JOINED]))
        if target.kind is Kind.INDEX
        else context.check(target)
    )
    args = [matrix, *[_position(context, child) for child in node.children[1:]]]
    base, dimensions, is_domain = matrix.type
    if base == UNKNOWN.base:
        return failure(node, args)
    if is_domain or dimensions != len(args) - 1:
        _report_indices(context, node, matrix, outer)
        return failure(node, args)
    kept = 0
    for position in args[1:]:
        if position.op is Op.WHOLE:
            kept += 1
        elif position.type is UNKNOWN:
            # A position without a type may be a domain, which would make this a slice.
            return failure(node, args)
    return build(Op.SLICE if kept else Op.INDEX, node, Type(base, kept), args)


def _report_indices(context: Context, node: Node, matrix: Expr, outer: tuple[Node, ...]) -> None:
    name, dimensions = quote(matrix, context.text), matrix.type.dimensions
    if matrix.type.is_domain or dimensions == 0:
        message = f"{name} is {describe(matrix.type)}, not a matrix, so it cannot be indexed"
        context.type_error(message, node.span)
        return
    count = len(node.children) - 1
    if node.children[0].kind in (Kind.MATRIX, Kind.DATA) and not context.text.startswith(
        "[", matrix.span.end
    ):
        end = matrix.span.end
        fix = Fix("Add `,`", False, (insertion(end, ","),))
        context.type_error("a comma is missing after this row", Span(end - 1, end), fix)
        return
    message = f"{name} has {counted(dimensions, 'dimension')}, but "
    message += given(count, "index", "indices")
    fixes = []
    totals = list(accumulate([count, *[len(each.children) - 1 for each in outer]]))
    if dimensions in totals:
        message += "; write all the indices in one pair of brackets"
        joined = [node, *outer[: totals.index(dimensions)]]
        gaps = [Span(a.children[-1].end, b.children[1].start) for a, b in pairwise(joined)]
        if all("".join(gap.of(context.text).split()) == "][" for gap in gaps):
            # After a slice, the next index may be meant for the dimension that was kept.
            safe = not any(at.kind is Kind.WHOLE for each in joined[:-1] for at in each.children)
            fixes.append(Fix("Join the indices", safe, tuple(Edit(gap, ", ") for gap in gaps)))
    elif count < dimensions:
        message += "; write `..` for each dimension to keep"
    context.type_error(message, node.span, *fixes)


HANDLERS: dict[Kind, Handler] = {
    Kind.DATA: _data,
    Kind.MATRIX: _literal,
    Kind.ANNOTATED: _annotated,
    Kind.WHOLE: _whole,
    Kind.INDEX: _index,
}
