"""Terms as Z3 formulas. What Z3 is not told about is an uninterpreted function."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import z3

from inseam.terms import term as ops
from inseam.terms.domains import SymbolicTable
from inseam.terms.term import Term, Value, subterms

# Z3's own count of work, so that a verdict does not depend on the machine's load.
_RESOURCE_LIMIT = 200_000
# Some non-linear procedures hardly count their work.
_BACKSTOP_MILLISECONDS = 2_000


def satisfiable(table: SymbolicTable, formulas: Iterable[Value]) -> bool | None:
    """None if Z3 cannot tell within its limit."""
    translation = _Translation(table)
    solver = z3.SimpleSolver()
    solver.set(rlimit=_RESOURCE_LIMIT, timeout=_BACKSTOP_MILLISECONDS, ctrl_c=False)
    solver.add(*[translation.boolean(formula) for formula in formulas])
    verdict = solver.check()
    return None if verdict == z3.unknown else bool(verdict == z3.sat)


class _Translation:
    """Matrices and domains are opaque integers."""

    def __init__(self, table: SymbolicTable) -> None:
        self._table = table
        self._done: dict[Term, Any] = {}
        self._names: dict[object, str] = {}

    def boolean(self, value: Value) -> Any:
        if not isinstance(value, Term):
            return z3.BoolVal(bool(value))
        return self._term(value) if value.is_bool else self._term(value) != 0

    def integer(self, value: Value) -> Any:
        if not isinstance(value, Term):
            return z3.IntVal(int(value))
        return z3.If(self._term(value), 1, 0) if value.is_bool else self._term(value)

    def _term(self, term: Term) -> Any:
        if term not in self._done:
            self._done[term] = self._translate(term)
        return self._done[term]

    def _translate(self, term: Term) -> Any:
        op = term.op
        if op in (ops.NOT, ops.AND, ops.XOR):
            parts = [self.boolean(arg) for arg in term.args]
            if op is ops.XOR:
                return reduce(z3.Xor, parts)
            return z3.Not(*parts) if op is ops.NOT else z3.And(*parts)
        if op is ops.FOR_ALL:
            variable, domain, body = term.args
            claim = self._table.implies(self._table.member(variable, domain), body)
            return z3.ForAll([self._term(variable)], self.boolean(claim))
        if op in ops.BINDERS:
            variables = [inner for inner in subterms(term) if inner.op is ops.VARIABLE]
            own = {inner.args[0] for inner in subterms(term) if inner.op in ops.BINDERS}
            outer = [self.integer(variable) for variable in variables if variable not in own]
            return self._uninterpreted(term, outer, term.is_bool)
        args = [self.integer(arg) for arg in term.args]
        result = _arithmetic(term, args)
        if result is None:
            return self._uninterpreted((op, term.data, len(args)), args, term.is_bool)
        return result

    def _uninterpreted(self, identity: object, args: list[Any], is_bool: bool) -> Any:
        name = self._names.setdefault(identity, f"f{len(self._names)}")
        result = z3.BoolSort() if is_bool else z3.IntSort()
        return z3.Function(name, *[z3.IntSort()] * len(args), result)(*args)


def _arithmetic(term: Term, args: list[Any]) -> Any:
    op = term.op
    if op in (ops.LINEAR, ops.EQUAL, ops.AT_MOST):
        weights, constant = term.data
        total = z3.Sum([a if w == 1 else w * a for w, a in zip(weights, args, strict=True)])
        if op is ops.LINEAR:
            return total + constant
        return total == constant if op is ops.EQUAL else total <= constant
    if op is ops.CALL and term.data[0] == "distinct":
        return z3.Distinct(args)
    if op is ops.PRODUCT:
        return z3.Product(args)
    if op in (ops.DIVIDE, ops.MODULO):
        # Z3's division is Euclidean, which rounds down for a positive divisor only.
        left, right = args
        quotient = z3.If(right > 0, left / right, -left / -right)
        return quotient if op is ops.DIVIDE else left - right * quotient
    if op is ops.ABSOLUTE:
        return z3.If(args[0] < 0, -args[0], args[0])
    if op in (ops.MINIMUM, ops.MAXIMUM):
        return reduce(lambda a, b: z3.If(a < b if op is ops.MINIMUM else a > b, a, b), args)
    return None
