"""When a part of a constraint matters, and what its being false would do."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from inseam.rules.support.blocks import Condition
from inseam.rules.support.context import Context
from inseam.semantics.typed import BOOL, Expr, Form, Op, Role, Symbol
from inseam.terms.normal import NO_NAMES, Names, symbol_of
from inseam.terms.term import AND, NOT, Term, Value, subterms

# A fault that shows only for tiny parameters, such as `x[2]` for n = 1, is seldom a mistake.
_ORDINARY_SIZE = 5
_GUARDING = (Op.COMPREHENSION, Op.IMPLIES, Op.OR, Op.AND, Op.MULTIPLY)
# Each operand has all the others as conditions, which takes quadratic time.
_MOST_OPERANDS = 1000


@dataclass
class Reach:
    """The bound variables around an expression, and the conditions for it to matter."""

    context: Context
    symbols: list[Symbol]
    conditions: list[Condition] = field(default_factory=list)
    nearest: Expr | None = None  # the nearest Boolean, which may be the expression itself
    required: bool = True  # whether that Boolean must hold where it matters
    antecedent: Expr | None = None  # a condition on decisions under which alone it must
    caught: bool = False  # whether a `catchUndef` or a guard among too many may protect it

    def term(self, names: Names = NO_NAMES) -> Value:
        """A condition on constants alone: decisions are taken to go either way."""
        normal, table = self.context.normal, self.context.table
        parts = [
            table.member(names.get(s, normal.symbol(s)), normal.domain(s.domain, names))
            for s in self.symbols
            if s.domain is not None
        ]
        for expr, truth in self.conditions:
            wanted = table.iff(normal.term(expr, names), truth)
            parts.append(self._may_hold(wanted) if expr.decision else wanted)
        return table.conjoin(parts)

    def _may_hold(self, value: Value) -> Value:
        table = self.context.table
        if not isinstance(value, Term) or Role.FIND not in {s.role for s in _symbols_in(value)}:
            return value
        if value.op is AND:
            return table.conjoin([self._may_hold(part) for part in value.args])
        if value.op is NOT and value.args[0].op is AND:
            return table.disjoin([self._may_hold(table.negate(p)) for p in value.args[0].args])
        return True

    def ordinarily(self, scale: Value) -> list[Value]:
        """That it is reached, with the parameters in `scale` not tiny if that can be had."""
        table, reached = self.context.table, self.term()
        sizes = [
            table.at_most(_ORDINARY_SIZE, self.context.normal.symbol(symbol))
            for symbol in _symbols_in(scale)
            if symbol.role is Role.GIVEN
            and symbol.type.base == "int"
            and not symbol.type.dimensions
        ]
        return [reached, *sizes] if self.context.prover.possible([reached, *sizes]) else [reached]


def _symbols_in(*values: Value) -> list[Symbol]:
    return [symbol for term in subterms(*values) if (symbol := symbol_of(term))]


def reach_of(context: Context, expr: Expr) -> Reach:
    place = context.places[expr]
    reach = Reach(context, place.bound(), nearest=expr if expr.type == BOOL else None)
    for outer, child in place.enclosing():
        if outer.op in _GUARDING:
            if len(outer.args) > _MOST_OPERANDS:
                reach.caught, reach.required = True, False
                reach.nearest = reach.nearest or (outer if outer.type == BOOL else None)
                continue
            reach.conditions += _conditions(outer, child)
        if reach.nearest is None:
            reach.caught |= outer.op is Op.CALL and outer.value == "catchUndef"
            reach.nearest = outer if outer.type == BOOL else None
        elif outer.op is Op.IMPLIES and child is outer.args[1]:
            if outer.args[0].decision:
                reach.antecedent = reach.antecedent or outer.args[0]
        else:
            reach.required &= _passes_on(outer, child, context.parent(outer))
    reach.required &= reach.nearest is None or place.statement.form is Form.CONSTRAINT
    return reach


def _conditions(outer: Expr, child: Expr) -> Iterator[Condition]:
    others = [arg for arg in outer.args if arg is not child]
    if outer.op is Op.COMPREHENSION:
        yield from (
            Condition(arg, True)
            for arg in others
            if arg is not outer.args[0] and child in outer.args
        )
    elif outer.op is Op.IMPLIES:
        yield Condition(others[0], child is outer.args[1])
    elif outer.op is Op.OR:
        yield from (Condition(arg, False) for arg in others)
    elif outer.op in (Op.AND, Op.MULTIPLY) and child.type == BOOL:
        yield from (Condition(a, True) for a in others if a.type == BOOL and not a.decision)


def _passes_on(outer: Expr, child: Expr, above: Expr | None) -> bool:
    """Whether `outer` is false if `child` is, wherever `child` matters."""
    if outer.op is Op.OR:
        return not any(arg.decision for arg in outer.args if arg is not child)
    if outer.op is Op.COMPREHENSION:
        return child is outer.args[0] and above is not None and above.value == "and"
    return outer.op in (Op.AND, Op.FOR_ALL) or (outer.op is Op.CALL and outer.value == "and")
