"""The flat model: what writers, solvers and decision diagrams read.

Every auxiliary variable is the `result` of a constraint that comes before its first use, and is a
function of that constraint's operands. So auxiliary variables never multiply solutions. A result
may also be a constant, or a variable that is defined elsewhere, and its domain may exclude values
of the function: in each case the constraint still says `result = f(args)`.

A Boolean variable counts as 0 or 1 wherever an operand is wanted.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from inseam.evaluation.values import Domain, IntSet, Matrix
from inseam.source.spans import Span


class Variable:
    """`number` is its position in the model's list. Its domain is never empty."""

    __slots__ = ("domain", "is_auxiliary", "is_bool", "number", "span")

    def __init__(
        self, number: int, domain: IntSet, is_bool: bool, is_auxiliary: bool, span: Span
    ) -> None:
        self.number = number
        self.domain = domain
        self.is_bool = is_bool
        self.is_auxiliary = is_auxiliary
        self.span = span  # of the declaration, or of the constraint that needed it

    def __repr__(self) -> str:
        return f"v{self.number}"


class Negated(NamedTuple):
    variable: Variable


Operand = Variable | int
Literal = Variable | Negated


class Kind(StrEnum):
    """Each comment gives the `args`. Lists are tuples, and none is empty unless that is said."""

    # These hold, or, with a Literal as `result`, hold exactly if it does.
    EQUAL = "equal"  # weights, distinct variables, bound: the weighted sum = bound
    UNEQUAL = "unequal"  # the same with !=; never has a result
    AT_MOST = "at most"  # the same with <=
    CLAUSE = "clause"  # literals: one is true; with none and no result, the model has no solution
    PARITY = "parity"  # Boolean variables, odd: whether an odd number of them is true
    MEMBER = "member"  # variable, IntSet; always has a result

    # These have an Operand as `result`.
    SUM = "sum"  # weights, distinct variables, constant
    TIMES = "times"  # variable, variable; perhaps the same one
    DIVIDE = "divide"  # operand >= 0, operand >= 1; so flooring and truncating agree
    MODULO = "modulo"  # operand >= 0, operand >= 1
    ABSOLUTE = "absolute"  # variable
    MINIMUM = "minimum"  # operands
    MAXIMUM = "maximum"  # operands
    ELEMENT = "element"  # variable, operands: counted from 1, and the index must be in range

    # These just hold, and occur only if the target has them.
    ALL_DIFFERENT = "allDiff"  # operands
    TABLE = "table"  # operands, rows of ints
    LEX = "lex"  # operands, as many operands, strict: the first list comes before the second
    CARDINALITY = "gcc"  # operands, distinct ints, operands that count them; other values are free
    CIRCUIT = "circuit"  # two or more operands, the index of the first
    INVERSE = "inverse"  # operands, the index of their first, as many operands, that of theirs
    CUMULATIVE = "cumulative"  # starts, durations >= 1, needs >= 0, capacity >= 0; all operands
    DIFFN = "diffn"  # xs, ys, widths >= 1, heights >= 1; all operands


class Site(NamedTuple):
    """A constraint of the source, or a part of it under `forAll` and `/\\`."""

    statement: Span
    span: Span
    names: tuple[str, ...] = ()  # of the bound variables around it


class Origin(NamedTuple):
    site: Site
    values: tuple[Any, ...] = ()  # of the site's bound variables


class Constraint(NamedTuple):
    kind: Kind
    args: tuple[Any, ...]
    result: Any
    origin: Origin


class Find(NamedTuple):
    """`cells` is a Variable, or a Matrix of them. A variable with one value may occur nowhere."""

    name: str
    domain: Domain
    cells: Variable | Matrix


class Objective(NamedTuple):
    """`goal` is optimised. For a matrix it weighs the `parts` so that earlier ones come first."""

    maximise: bool
    goal: Variable
    parts: tuple[Operand, ...] | None


@dataclass(eq=False, slots=True)
class FlatModel:
    variables: list[Variable] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    finds: list[Find] = field(default_factory=list)
    objective: Objective | None = None
    # What `branching on` lists, then every other variable of a `find`; each once.
    search: list[Variable] = field(default_factory=list)
    branched: int = 0  # how many of `search` the model asked for
    heuristic: str | None = None

    @property
    def auxiliary_variables(self) -> int:
        return sum(variable.is_auxiliary for variable in self.variables)


def negated(literal: Literal) -> Literal:
    return literal.variable if isinstance(literal, Negated) else Negated(literal)
