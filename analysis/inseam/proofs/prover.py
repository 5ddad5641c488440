"""Proofs: syntactic where that is enough, else by Z3 under a resource limit."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from inseam.proofs.sampling import has_easy_example
from inseam.semantics.typed import Form, Model, Role, Symbol
from inseam.terms.normal import Normaliser, symbol_of
from inseam.terms.term import (
    AT_MOST,
    NOT,
    Term,
    Value,
    conjuncts,
    free_variables,
    unquantified,
)

if TYPE_CHECKING:
    from inseam.proofs.smt import Z3

# Each takes milliseconds, and a generated model can ask one for each of 50,000 terms.
_MOST_QUESTIONS = 1000


class Prover:
    """Legal parameters lie in their declared domains and satisfy each `where`."""

    def __init__(self, model: Model, normal: Normaliser) -> None:
        self._model = model
        self._normal = normal
        self._answers: dict[Value, bool | None] = {}
        self._questions = 0

    def renew(self) -> None:
        """Allow as many questions to Z3 as at the start. Past that number, nothing is proved."""
        self._questions = 0

    def proves(self, claim: Value, assuming: Iterable[Value] = ()) -> bool:
        """Whether `claim` follows. False means "no proof", not "untrue".

        A variable that occurs in the question is taken to lie in its domain.
        """
        table = self._normal.table
        known = table.conjoin(assuming)
        given = set(conjuncts(known))
        open_parts = [p for p in conjuncts(claim) if p not in given and not table.evident(p)]
        return self._satisfiable([known, table.negate(table.conjoin(open_parts))]) is False

    def possible(self, conditions: Iterable[Value]) -> bool:
        """Whether values are found that meet all the conditions, taking data to be arbitrary."""
        return self._satisfiable(conditions) is True

    def example(self, conditions: Iterable[Value]) -> dict[Symbol, int] | None:
        """Values of the scalar names in the conditions that meet them all, if some are found."""
        formulas = [*conditions]
        symbols = {
            v: s for v in free_variables(formulas) if (s := symbol_of(v)) and not s.type.dimensions
        }
        formulas += self._facts
        values = self._z3.solution(formulas + self._memberships(formulas), list(symbols))
        return None if values is None else dict(zip(symbols.values(), values, strict=True))

    def _satisfiable(self, conditions: Iterable[Value]) -> bool | None:
        table = self._normal.table
        formula = table.conjoin(conditions)
        if not isinstance(formula, Term):
            return bool(formula)
        if bounds_clash(formula) or table.evident(table.negate(formula)):
            return False
        if formula not in self._answers:
            if self._questions >= _MOST_QUESTIONS:
                return None
            self._answers[formula] = self._decide([formula, *self._facts])
        return self._answers[formula]

    def _decide(self, formulas: list[Value]) -> bool | None:
        formulas += self._memberships(formulas)
        if has_easy_example(self._normal.table, formulas):
            return True
        self._questions += 1
        return self._z3.satisfiable(formulas)

    @cached_property
    def _z3(self) -> "Z3":
        from inseam.proofs.smt import Z3

        return Z3(self._normal.table)

    def equivalent(self, left: Value, right: Value, assuming: Iterable[Value] = ()) -> bool:
        return self.proves(self._normal.table.iff(left, right), assuming)

    @cached_property
    def _facts(self) -> list[Value]:
        normal = self._normal
        facts = []
        for statement in self._model.of(Form.GIVEN, Form.LETTING, Form.WHERE):
            if not statement.clean:
                continue
            if statement.form is Form.WHERE:
                facts.append(normal.term(statement.exprs[0]))
            for symbol in statement.symbols:
                if symbol.type.dimensions:
                    continue
                if symbol.role is Role.GIVEN and symbol.domain is not None:
                    domain = normal.domain(symbol.domain)
                    facts.append(normal.table.member(normal.symbol(symbol), domain))
                elif symbol.value is not None:
                    # An undefined letting is an error, so such parameters are not legal.
                    facts.append(normal.meaning(symbol.value).defined)
        return unquantified(facts)

    def _memberships(self, formulas: list[Value]) -> list[Value]:
        """That each free variable lies in its domain, and those that the domains mention too."""
        table = self._normal.table
        memberships: dict[Term, Value] = {}
        while formulas:
            found = {
                variable: table.member(variable, table.domain_of[variable])
                for variable in free_variables(formulas)
                if variable in table.domain_of and variable not in memberships
            }
            memberships |= found
            formulas = list(found.values())
        return list(memberships.values())


def bounds_clash(formula: Term) -> bool:
    """Whether a conjunction holds one sum below a bound and above it, as in `i < j /\\ j < i`."""
    at_most: dict[object, int] = {}
    above: dict[object, int] = {}
    for part in conjuncts(formula):
        assert isinstance(part, Term)
        atom, bounds = (part.args[0], above) if part.op is NOT else (part, at_most)
        if atom.op is AT_MOST:
            bounds[atom.args, atom.data[0]] = atom.data[1]
    return any(total in above and bound <= above[total] for total, bound in at_most.items())
