"""What every solver is asked, and what it answers."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple, Protocol

from inseam.compile.flat import FlatModel, Kind, Variable


class Status(StrEnum):
    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    OPTIMAL = "optimal"
    UNKNOWN = "unknown"


class Search(NamedTuple):
    """With `all_solutions`, every feasible assignment is wanted and any objective is ignored."""

    all_solutions: bool = False
    seconds: float | None = None


class Ended(NamedTuple):
    """`exhausted` says that no further, or no better, solution exists."""

    exhausted: bool
    seconds: float  # of the solver alone
    nodes: int | None = None


class SolverError(Exception):
    """A solver is missing or has failed. The message says what to do."""


# Gets a value for each of `reported(flat)`. When optimising, each is better than the last.
OnSolution = Callable[[Sequence[int]], object]


class Solver(Protocol):
    NATIVE: frozenset[Kind]

    def run(self, flat: FlatModel, search: Search, on_solution: OnSolution) -> Ended:
        """Raises SolverError, or EvaluationError for a value beyond the solver's range."""


def reported(flat: FlatModel) -> list[Variable]:
    """The variables of the finds, by number, then any others that give the objective."""
    variables = [variable for variable in flat.variables if not variable.is_auxiliary]
    if flat.objective:
        operands = [flat.objective.goal, *(flat.objective.parts or ())]
        variables += {v: None for v in operands if isinstance(v, Variable) and v.is_auxiliary}
    return variables
