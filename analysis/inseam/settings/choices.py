"""What can be set. A new key needs a field of `Settings` and an entry of `keys.KEYS`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

ALL_RULES = "all"

Side = Literal["inside", "outside", "keep"]
SIDES: tuple[Side, ...] = ("inside", "outside", "keep")
INVARIANT_CASES = (
    "and-forall",
    "or-forall",
    "implies-forall",
    "and-exists",
    "or-exists",
    "implies-exists",
    "add-sum",
    "multiply-sum",
)


TARGETS = ("gecode", "flatzinc", "minion")
SOLVER_NAMES = ("cp-sat", "gecode", "minion")
ORDER_NAMES = (
    "auto",
    "input",
    "random",
    "smallest-first",
    "element-bound",
    "vtree-order",
    "inverse-lr",
    "inverse-rl",
    "vtree-partition",
)
CseLevel = Literal["none", "identical", "reformulate"]


class WorkLimits(NamedTuple):
    """`seconds` and `megabytes` bound the worker. The next two bound an instance."""

    seconds: float = 60
    megabytes: int = 4096
    iterations: int = 200_000_000
    terms: int = 5_000_000
    count_on_save_seconds: float = 5


@dataclass(frozen=True)
class Settings:
    """An empty `select` enables every rule but names none. `parameters` holds real paths."""

    select: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()
    invariants: Mapping[str, Side] = field(default_factory=dict, hash=False)
    parameters: Mapping[Path, Path] = field(default_factory=dict, hash=False)
    target: str = "gecode"
    solver: str = "cp-sat"
    cse: CseLevel = "reformulate"
    order: str = "auto"
    compile_on_save: bool = True
    count_on_save: bool = True
    limits: WorkLimits = field(default_factory=WorkLimits)

    def enabled(self, rule: str) -> bool:
        if rule in self.ignore or ALL_RULES in self.ignore:
            return False
        return not self.select or self.names(rule)

    def names(self, rule: str) -> bool:
        return rule in self.select or ALL_RULES in self.select
