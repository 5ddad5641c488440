"""Short cuts for bulk data, which would take too long token by token."""

import json
import re
from itertools import chain, count
from typing import Any

from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import COMMENT, GAP, OR_STOP, SPACE, nested

_SHORTEST_DATA = 200
_BOUND = r" *+-?[0-9]{1,18}+ *+"
_INDEX = rf";[{SPACE}]*+int *+\({_BOUND}\.\.{_BOUND}\)"
_PLAIN = rf"[-0-9,{SPACE}]++|true|false|{COMMENT}|{_INDEX}"
_LITERAL = re.compile(nested(r"\[", _PLAIN, r"\]", 6))
# Eighteen digits always fit in 64 bits.
_SAFE = 10**18
_NUMBER = r"-?[0-9]{1,18}+"
_ROW = re.compile(rf"[{SPACE}]*+{_NUMBER}(?:{GAP},{GAP}{_NUMBER}{OR_STOP})++(?={GAP}[;\]])")
_ROW_ITEM = re.compile(rf"[0-9]+|-[0-9]+|{COMMENT}")
_INDEX_OPENING = re.compile(rf";[{SPACE}]*+int *+\(")
_TRAILING_COMMA = re.compile(r",(?<!\[,)(?=\s*+\])")


class IndexedData(list[Any]):
    """Data that states index domains. `firsts` has the lowest index of each such dimension."""

    firsts: dict[int, int]


def first_indices(data: object) -> dict[int, int]:
    """The dimensions that are left out are indexed from 1."""
    return data.firsts if isinstance(data, IndexedData) else {}


def plain_literal(text: str, start: int, limit: int) -> tuple[list[Any], int] | None:
    """The values and the end of a long literal that holds only integers or only Booleans."""
    match = _LITERAL.match(text, start, limit)
    # A line end counts as one character, so that its kind makes no difference.
    if not match or len(match[0]) - match[0].count("\r\n") <= _SHORTEST_DATA:
        return None
    source = re.sub(COMMENT, " ", match[0])
    has_indices = ";" in source
    if has_indices:
        # Each index domain becomes a last item, such as "0..9".
        source = _INDEX_OPENING.sub(',"', source).replace(")", '"')
    try:
        values = json.loads(_TRAILING_COMMA.sub("", source))
    except ValueError:
        return None
    plain = _made_plain(values, has_indices)
    return None if plain is None else (plain, match.end())


def _made_plain(values: list[Any], has_indices: bool) -> list[Any] | None:
    """The values without their index domains, if they are uniform. Only last rows may be empty."""
    rows = [values]
    firsts = {}
    for dimension in count():
        if has_indices:
            stated = _pop_indices(rows)
            lowest = {_lowest(index, length) for index, length in stated}
            first = lowest.pop()
            if lowest or first is None:
                return None
            if all(index for index, _ in stated):
                firsts[dimension] = first
        items = list(chain.from_iterable(rows))
        types = set(map(type, items))
        if types != {list} or not all(rows):
            break
        rows = items
    if types == {int}:
        if min(items) <= -_SAFE or max(items) >= _SAFE:
            return None
    elif types != {bool} or not all(rows):
        return None
    if not firsts:
        return values
    data = IndexedData(values)
    data.firsts = firsts
    return data


def _pop_indices(rows: list[list[Any]]) -> set[tuple[str, int]]:
    """Each index domain, or "" for none, with the length of a row that has it."""
    return {(row.pop() if row and type(row[-1]) is str else "", len(row)) for row in rows}


def _lowest(index: str, length: int) -> int | None:
    """None if the domain is not of this length."""
    if not index:
        return 1
    low, high = map(int, index.split(".."))
    return low if high - low + 1 == length else None


def row_end(text: str, start: int, limit: int) -> int | None:
    """Where the items that begin at `start` end, if all of them are integers."""
    match = _ROW.match(text, start, limit)
    return match.end() if match else None


def row_items(text: str, start: int, end: int) -> list[Node]:
    items = []
    integer = Kind.INTEGER
    for match in _ROW_ITEM.finditer(text, start, end):
        item = match[0]
        first, last = match.span()
        if item[0] >= "0":
            items.append(Node(integer, first, last, (), item))
        elif item[0] == "-":
            digits = Node(integer, first + 1, last, (), item[1:])
            items.append(Node(Kind.UNARY, first, last, (digits,), "-"))
    return items
