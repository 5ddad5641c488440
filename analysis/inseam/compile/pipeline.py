"""The passes of a compilation, in order: read, move invariants, evaluate, unroll, flatten."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from inseam.compile.flat import FlatModel, Origin, Site
from inseam.compile.flatten import flatten
from inseam.compile.ground import GroundTable, IdenticalTable, UnsharedTable
from inseam.compile.invariants import Moved, move_invariants
from inseam.compile.options import Options
from inseam.compile.unroll import GroundModel, unroll
from inseam.diagnostics import Diagnostic, Severity, error
from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.foresight import SizeLimits
from inseam.evaluation.instance import INVALID_CONSTANT, instantiate
from inseam.garbage import no_collection
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.source.kinds import FileKind
from inseam.source.spans import Span

_TABLES = {"none": UnsharedTable, "identical": IdenticalTable, "reformulate": GroundTable}
# Flattening recurses as deep as a decomposed constraint is long, but in Python frames alone.
_RECURSION_LIMIT = 1_000_000


class Progress(NamedTuple):
    phase: str
    done: int = 0
    total: int = 0


OnProgress = Callable[[Progress], object]


class Findings(NamedTuple):
    """Errors and warnings, by the file that they are in."""

    model: list[Diagnostic]
    parameters: list[Diagnostic]


class CompileError(Exception):
    """The instance cannot be compiled. At least one of the findings is an error."""

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self.findings = findings

    def __str__(self) -> str:
        found = [*self.findings.model, *self.findings.parameters]
        return next(each.message for each in found if each.severity is Severity.ERROR)


@dataclass(eq=False, slots=True)
class Compiled:
    """All spans are in the text that was given. `seconds` is by phase."""

    model: Model
    flat: FlatModel = field(default_factory=FlatModel)
    findings: Findings = field(default_factory=lambda: Findings([], []))
    seconds: dict[str, float] = field(default_factory=dict)


def quiet(progress: Progress) -> None:
    pass


def compile_instance(
    model_text: str, parameter_text: str | None, options: Options, on_progress: OnProgress = quiet
) -> Compiled:
    """Raises CompileError."""
    with unrolled(model_text, parameter_text, options, on_progress) as (compiled, ground):
        on_progress(Progress("flatten"))
        with timed(compiled.seconds, "flatten"):
            flatten(ground, options.native)
    return compiled


@contextmanager
def unrolled(
    model_text: str, parameter_text: str | None, options: Options, on_progress: OnProgress = quiet
) -> Iterator[tuple[Compiled, GroundModel]]:
    """The ground terms, for a block that flattens them in its own way. Raises CompileError."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
    with no_collection():
        seconds: dict[str, float] = {}
        on_progress(Progress("read"))
        with timed(seconds, "read"):
            compiled = Compiled(analyse(model_text), seconds=seconds)
            parameters = None
            if parameter_text is not None:
                parameters = analyse(parameter_text, FileKind.PARAMETERS)
            moved = move_invariants(compiled.model, options.invariants)
        findings = compiled.findings
        with timed(seconds, "evaluate"):
            limits = SizeLimits(options.most_iterations, options.most_terms)
            instance = instantiate(moved.model, parameters, limits.iterations, limits)
        findings.model.extend(compiled.model.diagnostics)
        findings.model.extend(
            d._replace(span=moved.locate(d.span)) for d in instance.model_diagnostics
        )
        findings.parameters.extend(parameters.diagnostics if parameters else [])
        findings.parameters.extend(instance.parameter_diagnostics)
        if not instance.ok:
            raise CompileError(findings)
        total = len(moved.model.statements)
        with as_compile_error(compiled, moved.locate):
            with timed(seconds, "unroll"):
                ground = unroll(
                    moved.model,
                    instance,
                    _TABLES[options.cse](options.most_terms),
                    Budget(options.most_iterations),
                    lambda done: on_progress(Progress("unroll", done, total)),
                )
            findings.model.extend(d._replace(span=moved.locate(d.span)) for d in ground.undefined)
            compiled.flat = ground.flat
            yield compiled, ground
        if moved.model is not moved.original:
            _relocate(ground.flat, moved)


@contextmanager
def as_compile_error(
    compiled: Compiled, locate: Callable[[Span], Span] = lambda span: span
) -> Iterator[None]:
    """Turn an EvaluationError of the block into a CompileError with all the findings."""
    try:
        yield
    except EvaluationError as fault:
        compiled.findings.model.append(error(INVALID_CONSTANT, fault.message, locate(fault.span)))
        raise CompileError(compiled.findings) from None


def _relocate(flat: FlatModel, moved: Moved) -> None:
    sites = {
        site: Site(moved.locate(site.statement), moved.locate(site.span), site.names)
        for site in {constraint.origin.site for constraint in flat.constraints}
    }
    flat.constraints[:] = [
        each._replace(origin=Origin(sites[each.origin.site], each.origin.values))
        for each in flat.constraints
    ]
    for variable in flat.variables:
        variable.span = moved.locate(variable.span)


@contextmanager
def timed(seconds: dict[str, float], phase: str) -> Iterator[None]:
    start = time.perf_counter()
    yield
    seconds[phase] = time.perf_counter() - start
