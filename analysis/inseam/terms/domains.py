"""Domains as terms: membership, emptiness, and what a variable's domain makes evident."""

from collections.abc import Hashable, Iterable

from inseam.terms.table import Table
from inseam.terms.term import (
    AND,
    AT_MOST,
    CALL,
    DIFFERENCE,
    EQUAL,
    FOR_ALL,
    INTERSECTION,
    INTERVAL,
    MATRIX_DOMAIN,
    MEMBER,
    NOT,
    OPEN,
    SUM,
    UNION,
    Term,
    Value,
)

_MOST_SUBSTITUTIONS = 32


class SymbolicTable(Table):
    """Terms over parameters and bound variables that have no values yet."""

    def __init__(self) -> None:
        super().__init__()
        self.open = self.make(OPEN, ())
        # The domain that a variable, or a defined cell of a matrix, is known to lie in.
        self.domain_of: dict[Term, Term] = {}
        self._memberships: dict[tuple[Value, Term], Value] = {}
        self._evident: dict[Term, bool] = {}

    def variable_in(self, identity: Hashable, domain: Term, is_bool: bool = False) -> Term:
        variable = self.variable((identity, domain, is_bool), is_bool)
        self.domain_of[variable] = domain
        return variable

    def call(self, name: str, args: Iterable[Value], is_bool: bool = False) -> Term:
        """A function that no law looks into."""
        return self.make(CALL, tuple(args), (name, is_bool), is_bool)

    def interval(self, lower: Value, upper: Value) -> Term:
        return self.make(INTERVAL, (lower, upper))

    def union(self, domains: Iterable[Term]) -> Term:
        parts = {part for d in domains for part in (d.args if d.op is UNION else (d,))}
        return parts.pop() if len(parts) == 1 else self.make(UNION, self.ordered(parts))

    def member(self, value: Value, domain: Term) -> Value:
        if (value, domain) not in self._memberships:
            self._memberships[value, domain] = self._member(value, domain)
        return self._memberships[value, domain]

    def _member(self, value: Value, domain: Term) -> Value:
        if domain.op is INTERVAL:
            lower, upper = domain.args
            if lower == upper and lower is not self.open:
                return self.equal(value, lower)
            above = lower is self.open or self.at_most(lower, value)
            return self.conjoin((above, upper is self.open or self.at_most(value, upper)))
        if domain.op not in (UNION, INTERSECTION, DIFFERENCE):
            return self.make(MEMBER, (value, domain), None, True)
        inside = [self.member(value, part) for part in domain.args]
        if domain.op is DIFFERENCE:
            return self.conjoin([inside[0], *map(self.negate, inside[1:])])
        return self.disjoin(inside) if domain.op is UNION else self.conjoin(inside)

    def inhabited(self, domain: Term) -> Value:
        """The condition for `domain` not to be empty."""
        if domain.op is INTERVAL:
            return self.open in domain.args or self.at_most(*domain.args)
        if domain.op is UNION:
            return self.disjoin([self.inhabited(part) for part in domain.args])
        if domain.op is MATRIX_DOMAIN:
            no_cells = [self.negate(self.inhabited(index)) for index in domain.args[:-1]]
            return self.disjoin([self.inhabited(domain.args[-1]), *no_cells])
        element = self.variable_in("element", domain)
        return self.negate(self.make(FOR_ALL, (element, domain, False), None, True))

    def for_all(self, variable: Term, domain: Term, body: Value) -> Value:
        if isinstance(body, Term):
            return self.make(FOR_ALL, (variable, domain, body), None, True)
        return True if body else self.negate(self.inhabited(domain))

    def sum_over(self, variable: Term, domain: Term, body: Value) -> Value:
        # sum (a*f + k) = a * sum f + k * sum 1
        terms, weights, constant = self.collect((1,), (body,), 0)
        sums = [self.make(SUM, (variable, domain, term)) for term in terms]
        return self.linear((*weights, constant), (*sums, self.call("size", (domain,))))

    def hull(self, domain: Term) -> tuple[Value, Value]:
        """Bounds on the members of `domain`; `open` where none is known."""
        if domain.op is INTERVAL:
            return domain.args[0], domain.args[1]
        if domain.op in (INTERSECTION, DIFFERENCE):
            return self.hull(domain.args[0])
        if domain.op is UNION and domain.args:
            lowers, uppers = zip(*[self.hull(part) for part in domain.args], strict=True)
            if not any(isinstance(bound, Term) for bound in lowers + uppers):
                return min(lowers), max(uppers)
        return self.open, self.open

    def evident(self, claim: Value) -> bool:
        """Whether the domains of its variables alone show `claim`. False means "not shown"."""
        if not isinstance(claim, Term):
            return bool(claim)
        if claim not in self._evident:
            self._evident[claim] = self._follows_from_domains(claim)
        return self._evident[claim]

    def _follows_from_domains(self, claim: Term) -> bool:
        if claim.op is AND:
            return all(self.evident(part) for part in claim.args)
        if claim.op is AT_MOST:
            weights, bound = claim.data
            return self._never_positive(self.linear(weights, claim.args, -bound))
        if claim.op is not NOT:
            return False
        denied = claim.args[0]
        if denied.op is AND:
            return any(self.evident(self.negate(part)) for part in denied.args)
        if denied.op not in (AT_MOST, EQUAL):
            return False
        total, bound = self.linear(denied.data[0], denied.args), denied.data[1]
        return self._never_positive(self.subtract(bound + 1, total)) or (
            denied.op is EQUAL and self._never_positive(self.subtract(total, bound - 1))
        )

    def _never_positive(self, value: Value) -> bool:
        # The newest variable is the innermost, so its bounds mention only the others.
        for _ in range(_MOST_SUBSTITUTIONS):
            terms, weights, constant = self.collect((1,), (value,), 0)
            if not terms:
                return constant <= 0
            term, weight = terms[-1], weights[-1]
            if term.is_bool:
                extreme: Value = int(weight > 0)
            elif term in self.domain_of:
                extreme = self.hull(self.domain_of[term])[weight > 0]
            else:
                return False
            if extreme is self.open:
                return False
            value = self.linear(weights, (*terms[:-1], extreme), constant)
        return False
