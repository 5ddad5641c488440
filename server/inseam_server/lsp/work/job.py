"""What a job is given, and what it answers."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from inseam.cancellation import Cancelled
from inseam.checking import check_text
from inseam.compile.pipeline import CompileError, OnProgress, Progress
from inseam.diagnostics import Diagnostic, Severity
from inseam.evaluation.instance import constant_errors
from inseam.evaluation.parameters import explicit_givens
from inseam.output import write_output
from inseam.semantics.analysis import analyse
from inseam.semantics.wording import counted
from inseam.settings import Settings
from inseam.settings.advice import advised, with_limit_advice
from inseam.solve.cores.report import Core
from inseam.solve.outcome import SolverError
from inseam.source.files import SourceError
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam.suppression import visible
from inseam.worker import Limits, cancel_requested, report_progress
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.findings import with_parameters

_PROGRESS_SECONDS = 0.2
_MOST_NAMES = 5


class Instance(NamedTuple):
    """`unreadable` says why the parameter file has no text.

    A result that must be shown as a file has a `spare_folder`, in case the model's refuses it.
    """

    model_text: str
    model_path: Path | None
    settings: Settings
    parameter_path: Path | None
    parameter_text: str | None = None
    unreadable: str | None = None
    spare_folder: Path | None = None

    @property
    def texts(self) -> tuple[str, str | None]:
        return self.model_text, self.parameter_text

    def typed_findings(self, rules: frozenset[str]) -> list[Diagnostic]:
        """What these rules report with no parameters."""
        settings = replace(self.settings, select=rules)
        report = check_text(self.model_text, FileKind.MODEL, settings)
        return [found for found in report.diagnostics if found.rule in rules]

    def shown(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """Those that are not silenced, each with the name of the parameter file."""
        found = visible(diagnostics, self.model_text, self.settings)
        path = self.parameter_path
        return tuple(with_parameters(found, path.name) if path else found)

    def write(self, suffix: str, text: str) -> Path | None:
        """None if there is no folder to write to. Raises SourceError."""
        name = (self.model_path.stem if self.model_path else "untitled") + suffix
        try:
            if self.model_path:
                return write_output(self.model_path.parent, name, text)
        except SourceError:
            if self.spare_folder is None:
                raise
        return self.spare_folder and write_output(self.spare_folder, name, text)


@dataclass(frozen=True)
class Outcome:
    """`summary` is one line, for the lens at the top of the model and for the status."""

    summary: str
    failed: bool = False
    stopped: bool = False  # by a limit or a crash, which deserves a message
    diagnostics: tuple[Diagnostic, ...] = ()  # in the model, and found by no lighter check
    lenses: tuple[tuple[Span, str], ...] = ()
    command: str | None = None  # of the summary's lens, if that is not to show the flat model
    actions: tuple[tuple[str, str], ...] = ()  # further lenses at the top: title and command
    hovers: tuple[Description, ...] = ()
    output: Path | None = None
    # The rest goes into the result of a command.
    model_errors: tuple[Diagnostic, ...] = ()
    parameter_errors: tuple[Diagnostic, ...] = ()
    core: Core | None = None
    fields: Mapping[str, object] = field(default_factory=dict)


Function = Callable[[Instance, OnProgress], Outcome]


def usual_limits(settings: Settings) -> Limits:
    return Limits(settings.limits.seconds, settings.limits.megabytes)


class Job(NamedTuple):
    """`title` comes before the model's name."""

    title: str
    function: Function
    limits: Callable[[Settings], Limits] = usual_limits


def perform(function: Function, instance: Instance) -> Outcome:
    try:
        return function(instance, Reporter())
    except CompileError as failure:
        return _refusal(failure, instance)
    except (SolverError, SourceError) as failure:
        return Outcome(str(failure), failed=True)


class Reporter:
    def __init__(self) -> None:
        self._phase = ""
        self._due = 0.0

    def __call__(self, progress: Progress) -> None:
        phase, done, total = progress
        if phase != "solve" and cancel_requested():  # A solver calls from a thread of its own.
            raise Cancelled
        if phase == self._phase and time.monotonic() < self._due:
            return
        self._phase, self._due = phase, time.monotonic() + _PROGRESS_SECONDS
        if total:
            report_progress(f"{phase}: {done} of {total}")
        else:
            report_progress(f"{phase}: {counted(done, 'solution')}" if done else phase)


def _refusal(failure: CompileError, instance: Instance) -> Outcome:
    model = analyse(instance.model_text)
    in_model, in_parameters = map(_errors, failure.findings)
    path = instance.parameter_path
    if path is None and (givens := [f"`{name}`" for name in explicit_givens(model)]):
        names = ", ".join(givens[:_MOST_NAMES]) + ", ..." * (len(givens) > _MOST_NAMES)
        remedy = f"create {instance.model_path.stem}.param, or " if instance.model_path else ""
        summary = f"No parameter file for {names}: {remedy}pick one"
        return Outcome(summary, failed=True, model_errors=in_model)
    known = {*model.diagnostics, *constant_errors(model)}
    news = [found for found in in_model if found not in known]
    place = f" in {path.name}" if path and not in_model else ""
    return Outcome(
        f"Error{place}: {with_limit_advice(str(failure))}",
        failed=True,
        diagnostics=tuple(with_parameters(news, path.name) if path else news),
        model_errors=in_model,
        parameter_errors=in_parameters,
    )


def _errors(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple(advised(found for found in diagnostics if found.severity is Severity.ERROR))
