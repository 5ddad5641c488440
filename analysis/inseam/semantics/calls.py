"""Types of calls to built-ins."""

from collections.abc import Callable
from itertools import combinations

from inseam.diagnostics import Fix
from inseam.semantics.binders import comprehension
from inseam.semantics.builtins import BUILTINS, SYNONYMS, Builtin
from inseam.semantics.context import Context, Handler, build, common_base, failure, type_of
from inseam.semantics.foreign import report_unknown_function
from inseam.semantics.matrices import expect_equal_depth
from inseam.semantics.typed import UNKNOWN, Expr, Op, Type
from inseam.semantics.visible import indexed_by_bool, literal_length
from inseam.semantics.wording import counted, describe, given, quote
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.tree import Kind, Node


def _call(context: Context, node: Node) -> Expr:
    written = node.children[0].text
    name = SYNONYMS.get(written, written)
    args = [
        comprehension(context, child, name)
        if child.kind is Kind.COMPREHENSION
        else context.check(child)
        for child in node.children[1:]
    ]
    if name not in BUILTINS:
        report_unknown_function(context, node, args)
        return failure(node, args)
    builtin = next((form for form in BUILTINS[name] if form.takes(len(args))), None)
    if builtin is None:
        _report_arity(context, node, BUILTINS[name], args)
        return failure(node, args)
    if not _fits(builtin, args):
        _report_arguments(context, node, builtin, args)
        return failure(node, args)
    for position, arg in enumerate(args) if context.lengths else ():
        if builtin.parameter(position).constant:
            context.forbid_lengths(arg, _place(builtin, position))
    result = builtin.result
    if builtin.generic:
        known = all(arg.type is not UNKNOWN for arg in args)
        result = _RESULTS[name](context, args) if known else UNKNOWN
    elif name == "table":
        _check_rows(context, *args)
    call = build(Op.CALL, node, result, args, name)
    if name in ("length", "indexOf"):
        _keep_shape_only(context, call)
    return call


def _keep_shape_only(context: Context, call: Expr) -> None:
    """The shape of a matrix is constant, unless a decision variable chooses a slice of it."""
    positions = [
        position
        for expr in call.walk()
        if expr.op is Op.SLICE
        for position in expr.args[1:]
        if position.decision
    ]
    if positions and call.type.is_domain:
        context.expect_constant(positions[0], "a domain")
    elif call.decision and not positions and call.value == "length":
        context.lengths.append(call)
    call.decision = bool(positions) and not call.type.is_domain


def _fits(builtin: Builtin, args: list[Expr]) -> bool:
    for position, arg in enumerate(args):
        _, wanted, constant = builtin.parameter(position)
        if not wanted.admits(arg.type) or (constant and arg.decision):
            return False
    return True


def _place(builtin: Builtin, position: int) -> str:
    if len(builtin.parameters) == 1:
        return f"{'an' if builtin.variadic else 'the'} argument of `{builtin.name}`"
    return f"`{builtin.parameter(position).name}` in `{builtin.usage}`"


def _report_arity(
    context: Context, node: Node, forms: tuple[Builtin, ...], args: list[Expr]
) -> None:
    name = node.children[0]
    counts = [len(form.parameters) for form in forms]
    takes = " or ".join([*map(str, counts[:-1]), counted(counts[-1], "argument")])
    usage = " or ".join(f"`{form.usage}`" for form in forms)
    message = f"`{name.text}` takes {'at least ' * forms[0].variadic}{takes}, "
    message += f"but {given(len(args), 'argument')}; write {usage}"
    fixes = []
    if counts[0] == 1 and len(args) > 1 and forms[0].parameters[0].wanted.least_dimensions:
        # `list` takes scalars and matrices alike, and flattens them.
        opening, closing = (
            ("list(", ")") if any(arg.type.dimensions for arg in args) else ("[", "]")
        )
        edits = (insertion(args[0].outer.start, opening), insertion(args[-1].outer.end, closing))
        fixes.append(Fix("Put them in a matrix", False, edits))
    elif forms[0].name == "alldifferent_except" and len(args) == 1:
        fixes.append(Fix("Let 0 repeat", False, (insertion(args[0].outer.end, ", 0"),)))
    context.type_error(message, node.span, *fixes)


