"""From ground terms to a flat model."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from inseam.compile.bounds import range_of
from inseam.compile.definitions import Definition, Definitions, Flat, opposite
from inseam.compile.distribution import Distribution
from inseam.compile.flat import FlatModel, Kind, Objective, Origin, Site, Variable
from inseam.compile.ground import IdenticalTable, TooManyTerms, is_disequality
from inseam.compile.sharing import shared_parts
from inseam.compile.tighten import Contradiction, Tightened, tighten
from inseam.compile.unroll import GroundModel, table_full
from inseam.evaluation.values import IntSet
from inseam.semantics.typed import Form
from inseam.terms.term import (
    AND,
    ELEMENT,
    EQUAL,
    GLOBAL,
    NOT,
    VARIABLE,
    XOR,
    Term,
    Value,
    conjuncts,
)


def flatten(ground: GroundModel, native: Collection[Kind]) -> FlatModel:
    """Uses `ground` up. Global constraints that are not `native` are decomposed."""
    flattener = Flattener(ground, native)
    try:
        try:
            flattener.post_all(tighten(ground))
        except Contradiction as contradiction:
            flattener.fail(contradiction.origin)
        else:
            flattener.add_objective()
        flattener.add_search()
    except TooManyTerms:
        raise table_full(ground.table, flattener.origin.site.span) from None
    return ground.flat


def reify(ground: GroundModel) -> list[tuple[Flat, Origin]]:
    """Define a literal for each constraint in `ground.flat`, and require none. Uses `ground` up."""
    definitions = Definitions(ground)
    literals = []
    try:
        for value, definitions.origin in ground.constraints:
            literals.append((definitions.value(value), definitions.origin))
    except TooManyTerms:
        raise table_full(ground.table, definitions.origin.site.span) from None
    ground.flat.search = [v for v in ground.flat.variables if not v.is_auxiliary]
    return literals


class Flattener(Definitions):
    def __init__(self, ground: GroundModel, native: Collection[Kind]) -> None:
        super().__init__(ground)
        self._ground = ground
        self._native = native
        self._posted: set[Term] = set()

    def fail(self, origin: Origin) -> None:
        self.origin = origin
        self.add(Kind.CLAUSE, ((),))
        self._ground.branching = None
        if self._ground.objective:
            maximise = self._ground.objective[0].form is Form.MAXIMISING
            self.flat.objective = Objective(maximise, self._fixed(0), None)

    def post_all(self, tightened: Tightened) -> None:
        constraints, narrowed = tightened
        for term, (domain, _) in narrowed.items():
            if term.op is VARIABLE:
                self.flat.variables[term.data].domain = IntSet(domain.ranges, term.is_bool)
        if not isinstance(self.table, IdenticalTable):
            self._reformulate(tightened)
        # Inner terms first, so that each has its narrow domain before anything else uses it.
        for term in sorted(narrowed, key=lambda term: term.serial):
            if term.op is not VARIABLE:
                domain, self.origin = narrowed[term]
                self._confine(term, domain)
        # A variable that is said to equal a term stands for it, in place of a new one.
        rest = []
        for term, self.origin in constraints.items():
            if not (len(term.args) <= 2 and self._name(term)):
                rest.append((term, self.origin))
        for term, self.origin in rest:
            self._post(term)

    def _reformulate(self, tightened: Tightened) -> None:
        constraints, narrowed = tightened
        # A disequality prunes once all its variables but one are fixed, but not through a sum.
        whole = {term.args[0] for term in constraints if is_disequality(term)}
        roots: list[Value] = [t.args[0] if t.op is NOT else t for t in constraints]
        roots += [*narrowed, *(self._ground.objective or (None, []))[1]]
        terms = list(_needed(roots))
        self.distribution = Distribution(self.table, terms, self.known)
        self.parts = shared_parts(self.table, [term for term in terms if term not in whole])

    def _confine(self, term: Term, domain: IntSet) -> None:
        definition = self.definition(term)
        if isinstance(definition, int):
            self.known[term] = definition
            self._hold(int(definition in domain), True)
            return
        if not isinstance(definition, Definition):
            definition = Definition(Kind.SUM, ((1,), (self.plain(definition),), 0))
        self.known[term] = result = self.fresh(domain) if domain.size > 1 else domain.lowest
        self.add(definition.kind, definition.args, result)

    def _name(self, constraint: Term) -> bool:
        """Post `x = f(...)` or `b <-> c` as the definition of the term, if that is what it is."""
        atom = constraint.args[0] if constraint.op is NOT else constraint
        if len(atom.args) != 2 or not (
            atom.op is XOR or (constraint.op is EQUAL and constraint.data == ((1, -1), 0))
        ):
            return False
        name, term = atom.args if atom.args[0] in self.known else atom.args[::-1]
        if name not in self.known or term in self.known or term.low == term.high:
            return False
        if term.is_bool != (atom.op is XOR) or isinstance(self.value(name), int):
            return False
        if self.distribution and self.restated(term) != term:
            return False
        definition = self.definition(term)
        if not isinstance(definition, Definition):
            self.known[term] = definition
            return False
        result = opposite(self.known[name]) if constraint.op is XOR else self.known[name]
        self.known[term] = result
        if definition.kind is Kind.CLAUSE:
            result = opposite(result)
        elif definition.kind is Kind.ELEMENT or not term.is_bool:
            result = self.plain(result)
        self.add(definition.kind, definition.args, result)
        return True

    def _post(self, constraint: Term) -> None:
        if constraint in self._posted:
            return
        self._posted.add(constraint)
        truth = constraint.op is not NOT
        atom = constraint if truth else constraint.args[0]
        if atom.op is GLOBAL:
            self._post_global(atom, truth)
        elif atom.op is AND and truth:
            self._require_all(atom)
        elif atom.op is AND and len(open_parts := [a for a in atom.args if a.low == 0]) == 1:
            self._require_all(self.table.negate(open_parts[0]))
        elif atom.op is VARIABLE or atom.op is ELEMENT:
            self._hold(self.value(atom), truth)
        elif (restated := self.restated(atom)) != atom:
            self._post_restated(restated, truth)
        else:
            self._hold(self.definition(atom), truth)

    def _post_restated(self, restated: Value, truth: bool) -> None:
        if isinstance(restated, Term) and restated.op is NOT:
            restated, truth = restated.args[0], not truth
        if (
            isinstance(restated, Term)
            and restated.op is not VARIABLE
            and restated.op is not ELEMENT
        ):
            self._hold(self.definition(restated), truth)
        else:
            self._hold(self.value(restated), truth)

    def _require_all(self, value: Value) -> None:
        for part in conjuncts(value):
            atom = part.args[0] if isinstance(part, Term) and part.op is NOT else part
            low, high = range_of(atom)
            if low == high:
                self._hold(low, atom is part)
            elif isinstance(part, Term):
                self._post(part)

    def _hold(self, definition: Definition | Flat, truth: bool) -> None:
        """Post that what `definition` defines is true, or that it is false."""
        if not isinstance(definition, Definition):
            value = definition if truth else opposite(definition)
            if value != 1:
                self.add(Kind.CLAUSE, ((value,) if value else (),))
            return
        kind, args = definition
        if kind is Kind.CLAUSE and truth:
            for literal in args[0]:
                self._hold(literal, False)
        elif kind is Kind.PARITY:
            self.add(kind, (args[0], args[1] == truth))
        elif kind is Kind.MEMBER:
            result = self.fresh(IntSet.of([truth], is_bool=True), True)
            self.add(kind, args, result)
        elif truth or kind is Kind.CLAUSE:
            self.add(kind, args)
        elif kind is Kind.EQUAL:
            self.add(Kind.UNEQUAL, args)
        else:
            self.add(kind, (tuple([-weight for weight in args[0]]), args[1], -args[2] - 1))

    def _post_global(self, atom: Term, truth: bool) -> None:
        kind, *constants = atom.data
        if kind not in self._native or not (truth or kind is Kind.LEX):
            decomposed = self._ground.globals.decomposed(atom)
            self._require_all(decomposed if truth else self.table.negate(decomposed))
            return
        args: list[Any] = [self.operands(array) for array in atom.args]
        if kind is Kind.CUMULATIVE or kind is Kind.DIFFN:
            args = [tuple(map(self.bounded, array.args)) for array in atom.args]
        if kind is Kind.LEX:
            args = [*args, False] if truth else [*args[::-1], True]
        elif kind is Kind.CARDINALITY:
            args.insert(1, constants[0])
        elif kind is Kind.INVERSE:
            args = [args[0], constants[0].lowest, args[1], constants[1].lowest]
        elif kind is Kind.CUMULATIVE:
            args[-1] = args[-1][0]
        else:
            args += constants
        self.add(kind, tuple(args))

    def _fixed(self, value: int) -> Variable:
        return self.fresh(IntSet.of([value]))

    def add_objective(self) -> None:
        if self._ground.objective is None:
            return
        statement, parts = self._ground.objective
        self.origin = Origin(Site(statement.span, statement.span))
        total: Value = 0
        for part in parts:
            low, high = range_of(part)
            total = self.table.linear((high - low + 1, 1), (total, part))
        goal = self.operand(total)
        is_matrix = statement.exprs[0].type.dimensions > 0
        self.flat.objective = Objective(
            statement.form is Form.MAXIMISING,
            self._fixed(goal) if isinstance(goal, int) else goal,
            tuple([self.operand(part) for part in parts]) if is_matrix else None,
        )

    def add_search(self) -> None:
        listed: dict[Variable, None] = {}
        if self._ground.branching:
            statement, cells = self._ground.branching
            self.origin = Origin(Site(statement.span, statement.span))
            listed = dict.fromkeys(v for v in map(self.operand, cells) if isinstance(v, Variable))
        self.flat.branched = len(listed)
        finds = self.flat.variables[: len(self._ground.decisions)]
        self.flat.search = list(listed | dict.fromkeys(finds))


def _needed(roots: Iterable[Value]) -> Iterator[Term]:
    """The roots, and the terms below them that are not settled by their bounds."""
    seen = {root: None for root in roots if isinstance(root, Term)}
    pending = list(seen)[::-1]
    while pending:
        term = pending.pop()
        yield term
        for arg in term.args:
            if arg not in seen and isinstance(arg, Term) and arg.args and arg.low != arg.high:
                seen[arg] = None
                pending.append(arg)
