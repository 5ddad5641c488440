"""The jobs that solve a model, and that say why it has no solution."""

from functools import partial
from math import prod

from inseam.compile.pipeline import OnProgress, Progress
from inseam.evaluation.values import Domain, IntSet, MatrixDomain
from inseam.semantics.wording import counted
from inseam.settings import Settings
from inseam.settings.options import options_from
from inseam.solve.cores.search import core_seconds, find_core
from inseam.solve.outcome import Search, Status
from inseam.solve.solutions import HEADER, as_json, as_lettings
from inseam.solve.solving import Answer, solve_instance
from inseam.worker import Limits
from inseam_server.lsp.work.cores import core_summary, unmarked
from inseam_server.lsp.work.job import Instance, Job, Outcome

# The server encodes a result while typing waits.
_MOST_SOLUTIONS = 100
_MOST_CELLS = 100_000
_START_SECONDS = 5


def solve(instance: Instance, on_progress: OnProgress, everything: bool = False) -> Outcome:
    settings = instance.settings
    search = Search(everything, settings.limits.seconds)
    options = options_from(settings)
    answer = solve_instance(
        *instance.texts, settings.solver, options, search, on_progress, _MOST_SOLUTIONS
    )
    indices = {name: _indices(domain) for name, domain in answer.domains.items()}
    cells = sum(prod(index.size for index in each) for each in indices.values())
    solutions = answer.solutions[: max(1, _MOST_CELLS // max(1, cells))]
    summary = _summary(answer, search)
    output = None
    if instance.spare_folder and solutions:
        blocks = [
            f"\n$ Solution {number}\n{as_lettings(solution, answer.domains)}"
            for number, solution in enumerate(solutions, 1)
        ]
        output = instance.write(".solution", "".join([f"{HEADER}\n$ {summary}\n", *blocks]))
    fields = {
        "status": answer.status.value,
        "objective": answer.objective,
        "solutionCount": answer.solution_count,
        "solutions": [as_json(solution) for solution in solutions],
        "indices": {name: [_values(index) for index in each] for name, each in indices.items()},
    }
    if answer.status is not Status.UNSATISFIABLE:
        return Outcome(summary, output=output, fields=fields)
    seconds = core_seconds(search.seconds, answer.seconds["solve"])
    core = find_core(*instance.texts, options, seconds, on_progress)
    diagnostics = unmarked(core, instance)
    return Outcome(core_summary(core), diagnostics=diagnostics, core=core, fields=fields)


class _Solved(Exception):
    """Any solution settles the question, so the search for a better one is ended."""


def explain(instance: Instance, on_progress: OnProgress) -> Outcome:
    def watch(progress: Progress) -> None:
        if progress.phase == "solve" and progress.done:
            raise _Solved
        on_progress(progress)

    try:
        return solve(instance, watch)
    except _Solved:
        return Outcome("There is a solution", fields={"status": Status.SATISFIABLE.value})


def _indices(domain: Domain) -> tuple[IntSet, ...]:
    return domain.indices if isinstance(domain, MatrixDomain) else ()


def _values(index: IntSet) -> list[int]:
    return [bool(value) if index.is_bool else value for value in index]


def _summary(answer: Answer, search: Search) -> str:
    if not answer.solution_count:
        found = "No solution found"
    elif search.all_solutions:
        found = counted(answer.solution_count, "solution")
    elif answer.objective is None:
        return "Found a solution"
    else:
        found = f"{'Optimal' if answer.exhausted else 'Best'} objective {answer.objective}"
    if answer.exhausted:
        return found
    return f"{found} within {search.seconds:g} s; to allow more, raise `seconds` under `[limits]`"


def _solving_limits(settings: Settings) -> Limits:
    """The solver stops by itself. Compiling, and unrolling for a core, each get as long."""
    return Limits(3 * settings.limits.seconds + _START_SECONDS, settings.limits.megabytes)


SOLVING = Job("Solving", solve, _solving_limits)
SOLVING_ALL = SOLVING._replace(function=partial(solve, everything=True))
EXPLAINING = Job("Explaining", explain, _solving_limits)
