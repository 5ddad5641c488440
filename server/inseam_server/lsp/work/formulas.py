"""The jobs on a list formula."""

from functools import lru_cache
from typing import NamedTuple

from inseam.checking import check_formula
from inseam.compile.pipeline import OnProgress, Progress
from inseam.diagnostics import Diagnostic
from inseam.lists.analysis import Analysis, analyse
from inseam.lists.report import report_text, summary
from inseam.settings import Settings
from inseam.worker import cancel_requested, report_progress
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.findings import gravest_first
from inseam_server.lsp.work.job import Instance, Job, Outcome, Reporter

_MOST_TERMS = 30
# The server encodes a result while typing waits.
_LONGEST_REPORT = 100_000


class Checked(NamedTuple):
    summary: str
    failed: bool
    diagnostics: list[Diagnostic]
    left_out: int


@lru_cache(maxsize=1)
def _analysed(text: str) -> Analysis:
    """Kept for the hovers that follow a check."""
    _analysed.cache_clear()  # Two large formulas need not be in memory together.
    return _analyse(text, Reporter())


def _analyse(text: str, on_progress: OnProgress) -> Analysis:
    def report(phase: str, done: int, total: int) -> None:
        on_progress(Progress(phase, done, total))

    return analyse(text, cancel_requested, report)


def check(text: str, settings: Settings, most: int) -> Checked:
    """Only the `most` gravest findings travel, since each keystroke has to move them."""
    analysis = _analysed(text)
    report_progress("findings")
    found = gravest_first(check_formula(analysis, settings, cancel_requested))
    return Checked(summary(analysis), bool(analysis.errors), found[:most], len(found[most:]))


def describe_term(text: str, offset: int) -> Description | None:
    found = _analysed(text).class_at(offset)
    if found is None:
        return None
    span, terms = found
    heading = f"Equivalence class of {len(terms):,} term{'s' * (len(terms) != 1)}"
    if len(terms) > _MOST_TERMS:
        heading += f" (the first {_MOST_TERMS})"
    return Description(heading, "\n".join(terms[:_MOST_TERMS]), span)


def decide(instance: Instance, on_progress: OnProgress) -> Outcome:
    analysis = _analyse(instance.model_text, on_progress)
    if analysis.errors:
        return Outcome(summary(analysis), failed=True, model_errors=tuple(analysis.errors))
    report = report_text(analysis)
    output = instance.write(".verdict.txt", report) if instance.spare_folder else None
    fields = {"status": analysis.verdict, "report": report[:_LONGEST_REPORT]}
    return Outcome(summary(analysis), output=output, fields=fields)


DECIDING = Job("Solving", decide)
