"""Which parameters a failure in the model depends on, and how to quote them."""

from collections.abc import Iterable, Mapping

from inseam.evaluation.values import Matrix, Value
from inseam.semantics.typed import Expr, Op, Role, Symbol
from inseam.source.spans import Span

_LONGEST_QUOTE = 80
_MOST_VALUES = 6
_LONGEST_MATRIX = 8


def names_in(exprs: Iterable[Expr]) -> list[Symbol]:
    used = [part.value for expr in exprs for part in expr.walk() if part.op is Op.NAME]
    return [symbol for symbol in dict.fromkeys(used) if symbol.role is not Role.BOUND]


def givens_behind(exprs: Iterable[Expr]) -> list[Symbol]:
    """The givens that are used, also by way of other names, the nearest first."""
    symbols = names_in(exprs)
    seen = set(symbols)
    for symbol in symbols:
        if symbol.role is not Role.GIVEN:
            sources = names_in(filter(None, [symbol.value, symbol.domain]))
            symbols += [source for source in sources if source not in seen]
            seen.update(sources)
    return [symbol for symbol in symbols if symbol.role is Role.GIVEN]


def excerpt(span: Span, text: str, comments: Iterable[Span]) -> str:
    """The text on one line, without comments, and shortened if it is long."""
    start = span.start
    pieces = []
    for comment in comments:
        if span.contains(comment):
            pieces.append(text[start : comment.start])
            start = comment.end
    words = " ".join([*pieces, text[start : span.end]]).replace("`", "'").split()
    line = " ".join(words)
    return f"`{line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + ' ...'}`"


def with_values(symbols: Iterable[Symbol], values: Mapping[Symbol, Value]) -> str:
    """Such as " when n = 2, b = true". Values too long to read are left out."""
    shown = [
        f"{symbol.name} = {text}"
        for symbol in dict.fromkeys(symbols)
        if (text := _short_text(values.get(symbol)))
    ]
    return f" when {', '.join(shown[:_MOST_VALUES])}" if shown else ""


def _short_text(value: object) -> str | None:
    if isinstance(value, int):
        return str(value).lower()
    if not isinstance(value, Matrix) or len(value.items) > _LONGEST_MATRIX:
        return None
    if any(isinstance(item, Matrix) for item in value.items):
        return None
    return f"[{', '.join(map(str, value.items)).lower()}]"
