"""What can be chosen about a compilation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from inseam.compile.flat import Kind
from inseam.settings import Side, WorkLimits

Cse = Literal["none", "identical", "reformulate"]
CSE_LEVELS: tuple[Cse, ...] = ("none", "identical", "reformulate")


@dataclass(frozen=True)
class Options:
    """`native` has the global constraints that the target takes whole."""

    native: frozenset[Kind] = frozenset()
    cse: Cse = "reformulate"
    invariants: Mapping[str, Side] = field(default_factory=dict, hash=False)
    most_iterations: int = WorkLimits().iterations
    most_terms: int = WorkLimits().terms
