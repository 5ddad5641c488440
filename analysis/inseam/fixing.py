"""Applying fixes until none is left."""

import logging
from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

from inseam.cancellation import Cancelled, never
from inseam.checking import check_model, check_text
from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import Span, apply_edits

_log = logging.getLogger(__name__)

# Far more than any model needs: it only ends a fault in which fixes feed each other.
_MOST_ROUNDS = 500


class Fixed(NamedTuple):
    text: str
    applied: int


def fix_text(
    text: str,
    kind: FileKind,
    settings: Settings,
    *,
    unsafe: bool = False,
    cancelled: Callable[[], bool] = never,
) -> Fixed:
    """Fixes errors and warnings, and the hints whose rules the settings select by name."""
    if kind is FileKind.LISTS:
        return _fix_formula(text, settings, unsafe, cancelled)
    model = analyse(text, kind)
    applied = 0
    seen = {text}
    for _ in range(_MOST_ROUNDS):
        if cancelled():
            raise Cancelled
        # The rules are slow, and need not run while the front end has errors to mend.
        errors = [found for found in model.diagnostics if found.severity is Severity.ERROR]
        chosen = _independent(model, errors, settings, False)
        chosen = chosen or _independent(model, errors, settings, unsafe)
        if not chosen:
            diagnostics = check_model(model, kind, settings, cancelled).diagnostics
            chosen = _independent(model, diagnostics, settings, unsafe)
        text = apply_edits(model.text, [edit for _, fix in chosen for edit in fix.edits])
        if text in seen:
            break
        seen.add(text)
        fixed = analyse(text, kind)
        # Mending one error may uncover others; a rewrite must not make any.
        if _errors(fixed) > _errors(model) and chosen[0][0].severity is not Severity.ERROR:
            _log.error("Fixes that would break the model were not applied: %s", chosen)
            break
        model = fixed
        applied += len(chosen)
    return Fixed(model.text, applied)


def _fix_formula(
    text: str, settings: Settings, unsafe: bool, cancelled: Callable[[], bool]
) -> Fixed:
    """Implied literals can all go together, but a core is to lose only one member."""
    applied = 0
    for _ in range(_MOST_ROUNDS):
        found = check_text(text, FileKind.LISTS, settings, cancelled).diagnostics
        fixes = [fix for diagnostic in found for fix in diagnostic.fixes]
        chosen = [fix for fix in fixes if fix.safe] or (fixes[:1] if unsafe else [])
        if not chosen:
            break
        text = apply_edits(text, [edit for fix in chosen for edit in fix.edits])
        applied += len(chosen)
    return Fixed(text, applied)


def _errors(model: Model) -> int:
    return sum(diagnostic.severity is Severity.ERROR for diagnostic in model.diagnostics)


def _independent(
    model: Model, diagnostics: list[Diagnostic], settings: Settings, unsafe: bool
) -> list[tuple[Diagnostic, Fix]]:
    """Fixes that touch different statements, of the gravest severity that has any."""
    starts = [statement.span.start for statement in model.statements]
    for severity in Severity:
        chosen = []
        taken: list[Span] = []
        for diagnostic in diagnostics:
            wanted = severity is not Severity.HINT or settings.names(diagnostic.rule)
            fixes = sorted(diagnostic.fixes, key=lambda fix: not fix.safe)
            if diagnostic.severity is not severity or not wanted or not fixes:
                continue
            spans = [diagnostic.span, *[edit.span for edit in fixes[0].edits]]
            index = bisect_right(starts, diagnostic.span.start) - 1
            if severity is not Severity.ERROR and index >= 0:
                spans.append(model.statements[index].span)
            reach = Span(min(span.start for span in spans), max(span.end for span in spans))
            at = bisect_right(taken, reach)
            neighbours = taken[max(0, at - 1) : at + 1]
            if (fixes[0].safe or unsafe) and not any(map(reach.touches, neighbours)):
                taken.insert(at, reach)
                chosen.append((diagnostic, fixes[0]))
        if chosen:
            return chosen
    return []
