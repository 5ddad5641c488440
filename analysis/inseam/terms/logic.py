"""Hash-consing, and the Boolean laws."""

from collections.abc import Iterable
from itertools import count
from operator import attrgetter
from typing import Any

from inseam.terms.term import AND, NOT, VARIABLE, XOR, Term, Value

by_serial = attrgetter("serial")


class Logic:
    """Builds Boolean terms from `and`, `not` and `xor` alone, with sorted operands."""

    def __init__(self) -> None:
        self._terms: dict[tuple[str, tuple[Any, ...], Any], Term] = {}
        self._serials = count()

    def make(self, op: str, args: tuple[Any, ...], data: Any = None, is_bool: bool = False) -> Term:
        """The one term with these parts. No law is applied."""
        key = (op, args, data)
        term = self._terms.get(key)
        if term is None:
            term = self._terms[key] = Term(op, args, data, is_bool, next(self._serials))
        return term

    def ordered(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        """The operands of a commutative operator, in their canonical order."""
        return tuple(sorted(terms, key=by_serial))

    def variable(self, identity: Any, is_bool: bool = False) -> Term:
        return self.make(VARIABLE, (), identity, is_bool)

    def negate(self, value: Value) -> Value:
        if not isinstance(value, Term):
            return not value
        negation = value.negation
        if negation is None:
            negation = value.negation = Term(NOT, (value,), None, True, next(self._serials))
            negation.negation = value
        return negation

    def conjoin(self, values: Iterable[Value]) -> Value:
        parts: dict[Term, None] = {}
        for value in values:
            if not isinstance(value, Term):
                if not value:
                    return False
            elif value.op is AND:
                parts.update(dict.fromkeys(value.args))
            else:
                parts[value] = None
        if len(parts) < 2:
            return next(iter(parts), True)
        for part in parts:
            if part.negation in parts:
                return False
        return self.make(AND, self.ordered(parts), None, True)

    def disjoin(self, values: Iterable[Value]) -> Value:
        # a \/ b = !(!a /\ !b)
        negate = self.negate
        return negate(self.conjoin([negate(value) for value in values]))

    def implies(self, condition: Value, consequence: Value) -> Value:
        # a -> b = !(a /\ !b)
        return self.negate(self.conjoin((condition, self.negate(consequence))))

    def xor(self, values: Iterable[Value]) -> Value:
        # !a xor b = !(a xor b), and a xor a = false
        flipped = False
        odd: dict[Term, bool] = {}
        for value in values:
            if not isinstance(value, Term):
                flipped ^= bool(value)
                continue
            term = value
            if term.op is NOT:
                flipped, term = not flipped, term.args[0]
            for part in term.args if term.op is XOR else (term,):
                odd[part] = not odd.get(part)
        parts = self.ordered([part for part, is_odd in odd.items() if is_odd])
        result: Value = (
            self.make(XOR, parts, None, True) if len(parts) > 1 else next(iter(parts), False)
        )
        return self.negate(result) if flipped else result

    def iff(self, left: Value, right: Value) -> Value:
        return self.xor((left, right, True))
