"""What the public functions return and raise. A field may be added, but never changed."""

from dataclasses import dataclass
from typing import Any, Literal

File = Literal["model", "parameters"]


@dataclass(frozen=True, order=True)
class Position:
    """Both count from 1, in characters."""

    line: int
    column: int


@dataclass(frozen=True, kw_only=True)
class Passage:
    """A range of a text, whose `end` is just past its last character, and words that go with it."""

    start: Position
    end: Position
    text: str


@dataclass(frozen=True, kw_only=True)
class Fix:
    """Each edit replaces its range with its text. A safe fix keeps the solutions."""

    title: str
    safe: bool
    edits: tuple[Passage, ...]


@dataclass(frozen=True, kw_only=True)
class Diagnostic:
    """A finding. Its fixes are alternatives, the best one first."""

    file: File
    rule: str
    severity: Literal["error", "warning", "hint"]
    message: str
    start: Position
    end: Position
    related: tuple[Passage, ...]
    fixes: tuple[Fix, ...]


@dataclass(frozen=True, kw_only=True)
class CompileResult:
    """`text` is the solver's input."""

    text: str
    constraints: int
    auxiliary_variables: int
    diagnostics: list[Diagnostic]


@dataclass(frozen=True, kw_only=True)
class SolveResult:
    """`exhausted` says that no further, or no better, solution exists."""

    status: Literal["satisfiable", "unsatisfiable", "optimal", "unknown"]
    solutions: list[dict[str, Any]]
    objective: int | list[int] | None
    exhausted: bool
    core: list[Passage]
    core_minimal: bool | None
    diagnostics: list[Diagnostic]


class InseamError(Exception):
    """There is no answer. `diagnostics` is empty unless the model or its parameters are wrong."""

    def __init__(self, message: str, diagnostics: list[Diagnostic] | None = None) -> None:
        super().__init__(message)
        self.diagnostics = diagnostics or []
