"""What sort of thing each name is, for highlighting."""

from enum import Enum, auto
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


def colours(names: Names) -> list[Colour]:
    """In the order of the text."""
    found = [
        Colour(each.span, sort_of(each.symbol), each.is_declaration) for each in names.occurrences
    ]
    found += [Colour(span, Sort.BUILTIN) for span in names.builtins]
    return sorted(found, key=lambda colour: colour.span)
