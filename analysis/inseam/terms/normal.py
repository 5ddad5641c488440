"""From typed expressions to terms.

>>> from inseam.semantics.analysis import analyse
>>> model = analyse("language ESSENCE' 1.0 find a, b : int(0..3) such that a < b, !(b <= a)")
>>> normal = Normaliser()
>>> first, second = (normal.term(statement.exprs[0]) for statement in model.statements[-2:])
>>> first is second
True
"""

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from inseam.semantics.typed import BOOL, QUANTIFIERS, Expr, Op, Role, Symbol
from inseam.syntax.data import first_indices
from inseam.terms import operators
from inseam.terms.domains import SymbolicTable
from inseam.terms.shapes import Shapes
from inseam.terms.term import (
    COMPREHENSION,
    GUARDED,
    INDEX,
    MATRIX_DOMAIN,
    VARIABLE,
    Term,
    Value,
    conjuncts,
)

Names = Mapping[Symbol, Value]
NO_NAMES: Names = MappingProxyType({})

_REDUCTIONS = {"and": Op.FOR_ALL, "or": Op.EXISTS, "sum": Op.SUM_OVER}


class Meaning(NamedTuple):
    """An expression has `value` where `defined` holds. A Boolean is always defined."""

    value: Value
    defined: Value


class Normaliser:
    """Translates the expressions of clean statements.

    `names` substitutes values for bound variables. A meaning is exact wherever each variable lies
    in its own domain, since conditions that follow from that alone are left out.
    """

    def __init__(self) -> None:
        self.table = SymbolicTable()
        self.shapes = Shapes(self.table)
        self._meanings: dict[Hashable, Meaning] = {}
        self._symbols: dict[Symbol, Value] = {}
        self._heights: dict[Expr, int] = {}

    def term(self, expr: Expr, names: Names = NO_NAMES) -> Value:
        return self.meaning(expr, names).value

    def domain(self, expr: Expr, names: Names = NO_NAMES) -> Term:
        domain = self.term(expr, names)
        assert isinstance(domain, Term)
        return domain

    def meaning(self, expr: Expr, names: Names = NO_NAMES) -> Meaning:
        question: Hashable = expr
        if names and not expr.free.isdisjoint(names):
            if not expr.args:
                return self._translate(expr, names)
            question = (expr, *map(names.get, expr.free))
        else:
            names = NO_NAMES
        meaning = self._meanings.get(question)
        if meaning is None:
            meaning = self._meanings[question] = self._translate(expr, names)
        return meaning

    def symbol(self, symbol: Symbol) -> Value:
        """The variable that stands for a name, or the value of a letting that is no matrix."""
        if symbol not in self._symbols:
            self._symbols[symbol] = self._declare(symbol)
        return self._symbols[symbol]

    def _declare(self, symbol: Symbol) -> Value:
        table = self.table
        domain = None if symbol.domain is None else self.domain(symbol.domain)
        if symbol.role is Role.LETTING and symbol.value is not None:
            value = self.term(symbol.value)
            if symbol.type.is_domain or not symbol.type.dimensions or domain is None:
                return value
            # A declared domain re-indexes the matrix, but says nothing about its cells.
            return self.shapes.reindexed(value, domain)
        if domain is None:
            return table.variable(symbol, symbol.type == BOOL)
        return table.variable_in(symbol, domain, symbol.type == BOOL)

    def _translate(self, expr: Expr, names: Names) -> Meaning:
        if expr.op is Op.NAME:
            symbol = expr.value
            return Meaning(names[symbol] if symbol in names else self.symbol(symbol), True)
        conditions: list[Value] = []
        if expr.op in QUANTIFIERS or expr.op is Op.COMPREHENSION:
            value = self._bind(expr, expr.op, names, conditions)
        elif reduction := _reduction(expr):
            value = self._bind(expr.args[0], reduction, names, conditions)
        else:
            args = [self._operand(arg, names, conditions) for arg in expr.args]
            value = self._apply(expr, args, names, conditions)
        defined = self.table.conjoin(conditions)
        if expr.type == BOOL:
            return Meaning(self.table.conjoin((defined, value)), True)
        return Meaning(value, defined)

    def _operand(self, expr: Expr, names: Names, conditions: list[Value]) -> Value:
        value, defined = self.meaning(expr, names)
        conditions.append(defined)
        return value

    def _index(self, expr: Expr, names: Names, conditions: list[Value]) -> Value | None:
        return self._operand(expr.indexed_by, names, conditions) if expr.indexed_by else None

    def _apply(self, expr: Expr, args: list[Value], names: Names, conditions: list[Value]) -> Value:
        table = self.table
        if expr.op is Op.CALL and expr.value == "catchUndef":
            caught = conditions.pop(0)
            return args[0] if expr.type == BOOL else table.choose(caught, *args)
        if expr.op is Op.DATA:
            return self.shapes.data(expr.value, first_indices(expr.value))
        if expr.op is Op.MATRIX:
            return self.shapes.literal(args, self._index(expr, names, conditions))
        needed: list[Value] = []
        if expr.op is Op.INDEX:
            value = self._cell(expr, args, needed)
        elif expr.op is Op.SLICE:
            value = self.shapes.slice(args, needed)
        else:
            value = operators.apply(self.shapes, expr, args, needed)
        conditions += [
            part for need in needed for part in conjuncts(need) if not table.evident(part)
        ]
        return value

    def _cell(self, expr: Expr, args: list[Value], needed: list[Value]) -> Value:
        table = self.table
        needed.append(self.shapes.inside(args[0], args[1:]))
        cell = table.make(INDEX, tuple(args), expr.type == BOOL, expr.type == BOOL)
        declared = table.domain_of.get(args[0]) if isinstance(args[0], Term) else None
        if declared is not None and declared.op is MATRIX_DOMAIN:
            table.domain_of[cell] = declared.args[-1]
        return cell

    def _bind(self, expr: Expr, op: Op, names: Names, conditions: list[Value]) -> Value:
        """A quantifier, a comprehension, or a comprehension that `op` reduces."""
        table = self.table
        inner = dict(names)
        binders: list[tuple[Term, Term]] = []
        # A variable is named by the number of binders below it, which renaming does not change.
        height = self._height(expr)
        for generator in expr.generators:
            domain, defined = self.meaning(generator.domain, inner)
            assert isinstance(domain, Term)
            conditions.append(self.everywhere(binders, defined))
            for symbol in generator.symbols:
                inner[symbol] = variable = table.variable_in(height, domain, symbol.type == BOOL)
                binders.append((variable, domain))
                height -= 1
        body, defined = self.meaning(expr.args[0], inner)
        guard = table.conjoin([self.term(part, inner) for part in expr.args[1:]])
        conditions.append(self.everywhere(binders, table.implies(guard, defined)))
        index = self._index(expr, names, conditions)
        if op is Op.FOR_ALL:
            return self.everywhere(binders, table.implies(guard, body))
        if op is Op.EXISTS:
            refuted = table.implies(guard, table.negate(body))
            return table.negate(self.everywhere(binders, refuted))
        if op is Op.SUM_OVER:
            value = table.multiply((guard, body))
            for variable, domain in reversed(binders):
                value = table.sum_over(variable, domain, value)
            return value
        value = table.make(GUARDED, (guard, body))
        for variable, domain in reversed(binders):
            value = table.make(COMPREHENSION, (variable, domain, value))
        return value if index is None else table.call("indexed", (value, index))

    def everywhere(self, binders: Sequence[tuple[Term, Term]], claim: Value) -> Value:
        for variable, domain in reversed(binders):
            claim = self.table.for_all(variable, domain, claim)
        return claim

    def _height(self, expr: Expr) -> int:
        if expr not in self._heights:
            children = expr.children()
            if expr.op is Op.NAME and expr.value.value is not None:
                children = (expr.value.value,)
            below = max([0, *[self._height(child) for child in children]])
            self._heights[expr] = below + sum(len(g.symbols) for g in expr.generators)
        return self._heights[expr]


def _reduction(expr: Expr) -> Op | None:
    """The quantifier that `and([... | ...])`, `or(...)` or `sum(...)` amounts to."""
    if expr.op is Op.CALL and expr.value in _REDUCTIONS and expr.args[0].op is Op.COMPREHENSION:
        return _REDUCTIONS[expr.value]
    return None


def symbol_of(term: Term) -> Symbol | None:
    """The name that a variable stands for."""
    if term.op is not VARIABLE:
        return None
    identity = term.data[0] if isinstance(term.data, tuple) else term.data
    return identity if isinstance(identity, Symbol) else None
