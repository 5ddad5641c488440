"""Forms that the grammar lets through so that the error can be exact, and limits of size."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.diagnostics import Diagnostic, Fix
from inseam.source.spans import Span, insertion
from inseam.syntax.errors import syntax_error
from inseam.syntax.extents import CLOSERS
from inseam.syntax.lexer import Token
from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import CLOSING

LARGEST_INTEGER = 2**63 - 1
SAFE_DIGITS = 18
DEEPEST = 2000

COMPARISONS = frozenset(("=", "!=", "<", "<=", ">", ">="))
IMPLICATIONS = frozenset(("->", "<->"))
_TOO_DEEP = (
    f"this is nested more than {DEEPEST:,} levels deep, which is the limit; "
    "split it into smaller parts"
)


def _bracketing(title: str, start: int, end: int, *, safe: bool = False) -> Fix:
    return Fix(title, safe, (insertion(start, "("), insertion(end, ")")))


def oversized_integer(digits: str, span: Span) -> Diagnostic | None:
    if len(digits) <= SAFE_DIGITS + 1 and int(digits) <= LARGEST_INTEGER:
        return None
    message = f"this integer does not fit in 64 bits; the largest is {LARGEST_INTEGER}"
    return syntax_error(message, span)


class Chain(NamedTuple):
    """`a < b < c` or `a -> b -> c`. Each link is the left operand of the next."""

    links: list[Node]
    second_operator: Span


def chained(chain: Chain, text: str) -> Diagnostic:
    inner = chain.links[:-1]
    first, second = (link.text for link in chain.links[:2])
    leftwards = (
        insertion(inner[0].start, "(" * len(inner)),
        *[insertion(link.end, ")") for link in inner],
    )
    if first in COMPARISONS:
        middles = [link.children[1] for link in inner]
        repeats = [insertion(middle.end, f" /\\ {middle.span.of(text)}") for middle in middles]
        return syntax_error(
            f"comparisons cannot be chained; write `a {first} b /\\ b {second} c`, "
            "or put brackets around the first one to compare its truth value",
            chain.second_operator,
            Fix("Join two comparisons with `/\\`", False, tuple(repeats)),
            Fix("Put brackets around the first comparison", False, leftwards),
        )
    rightwards = (
        *[insertion(link.children[1].start, "(") for link in inner],
        insertion(chain.links[-1].end, ")" * len(inner)),
    )
    right, left = f"`a {first} (b {second} c)`", f"`(a {first} b) {second} c`"
    return syntax_error(
        f"`{second}` after `{first}` needs brackets: {right} or {left}",
        chain.second_operator,
        Fix(f"Group as {right}", False, rightwards),
        Fix(f"Group as {left}", False, leftwards),
    )


def early_guard(guard: Node) -> Diagnostic:
    message = "in a comprehension, conditions come after all the generators such as `i : D`"
    return syntax_error(message, guard.span)


def bare_list_arguments(call: Node) -> Iterator[Diagnostic]:
    for argument in call.children[1:]:
        if argument.kind in (Kind.BINARY, Kind.CHAIN):
            yield syntax_error(
                "an argument of `list` needs brackets around it if it has an operator",
                argument.span,
                _bracketing("Add brackets", argument.start, argument.end, safe=True),
            )


def deep_brackets(tokens: list[Token]) -> Diagnostic | None:
    depth = 0
    for token in tokens:
        if token.kind in CLOSING:
            depth += 1
            if depth > DEEPEST:
                return syntax_error(_TOO_DEEP, token.span)
        elif token.kind in CLOSERS:
            depth -= 1
    return None


def deep_tree(statements: list[Node]) -> Diagnostic | None:
    level = statements
    for _ in range(DEEPEST):
        level = [child for node in level for child in node.children if child.children]
        if not level:
            return None
    return syntax_error(_TOO_DEEP, level[0].span)
