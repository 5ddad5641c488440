"""The check that runs on every keystroke, and redoes only what the edit has touched."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.semantics.context import Context, Unresolved
from inseam.semantics.statements import all_diagnostics, check_statement, new_context
from inseam.semantics.typed import Symbol
from inseam.semantics.visible import Signature
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam.syntax.chunks import Chunk, split
from inseam.syntax.masking import masked
from inseam.syntax.parser import file_errors, parse_chunk
from inseam.syntax.tree import Node
from inseam.syntax.words import WORD

_WORD = re.compile(WORD)


class _Declared(NamedTuple):
    """A name that a chunk declares, at offsets from the start of the chunk."""

    name: str
    signature: Signature
    start: int
    end: int


@dataclass(slots=True)
class _Entry:
    """A chunk without syntax errors. Its `nodes` have the offsets of a chunk at `start`."""

    nodes: list[Node]
    start: int
    words: tuple[str, ...]  # every name that it uses or binds is among them
    # The outcome of the last check that is worth keeping, and what `words` meant at the time.
    signatures: list[Signature | None] | None = None
    declared: tuple[_Declared, ...] = ()
    unresolved: tuple[Unresolved, ...] = ()  # offsets and counts start at the chunk

    def move_to(self, start: int) -> None:
        shift, self.start = start - self.start, start
        pending = list(self.nodes) if shift else []
        while pending:
            node = pending.pop()
            node.start += shift
            node.end += shift
            pending += node.children


class QuickChecker:
    """Gives `analyse(text, kind).diagnostics` for the successive texts of one document."""

    def __init__(self, kind: FileKind = FileKind.MODEL) -> None:
        self._kind = kind
        self._entries: dict[tuple[str, bool], _Entry] = {}

    def check(self, text: str) -> list[Diagnostic]:
        context = new_context(text)
        code = masked(text)
        signature_of = context.signatures.get
        earlier, current = self._entries, {}
        outline: list[Node] = []
        errors: list[Diagnostic] = []
        for chunk in split(code.text):
            start, end, is_constraint = chunk
            key = (code.text[start:end], is_constraint)
            entry = earlier.get(key) or _parse(context, code.text, chunk, outline, errors)
            if entry is None:
                continue
            current[key] = entry
            signatures = list(map(signature_of, entry.words))
            if signatures != entry.signatures:
                _check(context, entry, start, signatures)
            elif entry.declared or entry.unresolved:
                _replay(context, entry, start)
            shift = start - entry.start
            for node in entry.nodes:
                outline.append(Node(node.kind, node.start + shift, node.end + shift))
        self._entries = current
        return all_diagnostics(context, file_errors(text, code, outline, errors, self._kind))


def _parse(
    context: Context, code: str, chunk: Chunk, outline: list[Node], errors: list[Diagnostic]
) -> _Entry | None:
    """A chunk with syntax errors is checked here and now, and is not remembered."""
    nodes, problems = parse_chunk(code, chunk)
    if not problems:
        words = set(_WORD.findall(code, chunk.start, chunk.end))
        return _Entry(nodes, chunk.start, tuple(words))
    errors += problems
    outline += nodes
    for node in nodes:
        check_statement(context, node)
    return None


def _check(context: Context, entry: _Entry, start: int, signatures: list[Signature | None]) -> None:
    """Unknown names are remembered, since retyping one declaration can leave thousands."""
    entry.move_to(start)
    reported, unknown = len(context.diagnostics), len(context.unresolved)
    names = len(context.symbols)
    declared = []
    for node in entry.nodes:
        statement = check_statement(context, node)
        for symbol in statement.symbols if statement else ():
            first, last = symbol.span
            signature = context.signatures[symbol.name]
            declared.append(_Declared(symbol.name, signature, first - start, last - start))
    if reported == len(context.diagnostics):
        entry.signatures, entry.declared = signatures, tuple(declared)
        entry.unresolved = tuple(_moved(context.unresolved[unknown:], -start, -names))


def _replay(context: Context, entry: _Entry, start: int) -> None:
    """These symbols lack a domain and a value, since checking looks at signatures alone."""
    if entry.unresolved:
        context.unresolved += _moved(entry.unresolved, start, len(context.symbols))
    for name, signature, first, last in entry.declared:
        span = Span(start + first, start + last)
        context.declare(Symbol(name, signature.role, signature.type, span), signature)


def _moved(uses: Sequence[Unresolved], offset: int, names: int) -> list[Unresolved]:
    return [
        Unresolved(name, Span(start + offset, end + offset), bound, declared + names)
        for name, (start, end), bound, declared in uses
    ]
