"""What a count is asked for, and what it answers. Everything here can be pickled."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from inseam.compile.pipeline import Findings

FEASIBLE = "the objective is ignored: all feasible solutions are counted"


@dataclass(frozen=True)
class Request:
    """The apply order, the seed of `random`, and where to save the diagram."""

    order: str = "auto"
    seed: int = 0
    sdd_path: Path | None = None
    vtree_path: Path | None = None
    dot_path: Path | None = None


@dataclass(frozen=True)
class Progress:
    """How far a count has got: `done` of `total` parts, and the size of the live diagrams."""

    phase: str
    done: int = 0
    total: int = 0
    size: int = 0


OnProgress = Callable[[Progress], None]


@dataclass(frozen=True)
class Count:
    """An exact count. Sizes are numbers of elements; `seconds` is by phase."""

    count: int
    size: int
    peak_size: int
    order: str
    method: str = "sdd"
    remarks: tuple[str, ...] = ()
    seconds: dict[str, float] = field(default_factory=dict)
    findings: "Findings | None" = None  # the warnings about an instance
