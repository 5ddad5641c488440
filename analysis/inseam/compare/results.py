"""What a comparison found. All of it can be pickled."""

from enum import StrEnum
from typing import NamedTuple

from inseam.compile.pipeline import Findings
from inseam.solve.outcome import Status


class Verdict(StrEnum):
    """How a variant's solve time stands to the original's."""

    FASTER = "faster"
    SLOWER = "slower"
    NO_DIFFERENCE = "no measurable difference"
    TOO_FEW_RUNS = "too few runs to tell"
    TIMED_OUT = "timed out"
    ONLY_ONE_FINISHED = "finished, unlike the original"


class Result(NamedTuple):
    """What all variants must agree on. The last two are set only when all solutions are wanted."""

    status: Status
    objective: int | tuple[int, ...] | None = None
    solution_count: int | None = None
    checksum: int | None = None  # of the set of solutions


class Row(NamedTuple):
    """Times are medians. After a time-out, `solve_seconds` and `result` are None."""

    name: str
    constraints: int
    auxiliary_variables: int
    compile_seconds: float
    solve_seconds: float | None
    solve_runs: tuple[float, ...]
    result: Result | None
    same_input: bool  # the solver gets exactly what it gets for the original
    verdict: Verdict | None  # the original has none


class Comparison(NamedTuple):
    """The first row is the original. `left_out` gives the reason for each variant without one."""

    solver: str
    runs: int
    seconds: float | None
    clock: str  # of the solve times: "cpu" or "wall"
    rows: tuple[Row, ...]
    left_out: dict[str, str]
    disagreeing: tuple[str, ...]  # rows with another result than the first that has one
    findings: Findings
