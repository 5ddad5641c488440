"""Running a model's quantifiers on an instance, to get ground terms."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from math import prod
from typing import Any

from inseam.compile.emitter import DecisionEmitter
from inseam.compile.flat import Find, FlatModel, Origin, Site, Variable
from inseam.compile.global_terms import Globals
from inseam.compile.ground import GroundTable, TooManyTerms
from inseam.compile.undefined import Tracer
from inseam.diagnostics import Diagnostic
from inseam.evaluation.budget import Budget, too_many_terms
from inseam.evaluation.errors import UNDEFINED, BudgetExceeded
from inseam.evaluation.instance import Instance
from inseam.evaluation.loops import split_guards
from inseam.evaluation.matrices import flattened, shaped
from inseam.evaluation.program import Program
from inseam.evaluation.values import IntSet, MatrixDomain
from inseam.semantics.typed import Expr, Form, Model, Op, Statement, Symbol
from inseam.source.spans import Span
from inseam.terms.term import Term, Value

# Of the false instances of one constraint, so many are searched for an undefined operation.
_MOST_TRACED = 20


@dataclass(eq=False, slots=True)
class GroundModel:
    """`flat` has the variables of the finds, and `decisions` the term for each of them."""

    table: GroundTable
    globals: Globals
    flat: FlatModel
    decisions: list[Term] = field(default_factory=list)
    constraints: list[tuple[Value, Origin]] = field(default_factory=list)  # none is plain true
    objective: tuple[Statement, list[Value]] | None = None
    branching: tuple[Statement, list[Value]] | None = None
    undefined: list[Diagnostic] = field(default_factory=list)  # what made constraints false


def unroll(
    model: Model,
    instance: Instance,
    table: GroundTable,
    budget: Budget,
    on_statement: Callable[[int], object],
) -> GroundModel:
    """Raises EvaluationError. The model and the instance must be free of errors."""
    unroller = _Unroller(instance, table, budget)
    unroller.ground.flat.heuristic = model.heuristic
    for number, statement in enumerate(model.statements):
        on_statement(number)
        try:
            unroller.add(statement)
        except TooManyTerms:
            raise table_full(table, statement.span) from None
    unroller.trace_falsehoods(model)
    return unroller.ground


def table_full(table: GroundTable, span: Span) -> BudgetExceeded:
    return BudgetExceeded(too_many_terms(table.most_terms), span)


class _Unroller:
    def __init__(self, instance: Instance, table: GroundTable, budget: Budget) -> None:
        self._domains = instance.domains
        self._finds: dict[Symbol, Any] = {}
        self._program = Program(instance.values, instance.domains, budget)
        self._emitter = DecisionEmitter(self._program, table, self._finds)
        self.ground = GroundModel(table, self._emitter.globals, FlatModel())
        self._sources: dict[Site, tuple[Expr, list[Symbol]]] = {}
        constraints = self.ground.constraints

        def post(value: Value, site: Site, values: tuple[Any, ...]) -> None:
            if isinstance(value, Term) or not value:
                constraints.append((value, Origin(site, values)))

        self._post = self._program.namespace["post"] = post

    def add(self, statement: Statement) -> None:
        form = statement.form
        if form is Form.FIND:
            for symbol in statement.symbols:
                self._declare(symbol, statement.span)
        elif form is Form.CONSTRAINT:
            self._program.run(self._stated(statement.exprs[0], statement.span, []))
        elif form is Form.BRANCHING:
            cells = [cell for expr in statement.exprs for cell in self._cells(expr) or []]
            self._emitter.partial.pending.clear()
            self.ground.branching = statement, cells
        elif form in (Form.MINIMISING, Form.MAXIMISING):
            parts = self._cells(statement.exprs[0])
            # An assignment that leaves the objective undefined is no solution.
            defined = self._emitter.partial.close(0, parts is not None)
            site = Site(statement.span, statement.span)
            self._sources[site] = statement.exprs[0], []
            self._post(defined, site, ())
            self.ground.objective = statement, [0] if parts is None else parts

    def trace_falsehoods(self, model: Model) -> None:
        tracer = Tracer(model, self._emitter)
        found: dict[Span, Diagnostic] = {}
        traced: Counter[Site] = Counter()
        false = [origin for value, origin in self.ground.constraints if not isinstance(value, Term)]
        for site, values in false:
            if site in self._sources and traced[site] < _MOST_TRACED:
                traced[site] += 1
                expr, bound = self._sources[site]
                with suppress(TooManyTerms):
                    if finding := tracer.finding(expr, dict(zip(bound, values, strict=True))):
                        found.setdefault(finding.span, finding)
        self.ground.undefined += found.values()

    def _cells(self, expr: Expr) -> list[Value] | None:
        """None if it is undefined whatever the variables are."""
        try:
            value = self._program.run(self._emitter.emit(expr))
        except UNDEFINED:
            return None
        depth = expr.type.dimensions
        return flattened(value, depth - 1, self._program.budget, expr).items if depth else [value]

    def _declare(self, symbol: Symbol, statement: Span) -> None:
        ground, domain = self.ground, self._domains[symbol]
        indices, base = domain if isinstance(domain, MatrixDomain) else ((), domain)
        count = prod(index.size for index in indices)
        if max([count, *[index.size for index in indices]]) > ground.table.most_terms:
            raise TooManyTerms
        if count and not base:
            self._post(False, Site(statement, statement), ())
            base = IntSet([(0, 0)], base.is_bool)
        first = len(ground.flat.variables)
        variables = [
            Variable(number, base, base.is_bool, False, symbol.span)
            for number in range(first, first + count)
        ]
        terms = [ground.table.decision(variable.number, base) for variable in variables]
        ground.flat.variables += variables
        ground.decisions += terms
        self._finds[symbol] = shaped(terms, indices) if indices else terms[0]
        cells = shaped(variables, indices) if indices else variables[0]
        ground.flat.finds.append(Find(symbol.name, domain, cells))

    def _stated(self, expr: Expr, statement: Span, bound: list[Symbol]) -> str:
        """Source that posts each part of `expr` by itself, with the values that led to it."""
        program, emitter = self._program, self._emitter
        place = Site(statement, expr.span, tuple(s.name for s in bound))
        self._sources[place] = expr, bound
        site = program.constant(place)
        values = "".join(f"{program.variable(symbol)}, " for symbol in bound)
        if loop := _loop(expr):
            binder, guards, body = loop
            clauses = " ".join(emitter.planner.clauses(binder.generators, guards, binder))
            inner = [*bound, *[s for generator in binder.generators for s in generator.symbols]]
            with program.looping():
                each = self._stated(body, statement, inner)
            code = (
                f"try: [0 {clauses} if {each}]\n except UNDEFINED: post(False, {site}, ({values}))"
            )
        elif expr.op is Op.AND and expr.decision:
            code = "\n ".join([self._stated(arg, statement, bound) for arg in expr.args])
        elif expr.op is Op.IMPLIES and not expr.args[0].decision:
            code = (
                f"if {emitter.emit(expr.args[0])}: {self._stated(expr.args[1], statement, bound)}"
            )
        else:
            return f"post({emitter.emit(expr)}, {site}, ({values}))"
        name = program.fresh("c")
        program.define(f"def {name}({values}):\n {code}")
        return f"{name}({values})"


def _loop(expr: Expr) -> tuple[Expr, list[Expr], Expr] | None:
    """The binder, guards and body of a `forAll`, or of `and` over a comprehension."""
    if expr.op is Op.FOR_ALL:
        return expr, *split_guards(expr)
    if expr.op is Op.CALL and expr.value == "and":
        (matrix,) = expr.args
        if matrix.op is Op.COMPREHENSION and matrix.generators and matrix.indexed_by is None:
            return matrix, list(matrix.args[1:]), matrix.args[0]
    return None
