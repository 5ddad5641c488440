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


class Z3:
    """Its effort depends on what it was asked before, so each check of a text has its own."""

    def __init__(self, table: SymbolicTable) -> None:
        self._table = table
        self._context = z3.Context()

    def satisfiable(self, formulas: Iterable[Value]) -> bool | None:
        """None if Z3 cannot tell within its limit."""
        verdict = self._solver(Script(self._table).text(formulas)).check()
        return None if verdict == z3.unknown else bool(verdict == z3.sat)

    def solution(self, formulas: Iterable[Value], wanted: list[Term]) -> list[int] | None:
        script = Script(self._table)
        names = [f"w{number}" for number in range(len(wanted))]
        copies = "".join(
            f"(declare-const {name} Int)(assert (= {name} {script.integer(term)}))"
            for name, term in zip(names, wanted, strict=True)
        )
        solver = self._solver(script.text(formulas) + copies)
        if solver.check() != z3.sat:
            return None
        model = solver.model()
        return [model.eval(z3.Int(name, self._context), True).as_long() for name in names]

    def _solver(self, script: str) -> Any:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(rlimit=_RESOURCE_LIMIT, timeout=_BACKSTOP_MILLISECONDS, ctrl_c=False)
        solver.from_string(script)
        return solver
