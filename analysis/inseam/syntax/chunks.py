"""Splits a text into statements and top-level constraints, which are then parsed one by one.

This runs on every keystroke, so regular expressions do the scanning and nothing is lexed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from inseam.source.lines import line_start
from inseam.syntax.words import (
    COMMENT,
    GAP,
    OR_STOP,
    QUANTIFIERS,
    RESERVED,
    STATEMENT_KEYWORDS,
    WORD,
    nested,
)


class Chunk(NamedTuple):
    """A constraint's chunk leaves out its comma. A comma that separates nothing is a chunk."""

    start: int
    end: int
    is_constraint: bool


def _word(word: str) -> str:
    """Starting with the letters, not with `\\b`, lets the engine skip ahead to them."""
    return rf"{word}\b(?<!\w{word})"


# After a word, such a name shows that the word is not itself used as a name.
_FRESH_NAME = rf"(?!(?:{'|'.join(sorted(RESERVED))}|be|xor|heuristic|branching)\b){WORD}"
_OPERAND_WORD = rf"(?:{'|'.join(QUANTIFIERS)}|min|max|table|true|false)\b"
_STATEMENT = re.compile(
    "|".join(
        [
            COMMENT,
            *map(_word, STATEMENT_KEYWORDS),
            rf"{_word('such')}(?:{GAP}that\b)?",
            # What is typed at the start of its line must not merge all the constraints into one.
            r"such that\b",
            rf"S(?:uch [Tt]hat|ubject to|UCH THAT)\b|{_word('subject to')}",
            rf"{_word('constraint')}(?={GAP}(?:{_FRESH_NAME}|{_OPERAND_WORD}|[0-9(]|!(?!=)))",
            rf"{_word('branching')}(?={GAP}on\b)",
            *[
                rf"{_word(word)}(?={GAP}{_FRESH_NAME})"
                for word in ("heuristic", "param", "parameter", "minimizing", "maximizing")
            ],
        ]
    ),
    re.ASCII,
)

_BRACKETED = nested(r"[(\[{]", rf"[^()\[\]{{}}$]++|{COMMENT}", r"[)\]}]", 8)
_BOUND_NAMES = (
    rf"(?:{'|'.join(map(_word, QUANTIFIERS))}|[∀∃∄∑Σ]){GAP}{WORD}"
    rf"(?:{GAP},(?:{GAP}{WORD}(?={GAP}(?:[,:.∈]|in\b))| *+{WORD}(?= *+(?:[\r\n]|\Z))|(?= *+,))"
    rf"{OR_STOP})*+"
    # In `∀ i ∈ D, body` the comma stands for the dot.
    r"(?: *+∈(?:[^,.:()\[\]{}$\r\n]++|\.\.|\([^()$]*+\)|\{[^{}$]*+\}"
    rf"{OR_STOP})++,{OR_STOP})?+"
)
# No constraint starts like `j : D` or `i < j .`, so that comma belongs to a faulty quantifier.
_NO_DOT = r"[^,:.$\r\n]{1,80}+"
_INNER_COMMA = (
    rf",(?= *+(?:{WORD}(?: *+, *+{WORD}{OR_STOP}){{0,5}}+ *+)?[:∈]"
    rf"|{_NO_DOT}(?:\.\.{_NO_DOT}{OR_STOP})?+\.(?![.0-9]))"
)
# This stops at a separating comma, or at a bracket that is unclosed or very deep.
_TO_COMMA = re.compile(
    rf"(?:[^(\[{{,$fes∀∃∄∑Σ]++|{_BRACKETED}|{_BOUND_NAMES}|{COMMENT}|[fes∀∃∄∑Σ]|{_INNER_COMMA}"
    rf"{OR_STOP})*+",
    re.ASCII,
)
_TO_BRACKET = re.compile(rf"(?:[^()\[\]{{}}$]++|{_BRACKETED}|{COMMENT}{OR_STOP})*+")
_NEXT_LINE = re.compile(rf",[ \t]*+(?:{COMMENT})?[\r\n]{GAP}")
_GAP = re.compile(GAP)


def split(text: str) -> list[Chunk]:
    return list(scan(text, 0, False, []))


