"""The jobs that count a model's solutions: briefly on save, or within the full limits."""

from inseam.compile.pipeline import CompileError, OnProgress, Progress
from inseam.diagnostics import Diagnostic, Severity
from inseam.sdd import result
from inseam.sdd.driver import GaveUp, model_insights
from inseam.sdd.numerals import abbreviated, in_full
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form
from inseam.settings import SETTINGS_FILE, Settings
from inseam.settings.options import options_from
from inseam.source.spans import Span
from inseam.worker import Limits, cancel_requested
from inseam_server.lsp.work.find_values import describe_finds
from inseam_server.lsp.work.job import Instance, Job, Outcome

COUNT = "inseam.count"
EXPLAIN = "inseam.explain"

_RULE = "implied-constraint"
_IMPLIED = "the other constraints imply this one on this instance; it may still help the solver"
_KEYS = {"seconds": "`seconds`", "megabytes": "`megabytes`"}
_SPARE_SECONDS = 10


def count_briefly(instance: Instance, on_progress: OnProgress) -> Outcome:
    """Nobody asked for this count, so going without it is no failure."""
    try:
        return _count(instance, instance.settings.limits.count_on_save_seconds, on_progress)
    except (GaveUp, CompileError):
        return Outcome("", actions=(("not counted on save: count with the full limits", COUNT),))


def count_fully(instance: Instance, on_progress: OnProgress) -> Outcome:
    try:
        return _count(instance, instance.settings.limits.seconds, on_progress)
    except GaveUp as failure:
        advice = failure.advised(_KEYS, f" under `[limits]` in {SETTINGS_FILE}")
        return Outcome(f"No count: {advice}", failed=True, stopped=True)


def _count(instance: Instance, seconds: float, on_progress: OnProgress) -> Outcome:
    settings = instance.settings

    def relay(progress: result.Progress) -> None:
        on_progress(Progress(progress.phase, progress.done, progress.total))

    known = model_insights(
        *instance.texts,
        options_from(settings),
        result.Request(settings.order),
        Limits(seconds, settings.limits.megabytes),
        settings.limits.count_on_save_seconds if settings.enabled(_RULE) else 0,
        relay,
        cancel_requested,
    )
    model = analyse(instance.model_text)
    count, method = known.count.count, known.count.method
    noun = "feasible solution" if model.of(Form.MINIMISING, Form.MAXIMISING) else "solution"
    solutions = f"{abbreviated(count)} {noun}{'s' * (count != 1)}"
    title = {0: f"no {noun}", 1: f"exactly one {noun}"}.get(count, solutions)
    return Outcome(
        title if method == "sdd" else f"{title} (enumerated with CP-SAT)",
        command=COUNT,
        actions=() if count else (("Explain why", EXPLAIN),),
        diagnostics=_hints(known.implied, instance),
        hovers=describe_finds(model, known.finds, solutions),
        fields={"count": in_full(count), "method": method},
    )


def _hints(implied: tuple[Span, ...], instance: Instance) -> tuple[Diagnostic, ...]:
    return instance.shown(Diagnostic(_RULE, Severity.HINT, _IMPLIED, span) for span in implied)


def _outer_limits(settings: Settings) -> Limits:
    """The driver holds its own workers to the limits, and must outlast them to say how far."""
    seconds = max(settings.limits.seconds, settings.limits.count_on_save_seconds)
    return Limits(seconds + _SPARE_SECONDS)


COUNTING = Job("Counting the solutions of", count_fully, _outer_limits)
COUNTING_ON_SAVE = COUNTING._replace(function=count_briefly)
