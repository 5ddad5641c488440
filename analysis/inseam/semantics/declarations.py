"""The statements that declare names: `given`, `find` and `letting`."""

from collections.abc import Sequence

from inseam.diagnostics import Diagnostic, Severity, error
from inseam.semantics.context import Context, failure, first_declaration, type_of
from inseam.semantics.domains import finite_domain
from inseam.semantics.expectations import DOMAIN, VALUE
from inseam.semantics.matrices import expect_length
from inseam.semantics.typed import INT, UNKNOWN, Expr, Op, Role, Symbol
from inseam.semantics.visible import (
    ABOVE,
    BELOW,
    Signature,
    indexed_by_bool,
    literal_length,
    open_ends,
)
from inseam.semantics.wording import describe, quote
from inseam.syntax.tree import Kind, Node

Checked = tuple[Sequence[Symbol], Sequence[Expr]]
"""A statement's new symbols and its expressions."""

_ROLES = {"given": Role.GIVEN, "find": Role.FIND}


def find(context: Context, node: Node) -> Checked:
    names, domain_node = node.children
    domain = finite_domain(context, domain_node, DOMAIN, "the domain of a decision variable")
    return _declare_all(context, names, Role.FIND, domain), [domain]


def given(context: Context, node: Node) -> Checked:
    names, domain_node = node.children
    sizes = _declare_sizes(context, domain_node)
    domain = context.typed(domain_node, DOMAIN, "the domain of a parameter")
    if domain.op is Op.MATRIX_DOMAIN:
        _check_given_matrix(context, domain, sizes)
    return [*sizes, *_declare_all(context, names, Role.GIVEN, domain)], [domain]


def letting(context: Context, node: Node) -> Checked:
    name = node.children[0]
    place = f"the value of `{name.text}`"
    domain = None
    if node.kind is Kind.LETTING_TYPED:
        domain = context.typed(node.children[1], DOMAIN, f"the domain of `{name.text}`")
        value = context.typed(node.children[2], VALUE, place)
    else:
        value = context.check(node.children[1])
    context.expect_constant(value, place)
    exprs = [value] if domain is None else [domain, value]
    if domain is not None and not _fit_depth(context, value, domain):
        domain = None
    _check_sizes(context, value, domain.args[:-1] if domain and domain.type.dimensions else ())
    # Tailor's `param` is meant to repeat a `given`, and has its own error.
    is_param = context.text.startswith("param", node.start) and context.declared(name.text)
    if is_param or not _is_new(context, name, Role.LETTING):
        return (), exprs
    symbol = Symbol(name.text, Role.LETTING, value.type, name.span, domain, value)
    signature = Signature(
        Role.LETTING,
        value.type,
        open_ends=open_ends(value, context.signatures),
        indexed_by_bool=indexed_by_bool(value, context.signatures),
    )
    context.declare(symbol, signature)
    return [symbol], exprs


def broken(context: Context, node: Node) -> Checked:
    """Declare what the statement seems to, so that later uses are not reported as well."""
    context.clean = False
    role = _ROLES.get(node.text, Role.LETTING)
    symbols = []
    for name in node.children:
        if name.text not in context.symbols:
            symbols.append(Symbol(name.text, role, UNKNOWN, name.span))
            context.declare(symbols[-1], Signature(role, UNKNOWN, broken=True))
    return symbols, [failure(node)]


def _declare_all(context: Context, names: Node, role: Role, domain: Expr) -> list[Symbol]:
    type_ = type_of(domain.type.base, domain.type.dimensions)
    symbols = []
    for name in names.children:
        if _is_new(context, name, role):
            symbols.append(Symbol(name.text, role, type_, name.span, domain))
            context.declare(symbols[-1], Signature(role, type_))
    return symbols


def _is_new(context: Context, name: Node, role: Role) -> bool:
    """Savile Row keeps the first value of a name, and objects only to some repeats."""
    first = context.declared(name.text)
    if first is None:
        return True
    has_value = first.role is Role.LETTING or context.signatures[name.text].implicit
    if Role.FIND in (role, first.role) or (role is Role.GIVEN and not has_value):
        context.report_duplicate(name, first)
    else:
        message = f"`{name.text}` is already declared, so this declaration is ignored"
        related = first_declaration(first)
        context.report(
            Diagnostic("repeated-letting", Severity.WARNING, message, name.span, related)
        )
    return False


def _declare_sizes(context: Context, domain: Node) -> list[Symbol]:
    """In `matrix indexed by [int(1..r)] of int`, the data defines `r` if nothing else has."""
    sizes = []
    for index in domain.children[:-1] if domain.kind is Kind.MATRIX_DOMAIN else ():
        if index.kind is not Kind.INT_DOMAIN or [i.kind for i in index.children] != [Kind.RANGE]:
            continue
        unknown = [
            bound
            for bound in index.children[0].children
            if bound.kind is Kind.NAME and bound.text not in context.symbols
        ]
        if len(unknown) == 1:
            sizes.append(Symbol(unknown[0].text, Role.GIVEN, INT, unknown[0].span, implicit=True))
            context.declare(sizes[-1], Signature(Role.GIVEN, INT, implicit=True))
    return sizes


def _check_given_matrix(context: Context, domain: Expr, sizes: list[Symbol]) -> None:
    *indices, cells = domain.args
    for index in indices:
        if open_ends(index, context.signatures) in (BELOW, ABOVE):
            found = f"{quote(index, context.text)} is open at one end"
            message = f"an index domain must be finite or a plain `int`, but {found}"
            context.type_error(message, index.span)
    for expr in cells.walk() if sizes else ():
        if expr.op is Op.NAME and expr.value in sizes:
            message = f"`{expr.value.name}` comes from the size of this matrix, so only later "
            context.report(error("unknown-name", message + "statements can use it", expr.span))


def _fit_depth(context: Context, value: Expr, domain: Expr) -> bool:
    """Whether the declared domain applies. Savile Row ignores a matrix domain for a scalar."""
    dimensions = domain.type.dimensions
    if UNKNOWN in (value.type, domain.type) or value.type.dimensions == dimensions:
        return True
    if dimensions and literal_length(value) == 0:
        value.type = value.type._replace(dimensions=dimensions)
        return True
    if value.type.dimensions:
        declared = describe(domain.type._replace(is_domain=False))
        found = f"{quote(value, context.text)} is {describe(value.type)}"
        context.type_error(f"the domain asks for {declared}, but {found}", value.span)
        value.type = UNKNOWN
    return False


def _check_sizes(context: Context, matrix: Expr, declared: Sequence[Expr]) -> bool:
    """Savile Row checks the length of a literal only when it is the value of a letting."""
    for index_domain in (matrix.indexed_by, *declared[:1]):
        if index_domain is not None and not expect_length(context, matrix, index_domain):
            return False
    if matrix.op is Op.MATRIX and matrix.type.dimensions > 1:
        for row in matrix.args:
            if not _check_sizes(context, row, declared[1:]):
                return False
    return True