def scan(
    text: str, start: int, in_constraints: bool, unsettled: list[int], no_keyword_before: int = 0
) -> Iterator[Chunk]:
    """The chunks from one that begins at `start`.

    `unsettled` gets the start of each whose extent depends on text far beyond it.
    """
    for keyword in _STATEMENT.finditer(text, max(start, no_keyword_before)):
        word = keyword[0]
        if word[0] == "$" or (in_constraints and _is_part_of_constraint(keyword)):
            continue
        section = _section(text, start, keyword.start(), in_constraints, unsettled)
        in_constraints = word[0] in "sSc"
        if in_constraints:
            yield from _without_last_comma(text, list(section))
            yield Chunk(*keyword.span(), False)
        else:
            yield from section
        start = keyword.end() if in_constraints else keyword.start()
    yield from _section(text, start, len(text), in_constraints, unsettled)


def has_keyword(text: str, start: int, end: int) -> bool:
    """Whether a statement may begin there. One that is cut off at `end` may be missed."""
    return any(match[0][0] != "$" for match in _STATEMENT.finditer(text, start, end))


def _without_last_comma(text: str, section: list[Chunk]) -> list[Chunk]:
    """A comma before a second `such that` is right; the `such that` is the error."""
    has_comma = len(section) > 1 and text[section[-1].start : section[-1].end] == ","
    return section[:-1] if has_comma else section


def _is_part_of_constraint(keyword: re.Match[str]) -> bool:
    """`forAll i : D where ...` is one faulty constraint, not a new statement."""
    text, start = keyword.string, keyword.start()
    if keyword[0] == "where":
        return bool(text[line_start(text, start) : start].strip())
    return keyword[0] == "constraint"


def _skip(pattern: re.Pattern[str], text: str, start: int, end: int) -> int:
    match = pattern.match(text, start, end)
    return match.end() if match else start


def _trimmed(text: str, start: int, end: int, is_constraint: bool) -> Chunk:
    while text[end - 1] in " \t\r\n":
        end -= 1
    return Chunk(start, end, is_constraint)


def _section(
    text: str, start: int, end: int, in_constraints: bool, unsettled: list[int]
) -> Iterator[Chunk]:
    start = _skip(_GAP, text, start, end)
    if in_constraints:
        yield from _constraints(text, start, end, unsettled)
    elif start < end:
        yield _trimmed(text, start, end, False)


def _constraints(text: str, start: int, end: int, unsettled: list[int]) -> Iterator[Chunk]:
    closings: dict[int, int] | None = None
    while start < end:
        stop = _skip(_TO_COMMA, text, start, end)
        if stop < end and text[stop] != ",":
            unsettled.append(start)
            if closings is None:
                closings = _closings(text, stop, end)
            stop = _past_brackets(text, start, stop, end, closings)
        if stop > start:
            yield _trimmed(text, start, stop, True)
        following = _skip(_GAP, text, stop + 1, end) if stop < end else end
        if stop < end and (stop == start or following == end):
            yield Chunk(stop, stop + 1, True)
        start = following


def _closings(text: str, start: int, end: int) -> dict[int, int]:
    """From the bracket at `start` on: for each very deep one, the offset after its partner."""
    closings = {}
    unclosed = [start]
    start += 1
    while (start := _skip(_TO_BRACKET, text, start, end)) < end:
        if text[start] in "([{":
            unclosed.append(start)
        elif unclosed:
            closings[unclosed.pop()] = start + 1
        start += 1
    return closings


def _past_brackets(text: str, start: int, stop: int, end: int, closings: dict[int, int]) -> int:
    """The end of the constraint at `start`, whose scan has come to a bracket at `stop`.

    Once a bracket is left open, only the layout tells which comma ends the constraint.
    """
    indent = _column(text, start)
    is_open = False
    while stop < end:
        if text[stop] != ",":
            is_open = is_open or stop not in closings
            stop = closings.get(stop, stop + 1)
        elif not is_open or _starts_constraint(text, stop, end, indent):
            break
        else:
            stop += 1
        stop = _skip(_TO_COMMA, text, stop, end)
    return stop


def _starts_constraint(text: str, comma: int, end: int, indent: int) -> bool:
    line = _NEXT_LINE.match(text, comma, end)
    return line is not None and line.end() < end and _column(text, line.end()) <= indent


def _column(text: str, offset: int) -> int:
    return len(text[line_start(text, offset) : offset].expandtabs(4))
