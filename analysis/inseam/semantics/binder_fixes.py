"""Fixes for mistakes in quantifiers and comprehensions."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count

from inseam.diagnostics import Fix
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import WORD

# How a condition joins the element, by the function that the comprehension is handed to.
_JOINS = {"sum": "toInt({}) * ", "and": "({}) -> ", "or": "({}) /\\ "}
_OPERATIONS = (Kind.BINARY, Kind.CHAIN, Kind.QUANTIFIER, Kind.UNARY)


def uses(name: str, nodes: Sequence[Node]) -> Iterator[Node]:
    pending = list(nodes)
    while pending:
        node = pending.pop()
        if node.kind is Kind.NAME and node.text == name:
            yield node
        pending += node.children[node.kind is Kind.CALL :]


@lru_cache(maxsize=1)
def _words(text: str) -> frozenset[str]:
    """Remembered, since one new declaration can clash with thousands of quantifiers."""
    return frozenset(re.findall(WORD, text))


def renaming(text: str, name: Node, scope: Sequence[Node]) -> Fix:
    """It is a guess that every use in the scope means the inner variable."""
    stem = name.text.rstrip("0123456789")
    taken = _words(text)
    fresh = next(new for number in count(2) if (new := f"{stem}{number}") not in taken)
    spans = sorted({name.span, *[use.span for use in uses(name.text, scope)]})
    return Fix(f"Rename it to `{fresh}`", False, tuple(Edit(span, fresh) for span in spans))


def guard_into_element(text: str, comprehension: Node, guard: Node, function: str) -> list[Fix]:
    """Not safe, since the guard no longer keeps the element from being undefined."""
    element, *qualifiers = comprehension.children
    before = [node.end for node in qualifiers if node.end <= guard.start]
    if function not in _JOINS or not before or "$" in text[max(before) : guard.end]:
        return []
    prefix = _JOINS[function].format(guard.span.of(text))
    edits = [insertion(element.start, prefix), Edit(Span(max(before), guard.end), "")]
    if element.kind in _OPERATIONS:
        edits[1:1] = [insertion(element.start, "("), insertion(element.end, ")")]
    return [Fix("Move the condition into the element", False, tuple(edits))]
