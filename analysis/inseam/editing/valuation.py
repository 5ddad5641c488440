"""What a model's constants come to under some parameters, as short texts.

This can take seconds, so an editor runs it in another process and keeps the small result.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from inseam.editing.declarations import source_of
from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import UNDEFINED, EvaluationError, Unavailable
from inseam.evaluation.evaluator import Evaluator
from inseam.evaluation.instance import instantiate
from inseam.evaluation.program import Program
from inseam.evaluation.values import IntSet, Matrix, Value, run_of
from inseam.semantics.typed import INT, QUANTIFIERS, Expr, Generator, Model, Op, Role, Symbol

_BUDGET = 1_000_000
_COUNTING_BUDGET = 200_000
_MOST_ITEMS = 12
_MOST_CELLS = 150
_LONGEST_LINE = 120
_LONGEST_HINT = 40
_MOST_ITERATIONS = 10**18
_NO_VALUE = (*UNDEFINED, EvaluationError, Unavailable)


class Hint(NamedTuple):
    offset: int
    label: str


@dataclass
class Valuation:
    """`values` and `domains` go by the offset at which a name is declared."""

    values: dict[int, str] = field(default_factory=dict)
    domains: dict[int, str] = field(default_factory=dict)
    hints: list[Hint] = field(default_factory=list)


def evaluate(model: Model, parameters: Model | None) -> Valuation:
    """Whatever has an error, lacks a parameter or passes the budget is left out."""
    instance = instantiate(model, parameters, _BUDGET)
    evaluator = Evaluator(Program(instance.values, instance.domains, Budget(_COUNTING_BUDGET)))
    valuation = Valuation()
    for symbol in model.symbols.values():
        if symbol in instance.domains:
            valuation.domains[symbol.span.start] = abbreviated(instance.domains[symbol])
        elif symbol in instance.values:
            text = valuation.values[symbol.span.start] = abbreviated(instance.values[symbol])
            valuation.hints += _value_hint(symbol, text, model)
    for statement in model.statements:
        for expr in statement.exprs if statement.clean else ():
            for binder, outer in _binders(expr):
                _note_loops(binder, outer, evaluator, valuation)
    valuation.hints.sort()
    return valuation


def abbreviated(value: Value) -> str:
    if isinstance(value, Matrix):
        return _matrix_text(value, _MOST_CELLS, " ")
    return _shortened(str(value).lower(), _LONGEST_LINE)


def _matrix_text(matrix: Matrix, room: int, indent: str) -> str:
    items = matrix.items[: min(_MOST_ITEMS, room)]
    if items and isinstance(items[0], Matrix):
        texts = [_matrix_text(row, max(1, room // len(items)), indent + " ") for row in items]
        separator = ",\n" + indent
    else:
        texts, separator = [abbreviated(item) for item in items], ", "
    if hidden := len(matrix.items) - len(items):
        texts.append(f"... {hidden:,} more")
    index = "" if matrix.index == run_of(len(matrix.items)) else f"; {abbreviated(matrix.index)}"
    return f"[{separator.join(texts)}{index}]"


def _shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[:longest] + " ..."


def _value_hint(symbol: Symbol, text: str, model: Model) -> Iterator[Hint]:
    label = "= " + _shortened(" ".join(text.split()), _LONGEST_HINT)
    if symbol.role is Role.GIVEN:
        yield Hint(symbol.span.end, label)
    # A value that is written out needs no hint.
    elif symbol.value and not _is_written_out(symbol.value, text, model):
        yield Hint(symbol.value.outer.end, label)


def _is_written_out(expr: Expr, text: str, model: Model) -> bool:
    if expr.op in (Op.MATRIX, Op.DATA):
        return not any(part.op is Op.NAME for part in expr.walk())
    return source_of(expr, model.text).replace(" ", "") == text.replace(" ", "")


def _binders(root: Expr) -> Iterator[tuple[Expr, tuple[Generator, ...] | None]]:
    """Each with the loops around it, or with None if a guard skips some of their turns."""
    pending: list[tuple[Expr, tuple[Generator, ...] | None]] = [(root, ())]
    while pending:
        expr, outer = pending.pop()
        inner = outer
        if expr.generators:
            yield expr, outer
            inner = None if outer is None or len(expr.args) > 1 else outer + expr.generators
        pending += [(argument, inner) for argument in expr.args]


def _note_loops(
    binder: Expr, outer: tuple[Generator, ...] | None, evaluator: Evaluator, valuation: Valuation
) -> None:
    for generator in binder.generators:
        with suppress(*_NO_VALUE):
            domain = None if generator.domain.free else evaluator.value(generator.domain)
            if domain is not None:
                starts = [symbol.span.start for symbol in generator.symbols]
                valuation.domains.update(dict.fromkeys(starts, abbreviated(domain)))
            if binder.op not in QUANTIFIERS:
                continue
            if isinstance(domain, IntSet):
                if not domain.is_finite:
                    continue
                label = _iterations(domain.size ** len(generator.symbols))
            elif domain is not None:
                label = _iterations(evaluator.value(_turns((generator,))))
            elif outer is not None and not (turns := _turns((*outer, generator))).free:
                label = _iterations(evaluator.value(turns)) + " in all"
            else:
                continue
            valuation.hints.append(Hint(generator.domain.outer.end, label))


def _turns(generators: tuple[Generator, ...]) -> Expr:
    """`sum ... . 1` over nested loops."""
    span = generators[-1].span
    total = Expr(Op.LITERAL, (), INT, span, span, value=1)
    for generator in reversed(generators):
        free = total.free.difference(generator.symbols) | generator.domain.free
        total = Expr(Op.SUM_OVER, (total,), INT, span, span, free=free, generators=(generator,))
    return total


def _iterations(count: int) -> str:
    if count > _MOST_ITERATIONS:
        return "over 10^18 iterations"
    return f"{count:,} iteration{'' if count == 1 else 's'}"
