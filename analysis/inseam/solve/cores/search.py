"""Why an instance has no solution: source constraints that conflict, and for which values."""

from collections.abc import Sequence
from dataclasses import replace

from inseam.compile.conflicts import ground_conflict
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, OnProgress, Progress, quiet, unrolled
from inseam.compile.unroll import GroundModel
from inseam.congruence.minimal import shrink
from inseam.semantics.typed import Form, Model
from inseam.solve.cores.report import Core, core_of
from inseam.source.spans import Span
from inseam.terms.term import Term

CORE_SECONDS = 10.0
NO_CORE = Core([], False)


def core_seconds(time_limit: float | None, spent: float) -> float:
    """The time for a core, after a solver has `spent` some of the limit."""
    return CORE_SECONDS if time_limit is None else min(CORE_SECONDS, time_limit - spent)


def find_core(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    seconds: float = CORE_SECONDS,
    on_progress: OnProgress = quiet,
) -> Core:
    """The instance must be known to have no solution. `seconds` does not count unrolling."""
    written = _as_written(model_text, parameter_text, options, on_progress)
    if written is None:
        return NO_CORE
    model, ground = written
    if core := _false_constraint(model, ground):
        return core
    on_progress(Progress("core"))
    numbers, minimal = _search(ground, seconds)
    return core_of(model, [ground.constraints[number][1] for number in sorted(numbers)], minimal)


def evident_core(
    model_text: str, parameter_text: str | None, options: Options, on_progress: OnProgress = quiet
) -> Core | None:
    """A conflict that needs no search. It is minimal as far as congruence closure can tell."""
    written = _as_written(model_text, parameter_text, options, on_progress)
    if written is None:
        return None
    model, ground = written
    if core := _false_constraint(model, ground):
        return core
    origins = ground_conflict(ground)
    return core_of(model, origins, True) if origins else None


def _as_written(
    model_text: str, parameter_text: str | None, options: Options, on_progress: OnProgress
) -> tuple[Model, GroundModel] | None:
    """No invariant is moved, so that parts and variables are the user's. That can pass a limit."""
    options = replace(options, invariants={})
    try:
        with unrolled(model_text, parameter_text, options, on_progress) as (compiled, ground):
            return compiled.model, ground
    except CompileError:
        return None


def _false_constraint(model: Model, ground: GroundModel) -> Core | None:
    false = [origin for value, origin in ground.constraints if not isinstance(value, Term)]
    # The variables of an empty domain get a made-up value, which may falsify anything else.
    finds = {statement.span for statement in model.of(Form.FIND)}
    false.sort(key=lambda origin: origin.site.statement not in finds)
    return core_of(model, false[:1], True) if false else None


def _search(ground: GroundModel, seconds: float) -> tuple[Sequence[int], bool]:
    from inseam.solve.cores.subsets import Subsets

    statement_of = [origin.site.statement for _, origin in ground.constraints]
    numbers_of: dict[Span, list[int]] = {}
    for number, statement in enumerate(statement_of):
        numbers_of.setdefault(statement, []).append(number)

    def whole(statements: Sequence[Span]) -> list[int]:
        return [number for statement in statements for number in numbers_of[statement]]

    subsets = Subsets(ground, seconds)
    numbers = subsets.narrowed(range(len(statement_of)))
    suspects = sorted({statement_of[number] for number in numbers})
    statements, fewest_statements = shrink(
        suspects, lambda some: subsets.conflicting(whole(some)), subsets.out_of_time
    )
    if len(statements) < len(suspects):
        numbers = subsets.narrowed(whole(statements))
    numbers, fewest_numbers = shrink(list(numbers), subsets.conflicting, subsets.out_of_time)
    return numbers, fewest_statements and fewest_numbers and not subsets.undecided
