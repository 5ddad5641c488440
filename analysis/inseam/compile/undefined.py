"""Tracing a ground constraint that is plain false to an index or a divisor that made it so."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from inseam.compile.emitter import DecisionEmitter
from inseam.diagnostics import Diagnostic, Severity
from inseam.evaluation.blame import excerpt, with_values
from inseam.evaluation.errors import UNDEFINED, EvaluationError, why_undefined
from inseam.semantics.typed import BOOL, COMPARISONS, Expr, Model, Op, Symbol
from inseam.terms.term import Term

RULES = {
    Op.INDEX: "index-out-of-range",
    Op.SLICE: "index-out-of-range",
    Op.DIVIDE: "division-by-zero",
    Op.MODULO: "division-by-zero",
}
# These are false because of their false parts. Under any other, a false part may be welcome.
_MONOTONE = (Op.AND, Op.OR, Op.FOR_ALL, Op.EXISTS)
_MONOTONE_CALLS = ("and", "or")

Bindings = dict[Symbol, Any]
_Part = tuple[Expr, Bindings]
_Culprit = tuple[Expr, Bindings, Exception]


class Tracer:
    """It evaluates parts again, so an instance with no false constraint pays nothing."""

    def __init__(self, model: Model, emitter: DecisionEmitter) -> None:
        self._model = model
        self._emitter = emitter
        self._functions: dict[tuple[Expr, str], Callable[..., Any]] = {}

    def finding(self, stated: Expr, bindings: Bindings) -> Diagnostic | None:
        """`stated` is a false constraint, or an objective that has no value."""
        try:
            culprit = self._trace(stated, bindings)
        except EvaluationError:
            return None
        finally:
            self._emitter.partial.pending.clear()
        if culprit is None or culprit[0].op not in RULES:
            return None
        expr, bindings, cause = culprit
        used = [symbol for symbol in bindings if symbol in expr.free]
        message = (
            f"{excerpt(expr.span, self._model.text, self._model.comments)} is undefined"
            f"{with_values(used, bindings)}: {why_undefined(cause)}, "
            "so this instance has no solution"
        )
        return Diagnostic(RULES[expr.op], Severity.WARNING, message, expr.span)

    def _trace(self, expr: Expr, bindings: Bindings) -> _Culprit | None:
        """Why `expr` is undefined, or false if it is a Boolean."""
        try:
            value = self._value(expr, bindings)
        except UNDEFINED as cause:
            operands = (part for part in self._parts(expr, bindings) if part[0].type != BOOL)
            return self._first(operands) or (expr, bindings, cause)
        if expr.type != BOOL or isinstance(value, Term) or value:
            return None
        if expr.op is Op.IMPLIES:
            return self._trace(expr.args[1], bindings)
        if expr.op is Op.AND and any(self._is_false_guard(arg, bindings) for arg in expr.args):
            return None
        if expr.op is Op.CALL and expr.value in _MONOTONE_CALLS:
            return self._first(self._parts(expr.args[0], bindings))
        if expr.op in _MONOTONE:
            return self._first(self._parts(expr, bindings))
        return self._emptied_count(expr, bindings) if expr.op in COMPARISONS else None

    def _first(self, parts: Iterable[_Part]) -> _Culprit | None:
        return next(filter(None, (self._trace(*part) for part in parts)), None)

    def _is_false_guard(self, expr: Expr, bindings: Bindings) -> bool:
        try:
            return not expr.decision and not self._value(expr, bindings)
        except UNDEFINED:
            return False

    def _emptied_count(self, comparison: Expr, bindings: Bindings) -> _Culprit | None:
        """A Boolean that a loop counts, but that is undefined in each iteration."""
        counted: defaultdict[Expr, list[_Culprit | None]] = defaultdict(list)
        pending = deque(self._parts(comparison, bindings))
        while pending:
            expr, inner = pending.popleft()
            if expr.type != BOOL:
                pending += self._parts(expr, inner)
            elif inner is not bindings and all(counted[expr][-1:]):
                counted[expr].append(self._trace(expr, inner))
        return next((culprits[0] for culprits in counted.values() if all(culprits)), None)

    def _parts(self, expr: Expr, bindings: Bindings) -> Iterator[_Part]:
        """The operands, and the body of a loop for each of its tuples."""
        for child in expr.children():
            if child.op not in (Op.WHOLE, Op.OPEN) and child.free <= bindings.keys():
                is_guard = expr.op is Op.COMPREHENSION and child in expr.args[1:]
                operands = child.args if child.op is Op.RANGE else () if is_guard else (child,)
                yield from ((each, bindings) for each in operands if each.op is not Op.OPEN)
        if not expr.generators or expr.args[0].free <= bindings.keys():
            return
        symbols = [symbol for generator in expr.generators for symbol in generator.symbols]
        try:
            tuples = self._run(expr, "tuples", partial(self._tuple_source, expr, symbols), bindings)
            for values in tuples:
                yield expr.args[0], bindings | dict(zip(symbols, values, strict=True))
        except UNDEFINED:
            return

    def _value(self, expr: Expr, bindings: Bindings) -> Any:
        # `translate` lets the undefinedness of a Boolean's operands out, where `emit` absorbs it.
        source = self._emitter.emit if expr.op is Op.NAME else self._emitter.translate
        return self._run(expr, "value", partial(source, expr), bindings)

    def _tuple_source(self, expr: Expr, symbols: list[Symbol]) -> str:
        clauses = self._emitter.planner.clauses(expr.generators, expr.args[1:], expr)
        variables = "".join(f"{self._emitter.program.variable(each)}, " for each in symbols)
        return f"(({variables}) {' '.join(clauses)})"

    def _run(self, expr: Expr, purpose: str, source: Callable[[], str], bindings: Bindings) -> Any:
        program = self._emitter.program
        arguments = {program.variable(symbol): bindings[symbol] for symbol in expr.free}
        if (expr, purpose) not in self._functions:
            function = program.run(f"lambda {', '.join(arguments)}: {source()}")
            self._functions[expr, purpose] = function
        return self._functions[expr, purpose](**arguments)
