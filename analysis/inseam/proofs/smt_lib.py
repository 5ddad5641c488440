"""Terms as SMT-LIB text. What the solver is not told about is an uninterpreted function.

Matrices and domains are opaque integers. No name of the user's enters the text.
"""

from collections.abc import Iterable
from functools import reduce

from inseam.terms import term as ops
from inseam.terms.domains import SymbolicTable
from inseam.terms.term import Term, Value, free_variables

# Division in SMT-LIB is Euclidean, which rounds down for a positive divisor only.
_PRELUDE = """
(define-fun quotient ((a Int) (b Int)) Int (ite (> b 0) (div a b) (div (- a) (- b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (> b 0) (mod a b) (- (mod (- a) (- b)))))
(define-fun least ((a Int) (b Int)) Int (ite (< a b) a b))
(define-fun most ((a Int) (b Int)) Int (ite (< a b) b a))
"""
_CONNECTIVES = {ops.NOT: "not", ops.AND: "and", ops.XOR: "xor"}
_FUNCTIONS = {
    ops.PRODUCT: "*",
    ops.DIVIDE: "quotient",
    ops.MODULO: "remainder",
    ops.ABSOLUTE: "abs",
}
_EXTREMES = {ops.MINIMUM: "least", ops.MAXIMUM: "most"}
_SUMS = {ops.LINEAR: "+", ops.EQUAL: "=", ops.AT_MOST: "<="}
# A longer term is named, so that shared terms cannot make the text grow exponentially.
_LONGEST_INLINE = 200


def _number(value: int) -> str:
    return f"{value:d}" if value >= 0 else f"(- {-value})"


def _applied(function: str, args: list[str]) -> str:
    return f"({function} {' '.join(args)})" if args else function


def _sort(term: Term) -> str:
    return "Bool" if term.is_bool else "Int"


class Script:
    def __init__(self, table: SymbolicTable) -> None:
        self._table = table
        self._done: dict[Term, str] = {}
        self._names: dict[object, str] = {}
        self._declarations: list[str] = []

    def text(self, formulas: Iterable[Value]) -> str:
        assertions = [f"(assert {self.boolean(formula)})" for formula in formulas]
        return "".join([_PRELUDE, *self._declarations, *assertions])

    def boolean(self, value: Value) -> str:
        if not isinstance(value, Term):
            return "true" if value else "false"
        return self._term(value) if value.is_bool else f"(distinct {self._term(value)} 0)"

    def integer(self, value: Value) -> str:
        if not isinstance(value, Term):
            return _number(value)
        return f"(ite {self._term(value)} 1 0)" if value.is_bool else self._term(value)

    def _term(self, term: Term) -> str:
        if term not in self._done:
            text = self._translate(term)
            self._done[term] = text if len(text) <= _LONGEST_INLINE else self._named(term, text)
        return self._done[term]

    def _named(self, term: Term, text: str) -> str:
        """Its variables are parameters, since a quantifier around it may bind them."""
        name, variables = f"d{len(self._declarations)}", free_variables([term])
        parameters = "".join(f"({self._term(each)} {_sort(each)})" for each in variables)
        self._declarations.append(f"(define-fun {name} ({parameters}) {_sort(term)} {text})")
        return _applied(name, [self._term(variable) for variable in variables])

    def _translate(self, term: Term) -> str:
        op = term.op
        if op in _CONNECTIVES:
            return _applied(_CONNECTIVES[op], [self.boolean(arg) for arg in term.args])
        if op is ops.FOR_ALL:
            variable, domain, body = term.args
            claim = self.boolean(self._table.implies(self._table.member(variable, domain), body))
            return f"(forall (({self._term(variable)} {_sort(variable)})) {claim})"
        if op in ops.BINDERS:
            return self._uninterpreted(term, term, [*map(self.integer, free_variables([term]))])
        args = [self.integer(arg) for arg in term.args]
        if op in _SUMS:
            weights, constant = term.data
            parts = [f"(* {_number(w)} {arg})" for w, arg in zip(weights, args, strict=True)]
            return f"({_SUMS[op]} (+ 0 {' '.join(parts)}) {_number(constant)})"
        if op in _FUNCTIONS:
            return _applied(_FUNCTIONS[op], args)
        if op in _EXTREMES:
            return reduce(lambda left, right: f"({_EXTREMES[op]} {left} {right})", args)
        if op is ops.CALL and term.data[0] == "distinct":
            return _applied("distinct", args)
        return self._uninterpreted((op, term.data, len(args)), term, args)

    def _uninterpreted(self, identity: object, term: Term, args: list[str]) -> str:
        if identity not in self._names:
            self._names[identity] = name = f"f{len(self._names)}"
            self._declarations.append(f"(declare-fun {name} ({'Int ' * len(args)}) {_sort(term)})")
        return _applied(self._names[identity], args)
