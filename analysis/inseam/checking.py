"""Everything that can be said about a text, or about a model and its parameters."""

import logging
from collections.abc import Callable
from typing import NamedTuple

from inseam.cancellation import Cancelled, never
from inseam.diagnostics import Diagnostic, Refactoring
from inseam.evaluation.foresight import SizeLimits
from inseam.evaluation.instance import constant_errors, instantiate
from inseam.garbage import no_collection
from inseam.lists import analysis as formulas
from inseam.lists import findings as formula_findings
from inseam.rules.catalog import MODEL_RULES, check_of
from inseam.rules.support.context import Context
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.settings import Settings
from inseam.settings.advice import advised
from inseam.source.kinds import FileKind
from inseam.suppression import visible

_log = logging.getLogger(__name__)

_latest_parameters: dict[str, Model] = {}


class Report(NamedTuple):
    diagnostics: list[Diagnostic]
    refactorings: list[Refactoring]


class ParameterReport(NamedTuple):
    """What only the pair of files reveals, by the file that is wrong."""

    model: list[Diagnostic]
    parameters: list[Diagnostic]


def check_text(
    text: str, kind: FileKind, settings: Settings, cancelled: Callable[[], bool] = never
) -> Report:
    """Raises Cancelled soon after `cancelled` answers true."""
    if kind is FileKind.LISTS:
        return Report(check_formula(formulas.analyse(text, cancelled), settings, cancelled), [])
    with no_collection():
        model = _analysed_parameters(text) if kind is FileKind.PARAMETERS else analyse(text, kind)
        return check_model(model, kind, settings, cancelled)


def check_formula(
    analysis: formulas.Analysis, settings: Settings, cancelled: Callable[[], bool] = never
) -> list[Diagnostic]:
    found = formula_findings.diagnostics(analysis, cancelled)
    return visible(found, analysis.text, settings, FileKind.LISTS)


def check_model(
    model: Model, kind: FileKind, settings: Settings, cancelled: Callable[[], bool] = never
) -> Report:
    errors = advised(constant_errors(model, _size_limits(settings)))
    findings: list[Diagnostic | Refactoring] = [*model.diagnostics, *errors]
    if kind is FileKind.MODEL:
        context = Context(model, settings, cancelled)
        for rule in filter(settings.enabled, MODEL_RULES):
            context.checkpoint()
            findings += _run(rule, context)
    diagnostics = [finding for finding in findings if isinstance(finding, Diagnostic)]
    diagnostics.sort(key=lambda diagnostic: diagnostic.span.start)
    refactorings = [finding for finding in findings if isinstance(finding, Refactoring)]
    return Report(visible(diagnostics, model.text, settings), refactorings)


def _run(rule: str, context: Context) -> list[Diagnostic | Refactoring]:
    context.prover.renew()
    try:
        return list(check_of(rule)(context))
    except Cancelled:
        raise
    except Exception:
        # One faulty rule must not cost the user the findings of the others.
        _log.exception("The rule %s failed and was skipped", rule)
        return []


def check_parameters(model_text: str, parameter_text: str, settings: Settings) -> ParameterReport:
    limits = _size_limits(settings)
    with no_collection():
        model = analyse(model_text, FileKind.MODEL)
        parameters = _analysed_parameters(parameter_text)
        instance = instantiate(model, parameters, limits.iterations, limits)

    def news(file: Model, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        known = [*file.diagnostics, *constant_errors(file, limits)] if diagnostics else []
        fresh = advised([found for found in diagnostics if found not in known])
        return visible(fresh, file.text, settings)

    return ParameterReport(
        news(model, instance.model_diagnostics), news(parameters, instance.parameter_diagnostics)
    )


def _analysed_parameters(text: str) -> Model:
    """A parameter file is checked alone and then with its model. Two may not fit in memory."""
    if (model := _latest_parameters.get(text)) is None:
        _latest_parameters.clear()
        model = _latest_parameters[text] = analyse(text, FileKind.PARAMETERS)
    return model


def _size_limits(settings: Settings) -> SizeLimits:
    return SizeLimits(settings.limits.iterations, settings.limits.terms)
