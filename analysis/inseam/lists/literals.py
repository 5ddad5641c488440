"""What a formula is made of."""

from enum import Enum
from typing import NamedTuple

from inseam.source.spans import Span


class Kind(Enum):
    EQUAL = "equal"
    # `atom(t)`. Both sides of the literal are t.
    ATOM = "atom"
    # `P(s, t)`. Both sides of the literal are the whole application.
    PREDICATE = "predicate"


class Literal(NamedTuple):
    """`left` and `right` are nodes of the term graph."""

    kind: Kind
    positive: bool
    left: int
    right: int
    start: int
    end: int

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)
