"""Every name in a text, with what it stands for.

The typed model decides where it can. In text that it lacks, tokens and brackets do.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from inseam.cancellation import Cancelled, never
from inseam.editing.scopes import binders
from inseam.semantics.builtins import BUILTINS, SYNONYMS
from inseam.semantics.incremental import Excerpt
from inseam.semantics.typed import UNKNOWN, Model, Op, Role, Symbol
from inseam.source.spans import Span
from inseam.syntax.chunks import split
from inseam.syntax.lexer import NAME, Token, tokenize
from inseam.syntax.words import SOFT


class Occurrence(NamedTuple):
    span: Span
    symbol: Symbol

    @property
    def is_declaration(self) -> bool:
        return self.span == self.symbol.span


class _Scope(NamedTuple):
    symbol: Symbol
    head: Span
    span: Span

    def covers(self, offset: int) -> bool:
        in_head = self.head.start <= offset <= self.head.end
        return self.span.start <= offset <= self.span.end and not in_head


class Names:
    """A bound variable in text that does not parse has an unknown type and no domain."""

    def __init__(self, source: Model | Excerpt, cancelled: Callable[[], bool] = never) -> None:
        """Of an excerpt, only the names in its focus are found."""
        if isinstance(source, Model):
            chunks = split(source.text)
            source = Excerpt(source, chunks, range(len(chunks)))
        self.model, self.chunks, focus = source
        self.occurrences: list[Occurrence] = []  # in the order of the text
        self.builtins: list[Span] = []  # the names in calls of built-ins
        self.unknown: list[Span] = []  # names that nothing declares
        self._starts = [chunk.start for chunk in self.chunks]
        self._scopes: dict[int, list[_Scope]] = {}  # for each chunk, the innermost first
        text = self.model.text
        typed = dict(_typed_names(self.model, cancelled))
        ends = [*self._starts[1:], len(text) + 1]
        for position in focus:
            if cancelled():
                raise Cancelled
            chunk, following = self.chunks[position], ends[position]
            # What is typed after a constraint's comma belongs to the next one.
            comma = text.find(",", chunk.end, following)
            end = following - 1 if comma < 0 else comma
            self._scopes[position] = self._read(tokenize(text, chunk.start, chunk.end), end, typed)

    def at(self, offset: int) -> Occurrence | None:
        """The name under a cursor, or straight before it."""
        after = bisect_right(self.occurrences, offset, key=lambda each: each.span.start)
        if after and offset <= self.occurrences[after - 1].span.end:
            return self.occurrences[after - 1]
        return None

    def of(self, symbol: Symbol) -> list[Occurrence]:
        return [each for each in self.occurrences if each.symbol is symbol]

    def within(self, span: Span) -> list[Occurrence]:
        first = bisect_right(self.occurrences, span.start, key=lambda each: each.span.end)
        last = bisect_left(self.occurrences, span.end, key=lambda each: each.span.start)
        return self.occurrences[first:last]

    def in_scope(self, offset: int) -> list[Symbol]:
        """What text at `offset` can use: bound variables, innermost first, then earlier names."""
        chunk = bisect_right(self._starts, offset) - 1
        if chunk < 0:
            return []
        visible: dict[str, Symbol] = {}
        for scope in self._scopes[chunk]:
            if scope.covers(offset):
                visible.setdefault(scope.symbol.name, scope.symbol)
        # On a later line than its last token, a declaration is complete.
        start, text = self._starts[chunk], self.model.text
        for name, symbol in self.model.symbols.items():
            if symbol.span.end < start or (
                symbol.span.end < offset
                and text[offset - 1] in "\r\n"
                and symbol.type is not UNKNOWN
            ):
                visible.setdefault(name, symbol)
        return list(visible.values())

    def conflict(self, one: Symbol, other: Symbol) -> bool:
        """Whether the two cannot share a name: the language lets no name hide another."""
        first, second = sorted((one, other), key=lambda symbol: symbol.span)
        if first.role is not Role.BOUND or second.role is not Role.BOUND:
            return first.role is not Role.BOUND
        chunk = self._scopes[bisect_right(self._starts, first.span.start) - 1]
        scopes = [scope for scope in chunk if scope.symbol in (first, second)]
        return len(scopes) == 2 and (
            scopes[0].head == scopes[1].head
            or scopes[0].covers(scopes[1].symbol.span.start)
            or scopes[1].covers(scopes[0].symbol.span.start)
        )

    def _read(self, tokens: list[Token], end: int, typed: dict[int, Symbol]) -> list[_Scope]:
        scopes = []
        for binder in binders(tokens, end):
            for name in binder.names:
                symbol = typed.setdefault(
                    name.start, Symbol(name.text, Role.BOUND, UNKNOWN, name.span)
                )
                if symbol.role is Role.BOUND and symbol.span == name.span:
                    scopes.append(_Scope(symbol, binder.head, binder.scope))
        scopes.sort(key=lambda scope: -scope.span.start)
        for position, token in enumerate(tokens):
            if token.start in typed and token.is_name:
                self.occurrences.append(Occurrence(token.span, typed[token.start]))
            elif (token.text in BUILTINS or token.text in SYNONYMS) and (
                tokens[position + 1].kind == "("
            ):
                self.builtins.append(token.span)
            elif _is_operand(tokens, position):
                self._resolve(token, scopes)
        return scopes

    def _resolve(self, name: Token, scopes: list[_Scope]) -> None:
        bound = (s.symbol for s in scopes if s.symbol.name == name.text and s.covers(name.start))
        if symbol := next(bound, None) or self.model.symbols.get(name.text):
            self.occurrences.append(Occurrence(name.span, symbol))
        elif name.kind == NAME:
            self.unknown.append(name.span)


def _typed_names(model: Model, cancelled: Callable[[], bool]) -> Iterator[tuple[int, Symbol]]:
    """A broken declaration and its repeat count as one symbol, the later."""
    for statement in model.statements:
        if cancelled():
            raise Cancelled
        for symbol in statement.symbols:
            yield symbol.span.start, model.symbols[symbol.name]
        for expr in (part for whole in statement.exprs for part in whole.walk()):
            if expr.op is Op.NAME and expr.span.of(model.text) == expr.value.name:
                is_bound = expr.value.role is Role.BOUND
                yield expr.span.start, expr.value if is_bound else model.symbols[expr.value.name]
            for generator in expr.generators:
                yield from ((symbol.span.start, symbol) for symbol in generator.symbols)


def _is_operand(tokens: list[Token], position: int) -> bool:
    """Whether a word is used as a name, and not as a soft keyword or a heuristic."""
    token, before = tokens[position], tokens[position - 1]
    if token.kind in SOFT:
        if position == 0:
            return not tokens[1].is_name or tokens[1].kind == "xor"
        if before.kind in ("be", "xor", "of") and tokens[position - 2].ends_operand:
            return (before.kind, token.kind) != ("be", "domain")
        is_operator = token.kind == "xor" and before.kind == "|"
        return not (before.ends_operand or is_operator or before.kind in ("matrix", "language"))
    return token.kind == NAME and not (position == 1 and before.kind == "heuristic")
