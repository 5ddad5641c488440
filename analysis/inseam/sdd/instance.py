"""Counting the solutions of an instance, through its flat model."""

from collections.abc import Iterator
from dataclasses import dataclass

from pysdd.sdd import SddNode

from inseam.compile import pipeline
from inseam.compile.flat import FlatModel
from inseam.compile.flatten import flatten
from inseam.compile.options import Options
from inseam.compile.pipeline import timed, unrolled
from inseam.sdd import vtrees
from inseam.sdd.circuits import NATIVE, Circuits
from inseam.sdd.counting import model_count
from inseam.sdd.dependencies import is_open, scopes_of
from inseam.sdd.diagram import Diagram
from inseam.sdd.encoding import Encoding, blocks_of
from inseam.sdd.narrowing import narrow
from inseam.sdd.operands import Operands
from inseam.sdd.orders import combine
from inseam.sdd.result import FEASIBLE, Count, OnProgress, Progress, Request


class Translation:
    """A flat model in a manager whose vtree follows its constraints."""

    def __init__(self, flat: FlatModel, on_progress: OnProgress | None) -> None:
        self.flat = flat
        self._scopes = scopes_of(flat)
        finds = [v for v in flat.variables if not v.is_auxiliary and is_open(v)]
        self.blocks = blocks_of(finds)
        numbers = {variable: number for number, variable in enumerate(finds)}
        scopes = [sorted(map(numbers.__getitem__, scope)) for scope in dict.fromkeys(self._scopes)]
        # A manager cannot do without a variable, so it may get a spare one.
        self.diagram = Diagram(
            vtrees.derive([*self.blocks.values()] or [[1]], [s for s in scopes if len(s) > 1]),
            on_progress,
        )
        self._encoding = Encoding(self.diagram.manager, self.blocks)

    def domains(self) -> list[SddNode]:
        """Together they leave one code for each assignment of the finds."""
        return [*map(self._encoding.legal, self.blocks)] or [self.diagram.literal(-1)]

    def requirements(self) -> Iterator[SddNode]:
        """One for each flat constraint. Raises TooManyValues."""
        diagram = self.diagram
        places = {
            variable: diagram.manager.vtree_of_var(bits[0]).position()
            for variable, bits in self.blocks.items()
        }
        circuits = Circuits(Operands(diagram, self._encoding), places)
        diagram.begin("encoding", len(self._scopes))
        for constraint, scope in zip(self.flat.constraints, self._scopes, strict=True):
            yield circuits.required(constraint, scope)
            diagram.advance()


@dataclass(frozen=True)
class Solved:
    """`root` has one model for each solution."""

    translation: Translation
    root: SddNode
    count: Count


def count_instance(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress | None = None,
) -> Count:
    """Raises CompileError, TooManyValues, and SourceError if a file cannot be saved."""
    return solved(model_text, parameter_text, options, request, on_progress).count


def solved(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress | None,
) -> Solved:
    with unrolled(model_text, parameter_text, options, relayed(on_progress)) as (compiled, ground):
        remarks = (FEASIBLE,) if ground.objective else ()
        # That the objective is defined is among the constraints already.
        ground.objective = ground.branching = None
        seconds = compiled.seconds
        with timed(seconds, "flatten"):
            narrow(flatten(ground, NATIVE))
    with timed(seconds, "vtree"):
        translation = Translation(compiled.flat, on_progress)
    diagram = translation.diagram
    with timed(seconds, "compile"):
        root = combine(
            diagram, _parts(translation), True, request.order, request.seed, phase="compiling"
        )
    with timed(seconds, "count"):
        total = model_count(root)
    diagram.save(root, request)
    size = root.size()
    peak = max(size, diagram.peak_size)
    count = Count(total, size, peak, request.order, "sdd", remarks, seconds, compiled.findings)
    return Solved(translation, root, count)


def relayed(on_progress: OnProgress | None) -> pipeline.OnProgress:
    return lambda progress: on_progress(Progress(*progress)) if on_progress else None


def _parts(translation: Translation) -> Iterator[SddNode]:
    yield from translation.domains()
    for part in translation.requirements():
        yield part
        if part.is_false():
            return
