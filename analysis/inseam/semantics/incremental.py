"""The check that runs on every keystroke, and redoes only what the edit has touched."""

import sys
from bisect import bisect_right
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.semantics.context import Context
from inseam.semantics.remembered import RememberedChunk
from inseam.semantics.statements import all_diagnostics, new_context
from inseam.semantics.typed import Model
from inseam.semantics.visible import Signature
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam.syntax.chunks import Chunk
from inseam.syntax.division import START, Division, revise
from inseam.syntax.mistakes.masking import Masked, masked
from inseam.syntax.parser import file_errors
from inseam.syntax.tree import Kind, Node


class ChunkTooLong(Exception):
    """The checker stays at the text that it had before."""


class Excerpt(NamedTuple):
    """`model` has every symbol, but of the constraints only those in the chunks of `focus`."""

    model: Model
    chunks: list[Chunk]
    focus: range


class QuickChecker:
    """Gives `analyse(text, kind).diagnostics` for the successive texts of one document."""

    def __init__(self, kind: FileKind = FileKind.MODEL, longest_chunk: int = sys.maxsize) -> None:
        self.longest_chunk = longest_chunk
        self._kind = kind
        self._text = ""
        self._code = Masked("", [])
        self._division = Division("", [], [])
        # One for each chunk, or None until it is parsed.
        self._remembered: list[RememberedChunk | None] = []
        # The names that the constraints last saw. The object is replaced if they change.
        self._scope: dict[str, Signature] = {}

    def check(self, text: str) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        for _ in self.steps(text, found):
            pass
        return found

    def steps(self, text: str, found: list[Diagnostic]) -> Iterator[None]:
        """Fills `found` at the end, and yields before each chunk that may take work.

        It may be left unfinished, and must be once the checker is given another text.
        """
        self._follow(text)
        context, chunks = new_context(text), self._division.chunks
        outline: list[Node] = []
        errors: list[Diagnostic] = []
        position = 0
        while position < len(chunks):
            start, _, is_constraint = chunks[position]
            if is_constraint:
                position = yield from self._constraints(context, position, outline, errors)
                continue
            yield
            chunk = self._chunk(position)
            if outcome := chunk.outcome_in(context):
                outcome.replay(context, start)
            else:
                chunk.check(context, start)
                errors += chunk.syntax_errors(start)
            outline += chunk.outline(start)
            position += 1
        errors = file_errors(text, self._code, outline, errors, self._kind)
        found += all_diagnostics(context, errors)

    def excerpt(self, text: str, span: Span, in_full: Callable[[str], bool]) -> Excerpt:
        """What is needed to answer a question about `span`.

        A name that is declared elsewhere has its statement, domain and value only if `in_full`.
        """
        self._follow(text)
        context, chunks = new_context(text), self._division.chunks
        model = Model(text, symbols=context.symbols)
        # A cursor straight after a chunk is still on it.
        first = max(0, bisect_right(chunks, span.start - 1, key=START) - 1)
        focus = range(first, bisect_right(chunks, span.end, key=START))
        others = [position for position, chunk in enumerate(chunks) if not chunk.is_constraint]
        for position in sorted({*others, *focus}):
            chunk, start = self._chunk(position), chunks[position].start
            outcome = None if position in focus else chunk.outcome_in(context)
            names = [each.name for each in outcome.declared] if outcome else []
            if outcome and names and not any(map(in_full, names)):
                outcome.replay(context, start)
                continue
            model.statements += chunk.check(context, start)
            for node in chunk.outline(start):
                if node.kind is Kind.SUCH_THAT and node.end > node.start:
                    model.such_that = model.such_that or node.span
        return Excerpt(model, chunks, focus)

    def _constraints(
        self, context: Context, first: int, outline: list[Node], errors: list[Diagnostic]
    ) -> Generator[None, None, int]:
        """Check a run of constraints, and return the position after it."""
        chunks, remembered = self._division.chunks, self._remembered
        before = scope = self._scope
        names = context.signatures
        changed = {name for name in {*before, *names} if before.get(name) != names.get(name)}
        if changed:
            self._scope = scope = dict(names)
        stop = next((at for at in range(first, len(chunks)) if not chunks[at][2]), len(chunks))
        for position in range(first, stop):
            chunk = remembered[position]
            was_faultless = chunk is not None and chunk.faultless_in is before
            if chunk and was_faultless and (not changed or changed.isdisjoint(chunk.words)):
                chunk.faultless_in = scope
                continue
            yield
            chunk = self._chunk(position)
            start, said = chunks[position].start, len(context.diagnostics) + len(context.unresolved)
            if outcome := chunk.outcome_in(context):
                outcome.replay(context, start)
            else:
                chunk.check(context, start)
            if not chunk.is_parsed:
                errors += chunk.syntax_errors(start)
            elif said == len(context.diagnostics) + len(context.unresolved):
                chunk.faultless_in = scope
        # The order of the statements is judged by the last one of a run.
        for position in reversed(range(first, stop)):
            if nodes := self._chunk(position).outline(chunks[position].start):
                outline += nodes
                break
        return stop

    def _chunk(self, position: int) -> RememberedChunk:
        if (chunk := self._remembered[position]) is None:
            chunk = RememberedChunk(self._code.text, self._division.chunks[position])
            self._remembered[position] = chunk
        return chunk

    def _follow(self, text: str) -> None:
        if text == self._text:
            return
        code = masked(text)
        division, stale, fresh = revise(self._division, code.text)
        known = dict(zip(_keys(self._division, stale), self._remembered[stale], strict=True))
        keys = _keys(division, fresh)
        if any(len(key[0]) > self.longest_chunk and not known.get(key) for key in keys):
            raise ChunkTooLong
        self._remembered[stale] = map(known.get, keys)
        self._text, self._code, self._division = text, code, division


def _keys(division: Division, positions: slice) -> list[tuple[str, bool]]:
    """With a character on either side, since the fix of a syntax error may add blanks to suit."""
    text = division.text
    return [
        (f"{text[start - 1 : start]:1}{text[start:end]}{text[end : end + 1]:1}", is_constraint)
        for start, end, is_constraint in division.chunks[positions]
    ]
