"""Running all the variants of an instance in turn, several times over."""

import gc
from dataclasses import dataclass, field
from statistics import median

from inseam.compare.measuring import CLOCK, Size, compile_variant, solve_variant
from inseam.compare.results import Comparison, Result, Row, Verdict
from inseam.compare.variants import Variant, original, reformulations
from inseam.compare.verdicts import judge
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, OnProgress, Progress, quiet
from inseam.solve.outcome import Search, SolverError

DEFAULT_RUNS = 5
DEFAULT_SECONDS = 10.0


@dataclass
class _Record:
    """The runs of one variant so far. A run that timed out has no result."""

    variant: Variant
    sizes: list[Size] = field(default_factory=list)
    compile_times: list[float] = field(default_factory=list)
    solve_times: list[float] = field(default_factory=list)
    results: list[Result | None] = field(default_factory=list)

    @property
    def timed_out(self) -> bool:
        return None in self.results

    def run(self, parameter_text: str | None, solver: str, search: Search) -> None:
        # The last variant's terms must not be freed on this one's time.
        gc.collect()
        compiled, size, seconds = compile_variant(self.variant, parameter_text, solver)
        self.sizes.append(size)
        self.compile_times.append(seconds)
        if not self.timed_out:
            result, seconds = solve_variant(compiled, solver, search)
            self.results.append(result)
            if result:
                self.solve_times.append(seconds)


def compare_instance(
    model_text: str,
    parameter_text: str | None,
    solver: str,
    options: Options,
    seconds: float | None = DEFAULT_SECONDS,
    runs: int = DEFAULT_RUNS,
    on_progress: OnProgress = quiet,
    *,
    all_solutions: bool = False,
) -> Comparison:
    """`seconds` bounds each solver run. Raises the original's CompileError or SolverError."""
    base = _Record(original(model_text, options))
    on_progress(Progress("read"))
    # This finds the instance's errors first, and keeps the cost of imports out of the times.
    findings = compile_variant(base.variant, parameter_text, solver)[0].findings
    on_progress(Progress("reformulate"))
    records, left_out = [base], {}
    for variant in reformulations(base.variant):
        if (variant.text, variant.options) == (model_text, base.variant.options):
            left_out[variant.name] = "changes nothing"
        else:
            records.append(_Record(variant))
    # Taking turns spreads a change in the machine's load over all the variants.
    turns = records * runs
    for done, record in enumerate(turns):
        name = record.variant.name
        if name in left_out:
            continue
        on_progress(Progress(name, done, len(turns)))
        try:
            record.run(parameter_text, solver, Search(all_solutions, seconds))
        except (CompileError, SolverError) as failure:
            if record is base:
                raise
            left_out[name] = f"failed: {failure}"
    records = [record for record in records if record.variant.name not in left_out]
    rows = tuple(_row(record, base) for record in records)
    return Comparison(solver, runs, seconds, CLOCK, rows, left_out, _disagreeing(records), findings)


def _row(record: _Record, base: _Record) -> Row:
    size = record.sizes[0]
    same_input = record is not base and size.digest == base.sizes[0].digest
    return Row(
        record.variant.name,
        size.constraints,
        size.auxiliary_variables,
        median(record.compile_times),
        None if record.timed_out else median(record.solve_times),
        tuple(record.solve_times),
        record.results[-1],
        same_input,
        Verdict.NO_DIFFERENCE if same_input else _verdict(record, base),
    )


def _verdict(record: _Record, base: _Record) -> Verdict | None:
    if record is base:
        return None
    if record.timed_out:
        return Verdict.TIMED_OUT
    if base.timed_out:
        return Verdict.ONLY_ONE_FINISHED
    return judge(base.solve_times, record.solve_times)


def _disagreeing(records: list[_Record]) -> tuple[str, ...]:
    found = [(each.variant.name, result) for each in records for result in each.results if result]
    return tuple({name: None for name, result in found if result != found[0][1]})
