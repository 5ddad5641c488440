"""A node of the shared term graph. Equal terms are one object, so `==` is an identity test."""

from collections.abc import Iterable, Iterator
from typing import Any, Final

# Plain strings, since enum members are slow to fetch and the compiler makes millions of terms.
VARIABLE: Final = "variable"  # data: what identifies it
LINEAR: Final = "linear"  # sum of coefficient * arg, plus constant; data: (coefficients, constant)
PRODUCT: Final = "product"
DIVIDE: Final = "divide"
MODULO: Final = "modulo"
POWER: Final = "power"
ABSOLUTE: Final = "absolute"
MINIMUM: Final = "minimum"
MAXIMUM: Final = "maximum"

EQUAL: Final = "equal"  # sum of coefficient * arg = bound; data: (coefficients, bound)
AT_MOST: Final = "at most"  # the same with <=; in both, the first coefficient is positive
NOT: Final = "not"
AND: Final = "and"  # a disjunction is NOT of AND
XOR: Final = "xor"
MEMBER: Final = "member"  # value, domain

FOR_ALL: Final = "for all"  # variable, domain, body; `exists` is NOT of FOR_ALL
SUM: Final = "sum"  # variable, domain, body
COMPREHENSION: Final = "comprehension"  # variable, domain, body; the innermost body is GUARDED
GUARDED: Final = "guarded"  # guard, element
BINDERS: Final = frozenset({FOR_ALL, SUM, COMPREHENSION})

INDEX: Final = "index"  # matrix, position...
CALL: Final = "call"  # any other function of its args; data: its name

INTERVAL: Final = "interval"  # lower, upper; either may be the OPEN term
OPEN: Final = "open"
UNION: Final = "union"
INTERSECTION: Final = "intersection"
DIFFERENCE: Final = "difference"  # first, each domain taken from it...
MATRIX_DOMAIN: Final = "matrix domain"  # index domain..., base domain

# These occur only in the terms of an instance.
ARRAY: Final = "array"  # cell...; its bounds are those of any cell
ELEMENT: Final = "element"  # index from 1, ARRAY, the condition for the access to be defined
GLOBAL: Final = "global"  # ARRAY...; data: the constraint's name, then its constants


class Term:
    """`low` and `high` bound the value, where bounds are known."""

    __slots__ = ("args", "data", "high", "is_bool", "low", "negation", "op", "serial")

    def __init__(self, op: str, args: tuple[Any, ...], data: Any, is_bool: bool, serial: int):
        self.op = op
        self.args = args
        self.data = data
        self.is_bool = is_bool
        self.serial = serial
        self.low: Any = 0 if is_bool else None
        self.high: Any = 1 if is_bool else None
        self.negation: Term | None = None

    def __repr__(self) -> str:
        parts = [*map(repr, self.args), *([] if self.data is None else [repr(self.data)])]
        return f"{self.op}({', '.join(parts)})"


# Constants are plain ints and bools. A Boolean counts as 0 or 1 wherever an int is wanted.
Value = Term | int


def subterms(*values: Value) -> Iterator[Term]:
    """Each term in `values` and below them, once."""
    seen = set()
    pending = list(values)
    while pending:
        value = pending.pop()
        if isinstance(value, Term) and value not in seen:
            seen.add(value)
            yield value
            pending += value.args


def conjuncts(value: Value) -> tuple[Value, ...]:
    if isinstance(value, Term):
        return value.args if value.op is AND else (value,)
    return () if value else (False,)


def free_variables(values: Iterable[Value]) -> list[Term]:
    """A binder's variable never occurs outside a binder, so being bound once settles it."""
    terms = list(subterms(*values))
    bound = {term.args[0] for term in terms if term.op in BINDERS}
    return [term for term in terms if term.op is VARIABLE and term not in bound]


def unquantified(conditions: Iterable[Value]) -> list[Value]:
    """Conditions that range over data are slow to reason about, and hardly ever decide."""
    parts = [part for condition in conditions for part in conjuncts(condition)]
    return [part for part in parts if not any(term.op in BINDERS for term in subterms(part))]
