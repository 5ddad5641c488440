"""`inseam solve`."""

from argparse import ArgumentParser, Namespace

from inseam.settings.options import options_from
from inseam.solve.cores.search import NO_CORE, core_seconds, find_core
from inseam.solve.outcome import Search, Status
from inseam.solve.solutions import HEADER, as_json, as_lettings
from inseam.solve.solving import Answer, solve_instance
from inseam_server.cli.instance import (
    Instance,
    configure_instance,
    configure_search,
    run_on_instance,
)
from inseam_server.cli.progress import shown_progress
from inseam_server.cli.solve_core import core_fields, print_core
from inseam_server.cli.status import FAILURE, SUCCESS
from inseam_server.cli.terminal import complain, counted, remark


def configure(parser: ArgumentParser) -> None:
    configure_instance(parser)
    configure_search(parser)
    parser.epilog = "Exit status: 0 for an answer, even unsatisfiable; 2 if there is none."


def run(arguments: Namespace) -> int:
    return run_on_instance(arguments, _solve)


def _solve(instance: Instance, arguments: Namespace) -> int:
    settings = instance.settings
    search = Search(arguments.all, arguments.time_limit)
    options, core = options_from(settings), NO_CORE
    with shown_progress() as on_progress:
        answer = solve_instance(*instance.texts, settings.solver, options, search, on_progress)
        if answer.status is Status.UNSATISFIABLE:
            seconds = core_seconds(search.seconds, answer.seconds["solve"])
            core = find_core(*instance.texts, options, seconds, on_progress)
    fields = _fields(answer) | core_fields(core, instance) if instance.as_json else {}
    instance.report(answer.findings, fields)
    if not instance.as_json:
        _print_solutions(answer, search)
        print_core(core, instance)
        solving = answer.seconds["solve"]
        compiling = sum(answer.seconds.values()) - solving
        remark(f"Compiled in {compiling:.2f} s; {settings.solver} ran for {solving:.2f} s.")
    if answer.status is Status.UNKNOWN:
        complain("the solver stopped without an answer; --time-limit sets how long it may run")
        return FAILURE
    return SUCCESS


def _fields(answer: Answer) -> dict[str, object]:
    return {
        "status": answer.status,
        "solutions": [as_json(solution) for solution in answer.solutions],
        "solution_count": answer.solution_count,
        "objective": answer.objective,
        "exhausted": answer.exhausted,
        "seconds": answer.seconds,
    }


def _print_solutions(answer: Answer, search: Search) -> None:
    """All but the lettings are comments, so one solution is a valid solution file."""
    if answer.solutions:
        print(HEADER)
    for number, solution in enumerate(answer.solutions, 1):
        if search.all_solutions:
            print(f"$ solution {number}")
        print(as_lettings(solution, answer.domains), end="")
    print(f"$ {answer.status}{_details(answer, search)}")


def _details(answer: Answer, search: Search) -> str:
    if not answer.solution_count:
        return ""
    if search.all_solutions:
        found = counted(answer.solution_count, "solution")
        return f": {found}" if answer.exhausted else f": {found} in the time, and perhaps more"
    if answer.objective is None:
        return ""
    proof = "" if answer.exhausted else ", the best found in the time"
    return f": the objective is {answer.objective}{proof}"
