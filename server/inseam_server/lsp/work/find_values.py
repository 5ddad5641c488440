"""What a hover says about a `find`, for each place where the model names one."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice

from inseam.evaluation.values import IntSet
from inseam.sdd.insights import FindValues
from inseam.sdd.numerals import abbreviated
from inseam.semantics.typed import Expr, Form, Model, Op, Role, Symbol
from inseam.source.spans import Span
from inseam_server.lsp.descriptions import Description

# The server searches them while typing waits.
_MOST_PLACES = 5000
_MOST_LINES = 20
_MOST_RANGES = 8


Index = tuple[int, ...]


def describe_finds(
    model: Model, finds: Mapping[str, FindValues], solutions: str
) -> tuple[Description, ...]:
    """`solutions` says how many there are, as in "92 solutions"."""

    @cache
    def describe(find: Symbol, index: Index | None) -> Description:
        cells = finds[find.name].cells
        cell = next((cell for cell in cells if cell.index == index), None)
        if cell and cell.values:
            lines = (
                f"{_name(find, cell.index)} = {_value(find, value)}: {abbreviated(count)}"
                for value, count in cell.values.items()
            )
            heading = f"Of {solutions}, how many have each value:"
            return Description(heading, _listed(lines, len(cell.values), "values"))
        lines = (f"{_name(find, each.index)}: {_spread(find, each.values)}" for each in cells)
        code = _listed(lines, len(cells) + finds[find.name].omitted, "cells")
        return Description(f"Values that occur in the {solutions}:", code)

    return tuple(
        describe(find, index)._replace(span=span)
        for span, find, index in islice(_places(model), _MOST_PLACES)
        if find.name in finds and finds[find.name].cells
    )


def _places(model: Model) -> Iterator[tuple[Span, Symbol, Index | None]]:
    for statement in model.statements:
        if statement.form is Form.FIND:
            yield from ((symbol.span, symbol, ()) for symbol in statement.symbols)
        indices: dict[Expr, Index | None] = {}
        for root in statement.exprs:
            for expr in root.walk():
                if expr.op is Op.INDEX:
                    indices[expr.args[0]] = _literals(expr.args[1:])
                elif expr.op is Op.NAME and expr.value.role is Role.FIND:
                    yield expr.span, expr.value, indices.get(expr, ())


def _literals(positions: tuple[Expr, ...]) -> Index | None:
    index = []
    for position in positions:
        sign, number = (-1, position.args[0]) if position.op is Op.NEGATE else (1, position)
        if number.op is not Op.LITERAL:
            return None
        index.append(sign * number.value)
    return tuple(index)


def _name(find: Symbol, index: Index) -> str:
    return f"{find.name}[{', '.join(str(at).lower() for at in index)}]" if index else find.name


def _value(find: Symbol, value: int) -> str:
    return str(bool(value)).lower() if find.type.base == "bool" else str(value)


def _spread(find: Symbol, counts: Mapping[int, int] | None) -> str:
    if counts is None:
        return "not listed, since the domain is too large"
    if find.type.base == "bool":
        return ", ".join(_value(find, value) for value in sorted(counts))
    ranges = IntSet.of(counts).ranges
    parts = [str(low) if low == high else f"{low}..{high}" for low, high in ranges[:_MOST_RANGES]]
    return ", ".join(parts + ["..."] * (len(ranges) > _MOST_RANGES))


def _listed(lines: Iterator[str], total: int, noun: str) -> str:
    rest = [f"... {total:,} {noun} in all"] * (total > _MOST_LINES)
    return "\n".join([*islice(lines, _MOST_LINES), *rest])
