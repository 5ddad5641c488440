"""Counting the models of a DIMACS CNF."""

import time

from inseam.sdd.counting import model_count
from inseam.sdd.diagram import Diagram
from inseam.sdd.dimacs import read_dimacs
from inseam.sdd.orders import combine
from inseam.sdd.result import Count, OnProgress, Progress, Request
from inseam.sdd.vtrees import derive


def count_cnf(text: str, request: Request, on_progress: OnProgress | None = None) -> Count:
    """Raises `DimacsError` for bad text, and `SourceError` if a file cannot be saved."""
    seconds: dict[str, float] = {}
    last = time.perf_counter()

    def finished(phase: str) -> None:
        nonlocal last
        now = time.perf_counter()
        seconds[phase], last = now - last, now

    if on_progress:
        on_progress(Progress("reading"))
    cnf = read_dimacs(text)
    finished("reading")

    if on_progress:
        on_progress(Progress("deriving the vtree"))
    saving = request.sdd_path or request.vtree_path or request.dot_path
    clauses, variable_count = cnf.clauses, cnf.variable_count
    if not saving:
        clauses, variable_count = _without_unused_variables(clauses)
    # The library needs a variable, so a formula that has none gets a spare.
    blocks = [[variable + 1] for variable in range(max(variable_count, 1))]
    vtree = derive(blocks, ({abs(literal) - 1 for literal in clause} for clause in clauses))
    finished("vtree")

    diagram = Diagram(vtree, on_progress)
    diagram.begin("encoding")
    parts = map(diagram.clause, clauses)
    root = combine(diagram, parts, True, request.order, request.seed, phase="combining")
    finished("combining")

    diagram.begin("counting")
    count = model_count(root) << cnf.variable_count >> len(blocks)
    finished("counting")
    if saving:
        diagram.begin("saving")
        diagram.save(root, request)
        finished("saving")
    return Count(count, root.size(), diagram.peak_size, request.order, "sdd", cnf.remarks, seconds)


def _without_unused_variables(clauses: list[tuple[int, ...]]) -> tuple[list[tuple[int, ...]], int]:
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    renamed = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    return [tuple(renamed[literal] for literal in clause) for clause in clauses], len(used)
