"""A chunk that is parsed once, and checked again only if its names come to mean something else."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.semantics.context import Context, Unresolved
from inseam.semantics.statements import check_statement
from inseam.semantics.typed import Statement, Symbol
from inseam.semantics.visible import Signature
from inseam.source.spans import Edit, Span
from inseam.syntax.chunks import Chunk
from inseam.syntax.parser import parse_chunk
from inseam.syntax.tree import Node
from inseam.syntax.words import WORD

_WORD = re.compile(WORD)
# While a declaration is retyped, its name is by turns sound, broken and unknown.
_OUTCOMES_KEPT = 3


class Declared(NamedTuple):
    """A name that a chunk declares, at offsets from the start of the chunk."""

    name: str
    signature: Signature
    start: int
    end: int


class Outcome(NamedTuple):
    """Of a check that reported nothing but unknown names, of which one edit can make thousands."""

    signatures: list[Signature | None]  # what the chunk's words meant
    declared: tuple[Declared, ...]
    unresolved: tuple[Unresolved, ...]  # offsets and counts start at the chunk

    def replay(self, context: Context, start: int) -> None:
        """These symbols lack a domain and a value, since checking looks at signatures alone."""
        if self.unresolved:
            context.unresolved += _moved(self.unresolved, start, len(context.symbols))
        for name, signature, first, last in self.declared:
            span = Span(start + first, start + last)
            symbol = Symbol(name, signature.role, signature.type, span, implicit=signature.implicit)
            context.declare(symbol, signature)


class RememberedChunk:
    """It may stand anywhere in a later text, so the methods are told its `start`."""

    __slots__ = ("_errors", "_nodes", "_outcomes", "_start", "faultless_in", "words")

    def __init__(self, code: str, chunk: Chunk) -> None:
        self._nodes, self._errors = parse_chunk(code, chunk)
        self._start = chunk.start
        self._outcomes: tuple[Outcome, ...] = ()
        # Every name that it uses or binds is among them, unless it has syntax errors.
        self.words = tuple(set(_WORD.findall(code, chunk.start, chunk.end)))
        # The caller's mark for the declarations under which this last had nothing to say.
        self.faultless_in: object = None

    @property
    def is_parsed(self) -> bool:
        return not self._errors

    def syntax_errors(self, start: int) -> list[Diagnostic]:
        return [_shifted(error, start - self._start) for error in self._errors]

    def outline(self, start: int) -> list[Node]:
        """Its statements, without their parts."""
        shift = start - self._start
        return [Node(node.kind, node.start + shift, node.end + shift) for node in self._nodes]

    def outcome_in(self, context: Context) -> Outcome | None:
        """What a check would give, if that is known."""
        signatures = list(map(context.signatures.get, self.words))
        for outcome in self._outcomes:
            if outcome.signatures == signatures:
                return outcome
        return None

    def check(self, context: Context, start: int) -> list[Statement]:
        self._move_to(start)
        signatures = list(map(context.signatures.get, self.words))
        reported, unknown = len(context.diagnostics), len(context.unresolved)
        names = len(context.symbols)
        statements, declared = [], []
        for node in self._nodes:
            if statement := check_statement(context, node, parsed=self.is_parsed):
                statements.append(statement)
                for symbol in statement.symbols:
                    first, last = symbol.span
                    signature = context.signatures[symbol.name]
                    declared.append(Declared(symbol.name, signature, first - start, last - start))
        if self.is_parsed and reported == len(context.diagnostics):
            unresolved = tuple(_moved(context.unresolved[unknown:], -start, -names))
            others = [each for each in self._outcomes if each.signatures != signatures]
            outcome = Outcome(signatures, tuple(declared), unresolved)
            self._outcomes = (outcome, *others[: _OUTCOMES_KEPT - 1])
        return statements

    def _move_to(self, start: int) -> None:
        if shift := start - self._start:
            self._errors, self._start = self.syntax_errors(start), start
            pending = list(self._nodes)
            for node in pending:
                node.start += shift
                node.end += shift
                pending += node.children


def _moved(uses: Sequence[Unresolved], offset: int, names: int) -> list[Unresolved]:
    return [
        Unresolved(name, Span(start + offset, end + offset), bound, declared + names)
        for name, (start, end), bound, declared in uses
    ]


def _shifted(error: Diagnostic, shift: int) -> Diagnostic:
    def moved(span: Span) -> Span:
        return Span(span.start + shift, span.end + shift)

    related = tuple(place._replace(span=moved(place.span)) for place in error.related)
    fixes = tuple(
        fix._replace(edits=tuple(Edit(moved(span), text) for span, text in fix.edits))
        for fix in error.fixes
    )
    return error._replace(span=moved(error.span), related=related, fixes=fixes)
