"""Dropping duplicates, turning constraints on one term into its domain, and passing bounds up."""

from typing import NamedTuple

from inseam.compile.bounds import bounds_of
from inseam.compile.flat import Origin
from inseam.compile.unroll import GroundModel
from inseam.evaluation.values import OPEN_ABOVE, OPEN_BELOW, IntSet
from inseam.terms.term import AND, AT_MOST, ELEMENT, EQUAL, MEMBER, NOT, VARIABLE, Term, Value


class Tightened(NamedTuple):
    """Each of `constraints` is now marked true by its bounds, and is still to be posted."""

    constraints: dict[Term, Origin]
    narrowed: dict[Term, tuple[IntSet, Origin]]


class Contradiction(Exception):
    def __init__(self, origin: Origin) -> None:
        self.origin = origin


def tighten(ground: GroundModel) -> Tightened:
    """Changes the bounds of terms in place. Raises Contradiction."""
    result = Tightened({}, {})
    for term, origin in _distinct(ground.constraints):
        if restriction := _restriction(term):
            subject, allowed = restriction
            known = result.narrowed.get(subject, (_domain(ground, subject),))[0]
            result.narrowed[subject] = known.intersect(allowed), origin
        else:
            result.constraints[term] = origin
    changed: set[Term] = set()
    for term in ground.table.terms():
        _update(term, result, changed)
    return result


def _distinct(constraints: list[tuple[Value, Origin]]) -> list[tuple[Term, Origin]]:
    # Equal parts identify a constraint even in a table that shares nothing.
    found: dict[object, tuple[Term, Origin]] = {}
    for value, origin in constraints:
        if not isinstance(value, Term):
            raise Contradiction(origin)
        for term in value.args if value.op is AND else (value,):
            atom = term.args[0] if term.op is NOT else term
            found.setdefault((atom is term, atom.op, atom.args, atom.data), (term, origin))
    return list(found.values())


def _domain(ground: GroundModel, term: Term) -> IntSet:
    if term.op is VARIABLE:
        number: int = term.data
        return ground.flat.variables[number].domain
    return IntSet([(term.low, term.high)])


def _restriction(constraint: Term) -> tuple[Term, IntSet] | None:
    """The one term that `constraint` is about, and the values that it allows."""
    atom = constraint.args[0] if constraint.op is NOT else constraint
    if atom.op is VARIABLE or atom.op is ELEMENT:
        return atom, IntSet.of([int(atom is constraint)])
    if atom.op is MEMBER:
        allowed = atom.data
    elif len(atom.args) == 1 and (atom.op is EQUAL or atom.op is AT_MOST):
        bound = atom.data[1]
        allowed = IntSet([(bound if atom.op is EQUAL else OPEN_BELOW, bound)])
    else:
        return None
    if atom is not constraint:
        allowed = IntSet([(OPEN_BELOW, OPEN_ABOVE)]).difference(allowed)
    subject = atom.args[0]
    # The bounds of a Boolean are kept for saying that it is posted.
    return None if subject.is_bool else (subject, allowed)


def _update(term: Term, result: Tightened, changed: set[Term]) -> None:
    low, high = before = term.low, term.high
    if not changed.isdisjoint(term.args):
        least, most = bounds_of(term)
        low, high = max(low, least), min(high, most)
    if term in result.narrowed:
        domain, origin = result.narrowed[term]
        domain = domain.between(low, high)
        if not domain:
            raise Contradiction(origin)
        result.narrowed[term] = domain, origin
        low, high = domain.lowest, domain.highest
    negation = term.negation
    for stated, truth in ((term, 1), (negation, 0)):
        if stated in result.constraints:
            assert stated is not None
            if not low <= truth <= high:
                raise Contradiction(result.constraints[stated])
            if low == high:
                del result.constraints[stated]
            low = high = truth
    if (low, high) != before:
        term.low, term.high = low, high
        changed.add(term)
        if negation is not None:
            negation.low, negation.high = 1 - high, 1 - low
            changed.add(negation)
