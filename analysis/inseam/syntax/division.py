"""The chunks of a text that is being edited, found again only around each change."""

from bisect import bisect_left
from operator import attrgetter
from typing import NamedTuple

from inseam.source.changes import change_between
from inseam.source.lines import line_end, line_start
from inseam.syntax.chunks import Chunk, has_keyword, scan

START = attrgetter("start")
# The end of a chunk may depend on the rest of its line, and on this many of the next chunks.
_LOOKAHEAD = 2


class Division(NamedTuple):
    """`chunks` is `split(text)`. For `unsettled`, see `scan`."""

    text: str
    chunks: list[Chunk]
    unsettled: list[int]


class Revision(NamedTuple):
    """The `fresh` chunks of `division` take the place of the `stale` ones of the one before."""

    division: Division
    stale: slice
    fresh: slice


def revise(old: Division, text: str) -> Revision:
    (start, _), inserted = change_between(old.text, text)
    growth = len(text) - len(old.text)
    first = _first_affected(old, start)
    resume, _, in_constraints = old.chunks[first] if first else (0, 0, False)
    chunks = old.chunks[:first]
    unsettled: list[int] = []
    # A scan looks back no further than to the start of a line.
    calm = line_end(text, start + len(inserted)).end
    kept = len(old.chunks)
    plain = _end_of_plain_constraints(old, text, first, calm) if in_constraints else 0
    for chunk in scan(text, resume, in_constraints, unsettled, plain):
        if chunk.start >= calm and text[chunk.start] != ",":
            known = chunk._replace(start=chunk.start - growth, end=chunk.end - growth)
            at = bisect_left(old.chunks, known)
            if old.chunks[at : at + 1] == [known]:
                kept = at
                unsettled = [offset for offset in unsettled if offset < chunk.start]
                unsettled += [offset + growth for offset in old.unsettled if offset >= known.start]
                break
        chunks.append(chunk)
    fresh = slice(first, len(chunks))
    chunks += _moved(old.chunks[kept:], growth)
    return Revision(Division(text, chunks, unsettled), slice(first, kept), fresh)


def _end_of_plain_constraints(old: Division, text: str, first: int, calm: int) -> int:
    """How far the search for the next statement can skip. From `calm` on, `text` is as it was."""
    chunks, growth = old.chunks, len(text) - len(old.text)
    last = next((at for at in range(first, len(chunks)) if not chunks[at][2]), len(chunks)) - 1
    beyond = bisect_left(chunks, calm - growth, key=START) + _LOOKAHEAD
    if beyond >= last or has_keyword(text, chunks[first].start, chunks[beyond].start + growth):
        return 0
    return chunks[last].start + growth


def _moved(chunks: list[Chunk], growth: int) -> list[Chunk]:
    new = tuple.__new__  # twice as quick as the constructor
    return [new(Chunk, (start + growth, end + growth, flag)) for start, end, flag in chunks]


def _first_affected(old: Division, offset: int) -> int:
    """A chunk from which a scan can go on, with none before it that a change at `offset` alters."""
    # The domain after this sign is read by other rules for brackets.
    if old.text.find("∈", 0, offset) >= 0:
        return 0
    limit = min([line_start(old.text, offset), *old.unsettled[:1]])
    first = bisect_left(old.chunks, limit, key=START) - 1 - _LOOKAHEAD
    while first > 0 and old.text[old.chunks[first].start] == ",":
        first -= 1
    return max(first, 0)
