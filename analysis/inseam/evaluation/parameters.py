"""Giving each `given` the value of its letting in a parameter file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from inseam.diagnostics import Diagnostic, Fix, Severity, error, replacement
from inseam.evaluation.declarations import Declarations
from inseam.evaluation.errors import Unavailable
from inseam.evaluation.fitting import Levels, Misfit
from inseam.evaluation.literals import locate, locate_index, stated_indices
from inseam.evaluation.program import is_plain_data
from inseam.evaluation.values import INTEGERS, IntSet, Matrix, MatrixDomain, run_of
from inseam.semantics.suggestions import closest
from inseam.semantics.typed import Expr, Form, Model, Op, Role, Statement, Symbol
from inseam.semantics.wording import describe
from inseam.source.lines import line_start
from inseam.source.spans import Span
from inseam.syntax.data import first_indices

INVALID_PARAMETER = "invalid-parameter"
OUTSIDE_DOMAIN = "parameter-outside-domain"
UNUSED_PARAMETER = "unused-parameter"

# A repeated letting has no symbol, so its name is read from the text.
_LETTING_NAME = re.compile(r"letting(?:\s|\$[^\r\n]*)++(\w+)")


def explicit_givens(model: Model) -> dict[str, Symbol]:
    return {
        name: symbol
        for name, symbol in model.symbols.items()
        if symbol.role is Role.GIVEN and not symbol.implicit
    }


def match_names(model: Model, parameters: Model) -> list[Diagnostic]:
    """Report each `given` that has no letting or several, and each letting that has no use."""
    givens = explicit_givens(model)
    lettings = parameters.symbols
    missing = {name: None for name in givens if name not in lettings}
    diagnostics = _repeats(parameters, givens)
    meant_at: dict[str, tuple[Span, Fix]] = {}
    used = {
        part.value
        for statement in parameters.statements
        for expr in statement.exprs
        for part in expr.walk()
        if part.op is Op.NAME
    }
    for name, letting in lettings.items():
        if name in givens or letting in used:
            continue
        message = f"the model has no `given {name}`, so this value is not used"
        fixes = []
        if name in model.symbols and model.symbols[name].implicit:
            message = f"the model takes `{name}` from a matrix's size, so this value is not used"
        elif missing and (meant := closest(name, missing)):
            message += f"; did you mean `{meant}`?"
            fixes.append(replacement(f"Change to `{meant}`", letting.span, meant))
            meant_at.setdefault(meant, (letting.span, fixes[0]))
        diagnostics.append(_warning(UNUSED_PARAMETER, message, letting.span, *fixes))
    end = len(parameters.text.rstrip())
    last_line = Span(line_start(parameters.text, end), end)
    for name in missing:
        message = f"the model's `given {name}` has no value; add `letting {name} = ...`"
        span, *fixes_ = meant_at.get(name, (last_line,))
        diagnostics.append(error(INVALID_PARAMETER, message, span, *fixes_))
    return diagnostics


def _repeats(parameters: Model, givens: dict[str, Symbol]) -> list[Diagnostic]:
    diagnostics = []
    for statement in parameters.of(Form.LETTING):
        name = None if statement.symbols else _LETTING_NAME.match(parameters.text, *statement.span)
        if name and name[1] in givens:
            message = f"the parameter `{name[1]}` is given a value more than once"
            diagnostics.append(error(INVALID_PARAMETER, message, Span(*name.span(1))))
    return diagnostics


def _warning(rule: str, message: str, span: Span, *fixes: Fix) -> Diagnostic:
    return Diagnostic(rule, Severity.WARNING, message, span, fixes=fixes)


class Binder:
    """Moves values from the evaluated `parameters` to the `model`, checking them on the way."""

    def __init__(self, model: Declarations, parameters: Declarations) -> None:
        self._model = model
        self._parameters = parameters
        self._usable = {
            symbol.name: symbol
            for statement in parameters.model.statements
            for symbol in statement.symbols
            if statement.clean and (symbol in parameters.values or is_plain_data(symbol))
        }
        self.diagnostics: list[Diagnostic] = []
        self.lettings: dict[Symbol, Expr] = {}  # what each given, even an implicit one, came from

    def bind(self, statement: Statement) -> None:
        """Raises `EvaluationError` if the domain that the `given` declares is illegal."""
        for given in statement.symbols:
            letting = self._usable.get(given.name)
            if given.implicit or letting is None or letting.value is None:
                continue
            expr = letting.value
            data = expr.value if is_plain_data(letting) else self._parameters.values[letting]
            try:
                with suppress(Unavailable):
                    bind = self._matrix if given.type.dimensions else self._scalar
                    self._model.values[given] = bind(given, statement.exprs[0], expr, data)
                    self.lettings[given] = expr
            except Misfit as misfit:
                span = locate(expr, misfit.path, self._parameters.model.text)
                self.diagnostics.append(error(INVALID_PARAMETER, str(misfit), span))

    def _domain(self, given: Symbol, declared: Expr) -> Any:
        return self._model.evaluator.defined(declared, f"the domain of `{given.name}`")

    def _scalar(self, given: Symbol, declared: Expr, expr: Expr, value: Any) -> int:
        if expr.type != given.type:
            raise _wrong_type(given, expr)
        domain: IntSet = self._domain(given, declared)
        scalar = bool(value) if given.type.base == "bool" else int(value)
        if scalar not in domain:
            message = f"`{given.name}` is {scalar:d}, which is outside its domain `{domain}`"
            self.diagnostics.append(_warning(OUTSIDE_DOMAIN, message, expr.span))
        return scalar

    def _matrix(self, given: Symbol, declared: Expr, expr: Expr, data: Any) -> Matrix:
        base, depth, is_domain = expr.type
        if is_domain or not 0 < depth <= given.type.dimensions:
            raise _wrong_type(given, expr)
        levels = Levels(data, given.name, self._model.budget, expr)
        # An empty matrix cannot show its depth or the type of its cells.
        if levels.cells and (
            depth < given.type.dimensions or base not in (given.type.base, "bool")
        ):
            raise _wrong_type(given, expr)
        if declared.op is Op.MATRIX_DOMAIN:
            for dimension, index in enumerate(declared.args[:-1]):
                self._define_bound(index, levels.first_length(dimension), given, expr)
        domain: MatrixDomain = self._domain(given, declared)
        matrix = levels.reindexed(domain)
        levels.check_cells(domain)
        self._note_replaced_index(given, domain, expr, data)
        return matrix

    def _define_bound(self, index: Expr, length: int | None, given: Symbol, expr: Expr) -> None:
        """Give `n` in `int(1..n)` or `int(n..5)` the value that makes `length` fit."""
        if index.op is not Op.INT_DOMAIN or [item.op for item in index.args] != [Op.RANGE]:
            return
        low, high = index.args[0].args
        for unknown, known, direction in ((high, low, 1), (low, high, -1)):
            size = unknown.value
            if unknown.op is not Op.NAME or not size.implicit or size in self._model.values:
                continue
            if not index.span.contains(size.span):
                raise Unavailable(size.name)
            if length is None or expr.op is Op.COMPREHENSION:
                needs = "at least one row" if length is None else "a literal, not a comprehension"
                message = f"the model takes `{size.name}` from the size of `{given.name}`"
                raise Misfit(f"{message}, which needs {needs}", [])
            other = self._model.evaluator.defined(known, f"the domain of `{given.name}`")
            self._model.values[size] = other + direction * (length - 1)
            self.lettings[size] = expr

    def _note_replaced_index(
        self, given: Symbol, domain: MatrixDomain, expr: Expr, data: Any
    ) -> None:
        for dimension, written, stated in _stated(expr, data):
            index = domain.indices[dimension]
            if index != INTEGERS and index.ranges != stated.ranges:
                message = f"the model indexes `{given.name}` by `{index}` here, "
                message += f"which replaces `{stated}`"
                span = written or locate_index(expr, dimension, self._parameters.model.text)
                self.diagnostics.append(_warning(OUTSIDE_DOMAIN, message, span))
                return


def _stated(expr: Expr, data: Any) -> Iterator[tuple[int, Span | None, IntSet]]:
    """The index domains that a value states, by dimension. Plain data keeps no spans for them."""
    if isinstance(data, Matrix):
        for dimension, written, row in stated_indices(expr, data):
            yield dimension, written.span, row.index
        return
    firsts = first_indices(data)
    for dimension in range(max(firsts, default=-1) + 1):
        data = data[0] if dimension else data
        if dimension in firsts:
            yield dimension, None, run_of(len(data), firsts[dimension])


def _wrong_type(given: Symbol, expr: Expr) -> Misfit:
    wanted, found = describe(given.type), describe(expr.type)
    return Misfit(f"the model declares `{given.name}` as {wanted}, but this is {found}", [])
