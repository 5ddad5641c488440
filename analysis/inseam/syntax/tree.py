"""The syntax tree. Domains and expressions share one grammar; types tell them apart later."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.source.spans import Span


class Kind(Enum):
    """Each comment gives the node's `text`, if it has one, and its children."""

    HEADER = auto()
    GIVEN = auto()  # NAMES, domain
    FIND = auto()  # NAMES, domain
    LETTING = auto()  # NAME, expression or domain
    LETTING_DOMAIN = auto()  # NAME, domain; written with `be domain`
    LETTING_TYPED = auto()  # NAME, domain, expression
    WHERE = auto()  # expression
    BRANCHING = auto()  # expression...
    HEURISTIC = auto()  # NAME
    OBJECTIVE = auto()  # "minimising" or "maximising"; expression
    SUCH_THAT = auto()  # the two keywords alone; its span is empty where they are missing
    CONSTRAINT = auto()  # expression; the span leaves out the comma
    BROKEN = auto()  # its first keyword or ""; a NAME for each name that it seems to declare

    NAMES = auto()  # NAME...
    NAME = auto()  # the name
    INTEGER = auto()  # the digits
    BOOLEAN = auto()  # "true" or "false"
    DATA = auto()  # a long, plain matrix literal; `payload` has its nested lists of ints or bools
    BRACKETS = auto()  # expression
    ABSOLUTE = auto()  # expression
    UNARY = auto()  # "!" or "-"; operand
    BINARY = auto()  # the operator, with `=>` as "->" and `<=>` as "<->"; left, right
    CHAIN = auto()  # "+", "*", "/\\", "\\/" or "xor"; operand...; for "+" `payload` has the signs
    QUANTIFIER = auto()  # "forAll", "exists" or "sum"; GENERATOR, body
    GENERATOR = auto()  # NAMES, domain
    COMPREHENSION = auto()  # element, GENERATOR..., guard..., perhaps INDEXED_BY
    MATRIX = auto()  # item..., perhaps INDEXED_BY
    INDEXED_BY = auto()  # the domain after a semicolon
    ANNOTATED = auto()  # MATRIX, the domain in back quotes
    INDEX = auto()  # matrix, then an expression or WHOLE for each position
    WHOLE = auto()  # `..` in a slice
    CALL = auto()  # NAME, argument...; also `sum(...)`, `min(...)`, `table(...)` and so on

    BOOL_DOMAIN = auto()
    ALL_INTEGERS = auto()  # a bare `int`
    INT_DOMAIN = auto()  # an expression or RANGE for each item of `int(...)` or `{...}`
    RANGE = auto()  # lower, upper; each an expression or OPEN
    OPEN = auto()  # a bound that is left out; its span is empty
    MATRIX_DOMAIN = auto()  # index domain..., base domain


class Node:
    __slots__ = ("children", "end", "kind", "payload", "start", "text")

    def __init__(
        self,
        kind: Kind,
        start: int,
        end: int,
        children: Sequence["Node"] = (),
        text: str = "",
        payload: Any = None,
    ) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.children = children
        self.text = text
        self.payload = payload

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


class Tree(NamedTuple):
    """A file's statements in order. Each top-level constraint is a statement of its own."""

    text: str
    statements: list[Node]
    comments: list[Span]
    errors: list[Diagnostic]
