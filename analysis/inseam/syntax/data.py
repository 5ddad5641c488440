"""Short cuts for bulk data, which would take too long token by token."""

import json
import re
from itertools import chain
from typing import Any

from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import COMMENT, GAP, SPACE, nested

_SHORTEST_DATA = 200
_DEFAULT_INDEX = r"; *+int *+\( *+1 *+\.\. *+([0-9]++) *+\)"
_PLAIN = rf"[-0-9,{SPACE}]++|true|false|{COMMENT}|{_DEFAULT_INDEX.replace('([0-9]++)', '[0-9]++')}"
_LITERAL = re.compile(nested(r"\[", _PLAIN, r"\]", 6))
# Eighteen digits always fit in 64 bits.
_SAFE = 10**18
_NUMBER = r"-?[0-9]{1,18}+"
_ROW = re.compile(rf"[{SPACE}]*+{_NUMBER}(?:{GAP},{GAP}{_NUMBER})++(?={GAP}[;\]])")
_ROW_ITEM = re.compile(rf"[0-9]+|-[0-9]+|{COMMENT}")


def plain_literal(text: str, start: int, limit: int) -> tuple[list[Any], int] | None:
    """The values and the end of a long literal that holds only integers or only Booleans."""
    match = _LITERAL.match(text, start, limit)
    if not match or match.end() - start <= _SHORTEST_DATA:
        return None
    source = re.sub(COMMENT, " ", match[0])
    if ";" in source:
        source = re.sub(_DEFAULT_INDEX, r',"\1"', source)
    source = re.sub(r",(?<!\[,)(?=\s*+\])", "", source)
    try:
        values = json.loads(source)
    except ValueError:
        return None
    return (values, match.end()) if _make_plain(values) else None


def _make_plain(values: list[Any]) -> bool:
    """Drop each index domain that only repeats the default; say whether the rest is uniform."""
    rows = [values]
    while True:
        for row in rows:
            if row and type(row[-1]) is str and row.pop() != str(len(row)):
                return False
        items = list(chain.from_iterable(rows))
        types = set(map(type, items)) if all(rows) else set()
        if types == {int}:
            return bool(min(items) > -_SAFE and max(items) < _SAFE)
        if types != {list}:
            return types == {bool}
        rows = items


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
