"""What sort of thing each name is, for highlighting."""

from collections.abc import Iterator
from enum import Enum, auto
from heapq import merge
from typing import NamedTuple

from inseam.editing.names import Names
from inseam.semantics.typed import Role, Symbol
from inseam.source.spans import Span


class Sort(Enum):
    DECISION = auto()
    PARAMETER = auto()
    CONSTANT = auto()
    BOUND = auto()
    DOMAIN = auto()
    BUILTIN = auto()


class Colour(NamedTuple):
    span: Span
    sort: Sort
    is_declaration: bool = False


_SORTS = {Role.FIND: Sort.DECISION, Role.GIVEN: Sort.PARAMETER, Role.BOUND: Sort.BOUND}


def sort_of(symbol: Symbol) -> Sort:
    return _SORTS.get(symbol.role, Sort.DOMAIN if symbol.type.is_domain else Sort.CONSTANT)


def colours(names: Names) -> Iterator[Colour]:
    """In the order of the text."""
    declared = (
        Colour(each.span, sort_of(each.symbol), each.is_declaration) for each in names.occurrences
    )
    builtins = (Colour(span, Sort.BUILTIN) for span in names.builtins)
    return merge(declared, builtins, key=lambda colour: colour.span)
