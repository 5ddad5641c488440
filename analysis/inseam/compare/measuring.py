"""Compiling and solving one variant, with a clock on each."""

import sys
import time
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from inseam.compare.results import Result
from inseam.compare.variants import Variant
from inseam.compile.flat import FlatModel, Variable
from inseam.compile.pipeline import Compiled, as_compile_error, compile_instance
from inseam.compile.targets import SUFFIXES, compile_to
from inseam.solve.outcome import Search, Status, reported
from inseam.solve.solving import solver_for

# CPU time is the steadier on a busy machine, but Windows does not report that of a child.
CLOCK = "wall" if sys.platform == "win32" else "cpu"


class Size(NamedTuple):
    constraints: int
    auxiliary_variables: int
    digest: bytes  # of all that the solver is given


def compile_variant(
    variant: Variant, parameter_text: str | None, solver: str
) -> tuple[Compiled, Size, float]:
    """Also gives the CPU time that it took. Raises CompileError."""
    start = time.process_time()
    if solver in SUFFIXES:
        compiled, written = compile_to(solver, variant.text, parameter_text, variant.options)
        seconds = time.process_time() - start
        counts, text = (written.constraints, written.auxiliary_variables), written.text
    else:
        options = replace(variant.options, native=solver_for(solver).NATIVE)
        compiled = compile_instance(variant.text, parameter_text, options)
        seconds = time.process_time() - start
        flat = compiled.flat
        counts, text = (len(flat.constraints), flat.auxiliary_variables), _spelled(flat)
    return compiled, Size(*counts, sha256(text.encode()).digest()), seconds


def solve_variant(compiled: Compiled, solver: str, search: Search) -> tuple[Result | None, float]:
    """There is no result after a time-out. Raises CompileError or SolverError."""
    tally = _Tally(compiled.flat)
    start = _cpu_time(solver)
    with as_compile_error(compiled):
        ended = solver_for(solver).run(compiled.flat, search, tally.add)
    seconds = _cpu_time(solver) - start if CLOCK == "cpu" else ended.seconds
    return tally.result(search, ended.exhausted), seconds


class _Tally:
    def __init__(self, flat: FlatModel) -> None:
        self._flat = flat
        self._finds = len(flat.variables) - flat.auxiliary_variables
        self._count = self._checksum = 0
        self._last: Sequence[int] = ()

    def add(self, values: Sequence[int]) -> None:
        self._count += 1
        self._checksum += hash(tuple(values[: self._finds]))
        self._last = values

    def result(self, search: Search, exhausted: bool) -> Result | None:
        objective = self._flat.objective
        if self._count and not search.all_solutions and objective is None:
            return Result(Status.SATISFIABLE)
        if not exhausted:
            return None
        status = Status.SATISFIABLE if self._count else Status.UNSATISFIABLE
        if search.all_solutions:
            return Result(status, None, self._count, self._checksum)
        if objective is None or not self._count:
            return Result(status)
        values = dict(zip(reported(self._flat), self._last, strict=True))
        if objective.parts is None:
            return Result(Status.OPTIMAL, values[objective.goal])
        parts = (values[part] if isinstance(part, Variable) else part for part in objective.parts)
        return Result(Status.OPTIMAL, tuple(parts))


def _spelled(flat: FlatModel) -> str:
    """The flat model without its places in the source."""
    variables = [(variable.domain, variable.is_bool) for variable in flat.variables]
    constraints = [(each.kind, each.args, each.result) for each in flat.constraints]
    return repr((variables, constraints, flat.objective, flat.search))


def _cpu_time(solver: str) -> float:
    if sys.platform == "win32" or solver not in SUFFIXES:
        return time.process_time()
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
