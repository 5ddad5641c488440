"""Terms over the variables of an instance. Each knows bounds on its value."""

from collections.abc import Iterable, Iterator
from typing import Any

from inseam.compile.bounds import bounds_of
from inseam.evaluation.values import IntSet
from inseam.terms.table import Table
from inseam.terms.term import (
    ARRAY,
    EQUAL,
    LINEAR,
    MEMBER,
    NOT,
    PRODUCT,
    VARIABLE,
    Term,
    Value,
)


class TooManyTerms(Exception):
    """The unrolled model has passed its limit."""


class GroundTable(Table):
    """Equal terms are shared under all the laws of the normal form."""

    def __init__(self, most_terms: int) -> None:
        super().__init__()
        self.most_terms = most_terms
        self._tests: dict[tuple[Term, Value], Value] = {}

    def terms(self) -> Iterator[Term]:
        """All but negations, each after its arguments."""
        return iter(self._terms.values())

    def make(self, op: str, args: tuple[Any, ...], data: Any = None, is_bool: bool = False) -> Term:
        key = (op, args, data)
        return self._terms.get(key) or self._enter(key, op, args, data, is_bool)

    def _enter(self, key: Any, op: str, args: tuple[Any, ...], data: Any, is_bool: bool) -> Term:
        term = self._terms[key] = Term(op, args, data, is_bool, next(self._serials))
        if term.serial > self.most_terms:
            raise TooManyTerms
        if not is_bool:
            term.low, term.high = bounds_of(term)
        return term

    def decision(self, number: int, domain: IntSet) -> Term:
        """The term for the flat variable of this number."""
        term = self._terms[VARIABLE, (), number] = Term(
            VARIABLE, (), number, domain.is_bool, next(self._serials)
        )
        term.low, term.high = domain.lowest, domain.highest
        return term

    def array(self, cells: Iterable[Value]) -> Term:
        return self.make(ARRAY, tuple(cells))

    def spelled(self, value: Value, spelling: object) -> Value:
        """`value`, which an operator called `spelling` gave."""
        return value

    def equal(self, left: Value, right: Value) -> Value:
        if not isinstance(left, Term):
            left, right = right, left
        if not isinstance(left, Term):
            return left == right
        # Comparing a cell with a value or another cell is by far the commonest atom.
        test = self._tests.get((left, right))
        if test is None:
            test = self._tests[left, right] = self._value_test(left, right)
        return test

    def _value_test(self, term: Term, value: Value) -> Value:
        if isinstance(value, Term):
            return super().equal(term, value)
        if term.high - term.low == 1 and term.low <= value <= term.high:
            # With two values, `x = low` is the negation of `x = high`.
            return self.at_most(term, value) if value == term.low else self.at_most(value, term)
        return super().equal(term, value)

    def member(self, value: Value, domain: IntSet) -> Value:
        if not isinstance(value, Term):
            return value in domain
        if value.op is LINEAR and value.data[0] == (1,):
            shift = value.data[1]
            shifted = IntSet([(low - shift, high - shift) for low, high in domain.ranges])
            return self.member(value.args[0], shifted)
        inside = IntSet(domain.between(value.low, value.high).ranges)
        if not inside:
            return False
        if inside.size == 1:
            return self.equal(value, inside.lowest)
        if len(inside.ranges) == 1 and inside.lowest == value.low:
            return self.at_most(value, inside.highest)
        if len(inside.ranges) == 1 and inside.highest == value.high:
            return self.at_most(inside.lowest, value)
        return self.make(MEMBER, (value,), inside, True)


class IdenticalTable(GroundTable):
    """Terms are shared only if the same operator gave them from the same operands in order."""

    def make(self, op: str, args: tuple[Any, ...], data: Any = None, is_bool: bool = False) -> Term:
        # A product with data is not merged into the product around it.
        return super().make(op, args, "as written" if op is PRODUCT else data, is_bool)

    def ordered(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        return tuple(terms)

    def equal(self, left: Value, right: Value) -> Value:
        return Table.equal(self, left, right)

    def spelled(self, value: Value, spelling: object) -> Value:
        if not isinstance(value, Term):
            return value
        if value.op is NOT:
            return self.negate(self.spelled(value.args[0], spelling))
        if not value.is_bool or value.op is VARIABLE:
            return value
        key: Any = (value, spelling)
        return self._terms.get(key) or self._enter(key, value.op, value.args, value.data, True)


class UnsharedTable(IdenticalTable):
    """Each occurrence of an expression is a term of its own."""

    def make(self, op: str, args: tuple[Any, ...], data: Any = None, is_bool: bool = False) -> Term:
        if op is ARRAY:
            return super().make(op, args, data, is_bool)
        return self._enter(len(self._terms), op, args, data, is_bool)

    def spelled(self, value: Value, spelling: object) -> Value:
        return value


def is_disequality(term: Term) -> bool:
    return term.op is NOT and term.args[0].op is EQUAL
