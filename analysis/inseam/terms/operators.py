"""The term for each operator and built-in, and what it needs in order to be defined."""

from collections.abc import Callable, Sequence

from inseam.semantics.typed import BOOL, Expr, Op
from inseam.terms.domains import SymbolicTable
from inseam.terms.shapes import Shapes
from inseam.terms.term import DIFFERENCE, INTERSECTION, MATRIX_DOMAIN, Term, Value

_Build = Callable[[SymbolicTable, Sequence[Value]], Value]


# Longer literals stay opaque, since each position nests the term once more.
_LONGEST_LEX = 16


def _lex(shapes: Shapes, op: Op, args: Sequence[Value]) -> Value:
    # a >lex b = !(a <=lex b)
    table = shapes.table
    pair = args if op in (Op.LEX_LE, Op.LEX_GT) else args[::-1]
    left, right = shapes.items(pair[0]), shapes.items(pair[1])
    if left is None or right is None or len(left) > _LONGEST_LEX:
        at_most: Value = table.call("<=lex", pair, is_bool=True)
    else:
        at_most = table.lex_at_most(left, right)
    return at_most if op in (Op.LEX_LE, Op.LEX_GE) else table.negate(at_most)


def _terms(values: Sequence[Value]) -> list[Term]:
    return [value for value in values if isinstance(value, Term)]


def _all_different(table: SymbolicTable, items: Sequence[Value]) -> Value:
    if len(items) <= 2:
        return len(items) < 2 or table.negate(table.equal(*items))
    constants = sorted(item for item in items if not isinstance(item, Term))
    return table.call("distinct", (*table.ordered(_terms(items)), *constants), is_bool=True)


_TOTAL: dict[Op, _Build] = {
    Op.NEGATE: lambda table, args: table.linear((-1,), args),
    Op.ABSOLUTE: lambda table, args: table.absolute(args[0]),
    Op.MULTIPLY: SymbolicTable.multiply,
    Op.EQ: lambda table, args: table.equal(*args),
    Op.NE: lambda table, args: table.negate(table.equal(*args)),
    Op.LT: lambda table, args: table.less(*args),
    Op.LE: lambda table, args: table.at_most(*args),
    Op.GT: lambda table, args: table.less(*reversed(args)),
    Op.GE: lambda table, args: table.at_most(*reversed(args)),
    Op.IN: lambda table, args: table.member(args[0], _terms(args)[-1]),
    Op.NOT: lambda table, args: table.negate(args[0]),
    Op.AND: SymbolicTable.conjoin,
    Op.OR: SymbolicTable.disjoin,
    Op.XOR: SymbolicTable.xor,
    Op.IMPLIES: lambda table, args: table.implies(*args),
    Op.IFF: lambda table, args: table.iff(*args),
    Op.BOOL_DOMAIN: lambda table, args: table.interval(0, 1),
    Op.ALL_INTEGERS: lambda table, args: table.interval(table.open, table.open),
    Op.OPEN: lambda table, args: table.open,
    Op.RANGE: lambda table, args: table.interval(*args),
    Op.UNION: lambda table, args: table.union(_terms(args)),
    Op.INTERSECT: lambda table, args: table.make(INTERSECTION, table.ordered(_terms(args))),
    Op.DIFFERENCE: lambda table, args: table.make(DIFFERENCE, tuple(args)),
    Op.MATRIX_DOMAIN: lambda table, args: table.make(MATRIX_DOMAIN, tuple(args)),
}

# Built-ins that are an operator over the items, when their argument is a literal.
_OVER_ITEMS: dict[str, _Build] = {
    "sum": lambda table, items: table.add(*items),
    "product": SymbolicTable.multiply,
    "and": SymbolicTable.conjoin,
    "or": SymbolicTable.disjoin,
    "xor": SymbolicTable.xor,
    "min": SymbolicTable.minimum,
    "max": SymbolicTable.maximum,
    "allDiff": _all_different,
    "length": lambda table, items: len(items),
}


def apply(shapes: Shapes, expr: Expr, args: Sequence[Value], needed: list[Value]) -> Value:
    """The value of `expr` on `args`. Its own conditions for being defined join `needed`."""
    table = shapes.table
    op = expr.op
    if op in _TOTAL:
        return _TOTAL[op](table, args)
    if op is Op.LITERAL:
        return int(expr.value) if expr.type != BOOL else bool(expr.value)
    if op is Op.ADD:
        return table.linear(expr.value, args)
    if op in (Op.DIVIDE, Op.MODULO):
        needed.append(table.negate(table.equal(args[1], 0)))
        return table.divide(*args) if op is Op.DIVIDE else table.modulo(*args)
    if op is Op.POWER:
        base, exponent = args
        both_zero = table.conjoin((table.equal(base, 0), table.equal(exponent, 0)))
        needed += [table.at_most(0, exponent), table.negate(both_zero)]
        return table.power(base, exponent)
    if op in (Op.LEX_LT, Op.LEX_LE, Op.LEX_GT, Op.LEX_GE):
        return _lex(shapes, op, args)
    if op is Op.WHOLE:
        return shapes.whole
    if op is Op.INT_DOMAIN:
        return table.union([_item(table, *pair) for pair in zip(expr.args, args, strict=True)])
    return _call(shapes, expr, args, needed)


def _item(table: SymbolicTable, expr: Expr, value: Value) -> Term:
    if expr.type.is_domain or expr.op is Op.RANGE:
        return _terms([value])[0]
    return table.call("toSet", (value,)) if expr.type.dimensions else table.interval(value, value)


def _call(shapes: Shapes, expr: Expr, args: Sequence[Value], needed: list[Value]) -> Value:
    table = shapes.table
    name = expr.value
    items = args if len(args) == 2 and name in ("min", "max") else shapes.items(args[0])
    if name in ("min", "max"):
        needed.append(bool(items) if items is not None else table.inhabited(shapes.first(args[0])))
    if name in _OVER_ITEMS and items is not None:
        return _OVER_ITEMS[name](table, items)
    if name in ("toInt", "makeTable"):
        return args[0]
    if name == "indexOf":
        return shapes.first(args[0])
    if name == "if":
        if expr.type != BOOL:
            return table.choose(*args)
        return table.conjoin((table.implies(args[0], args[1]), table.disjoin((args[0], args[2]))))
    if name == "factorial":
        needed.append(table.at_most(0, args[0]))
    return table.call(name, args, expr.type == BOOL)
