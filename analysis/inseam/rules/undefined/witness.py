"""Proving that a constant operand fails its requirement, and saying where."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from inseam.rules.support.ranges import ends_of, shifted
from inseam.rules.support.reach import Reach
from inseam.semantics.typed import Expr, Op, Symbol
from inseam.terms.normal import NO_NAMES, Names
from inseam.terms.term import BINDERS, INDEX, Term, Value, subterms

# The condition for the operation to be defined, with values for some bound variables.
Requirement = Callable[[Names], Value]


class Witness(NamedTuple):
    """`where` is empty if every evaluation fails. `symbol` fails at one end of its range."""

    where: str
    symbol: Symbol | None = None
    at_upper_end: bool = False


def find_witness(
    reach: Reach, operand: Expr, requirement: Requirement, scale: Value
) -> Witness | None:
    """Only if some evaluation fails whenever there is one, unless `scale` has a tiny parameter."""
    context = reach.context
    table, prover = context.table, context.prover
    needed = requirement(NO_NAMES)
    if reach.caught or _depends_on_data(needed):
        return None
    # Modellers use an undefined term on purpose where it only rules out one alternative.
    always = table.evident(table.negate(needed))
    if not (reach.required or always or _is_off_by_one(reach, operand, needed)):
        return None
    if not prover.possible([reach.term(), table.negate(needed)]):
        return None
    known = reach.ordinarily(scale)
    if prover.proves(table.negate(needed), known):
        return Witness("")
    varying = [symbol for symbol in reach.symbols if symbol in operand.free]
    for witness, names in _candidates(reach, operand, varying):
        failing = table.conjoin((reach.term(names), table.negate(requirement(names))))
        if prover.proves(failing, known):
            return witness
    if (
        varying
        and not _depends_on_data(reach.term())
        and _always_fails_somewhere(reach, requirement, known)
    ):
        return _example(reach, varying, [*known, table.negate(needed)])
    return None


def _is_off_by_one(reach: Reach, operand: Expr, needed: Value) -> bool:
    """Whether it is a plain loop variable that is right everywhere but at an end of its range."""
    context = reach.context
    ends = ends_of(operand.value.domain) if operand.op is Op.NAME and operand.free else None
    if ends is None or any(end.free for end in ends):
        return False
    low, value, high = map(context.normal.term, (ends[0], operand, ends[1]))
    between = [context.table.less(low, value), context.table.less(value, high)]
    return context.prover.proves(needed, between)


def _depends_on_data(value: Value) -> bool:
    """Only an instance can tell what a cell of a matrix holds."""
    return any(term.op is INDEX or term.op in BINDERS for term in subterms(value))


def _candidates(
    reach: Reach, operand: Expr, varying: list[Symbol]
) -> Iterator[tuple[Witness, Names]]:
    """Each variable at each end of its range, equal to each other one, and then all at an end."""
    normal, brief = reach.context.normal, reach.context.rewriter.brief
    for symbol in reversed(varying):
        for is_upper, end in enumerate(ends_of(symbol.domain) or ()):
            where = f"at {symbol.name} = {brief(end.span)}"
            yield Witness(where, symbol, bool(is_upper)), {symbol: normal.term(end)}
    for position, first in enumerate(varying):
        for second in varying[position + 1 :]:
            yield Witness(f"at {first.name} = {second.name}"), {second: normal.symbol(first)}
    # A remainder that wraps around to 0 does so just before the end.
    for symbol in varying if any(part.op is Op.MODULO for part in operand.walk()) else ():
        for end in (ends_of(symbol.domain) or ())[1:]:
            where = f"at {symbol.name} = {shifted(reach.context.rewriter, end, -1)}"
            yield Witness(where), {symbol: reach.context.table.add(normal.term(end), -1)}
    ranges = [(s, ends) for s in _with_outer(reach, varying) if (ends := ends_of(s.domain))]
    for side in (1, 0) if len(ranges) > 1 else ():
        names: dict[Symbol, Value] = {}
        for symbol, ends in ranges:
            names[symbol] = normal.term(ends[side], dict(names))
        values = ", ".join(f"{symbol.name} = {brief(ends[side].span)}" for symbol, ends in ranges)
        yield Witness(f"at {values}"), names


def _with_outer(reach: Reach, varying: list[Symbol]) -> list[Symbol]:
    """With the variables that their ranges depend on, outermost first."""
    needed = set(varying)
    for symbol in reversed(reach.symbols):
        if symbol in needed and symbol.domain is not None:
            needed |= symbol.domain.free
    return [symbol for symbol in reach.symbols if symbol in needed]


def _always_fails_somewhere(reach: Reach, requirement: Requirement, known: list[Value]) -> bool:
    table, normal = reach.context.table, reach.context.normal
    names: dict[Symbol, Value] = {}
    binders: list[tuple[Term, Term]] = []
    for symbol in reach.symbols:
        assert symbol.domain is not None
        domain = normal.domain(symbol.domain, names)
        names[symbol] = variable = table.variable_in((symbol,), domain, symbol.type.base == "bool")
        binders.append((variable, domain))
    safe = normal.everywhere(binders, table.implies(reach.term(names), requirement(names)))
    return reach.context.prover.proves(table.negate(safe), known)


def _example(reach: Reach, varying: list[Symbol], conditions: list[Value]) -> Witness | None:
    values = reach.context.prover.example(conditions)
    if values is None:
        return None
    bound = [f"{s.name} = {values[s]}" for s in varying if s in values]
    given = sorted(f"{s.name} = {value}" for s, value in values.items() if s not in reach.symbols)
    return Witness(f"at {', '.join(bound)}" + (f" when {', '.join(given)}" if given else ""))
