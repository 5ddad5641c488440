"""Whether two occurrences stand for the same thing, once their quantifiers are unrolled."""

from inseam.proofs.prover import bounds_clash
from inseam.rules.subexpressions.occurrences import Occurrence
from inseam.rules.support.context import Context
from inseam.semantics.typed import Role, Symbol
from inseam.terms.normal import NO_NAMES, Names
from inseam.terms.term import INTERVAL, VARIABLE, Term, Value


def repeats(context: Context, first: Occurrence, other: Occurrence) -> bool:
    """`first`, given the variables of `other`, has its meaning, and they meet on some values."""
    normal = context.normal
    pairs = list(zip(first.variables, other.variables, strict=True))
    names = {own: normal.symbol(theirs) for own, theirs in pairs if own is not theirs}
    if not all(_overlap(context, own, theirs, names) for own, theirs in pairs):
        return False
    if pairs:
        both = context.table.conjoin((_guard(context, first, names), _guard(context, other)))
        if both is False or (isinstance(both, Term) and bounds_clash(both)):
            return False
    value, defined = normal.meaning(first.expr, names)
    if first.negated != other.negated:
        value = context.table.negate(value)
    return (value, defined) == normal.meaning(other.expr)


def _guard(context: Context, occurrence: Occurrence, names: Names = NO_NAMES) -> Value:
    """What the guards say about the occurrence's own variables."""
    table, free = context.table, occurrence.expr.free
    return table.conjoin(
        table.iff(context.normal.term(guard, names), truth)
        for guard, truth in context.places[occurrence.host].guards()
        if guard.free and guard.free <= free
    )


def _overlap(context: Context, own: Symbol, theirs: Symbol, names: Names) -> bool:
    assert own.domain is not None and theirs.domain is not None
    first, second = context.normal.domain(own.domain, names), context.normal.domain(theirs.domain)
    if first is second:
        return True
    if first.op is not INTERVAL or second.op is not INTERVAL or own.type != theirs.type:
        return False
    subtract = context.table.subtract
    gaps = subtract(first.args[1], second.args[0]), subtract(second.args[1], first.args[0])
    return all(_reaches_zero(context, gap) for gap in gaps)


def _reaches_zero(context: Context, gap: Value) -> bool:
    """Whether `gap` is at least 0 for some bound variables, once the parameters are large."""
    table = context.table
    terms, weights, constant = table.collect((1,), (gap,), 0)
    for term, weight in reversed(list(zip(terms, weights, strict=True))):
        symbol = term.data[0] if term.op is VARIABLE and term in table.domain_of else None
        if isinstance(symbol, Symbol) and symbol.role is Role.BOUND:
            extreme = table.hull(table.domain_of[term])[weight > 0]
            widest = table.linear((1, -weight, weight), (gap, term, extreme))
            return extreme is not table.open and _reaches_zero(context, widest)
    return min(weights) > 0 if terms else constant >= 0
