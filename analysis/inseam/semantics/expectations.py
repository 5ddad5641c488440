"""The kinds of value that a place in a model can ask for."""

import sys
from typing import NamedTuple

from inseam.semantics.typed import Type

_ANY_DEPTH = sys.maxsize


class Wanted(NamedTuple):
    """A set of types. A Boolean may stand wherever an integer may."""

    description: str
    least_dimensions: int = 0
    most_dimensions: int = 0
    boolean: bool = False
    is_domain: bool = False

    def admits(self, type_: Type) -> bool:
        base, dimensions, is_domain = type_
        return base == "unknown" or (
            is_domain == self.is_domain
            and self.least_dimensions <= dimensions <= self.most_dimensions
            and (base == "bool" or not self.boolean)
        )


INTEGER = Wanted("an integer")
BOOLEAN = Wanted("a Boolean", boolean=True)
SCALAR = Wanted("an integer or a Boolean")
VECTOR = Wanted("a 1-dimensional matrix", 1, 1)
BOOLEANS = Wanted("a 1-dimensional matrix of Booleans", 1, 1, boolean=True)
ROWS = Wanted("a 2-dimensional matrix", 2, 2)
LAYERS = Wanted("a 3-dimensional matrix", 3, 3)
MATRIX = Wanted("a matrix", 1, _ANY_DEPTH)
VALUE = Wanted("an integer, a Boolean or a matrix", 0, _ANY_DEPTH)
OBJECTIVE = Wanted("an integer, a Boolean or a 1-dimensional matrix", 0, 1)
SCALAR_DOMAIN = Wanted("a domain of integers or Booleans", is_domain=True)
DOMAIN = Wanted("a domain", 0, _ANY_DEPTH, is_domain=True)
