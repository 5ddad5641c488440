"""Solving with OR-Tools CP-SAT, in this process.

This uses the compiled module under `cp_model`, because `cp_model` itself imports pandas. That
module changes between minor releases, so pyproject.toml allows only one of them.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from queue import Empty, Queue
from typing import Any

from ortools.sat.python import cp_model_helper

from inseam.compile.flat import FlatModel, Kind
from inseam.solve.cp_sat_model import beyond_range, build
from inseam.solve.outcome import Ended, OnSolution, Search, SolverError, reported

NATIVE = frozenset(
    {Kind.ALL_DIFFERENT, Kind.TABLE, Kind.CIRCUIT, Kind.INVERSE, Kind.CUMULATIVE, Kind.DIFFN}
)

_helper: Any = cp_model_helper  # Its stubs leave out the nested enumerations.
STATUS = _helper.CpSolverStatus
_POLL_SECONDS = 0.1


def run(flat: FlatModel, search: Search, on_solution: OnSolution) -> Ended:
    """Raises SolverError, or EvaluationError for a value beyond CP-SAT's range."""
    model = build(flat)
    parameters = default_parameters(search.seconds)
    optimising = False
    if search.all_solutions:
        parameters.enumerate_all_solutions = True
    elif flat.objective:
        optimising = True
        model.objective.vars.append(flat.objective.goal.number)
        model.objective.coeffs.append(-1 if flat.objective.maximise else 1)
        # The gap is measured in floating point, which cannot tell large objectives apart.
        parameters.absolute_gap_limit = 0
    if flat.branched:
        _branch(flat, model, parameters)
    numbers = [variable.number for variable in reported(flat)]
    response = respond(flat, model, parameters, numbers, on_solution)
    # CP-SAT also says OPTIMAL of the first solution to a model with no objective.
    complete = response.status == STATUS.OPTIMAL and (optimising or search.all_solutions)
    exhausted = complete or response.status == STATUS.INFEASIBLE
    return Ended(exhausted, response.wall_time, response.num_branches)


def default_parameters(seconds: float | None) -> Any:
    parameters = _helper.SatParameters()
    parameters.num_workers = 1  # More would race, and give another solution each time.
    parameters.catch_sigint_signal = False
    if seconds is not None:
        parameters.max_time_in_seconds = max(seconds, 0)
    return parameters


def _branch(flat: FlatModel, model: Any, parameters: Any) -> None:
    choices = _helper.DecisionStrategyProto
    strategy = model.search_strategy.add()
    strategy.variables.extend([variable.number for variable in flat.search[: flat.branched]])
    smallest_first = flat.heuristic == "sdf"
    strategy.variable_selection_strategy = (
        choices.CHOOSE_MIN_DOMAIN_SIZE if smallest_first else choices.CHOOSE_FIRST
    )
    strategy.domain_reduction_strategy = choices.SELECT_MIN_VALUE
    parameters.search_branching = _helper.SatParameters.PARTIAL_FIXED_SEARCH
    # Else presolve may discard the solution that comes first in this order.
    parameters.keep_all_feasible_solutions_in_presolve = True


def respond(
    flat: FlatModel,
    model: Any,
    parameters: Any,
    numbers: Sequence[int] = (),
    on_solution: OnSolution = lambda values: None,
) -> Any:
    """CP-SAT's response for the `model` of `flat`. Each solution has the values of `numbers`.

    The search has a thread of its own, because Python handles Ctrl-C only between the bytecodes of
    the main thread. `on_solution` runs in the caller's thread, and stops the search if it raises.
    """
    found: Queue[list[int] | None] = Queue()

    class Collector(cp_model_helper.SolutionCallback):
        def OnSolutionCallback(self) -> None:
            found.put(list(map(self.SolutionIntegerValue, numbers)))

    solver, collector = _helper.SolveWrapper(), Collector()
    solver.set_parameters(parameters)
    solver.add_solution_callback(collector)
    with ThreadPoolExecutor(1) as thread:
        try:
            solving = thread.submit(solver.solve, model)
            solving.add_done_callback(lambda _: found.put(None))
            while (values := _next(found)) is not None:
                on_solution(values)
        finally:
            solver.stop_search()
    response = solving.result()
    if response.status == STATUS.MODEL_INVALID:
        raise _refusal(flat, response.solution_info)
    return response


def _next(found: Queue[list[int] | None]) -> list[int] | None:
    # A signal does not end a wait on every system, nor when another thread receives it.
    while True:
        try:
            return found.get(timeout=_POLL_SECONDS)
        except Empty:
            continue


def _refusal(flat: FlatModel, reason: str) -> Exception:
    if flat.variables and any(word in reason.lower() for word in ("overflow", "int64")):
        widest = max(flat.variables, key=lambda v: max(-v.domain.lowest, v.domain.highest))
        return beyond_range(widest.span)
    first_line = reason.partition("\n")[0]
    return SolverError(f"CP-SAT refused the model ({first_line}): try another solver")
