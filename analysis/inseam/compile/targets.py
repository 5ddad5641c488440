"""Compiling an instance to the input of a solver."""

from dataclasses import replace
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from inseam.compile.flat import FlatModel, Kind
from inseam.compile.options import Options
from inseam.compile.pipeline import (
    Compiled,
    OnProgress,
    Progress,
    as_compile_error,
    compile_instance,
    quiet,
    timed,
)
from inseam.source.spans import Span

SUFFIXES = {"gecode": ".fzn", "flatzinc": ".fzn", "minion": ".minion"}


class Written(NamedTuple):
    """The counts are those of the text, with whatever the format itself made necessary."""

    text: str
    constraints: int
    auxiliary_variables: int
    by_statement: dict[Span, int]  # the constraints that each statement of the source gave


class Writer(Protocol):
    NATIVE: frozenset[Kind]

    def write(self, flat: FlatModel) -> Written:
        """Raises EvaluationError for a value beyond the format's range."""


def writer_for(target: str) -> Writer:
    return cast(Writer, import_module(f"inseam.compile.writers.{target}"))


def compile_to(
    target: str,
    model_text: str,
    parameter_text: str | None,
    options: Options,
    on_progress: OnProgress = quiet,
) -> tuple[Compiled, Written]:
    """Raises CompileError."""
    writer = writer_for(target)
    options = replace(options, native=writer.NATIVE)
    compiled = compile_instance(model_text, parameter_text, options, on_progress)
    on_progress(Progress("write"))
    with as_compile_error(compiled), timed(compiled.seconds, "write"):
        return compiled, writer.write(compiled.flat)
