"""Counting within limits. The calling process loads neither PySDD nor CP-SAT.

Either a diagram or an enumeration can be exponentially slower than the other, and nothing tells
beforehand which. So the diagram gets a head start, and then they race.
"""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar, cast

from inseam.cancellation import Cancelled, never
from inseam.sdd.race import Attempt, race
from inseam.sdd.result import Count, OnProgress, Progress, Request
from inseam.worker import Limits, OutOfMemory, TimedOut, report_progress

if TYPE_CHECKING:
    from inseam.compile.options import Options
    from inseam.sdd.insights import Insights

Result = TypeVar("Result")

_HEAD_START_SECONDS = 1.5


class GaveUp(Exception):
    """Neither method answered. The message says how far each got."""

    def __init__(self, diagram: Attempt[Any], enumeration: Attempt[Any]) -> None:
        attempts = {"the SDD": diagram, "enumeration with CP-SAT": enumeration}
        failed = {name: attempt for name, attempt in attempts.items() if attempt.failure}
        super().__init__(
            "; ".join(f"{name} {each.failure}{_reach(each)}" for name, each in failed.items())
        )
        self._passed = {
            "seconds" if isinstance(each.failure, TimedOut) else "megabytes"
            for each in failed.values()
            if isinstance(each.failure, TimedOut | OutOfMemory)
        }

    def advised(self, names: Mapping[str, str], place: str = "") -> str:
        """`names` says what the user calls the limits "seconds" and "megabytes"."""
        passed = " or ".join(name for limit, name in names.items() if limit in self._passed)
        return f"{self}; to allow more, raise {passed}{place}" if passed else str(self)


def count_model(
    model_text: str,
    parameter_text: str | None,
    options: "Options",
    request: Request,
    limits: Limits,
    on_progress: OnProgress = lambda progress: None,
    diagram_first: bool = False,
) -> Count:
    """With `diagram_first`, enumeration waits until the SDD fails. Raises GaveUp, CompileError."""
    arguments = model_text, parameter_text, options, request
    diagram = _attempt("instance", "count_instance", *arguments)
    enumeration = _attempt("enumeration", "enumerate_instance", *arguments)
    return _count(diagram, enumeration, limits, on_progress, diagram_first)


def count_dimacs(
    text: str,
    request: Request,
    limits: Limits,
    on_progress: OnProgress = lambda progress: None,
    diagram_first: bool = False,
) -> Count:
    """Like `count_model`. Raises GaveUp and DimacsError."""
    diagram = _attempt("cnf", "count_cnf", text, request)
    enumeration = _attempt("enumeration", "enumerate_cnf", text, request)
    return _count(diagram, enumeration, limits, on_progress, diagram_first)


def model_insights(
    model_text: str,
    parameter_text: str | None,
    options: "Options",
    request: Request,
    limits: Limits,
    implication_seconds: float,
    on_progress: OnProgress = lambda progress: None,
    cancelled: Callable[[], bool] = never,
) -> "Insights":
    """Once there is a count, the search for implied constraints gets `implication_seconds`.

    Raises GaveUp, CompileError and Cancelled.
    """
    arguments = model_text, parameter_text, options, request
    diagram = _attempt("insights", "insights", *arguments)
    enumeration = _attempt("enumeration", "enumerate_insights", *arguments)
    deadline = math.inf

    def enough() -> bool:
        nonlocal deadline
        if diagram.partial is not None:
            deadline = min(deadline, time.monotonic() + implication_seconds)
        return cancelled() or time.monotonic() >= deadline

    try:
        found = _race(diagram, enumeration, _HEAD_START_SECONDS, limits, on_progress, enough)
    except Cancelled:
        if cancelled():
            raise
        found = None
    if (known := found or diagram.partial) is None:
        raise GaveUp(diagram, enumeration)
    return cast("Insights", known)


def _attempt(module: str, function: str, *arguments: object) -> Attempt[Any]:
    return Attempt(partial(_call, module, function, *arguments))


def _call(module: str, function: str, *arguments: object) -> object:
    """Runs in the worker. The function goes by name, since pickling it would import it."""
    return getattr(import_module(f"inseam.sdd.{module}"), function)(*arguments, report_progress)


def _count(
    diagram: Attempt[Count],
    enumeration: Attempt[Count],
    limits: Limits,
    on_progress: OnProgress,
    diagram_first: bool,
) -> Count:
    head_start = math.inf if diagram_first else _HEAD_START_SECONDS
    found = _race(diagram, enumeration, head_start, limits, on_progress, never)
    if found is None:
        raise GaveUp(diagram, enumeration)
    if found.method == "sdd":
        return found
    notes = [f"The SDD {diagram.failure}{_reach(diagram)}."] if diagram.failure else []
    return replace(found, peak_size=diagram.peak_size, remarks=(*found.remarks, *notes))


def _race(
    diagram: Attempt[Result],
    enumeration: Attempt[Result],
    head_start: float,
    limits: Limits,
    on_progress: OnProgress,
    cancelled: Callable[[], bool],
) -> Result | None:
    def tick() -> None:
        if cancelled():
            raise Cancelled
        if progress := (enumeration if diagram.failure else diagram).progress:
            on_progress(progress)

    return race(diagram, enumeration, head_start, limits, tick)


def _reach(attempt: Attempt[Any]) -> str:
    match attempt.progress:
        case None:
            return ""
        case Progress("enumerate", found) if found:
            return f", having found at least {found:,} solution{'s' * (found != 1)}"
        case Progress(phase, done, total):
            parts = f" with {done:,} of {total:,} parts done" if total else ""
            size = f", at a peak size of {attempt.peak_size:,}" if attempt.peak_size else ""
            return f", in the phase `{phase}`{parts}{size}"
    return ""
