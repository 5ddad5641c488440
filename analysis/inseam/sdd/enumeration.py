"""Counting solutions one by one with CP-SAT, for where they are few and the diagram is large."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice, product
from math import prod
from typing import Any

from inseam.compile.flat import Constraint, Find, FlatModel, Kind, Negated, Origin, Site, Variable
from inseam.compile.options import Options
from inseam.compile.pipeline import Compiled, CompileError, compile_instance
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.values import BOOLEANS, MatrixDomain
from inseam.sdd.dimacs import read_dimacs
from inseam.sdd.insights import MOST_CELLS, Cell, FindValues, Insights
from inseam.sdd.result import FEASIBLE, Count, OnProgress, Progress, Request
from inseam.solve import cp_sat
from inseam.solve.outcome import OnSolution, Search, SolverError, reported
from inseam.source.spans import Span
from inseam.worker import WorkerError

METHOD = "cp-sat"

_REPORT_SECONDS = 0.1
_NOWHERE = Span(0, 0)


def enumerate_instance(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress,
) -> Count:
    compiled = _compile(model_text, parameter_text, options)
    remarks = (FEASIBLE,) if compiled.flat.objective else ()
    total = _enumerate(compiled.flat, on_progress)
    return Count(total, 0, 0, request.order, METHOD, remarks, findings=compiled.findings)


def enumerate_insights(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress,
) -> Insights:
    flat = _compile(model_text, parameter_text, options).flat
    tallies = {variable: Counter[int]() for variable in reported(flat)}

    def tally(values: Sequence[int]) -> None:
        for counts, value in zip(tallies.values(), values, strict=True):
            counts[value] += 1

    def cell(find: Find, index: tuple[int, ...]) -> Cell:
        variable: Any = find.cells
        for position in index:
            variable = variable.at(position)
        return Cell(index, dict(sorted(tallies[variable].items())))

    def values_of(find: Find) -> FindValues:
        indices = find.domain.indices if isinstance(find.domain, MatrixDomain) else ()
        cells = tuple(cell(find, index) for index in islice(product(*indices), MOST_CELLS))
        return FindValues(cells, prod(index.size for index in indices) - len(cells))

    count = Count(_enumerate(flat, on_progress, tally), 0, 0, request.order, METHOD)
    finds = {find.name: values_of(find) for find in flat.finds} if count.count else {}
    return Insights(count, finds)


def enumerate_cnf(text: str, request: Request, on_progress: OnProgress) -> Count:
    cnf = read_dimacs(text)
    used = sorted({abs(literal) for clause in cnf.clauses for literal in clause})
    variables = {
        name: Variable(number, BOOLEANS, True, False, _NOWHERE) for number, name in enumerate(used)
    }
    origin = Origin(Site(_NOWHERE, _NOWHERE))
    flat = FlatModel(list(variables.values()))
    for clause in cnf.clauses:
        literals = tuple(variables[n] if n > 0 else Negated(variables[-n]) for n in clause)
        flat.constraints.append(Constraint(Kind.CLAUSE, (literals,), None, origin))
    count = _enumerate(flat, on_progress) << (cnf.variable_count - len(used))
    return Count(count, 0, 0, request.order, METHOD, cnf.remarks)


def _compile(model_text: str, parameter_text: str | None, options: Options) -> Compiled:
    options = replace(options, native=cp_sat.NATIVE)
    with _giving_way():
        return compile_instance(model_text, parameter_text, options)


@contextmanager
def _giving_way() -> Iterator[None]:
    """The diagram may still manage what CP-SAT cannot, and it reports any fault of the model."""
    try:
        yield
    except (CompileError, SolverError) as failure:
        raise WorkerError(f"gave up ({failure})") from None
    except EvaluationError as failure:
        raise WorkerError(f"gave up ({failure.message})") from None


def _enumerate(
    flat: FlatModel, on_progress: OnProgress, on_solution: OnSolution = lambda values: None
) -> int:
    count, due = 0, 0.0

    def add(values: Sequence[int]) -> None:
        nonlocal count, due
        count += 1
        on_solution(values)
        if time.monotonic() > due:
            due = time.monotonic() + _REPORT_SECONDS
            on_progress(Progress("enumerate", count))

    on_progress(Progress("enumerate"))
    with _giving_way():
        ended = cp_sat.run(flat, Search(all_solutions=True), add)
    if not ended.exhausted:
        raise WorkerError("stopped before it had found every solution")
    return count
