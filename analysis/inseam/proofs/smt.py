"""Asking Z3. Questions go as text, since building them through its Python layer is far slower."""

from collections.abc import Iterable
from typing import Any

import z3

from inseam.proofs.smt_lib import Script
from inseam.terms.domains import SymbolicTable
from inseam.terms.term import Term, Value

# Z3's own count of work, so that a verdict does not depend on the machine's load.
_RESOURCE_LIMIT = 200_000
# Some non-linear procedures hardly count their work.
_BACKSTOP_MILLISECONDS = 2_000


def satisfiable(table: SymbolicTable, formulas: Iterable[Value]) -> bool | None:
    """None if Z3 cannot tell within its limit."""
    verdict = _solver(Script(table).text(formulas)).check()
    return None if verdict == z3.unknown else bool(verdict == z3.sat)


def solution(
    table: SymbolicTable, formulas: Iterable[Value], wanted: list[Term]
) -> list[int] | None:
    script = Script(table)
    copies = "".join(
        f"(declare-const w{number} Int)(assert (= w{number} {script.integer(term)}))"
        for number, term in enumerate(wanted)
    )
    solver = _solver(script.text(formulas) + copies)
    if solver.check() != z3.sat:
        return None
    model = solver.model()
    return [model.eval(z3.Int(f"w{number}"), True).as_long() for number in range(len(wanted))]


def _solver(script: str) -> Any:
    solver = z3.SimpleSolver()
    solver.set(rlimit=_RESOURCE_LIMIT, timeout=_BACKSTOP_MILLISECONDS, ctrl_c=False)
    solver.from_string(script)
    return solver
