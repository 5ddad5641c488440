"""Small edits in place of large ones, so that the editor keeps its cursor, marks and folds."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate

from inseam.source.changes import change_between
from inseam.source.spans import Edit, Span

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_WORD = re.compile(r"\w+|\r\n|.", re.DOTALL)
# Matching takes quadratic time, so a larger block is replaced whole.
_MOST_PAIRS_OF_WORDS = 250_000


def narrowed(text: str, edit: Edit) -> Edit:
    """`edit` without the beginning and the end that it leaves as they are."""
    (start, end), new = change_between(edit.span.of(text), edit.text)
    return Edit(Span(edit.span.start + start, edit.span.start + end), new)


def edits_between(old: str, new: str) -> list[Edit]:
    """Edits of whole words that turn `old` into `new`. None splits a CRLF."""
    edits: list[Edit] = []
    for block in _differences(_LINE.findall(old), _LINE.findall(new), 0):
        before, after = _WORD.findall(block.span.of(old)), _WORD.findall(block.text)
        if len(before) == 0 or len(before) * len(after) > _MOST_PAIRS_OF_WORDS:
            edits.append(block)
        else:
            edits += _differences(before, after, block.span.start)
    return edits


def _differences(old: list[str], new: list[str], start: int) -> Iterator[Edit]:
    offsets = list(accumulate(map(len, old), initial=start))
    for tag, first, last, new_first, new_last in SequenceMatcher(None, old, new).get_opcodes():
        if tag != "equal":
            yield Edit(Span(offsets[first], offsets[last]), "".join(new[new_first:new_last]))
