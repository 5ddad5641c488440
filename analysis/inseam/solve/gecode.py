"""Solving with Gecode's FlatZinc interpreter."""

import math
from collections.abc import Sequence
from dataclasses import replace

from inseam.compile.flat import FlatModel, Variable
from inseam.compile.writers import gecode
from inseam.compile.writers.flatzinc_file import output_array
from inseam.solve.external import find_program, run_program
from inseam.solve.outcome import Ended, OnSolution, Search, SolverError, reported

NATIVE = gecode.NATIVE

_PROGRAM = "fzn-gecode"
_HOW_TO_GET = (
    "Install Gecode with `apt install flatzinc` on Debian or Ubuntu,"
    " or from https://www.gecode.org."
)
# Gecode looks at its clock only between the nodes of its search, so it may have to be killed.
_GRACE_SECONDS = 1.0
_MOST_MILLISECONDS = 2**31 - 1
_NODES = "%%%mzn-stat: nodes="


def run(flat: FlatModel, search: Search, on_solution: OnSolution) -> Ended:
    command = [find_program(_PROGRAM, _HOW_TO_GET), "-s", "-interrupt", "false"]
    variables = reported(flat)
    if search.all_solutions or flat.objective:
        command.append("-a")
    deadline = None
    if search.seconds is not None:
        milliseconds = math.ceil(min(max(search.seconds * 1000, 1), _MOST_MILLISECONDS))
        command += ["-time", str(milliseconds)]
        deadline = search.seconds + _GRACE_SECONDS
    text = _input(replace(flat, objective=None) if search.all_solutions else flat, variables)
    output = _Output(variables, on_solution)
    finished = run_program(command, text, ".fzn", output.read, deadline)
    if not (output.answered or finished.timed_out):
        raise SolverError(f"`{_PROGRAM}` ended without an answer")
    return Ended(output.exhausted, finished.seconds, output.nodes)


def _input(flat: FlatModel, variables: Sequence[Variable]) -> str:
    """The model, with `variables` as its only output: an array of Booleans and one of integers."""
    builtins = gecode.GecodeBuiltins()
    symbols = builtins.symbols
    for variable in variables:
        symbols.declare(variable)
    for kind, view in (("bool", symbols.bools), ("int", symbols.ints)):
        cells = [view[each] for each in variables if each.is_bool == (kind == "bool")]
        if cells:
            output_array(symbols, f"{kind}s", kind, cells, f"1..{len(cells)}")
    return builtins.write(flat).text


class _Output:
    def __init__(self, variables: Sequence[Variable], on_solution: OnSolution) -> None:
        self._are_bool = [variable.is_bool for variable in variables]
        self._on_solution = on_solution
        self._arrays: dict[str, str] = {}
        self.answered = False
        self.exhausted = False
        self.nodes: int | None = None

    def read(self, line: str) -> None:
        if line == "----------":
            self.answered = True
            self._on_solution(self._solution())
        elif line in ("==========", "=====UNSATISFIABLE====="):
            self.answered = self.exhausted = True
        elif line == "=====UNKNOWN=====":
            self.answered = True
        elif line.startswith(_NODES) and line.removeprefix(_NODES).isdecimal():
            self.nodes = int(line.removeprefix(_NODES))
        elif line.endswith("]);"):
            self._arrays[line.partition(" ")[0]] = line[line.find("[") + 1 : -len("]);")]

    def _solution(self) -> list[int]:
        truths = self._arrays.pop("bools", "").replace("true", "1").replace("false", "0")
        cells = (iter(self._arrays.pop("ints", "").split(",")), iter(truths.split(",")))
        try:
            return [int(next(cells[is_bool])) for is_bool in self._are_bool]
        except (StopIteration, ValueError):
            raise SolverError(f"`{_PROGRAM}` printed a solution that cannot be read") from None
