"""Compiling an instance and solving it, with any of the solvers."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, cast

from inseam.compile.flat import FlatModel, Operand, Variable
from inseam.compile.options import Options
from inseam.compile.pipeline import (
    Findings,
    OnProgress,
    Progress,
    as_compile_error,
    compile_instance,
    quiet,
)
from inseam.evaluation.values import Domain, Matrix
from inseam.solve.outcome import Search, Solver, SolverError, Status, reported
from inseam.solve.solutions import Solution

SOLVERS = ("cp-sat", "gecode", "minion")

# The first solutions are each announced, and later ones at intervals.
_EACH_ANNOUNCED = 100
_ANNOUNCE_SECONDS = 0.1


@dataclass(frozen=True)
class Answer:
    """An optimisation has only its best solution, unless all solutions were asked for.

    `solution_count` includes those that were not kept. `exhausted` says that no further, or no
    better, solution exists. `seconds` is by phase, where "solve" is the solver alone.
    """

    status: Status
    solutions: list[Solution]
    solution_count: int
    objective: int | list[int] | None
    exhausted: bool
    seconds: dict[str, float]
    findings: Findings
    domains: dict[str, Domain]  # of the finds, in the order of their declarations
    nodes: int | None = None


def solver_for(name: str) -> Solver:
    """Raises SolverError."""
    if name not in SOLVERS:
        raise SolverError(f"there is no solver `{name}`: choose from {', '.join(SOLVERS)}")
    return cast(Solver, import_module(f"inseam.solve.{name.replace('-', '_')}"))


def solve_instance(
    model_text: str,
    parameter_text: str | None,
    solver: str,
    options: Options,
    search: Search,
    on_progress: OnProgress = quiet,
    most_kept: int | None = None,
) -> Answer:
    """In the phase "solve", progress counts solutions. Raises CompileError and SolverError."""
    backend = solver_for(solver)
    options = replace(options, native=backend.NATIVE)
    compiled = compile_instance(model_text, parameter_text, options, on_progress)
    flat = compiled.flat
    tally = _Tally(flat, search.all_solutions, most_kept, on_progress)
    tally.announce()
    with as_compile_error(compiled):
        ended = backend.run(flat, search, tally.add)
    if tally.count > _EACH_ANNOUNCED:
        tally.announce()
    if not tally.count:
        status = Status.UNSATISFIABLE if ended.exhausted else Status.UNKNOWN
    elif ended.exhausted and flat.objective and not search.all_solutions:
        status = Status.OPTIMAL
    else:
        status = Status.SATISFIABLE
    return Answer(
        status,
        tally.solutions(),
        tally.count if search.all_solutions else min(tally.count, 1),
        tally.objective(),
        ended.exhausted,
        compiled.seconds | {"solve": ended.seconds},
        compiled.findings,
        {find.name: find.domain for find in flat.finds},
        ended.nodes,
    )


class _Tally:
    """What a solver has found so far."""

    def __init__(
        self, flat: FlatModel, keeps_all: bool, most_kept: int | None, on_progress: OnProgress
    ) -> None:
        self.count = 0
        self._flat = flat
        self._keeps_all = keeps_all
        self._most_kept = most_kept
        self._on_progress = on_progress
        self._positions = {variable: place for place, variable in enumerate(reported(flat))}
        self._kept: list[Sequence[int]] = []
        self._best: Sequence[int] | None = None
        self._announced = 0.0

    def add(self, values: Sequence[int]) -> None:
        self.count += 1
        if self._best is None or self._cost(values) < self._cost(self._best):
            self._best = tuple(values)
        if self._keeps_all and (self._most_kept is None or self.count <= self._most_kept):
            self._kept.append(tuple(values))
        if self.count <= _EACH_ANNOUNCED or time.monotonic() > self._announced + _ANNOUNCE_SECONDS:
            self.announce()

    def announce(self) -> None:
        self._announced = time.monotonic()
        self._on_progress(Progress("solve", self.count))

    def solutions(self) -> list[Solution]:
        kept = self._kept if self._keeps_all or self._best is None else [self._best]
        return [
            {find.name: self._value(find.cells, values) for find in self._flat.finds}
            for values in kept[: self._most_kept]
        ]

    def objective(self) -> int | list[int] | None:
        objective, best = self._flat.objective, self._best
        if objective is None or best is None:
            return None
        if objective.parts is None:
            return self._number(objective.goal, best)
        return [self._number(part, best) for part in objective.parts]

    def _cost(self, values: Sequence[int]) -> int:
        objective = self._flat.objective
        if objective is None:
            return 0
        goal = self._number(objective.goal, values)
        return -goal if objective.maximise else goal

    def _number(self, operand: Operand, values: Sequence[int]) -> int:
        return int(values[self._positions[operand]] if isinstance(operand, Variable) else operand)

    def _value(self, cells: Variable | Matrix, values: Sequence[int]) -> Any:
        if isinstance(cells, Matrix):
            return Matrix(cells.index, [self._value(item, values) for item in cells.items])
        value = values[self._positions[cells]]
        return bool(value) if cells.is_bool else value