def _report_arguments(context: Context, node: Node, builtin: Builtin, args: list[Expr]) -> None:
    swappable = not builtin.variadic and all(arg.type is not UNKNOWN for arg in args)
    for first, second in combinations(range(len(args)) if swappable else (), 2):
        swapped = list(args)
        swapped[first], swapped[second] = args[second], args[first]
        # Constancy alone is weak evidence, but `gcc` and `atleast` invite just this slip.
        if _fits(builtin, swapped) and (
            args[first].type != args[second].type or (builtin.name == "gcc" and first > 0)
        ):
            _report_swap(context, node, builtin, args[first].outer, args[second].outer)
            return
    for position, arg in enumerate(args):
        _, wanted, constant = builtin.parameter(position)
        place = _place(builtin, position)
        if context.expect(arg, wanted, place) and constant:
            context.expect_constant(arg, place)


def _report_swap(context: Context, node: Node, builtin: Builtin, one: Span, other: Span) -> None:
    edits = (Edit(one, other.of(context.text)), Edit(other, one.of(context.text)))
    message = f"the arguments are in the wrong order; write `{builtin.usage}`"
    context.type_error(message, node.span, Fix("Swap the arguments", False, edits))


def _if(context: Context, args: list[Expr]) -> Type:
    return Type(common_base(args[1:]))


def _catch_undef(context: Context, args: list[Expr]) -> Type:
    value, default = args
    if value.type == default.type:
        return value.type
    context.type_error(
        f"the default of `catchUndef` must be {describe(value.type)} like the value it "
        f"replaces, but {quote(default, context.text)} is {describe(default.type)}",
        default.span,
    )
    return UNKNOWN


def _flatten(context: Context, args: list[Expr]) -> Type:
    base, dimensions, _ = args[-1].type
    if len(args) == 1:
        return Type(base, 1)
    levels, matrix = args
    if levels.op is not Op.LITERAL or levels.type.base != "int" or levels.value < 1:
        context.type_error("`n` in `flatten(n, M)` must be a plain number from 1 up", levels.span)
        return UNKNOWN
    if levels.value >= dimensions:
        context.type_error(
            f"`flatten({levels.value}, M)` merges {levels.value + 1} dimensions, but "
            f"{quote(matrix, context.text)} has {dimensions}",
            matrix.span,
        )
        return UNKNOWN
    return Type(base, dimensions - levels.value)


def _cat(context: Context, args: list[Expr]) -> Type:
    if not expect_equal_depth(context, args, "the arguments of `cat`"):
        return UNKNOWN
    return Type(common_base(args), args[0].type.dimensions)


def _list(context: Context, args: list[Expr]) -> Type:
    return Type(common_base(args), 1)


def _to_set(context: Context, args: list[Expr]) -> Type:
    return type_of(args[0].type.base, is_domain=True)


def _index_of(context: Context, args: list[Expr]) -> Type:
    return Type("bool" if indexed_by_bool(args[0], context.signatures) else "int", is_domain=True)


def _check_rows(context: Context, variables: Expr, rows: Expr) -> None:
    width = literal_length(variables)
    for row in rows.args if rows.op is Op.MATRIX and width is not None else ():
        length = literal_length(row)
        if length is not None and length != width:
            message = f"this row has {counted(length, 'value')}, but the table is over {width}"
            context.type_error(message, row.span)


_RESULTS: dict[str, Callable[[Context, list[Expr]], Type]] = {
    "if": _if,
    "catchUndef": _catch_undef,
    "flatten": _flatten,
    "cat": _cat,
    "list": _list,
    "toSet": _to_set,
    "indexOf": _index_of,
}

HANDLERS: dict[Kind, Handler] = {Kind.CALL: _call}
