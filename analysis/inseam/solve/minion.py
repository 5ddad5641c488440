"""Solving with the program `minion`."""

from dataclasses import replace

from inseam.compile.flat import FlatModel
from inseam.compile.writers import minion as writer
from inseam.solve.external import find_program, run_program
from inseam.solve.outcome import Ended, OnSolution, Search, SolverError, reported

NATIVE = writer.NATIVE

_HOW_TO_GET = "Get it from https://github.com/minion/minion and add its folder to the PATH."


def run(flat: FlatModel, search: Search, on_solution: OnSolution) -> Ended:
    """Raises SolverError, or EvaluationError for a value beyond Minion's range."""
    command = [find_program("minion", _HOW_TO_GET)]
    printed = reported(flat)
    if search.all_solutions:
        command.append("-findallsols")
        flat = replace(flat, objective=None)
    text = writer.write_printing(flat, printed).text
    output = _Output(len(printed), on_solution)
    # Minion's own time limit counts whole seconds only.
    finished = run_program(command, text, ".minion", output.read, search.seconds)
    if output.solutions is None:
        if not finished.timed_out:
            raise SolverError("`minion` ended without saying how many solutions it found")
        return Ended(False, finished.seconds)
    if output.solutions and not printed:
        on_solution([])
    stopped_at_first = output.solutions > 0 and not (search.all_solutions or flat.objective)
    return Ended(not stopped_at_first, finished.seconds, output.nodes)


class _Output:
    """Passes each solution on, and keeps the totals that end a finished search."""

    def __init__(self, width: int, on_solution: OnSolution) -> None:
        self._width = width
        self._on_solution = on_solution
        self.nodes: int | None = None
        self.solutions: int | None = None

    def read(self, line: str) -> None:
        label, _, rest = line.partition(":")
        if label == "Sol":
            self._on_solution(_integers(rest, self._width))
        elif label == "Total Nodes":
            [self.nodes] = _integers(rest, 1)
        elif label == "Solutions Found":
            [self.solutions] = _integers(rest, 1)


def _integers(text: str, count: int) -> list[int]:
    try:
        values = list(map(int, text.split()))
    except ValueError:
        values = []
    if len(values) != count:
        raise SolverError(f"`minion` printed {text.strip()[:80]!r} in place of {count} integer(s)")
    return values
