"""`inseam compare`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator

from inseam.compare import (
    DEFAULT_RUNS,
    DEFAULT_SECONDS,
    Comparison,
    Result,
    Row,
    Verdict,
    compare_instance,
)
from inseam.settings.advice import with_limit_advice
from inseam.settings.options import options_from
from inseam_server.cli.instance import (
    Instance,
    configure_instance,
    configure_search,
    run_on_instance,
)
from inseam_server.cli.progress import shown_progress
from inseam_server.cli.status import FAILURE, SUCCESS
from inseam_server.cli.terminal import complain, counted, printable

_MOST_RUNS = 1000
_HEADINGS = ("Variant", "Constraints", "Auxiliary", "Compile", "Solve", "Against the original")


def configure(parser: ArgumentParser) -> None:
    configure_instance(parser, invariants=False)
    configure_search(parser, DEFAULT_SECONDS)
    effect = f"how often to run each variant (default: {DEFAULT_RUNS})"
    parser.add_argument("--runs", type=_runs, default=DEFAULT_RUNS, metavar="N", help=effect)


def run(arguments: Namespace) -> int:
    return run_on_instance(arguments, _compare)


def _compare(instance: Instance, arguments: Namespace) -> int:
    with shown_progress() as on_progress:
        comparison = compare_instance(
            *instance.texts,
            instance.settings.solver,
            options_from(instance.settings),
            arguments.time_limit,
            arguments.runs,
            on_progress,
            all_solutions=arguments.all,
        )
    instance.report(comparison.findings, _fields(comparison))
    if not instance.as_json:
        print(*_table(comparison), "", *map(printable, _notes(comparison)), sep="\n")
    if comparison.disagreeing:
        names = ", ".join(comparison.disagreeing)
        complain(
            f"the answers differ ({names}), so Inseam or the solver has a fault; please report it"
        )
        return FAILURE
    return SUCCESS


def _runs(value: str) -> int:
    if not (value.isdecimal() and 1 <= int(value) <= _MOST_RUNS):
        raise ArgumentTypeError(f"expected a whole number from 1 to {_MOST_RUNS}")
    return int(value)


def _fields(comparison: Comparison) -> dict[str, object]:
    return {
        "solver": comparison.solver,
        "clock": comparison.clock,
        "variants": [_row_fields(row) for row in comparison.rows],
        "left_out": comparison.left_out,
        "same_answer": not comparison.disagreeing,
    }


def _row_fields(row: Row) -> dict[str, object]:
    return {
        "name": row.name,
        "constraints": row.constraints,
        "auxiliary_variables": row.auxiliary_variables,
        "compile_seconds": row.compile_seconds,
        "solve_seconds": row.solve_seconds,
        "solve_runs": row.solve_runs,
        "same_input": row.same_input,
        "verdict": row.verdict,
        "status": row.result.status if row.result else "unknown",
        "objective": row.result and row.result.objective,
        "solution_count": row.result and row.result.solution_count,
    }


def _table(comparison: Comparison) -> Iterator[str]:
    lines = [_HEADINGS, *[_cells(row, comparison) for row in comparison.rows]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *figures, verdict in lines:
        aligned = map(str.rjust, figures, widths[1:])
        yield "  ".join([name.ljust(widths[0]), *aligned, verdict]).rstrip()


def _cells(row: Row, comparison: Comparison) -> tuple[str, ...]:
    verdict = str(row.verdict or "")
    times = row.solve_seconds, comparison.rows[0].solve_seconds
    if row.same_input:
        verdict += " (same solver input)"
    elif row.verdict in (Verdict.FASTER, Verdict.SLOWER) and times[0] and times[1]:
        verdict = f"{max(times[0] / times[1], times[1] / times[0]):.1f} times {verdict}"
    return (
        row.name,
        f"{row.constraints:,}",
        f"{row.auxiliary_variables:,}",
        f"{row.compile_seconds:.3f} s",
        f"over {comparison.seconds:g} s" if times[0] is None else f"{times[0]:.3f} s",
        verdict,
    )


def _notes(comparison: Comparison) -> Iterator[str]:
    clock = "CPU time" if comparison.clock == "cpu" else "wall-clock time"
    runs = counted(comparison.runs, "run")
    yield f"Medians of {runs}; solving is the {clock} of {comparison.solver}."
    results = [row.result for row in comparison.rows if row.result]
    if not results:
        yield "No variant finished; raise --time-limit, or try a smaller instance."
    elif not comparison.disagreeing:
        which = "" if len(results) == len(comparison.rows) else " that finished"
        yield f"Every variant{which} gives the same answer: {_answer(results[0])}."
    for name, reason in comparison.left_out.items():
        yield f"Left out: {name} ({with_limit_advice(reason)})."


def _answer(result: Result) -> str:
    if result.solution_count is not None:
        return counted(result.solution_count, "solution")
    if isinstance(result.objective, tuple):
        return f"optimum {list(result.objective)}"
    return result.status if result.objective is None else f"optimum {result.objective}"
