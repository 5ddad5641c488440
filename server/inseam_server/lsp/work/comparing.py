"""The job that compares a model's reformulations."""

from collections.abc import Iterator

from inseam.compare import DEFAULT_SECONDS, Comparison, Row, Verdict, compare_instance
from inseam.compile.pipeline import OnProgress
from inseam.settings import Settings
from inseam.settings.options import options_from
from inseam.worker import Limits
from inseam_server.lsp.work.job import Instance, Job, Outcome

# Each of about eight variants is compiled and solved several times.
_TIMES_THE_LIMIT = 10
_HEADINGS = ("", "constraints", "auxiliary", "compile (s)", "solve (s)", "")


def compare(instance: Instance, on_progress: OnProgress) -> Outcome:
    settings = instance.settings
    seconds = min(DEFAULT_SECONDS, settings.limits.seconds)
    comparison = compare_instance(
        *instance.texts, settings.solver, options_from(settings), seconds, on_progress=on_progress
    )
    summary, output = _summary(comparison), None
    if instance.spare_folder:
        lines = [summary, "", *_table(comparison.rows), ""]
        lines += [f"{name}: {reason}" for name, reason in comparison.left_out.items()]
        lines.append(f"Times are medians of {comparison.runs} runs, of up to {seconds:g} s each.\n")
        output = instance.write(".compare.txt", "\n".join(lines))
    fields = {"rows": list(map(_as_json, comparison.rows)), "leftOut": comparison.left_out}
    return Outcome(summary, failed=bool(comparison.disagreeing), output=output, fields=fields)


def _summary(comparison: Comparison) -> str:
    if comparison.disagreeing:
        return f"A fault of Inseam changed the result: {', '.join(comparison.disagreeing)}"
    gains = Verdict.FASTER, Verdict.ONLY_ONE_FINISHED
    if faster := [row.name for row in comparison.rows if row.verdict in gains]:
        return f"Faster with {comparison.solver}: {', '.join(faster)}"
    if comparison.rows[0].solve_seconds is None:
        return f"No variant finished with {comparison.solver} within {comparison.seconds:g} s"
    return f"No reformulation is measurably faster with {comparison.solver}"


def _as_json(row: Row) -> dict[str, object]:
    return {
        "name": row.name,
        "constraints": row.constraints,
        "auxiliaryVariables": row.auxiliary_variables,
        "compileSeconds": row.compile_seconds,
        "solveSeconds": row.solve_seconds,
        "verdict": row.verdict and row.verdict.value,
    }


def _table(rows: tuple[Row, ...]) -> Iterator[str]:
    cells = [_HEADINGS, *map(_cells, rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for name, *numbers, verdict in cells:
        aligned = map(str.rjust, numbers, widths[1:])
        yield "  ".join([name.ljust(widths[0]), *aligned, verdict]).rstrip()


def _cells(row: Row) -> tuple[str, ...]:
    solving = "-" if row.solve_seconds is None else f"{row.solve_seconds:.3f}"
    sizes = f"{row.constraints:,}", f"{row.auxiliary_variables:,}"
    return row.name, *sizes, f"{row.compile_seconds:.3f}", solving, row.verdict or ""


def _limits(settings: Settings) -> Limits:
    return Limits(_TIMES_THE_LIMIT * settings.limits.seconds, settings.limits.megabytes)


COMPARING = Job("Comparing", compare, _limits)
