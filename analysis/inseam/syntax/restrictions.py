"""Forms that the grammar lets through so that the error can be exact, and limits of size."""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix
from inseam.source.spans import Span, insertion
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import Token
from inseam.syntax.tree import Kind, Node
from inseam.syntax.words import CLOSING

LARGEST_INTEGER = 2**63 - 1
SAFE_DIGITS = 18
DEEPEST = 2000

_COMPARISONS = frozenset(("=", "!=", "<", "<=", ">", ">="))
_IMPLICATIONS = frozenset(("->", "<->"))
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


def chained_comparison(node: Node, operator: Span, text: str) -> list[Diagnostic]:
    left = node.children[0]
    if left.kind is not Kind.BINARY or left.text not in _COMPARISONS:
        return []
    middle = left.children[1]
    repeat = insertion(middle.end, f" /\\ {middle.span.of(text)}")
    return [
        syntax_error(
            f"comparisons cannot be chained; write `a {left.text} b /\\ b {node.text} c`, "
            "or put brackets around the first one to compare its truth value",
            operator,
            Fix("Join two comparisons with `/\\`", False, (repeat,)),
            _bracketing("Put brackets around the first comparison", left.start, left.end),
        )
    ]


def chained_implication(node: Node, operator: Span) -> list[Diagnostic]:
    left = node.children[0]
    if left.kind is not Kind.BINARY or left.text not in _IMPLICATIONS:
        return []
    rightwards = f"`a {left.text} (b {node.text} c)`"
    leftwards = f"`(a {left.text} b) {node.text} c`"
    fixes = [
        _bracketing(f"Group as {rightwards}", left.children[1].start, node.end),
        _bracketing(f"Group as {leftwards}", left.start, left.end),
    ]
    message = f"`{node.text}` after `{left.text}` needs brackets: {rightwards} or {leftwards}"
    return [syntax_error(message, operator, *fixes)]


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
        elif token.kind in CLOSING.values():
            depth -= 1
    return None


def deep_tree(statements: list[Node]) -> Diagnostic | None:
    level = statements
    for _ in range(DEEPEST):
        level = [child for node in level for child in node.children if child.children]
        if not level:
            return None
    return syntax_error(_TOO_DEEP, level[0].span)
