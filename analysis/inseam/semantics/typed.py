"""The typed model: what rules, evaluation and the compiler see in place of syntax."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.source.spans import Span


class Type(NamedTuple):
    """A value of `base` ("int", "bool" or, after an error, "unknown"), or a domain of them."""

    base: str
    dimensions: int = 0
    is_domain: bool = False


INT = Type("int")
BOOL = Type("bool")
UNKNOWN = Type("unknown")


class Role(Enum):
    GIVEN = auto()
    LETTING = auto()
    FIND = auto()
    BOUND = auto()


@dataclass(eq=False, slots=True)
class Symbol:
    """A declared name. Symbols are compared by identity."""

    name: str
    role: Role
    type: Type
    span: Span
    domain: "Expr | None" = None
    value: "Expr | None" = None  # of a letting: a constant or a domain
    implicit: bool = False  # a given that the size of a given matrix defines


class Op(Enum):
    """Each comment gives the expression's `args`, and its other fields where they are used."""

    ERROR = auto()  # stands for text that has been reported; any args
    LITERAL = auto()  # `value` is an int or a bool
    DATA = auto()  # `value` is nested lists of ints or of bools; see `data.first_indices`
    NAME = auto()  # `value` is the Symbol

    NEGATE = auto()
    ABSOLUTE = auto()
    ADD = auto()  # operand...; `value` has a sign, 1 or -1, for each
    MULTIPLY = auto()  # operand...
    DIVIDE = auto()
    MODULO = auto()
    POWER = auto()

    EQ = auto()
    NE = auto()
    LT = auto()
    LE = auto()
    GT = auto()
    GE = auto()
    LEX_LT = auto()
    LEX_LE = auto()
    LEX_GT = auto()
    LEX_GE = auto()
    IN = auto()  # scalar, domain

    NOT = auto()
    AND = auto()  # operand...
    OR = auto()  # operand...
    XOR = auto()  # operand...
    IMPLIES = auto()
    IFF = auto()

    FOR_ALL = auto()  # body; one of `generators`
    EXISTS = auto()  # body; one of `generators`
    SUM_OVER = auto()  # body; one of `generators`
    COMPREHENSION = auto()  # element, guard...; `generators`, perhaps `indexed_by`
    MATRIX = auto()  # item...; perhaps `indexed_by`
    INDEX = auto()  # matrix, position...
    SLICE = auto()  # matrix, position...; at least one position is WHOLE
    WHOLE = auto()
    CALL = auto()  # argument...; `value` is the built-in's name, "allDiff" for "alldifferent"

    BOOL_DOMAIN = auto()
    ALL_INTEGERS = auto()
    INT_DOMAIN = auto()  # item...: a scalar, a RANGE, a domain or a 1-D matrix
    RANGE = auto()  # lower, upper
    OPEN = auto()  # a bound that is left out
    UNION = auto()
    INTERSECT = auto()
    DIFFERENCE = auto()  # first, each domain taken from it...
    MATRIX_DOMAIN = auto()  # index domain..., base domain


QUANTIFIERS = frozenset({Op.FOR_ALL, Op.EXISTS, Op.SUM_OVER})
COMPARISONS = frozenset({Op.EQ, Op.NE, Op.LT, Op.LE, Op.GT, Op.GE})


class Generator(NamedTuple):
    """`i, j : D`. The domain cannot use the names of its own list."""

    symbols: tuple[Symbol, ...]
    domain: "Expr"
    span: Span


@dataclass(eq=False, slots=True)
class Expr:
    """An expression or a domain. Brackets are no nodes: `outer` is `span` with its brackets."""

    op: Op
    args: tuple["Expr", ...]
    type: Type
    span: Span
    outer: Span
    decision: bool = False  # its value depends on a `find`
    free: frozenset[Symbol] = frozenset()  # the bound variables it uses but does not bind
    value: Any = None
    generators: tuple[Generator, ...] = ()
    indexed_by: "Expr | None" = None

    def children(self) -> tuple["Expr", ...]:
        if not self.generators and self.indexed_by is None:
            return self.args
        domains = [generator.domain for generator in self.generators]
        return (*domains, *self.args, *filter(None, [self.indexed_by]))

    def walk(self) -> Iterator["Expr"]:
        """This expression and all inside it, parents first."""
        pending = [self]
        while pending:
            expr = pending.pop()
            yield expr
            pending += reversed(expr.children())


class Form(Enum):
    GIVEN = auto()
    LETTING = auto()
    FIND = auto()
    WHERE = auto()
    BRANCHING = auto()
    HEURISTIC = auto()
    MINIMISING = auto()
    MAXIMISING = auto()
    CONSTRAINT = auto()


class Statement(NamedTuple):
    """`exprs` are the statement's domain, value or items, in the order of the text."""

    form: Form
    span: Span
    symbols: tuple[Symbol, ...]  # implicit givens come first; an ignored letting has none
    exprs: tuple[Expr, ...]
    clean: bool  # it has no error, and uses no name whose declaration has one


@dataclass(eq=False, slots=True)
class Model:
    """A model, or a parameter file, which has lettings alone."""

    text: str
    statements: list[Statement] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    such_that: Span | None = None
    heuristic: str | None = None
    comments: list[Span] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)  # of syntax, names and types

    def of(self, *forms: Form) -> list[Statement]:
        return [statement for statement in self.statements if statement.form in forms]
