"""Giving each term a variable, and the flat constraint that defines it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from inseam.compile.bounds import range_of
from inseam.compile.distribution import Distribution
from inseam.compile.flat import (
    Constraint,
    Kind,
    Literal,
    Negated,
    Operand,
    Origin,
    Site,
    Variable,
    negated,
)
from inseam.compile.sharing import Operands
from inseam.compile.unroll import GroundModel
from inseam.evaluation.errors import Overflow
from inseam.evaluation.values import BOOLEANS, LARGEST, SMALLEST, IntSet
from inseam.source.spans import Span
from inseam.terms import term as ops
from inseam.terms.term import ELEMENT, GLOBAL, Term, Value, conjuncts

Flat = Variable | Negated | int
Sum = tuple[tuple[int, ...], tuple[Variable, ...], int]

_DIVISIONS = {ops.DIVIDE: Kind.DIVIDE, ops.MODULO: Kind.MODULO}


class Definition(NamedTuple):
    """A constraint that lacks only its result."""

    kind: Kind
    args: tuple[Any, ...]


@lru_cache(maxsize=4096)
def _interval(low: int, high: int) -> IntSet:
    return IntSet([(low, high)])


def opposite(value: Flat) -> Flat:
    return 1 - value if isinstance(value, int) else negated(value)


class Definitions:
    """`origin` is that of the constraint being flattened, and goes on all that it needs."""

    def __init__(self, ground: GroundModel) -> None:
        self.table = ground.table
        self.flat = ground.flat
        self.origin = Origin(Site(Span(0, 0), Span(0, 0)))
        self.known: dict[Term, Flat] = dict(
            zip(ground.decisions, ground.flat.variables, strict=True)
        )
        self.parts: dict[Term, Operands] = {}
        self.distribution: Distribution | None = None
        self._globals = ground.globals
        self._negations: dict[Variable, Variable] = {}
        self._arrays: dict[Term, tuple[Operand, ...]] = {}

    def add(self, kind: Kind, args: tuple[Any, ...], result: Flat | None = None) -> None:
        self.flat.constraints.append(Constraint(kind, args, result, self.origin))

    def fresh(self, domain: IntSet, is_bool: bool = False) -> Variable:
        span = self.origin.site.span
        if domain.lowest < SMALLEST or domain.highest > LARGEST:
            raise Overflow("a part of this can take values that do not fit in 64 bits", span)
        variable = Variable(len(self.flat.variables), domain, is_bool, True, span)
        self.flat.variables.append(variable)
        return variable

    def value(self, value: Value) -> Flat:
        if not isinstance(value, Term):
            return int(value)
        if value.op is ops.NOT:
            return opposite(self.value(value.args[0]))
        if value.low == value.high:
            return int(value.low)
        found = self.known.get(value)
        if found is None:
            found = self.known[value] = self._defined(value)
        return found

    def operand(self, value: Value) -> Operand:
        return self.plain(self.value(value))

    def plain(self, found: Flat) -> Operand:
        """A negated literal gets a variable of its own."""
        if not isinstance(found, Negated):
            return found
        if found.variable not in self._negations:
            self._negations[found.variable] = result = self.fresh(BOOLEANS, True)
            self.add(Kind.PARITY, ((found.variable,), False), result)
        return self._negations[found.variable]

    def operands(self, array: Term) -> tuple[Operand, ...]:
        if array not in self._arrays:
            self._arrays[array] = tuple([self.operand(cell) for cell in array.args])
        return self._arrays[array]

    def restated(self, term: Term) -> Value:
        if self.distribution and term not in self.parts:
            return self.distribution.restated(term)
        return term

    def _defined(self, term: Term) -> Flat:
        restated = self.restated(term)
        # The original becomes an alias, so that the search is never repeated.
        if restated is not term and not self._is_new(restated):
            return self.value(restated)
        definition = self.definition(restated if isinstance(restated, Term) else term)
        if not isinstance(definition, Definition):
            return definition
        kind, args = definition
        result = self.fresh(
            BOOLEANS if term.is_bool else _interval(term.low, term.high), term.is_bool
        )
        literal: Literal = result
        if kind is Kind.CLAUSE:
            # A conjunction is the negation of a clause. Solvers want a plain variable for either.
            all_negated = all(isinstance(part, Negated) for part in args[0])
            literal = result if all_negated else Negated(result)
            self.add(kind, args, negated(literal))
        else:
            self.add(kind, args, result)
        if isinstance(restated, Term):
            self.known[restated] = literal
        return literal

    def _is_new(self, value: Value) -> bool:
        """Whether it is a sum or a comparison that has no variable yet."""
        sums = (ops.LINEAR, ops.EQUAL, ops.AT_MOST)
        return isinstance(value, Term) and value.op in sums and value not in self.known

    def definition(self, term: Term) -> Definition | Flat:
        """The constraint for the root of `term`. That of a conjunction is for its negation."""
        op, args = term.op, term.args
        if op is ops.EQUAL or op is ops.AT_MOST:
            weights, variables, constant = self.sum(term)
            bound = term.data[1] - constant
            if not variables:
                return int(bound == 0 if op is ops.EQUAL else bound >= 0)
            kind = Kind.EQUAL if op is ops.EQUAL else Kind.AT_MOST
            return Definition(kind, (weights, variables, bound))
        if op is ops.AND:
            return self._conjunction(self.parts.get(term, args))
        if op is ops.PRODUCT:
            return self._product(args)
        if op is ops.LINEAR:
            weights, variables, constant = self.sum(term)
            return _total(weights, variables, constant + term.data[1])
        if op is ELEMENT:
            return self._element(*args)
        if op is ops.XOR:
            return self._parity(args)
        if op is GLOBAL:
            return self.value(self._globals.decomposed(term))
        if op is ops.MINIMUM or op is ops.MAXIMUM:
            return self._extreme(op is ops.MAXIMUM, args)
        if op in _DIVISIONS:
            return self._division(op, *args)
        first = self.operand(args[0])
        if op is ops.MEMBER:
            if isinstance(first, int):
                return int(first in term.data)
            return Definition(Kind.MEMBER, (first, term.data))
        if isinstance(first, int):
            return abs(first)
        return first if first.domain.lowest >= 0 else Definition(Kind.ABSOLUTE, (first,))

    def sum(self, term: Term) -> Sum:
        """The weighted operands of a sum or a comparison, without its own constant."""
        parts = self.parts.get(term)
        pairs = zip(term.args, term.data[0], strict=True) if parts is None else parts.items()
        weights: dict[Variable, int] = {}
        constant = 0
        for arg, weight in pairs:
            found = self.value(arg)
            if isinstance(found, Variable):
                weights[found] = weights.get(found, 0) + weight
            elif isinstance(found, int):
                constant += weight * found
            else:
                constant += weight
                weights[found.variable] = weights.get(found.variable, 0) - weight
        if 0 in weights.values():
            weights = {variable: weight for variable, weight in weights.items() if weight}
        return tuple(weights.values()), tuple(weights), constant

    def _conjunction(self, parts: Iterable[Term]) -> Definition | Flat:
        values = dict.fromkeys([self.value(part) for part in parts])
        if 0 in values:
            return 0
        literals = [value for value in values if not isinstance(value, int)]
        if len(literals) < 2:
            return literals[0] if literals else 1
        return Definition(Kind.CLAUSE, (tuple(map(negated, literals)),))

    def _parity(self, parts: Sequence[Term]) -> Definition | Flat:
        odd = True
        variables: dict[Variable, None] = {}
        for found in [self.value(part) for part in parts]:
            if not isinstance(found, Variable):
                odd ^= found != 0
            if not isinstance(found, int):
                variable = found.variable if isinstance(found, Negated) else found
                if variables.pop(variable, True):
                    variables[variable] = None
        if len(variables) > 1:
            return Definition(Kind.PARITY, (tuple(variables), odd))
        only: Flat = next(iter(variables), 0)
        return only if odd else opposite(only)

    def _product(self, factors: tuple[Value, ...]) -> Definition | Flat:
        rest = factors[0] if len(factors) == 2 else self.table.make(ops.PRODUCT, factors[:-1])
        left, right = self.operand(rest), self.operand(factors[-1])
        if isinstance(left, int):
            left, right = right, left
        if isinstance(right, Variable):
            return Definition(Kind.TIMES, (left, right))
        return left * right if isinstance(left, int) else right and _total((right,), (left,), 0)

    def _division(self, op: str, left: Value, right: Value) -> Definition | Flat:
        dividend, divisor = self.bounded(left), self.bounded(right)
        if isinstance(dividend, int) and isinstance(divisor, int):
            return divmod(dividend, max(divisor, 1))[op is ops.MODULO]
        return Definition(_DIVISIONS[op], (dividend, divisor))

    def bounded(self, value: Value) -> Operand:
        """An operand whose own domain shows the term's lower bound, which an alias may lack."""
        operand, (low, high) = self.operand(value), range_of(value)
        if isinstance(operand, int) or operand.domain.lowest >= low:
            return operand
        result = self.fresh(_interval(low, high))
        self.add(Kind.SUM, ((1,), (operand,), 0), result)
        return result

    def _extreme(self, is_maximum: bool, args: Sequence[Value]) -> Definition | Flat:
        sign = 1 if is_maximum else -1
        ranges = {arg: sorted(sign * bound for bound in range_of(arg)) for arg in args}
        best = max(args, key=ranges.__getitem__)
        rivals = [arg for arg in args if arg is best or ranges[arg][1] > ranges[best][0]]
        if len(rivals) == 1:
            return self.value(best)
        operands = tuple([self.operand(arg) for arg in rivals])
        return Definition((Kind.MAXIMUM if is_maximum else Kind.MINIMUM), (operands,))

    def _element(self, index: Term, array: Term, defined: Value) -> Definition | Flat:
        table, size = self.table, len(array.args)
        required = all(range_of(part)[0] for part in conjuncts(defined))
        place: Value = index
        if not required and index.low < 1:
            place = table.maximum((place, 1))
        if not required and index.high > size:
            place = table.minimum((place, size))
        position = self.operand(place)
        if isinstance(position, int):
            return self.value(array.args[min(max(position, 1), size) - 1])
        return Definition(Kind.ELEMENT, (position, self.operands(array)))


def _total(
    weights: tuple[int, ...], variables: tuple[Variable, ...], constant: int
) -> Definition | Flat:
    if not variables:
        return constant
    if (weights, constant) == ((1,), 0):
        return variables[0]
    return Definition(Kind.SUM, (weights, variables, constant))
