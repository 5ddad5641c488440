"""A model together with its parameters: the value of every constant, or what is wrong."""

from dataclasses import dataclass, field

from inseam.diagnostics import Diagnostic, Severity, error
from inseam.evaluation.blame import excerpt, givens_behind, names_in, with_values
from inseam.evaluation.budget import Budget
from inseam.evaluation.declarations import Declarations, Failure, FalseWhere
from inseam.evaluation.errors import (
    BudgetExceeded,
    EvaluationError,
    InfiniteDomain,
    Overflow,
    TooLarge,
)
from inseam.evaluation.foresight import SizeLimits
from inseam.evaluation.parameters import INVALID_PARAMETER, Binder, explicit_givens, match_names
from inseam.evaluation.values import Domain, Value
from inseam.semantics.typed import Form, Model, Statement, Symbol
from inseam.source.lines import LineTable

INVALID_CONSTANT = "invalid-constant"
DEFAULT_BUDGET = 10_000_000
_SMALL_BUDGET = 100_000
_DECLARATIONS = (Form.GIVEN, Form.LETTING, Form.FIND, Form.WHERE)


@dataclass(slots=True)
class Instance:
    """With `ok`, neither file has an error, and every name has its value or its domain."""

    values: dict[Symbol, Value]
    domains: dict[Symbol, Domain]
    model_diagnostics: list[Diagnostic] = field(default_factory=list)
    parameter_diagnostics: list[Diagnostic] = field(default_factory=list)
    ok: bool = False


def constant_errors(model: Model, limits: SizeLimits | None = None) -> list[Diagnostic]:
    """The errors of a model or a parameter file that evaluating it alone shows, quickly."""
    is_model = model.such_that is not None
    declarations = Declarations(model, Budget(_SMALL_BUDGET), limits, is_model=is_model)
    return [
        _in_own_file(failure, declarations)
        for statement in model.statements
        for failure in declarations.evaluate(statement)
        if isinstance(failure.fault, TooLarge) or not isinstance(failure.fault, BudgetExceeded)
    ]


def instantiate(
    model: Model,
    parameters: Model | None,
    budget: int = DEFAULT_BUDGET,
    limits: SizeLimits | None = None,
) -> Instance:
    """Evaluate the declarations. `budget` limits the loop iterations and matrix cells.

    The diagnostics include those of `constant_errors`, but not the two files' own.
    """
    declarations = Declarations(model, Budget(budget), limits, is_model=True)
    instance = Instance(declarations.values, declarations.domains)
    lettings = Declarations(parameters or Model(""), declarations.budget, limits, is_model=False)
    for statement in lettings.model.statements:
        for failure in lettings.evaluate(statement):
            instance.parameter_diagnostics.append(_in_own_file(failure, lettings))
    if parameters is not None:
        instance.parameter_diagnostics += match_names(model, parameters)
    else:
        for name, given in explicit_givens(model).items():
            message = f"`{name}` needs a value, but there is no parameter file"
            instance.model_diagnostics.append(error(INVALID_PARAMETER, message, given.span))
    binder = Binder(declarations, lettings)
    for statement in model.statements:
        for failure in _failures(statement, declarations, binder):
            _report(failure, declarations, binder, instance)
    instance.parameter_diagnostics += binder.diagnostics
    instance.parameter_diagnostics.sort(key=lambda diagnostic: diagnostic.span)
    found = [*model.diagnostics, *lettings.model.diagnostics]
    found += [*instance.model_diagnostics, *instance.parameter_diagnostics]
    instance.ok = all(diagnostic.severity is not Severity.ERROR for diagnostic in found)
    return instance


def _failures(statement: Statement, declarations: Declarations, binder: Binder) -> list[Failure]:
    failures = list(declarations.evaluate(statement))
    if statement.form is Form.GIVEN and statement.clean and not failures:
        try:
            binder.bind(statement)
        except EvaluationError as fault:
            return [Failure(fault, statement.exprs, statement)]
    return failures


def _in_own_file(failure: Failure, declarations: Declarations) -> Diagnostic:
    message = failure.fault.message
    if isinstance(failure.fault, FalseWhere):
        message += with_values(names_in(failure.inputs), declarations.values)
    elif isinstance(failure.fault, TooLarge):
        message += with_values(givens_behind(failure.inputs), declarations.values)
    return error(INVALID_CONSTANT, message, failure.fault.span)


def _report(
    failure: Failure, declarations: Declarations, binder: Binder, instance: Instance
) -> None:
    """Put a failure of the model's in the parameter file, if other parameters could avoid it."""
    fault, inputs, statement = failure
    givens = [given for given in givens_behind(inputs) if given in binder.lettings]
    if not givens or isinstance(fault, InfiniteDomain | TooLarge):
        instance.model_diagnostics.append(_in_own_file(failure, declarations))
        return
    # A constraint may guard against the very values that overflow, so only compiling can tell.
    if isinstance(fault, Overflow) and statement.form not in _DECLARATIONS:
        return
    model = declarations.model
    place = f"line {LineTable(model.text).position(fault.span.start)[0] + 1} of the model"
    values = with_values([*givens, *names_in(inputs)], declarations.values)
    if isinstance(fault, FalseWhere):
        where = excerpt(statement.span, model.text, model.comments)
        message = f"{where} on {place} is false{values}"
    else:
        culprit = excerpt(fault.span, model.text, model.comments)
        message = f"{culprit} on {place} fails{values}: {fault.message}"
    span = binder.lettings[givens[0]].span
    instance.parameter_diagnostics.append(error(INVALID_PARAMETER, message, span))
