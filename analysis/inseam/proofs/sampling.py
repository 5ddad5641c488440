"""Trying a few values, since most questions have an easy example and asking Z3 costs far more."""

import random
from collections.abc import Callable, Sequence
from math import prod
from operator import mul
from typing import Any

from inseam.terms import term as ops
from inseam.terms.domains import SymbolicTable
from inseam.terms.logic import by_serial
from inseam.terms.term import Term, Value, subterms

_TRIES = 12
_MOST_TERMS = 300
_SPREAD = 7

_EXACT: dict[str, Callable[[list[int], Any], int]] = {
    ops.LINEAR: lambda args, data: sum(map(mul, data[0], args)) + data[1],
    ops.EQUAL: lambda args, data: sum(map(mul, data[0], args)) == data[1],
    ops.AT_MOST: lambda args, data: sum(map(mul, data[0], args)) <= data[1],
    ops.NOT: lambda args, _: not args[0],
    ops.AND: lambda args, _: all(args),
    ops.XOR: lambda args, _: sum(args) % 2,
    ops.PRODUCT: lambda args, _: prod(args),
    ops.DIVIDE: lambda args, _: args[1] and args[0] // args[1],
    ops.MODULO: lambda args, _: args[1] and args[0] % args[1],
    ops.ABSOLUTE: lambda args, _: abs(args[0]),
    ops.MINIMUM: lambda args, _: min(args),
    ops.MAXIMUM: lambda args, _: max(args),
}


def has_easy_example(table: SymbolicTable, formulas: Sequence[Value]) -> bool:
    """Whether values are found that make all true, with data and other functions arbitrary."""
    domains = [table.domain_of[term] for term in subterms(*formulas) if term in table.domain_of]
    ends = [end for domain in domains for end in table.hull(domain)]
    terms = sorted(subterms(*formulas, *ends), key=by_serial)
    if len(terms) > _MOST_TERMS or any(term.op in ops.BINDERS for term in terms):
        return False
    chance = random.Random(0)
    for _ in range(_TRIES):
        values = _sample(table, terms, chance)
        if values is not None and all(values.get(formula, formula) for formula in formulas):
            return True
    return False


def _sample(
    table: SymbolicTable, terms: list[Term], chance: random.Random
) -> dict[Any, Any] | None:
    values: dict[Any, Any] = {}
    results: dict[object, int] = {}
    for term in terms:
        args = [values.get(arg, arg) for arg in term.args]
        if term.op in _EXACT:
            value = _EXACT[term.op](args, term.data)
            if value.bit_length() > 64:
                return None
        elif term.op is ops.CALL and term.data[0] == "distinct":
            value = len(set(args)) == len(args)
        else:
            choice = chance.randint(*_near_domain(table, term, values))
            value = results.setdefault((term.op, term.data, *args), choice)
        values[term] = value
    return values


def _near_domain(table: SymbolicTable, term: Term, values: dict[Any, Any]) -> tuple[int, int]:
    """A guess. The formulas themselves say that a variable lies in its domain."""
    if term.is_bool:
        return 0, 1
    ends = table.hull(table.domain_of[term]) if term in table.domain_of else (0, _SPREAD)
    lower, upper = (None if end is table.open else values.get(end, end) for end in ends)
    lower = lower if isinstance(lower, int) else 1
    return lower, max(lower, upper) if isinstance(upper, int) else lower + _SPREAD
