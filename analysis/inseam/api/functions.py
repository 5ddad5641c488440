"""The public functions. They take texts, not paths, and `settings` has the keys of inseam.toml."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from inseam.api.conversion import diagnostics_in, quoted, refusal
from inseam.api.results import CompileResult, Diagnostic, InseamError, SolveResult
from inseam.checking import check_parameters, check_text
from inseam.compile.pipeline import CompileError, Findings
from inseam.compile.targets import compile_to
from inseam.fixing import fix_text
from inseam.rules.catalog import rule_names
from inseam.sdd.driver import GaveUp, count_model
from inseam.sdd.result import Request
from inseam.semantics.analysis import analyse
from inseam.settings import LONGEST_SECONDS, Settings, SettingsError, overridden
from inseam.settings.options import options_from
from inseam.solve.cores.search import NO_CORE, core_seconds, find_core
from inseam.solve.outcome import Search, SolverError, Status
from inseam.solve.solutions import as_json
from inseam.solve.solving import solve_instance
from inseam.source.kinds import FileKind
from inseam.suppression import visible
from inseam.syntax.formatting import FormatError, format_text
from inseam.worker import Limits

_Choices = Mapping[str, object] | None


def check_model(
    model: str, parameters: str | None = None, *, settings: _Choices = None
) -> list[Diagnostic]:
    """What `inseam check` reports: first in the model, then in the parameters."""
    call = _Call.of(model, parameters, settings)
    findings = Findings(check_text(model, FileKind.MODEL, call.settings).diagnostics, [])
    if parameters is not None:
        alone = check_text(parameters, FileKind.PARAMETERS, call.settings)
        paired = check_parameters(model, parameters, call.settings)
        findings.model.extend(paired.model)
        findings.parameters.extend([*alone.diagnostics, *paired.parameters])
    return call.diagnostics(findings)


def fix_model(model: str, *, unsafe: bool = False, settings: _Choices = None) -> str:
    """The text after `inseam check --fix`. Errors that have no fix stay in it."""
    call = _Call.of(model, None, settings)
    return fix_text(model, FileKind.MODEL, call.settings, unsafe=unsafe).text


def format_model(model: str) -> str:
    """The text after `inseam format`. Raises InseamError for a syntax error."""
    _require_text("model", model)
    try:
        return format_text(model, FileKind.MODEL)
    except FormatError as failure:
        found = diagnostics_in("model", model, analyse(model).diagnostics)
        errors = [each for each in found if each.rule == "syntax-error"]
        raise (refusal(errors) if errors else InseamError(str(failure))) from None


def compile_model(
    model: str, parameters: str | None = None, *, settings: _Choices = None
) -> CompileResult:
    """The input of a solver, in the format of the setting `target`. Raises InseamError."""
    call = _Call.of(model, parameters, settings)
    options = options_from(call.settings)
    with call.public_failures():
        compiled, written = compile_to(call.settings.target, model, parameters, options)
    return CompileResult(
        text=written.text,
        constraints=written.constraints,
        auxiliary_variables=written.auxiliary_variables,
        diagnostics=call.diagnostics(compiled.findings),
    )


def solve_model(
    model: str,
    parameters: str | None = None,
    *,
    all_solutions: bool = False,
    time_limit: float | None = None,
    settings: _Choices = None,
) -> SolveResult:
    """One solution, the best one, or all; or else a core. Raises InseamError."""
    call = _Call.of(model, parameters, settings, time_limit)
    options, core = options_from(call.settings), NO_CORE
    search = Search(all_solutions, time_limit)
    with call.public_failures():
        answer = solve_instance(model, parameters, call.settings.solver, options, search)
        if answer.status is Status.UNSATISFIABLE:
            seconds = core_seconds(time_limit, answer.seconds["solve"])
            core = find_core(model, parameters, options, seconds)
    return SolveResult(
        status=answer.status.value,
        solutions=[as_json(solution) for solution in answer.solutions],
        objective=answer.objective,
        exhausted=answer.exhausted,
        core=quoted(model, [member.span for member in core.members]),
        core_minimal=core.minimal if core.members else None,
        diagnostics=call.diagnostics(answer.findings),
    )


def count_solutions(
    model: str,
    parameters: str | None = None,
    *,
    time_limit: float | None = None,
    settings: _Choices = None,
) -> int:
    """The exact number, computed in worker processes. Raises InseamError."""
    call = _Call.of(model, parameters, settings, time_limit)
    chosen = call.settings
    limits = Limits(chosen.limits.seconds, chosen.limits.megabytes)
    options, request = options_from(chosen), Request(chosen.order)
    with call.public_failures():
        return count_model(model, parameters, options, request, limits).count


class _Call(NamedTuple):
    """The arguments of a public function, once they are checked."""

    model: str
    parameters: str
    settings: Settings

    @classmethod
    def of(
        cls, model: str, parameters: str | None, choices: _Choices, time_limit: float | None = None
    ) -> "_Call":
        parameters = "" if parameters is None else parameters
        _require_text("model", model)
        _require_text("parameters", parameters)
        if not isinstance(choices, Mapping | None):
            raise TypeError(f"settings must be a mapping, not {type(choices).__name__}")
        try:
            settings = overridden(Settings(), choices or {}, rule_names())
        except SettingsError as failure:
            raise ValueError(str(failure)) from None
        try:
            settings = overridden(settings, {"limits": {"seconds": time_limit}})
        except SettingsError:
            expected = f"a number of seconds above 0 and at most {LONGEST_SECONDS:,}"
            raise ValueError(f"time_limit must be {expected}") from None
        return cls(model, parameters, settings)

    def diagnostics(self, findings: Findings) -> list[Diagnostic]:
        in_model = visible(findings.model, self.model, self.settings)
        in_parameters = visible(findings.parameters, self.parameters, self.settings)
        return [
            *diagnostics_in("model", self.model, in_model),
            *diagnostics_in("parameters", self.parameters, in_parameters),
        ]

    @contextmanager
    def public_failures(self) -> Iterator[None]:
        try:
            yield
        except CompileError as failure:
            raise refusal(self.diagnostics(failure.findings)) from None
        except (GaveUp, SolverError) as failure:
            raise InseamError(str(failure)) from None


def _require_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be the text of the file, not {type(value).__name__}")
