"""The built-in functions and global constraints."""

from typing import NamedTuple

from inseam.semantics.expectations import (
    BOOLEAN,
    BOOLEANS,
    INTEGER,
    LAYERS,
    MATRIX,
    ROWS,
    SCALAR,
    VALUE,
    VECTOR,
    Wanted,
)
from inseam.semantics.typed import BOOL, INT, Type


class Parameter(NamedTuple):
    name: str
    wanted: Wanted
    constant: bool = False


class Builtin(NamedTuple):
    """One way to call `name`. Every call is also undefined where an argument is, unless it says."""

    name: str
    parameters: tuple[Parameter, ...]
    result: Type  # with `generic`, the arguments decide its base and its dimensions
    meaning: str
    undefined: str = ""  # where it has no value although its arguments have one
    generic: bool = False
    variadic: bool = False  # the last parameter may be repeated

    @property
    def usage(self) -> str:
        names = [parameter.name for parameter in self.parameters]
        return f"{self.name}({', '.join(names)}{', ...' if self.variadic else ''})"

    def takes(self, count: int) -> bool:
        return count >= len(self.parameters) if self.variadic else count == len(self.parameters)

    def parameter(self, position: int) -> Parameter:
        return self.parameters[min(position, len(self.parameters) - 1)]


def _vectors(*names: str) -> tuple[Parameter, ...]:
    return tuple(Parameter(name, VECTOR) for name in names)


_X = Parameter("X", VECTOR)
_B = Parameter("B", BOOLEANS)
_M = Parameter("M", MATRIX)
_N = Parameter("n", INTEGER, constant=True)
_PAIR = (Parameter("a", INTEGER), Parameter("b", INTEGER))
_CONDITION = Parameter("b", BOOLEAN)
_COUNTS = Parameter("counts", VECTOR, constant=True)
_VALUES = Parameter("values", VECTOR, constant=True)
_INTEGERS = Type("int", 1)
_DOMAIN = Type("int", is_domain=True)

_TABLE = (
    Builtin("sum", (_X,), INT, "The total of `X`; 0 if it is empty."),
    Builtin("product", (_X,), INT, "The product of `X`; 1 if it is empty."),
    Builtin("min", (_X,), INT, "The smallest element of `X`.", "`X` is empty"),
    Builtin("min", _PAIR, INT, "The smaller of `a` and `b`."),
    Builtin("max", (_X,), INT, "The largest element of `X`.", "`X` is empty"),
    Builtin("max", _PAIR, INT, "The larger of `a` and `b`."),
    Builtin("and", (_B,), BOOL, "Every element of `B` is true."),
    Builtin("or", (_B,), BOOL, "Some element of `B` is true."),
    Builtin("xor", (_B,), BOOL, "An odd number of the elements of `B` are true."),
    Builtin("toInt", (_CONDITION,), INT, "1 if `b` is true, otherwise 0."),
    Builtin("length", (_X,), INT, "The number of elements of `X`."),
    Builtin(
        "if",
        (
            Parameter("condition", BOOLEAN, constant=True),
            Parameter("then", SCALAR, constant=True),
            Parameter("otherwise", SCALAR, constant=True),
        ),
        INT,
        "`then` if `condition` holds, else `otherwise`. Both must be defined.",
        generic=True,
    ),
    Builtin("factorial", (_N,), INT, "1 * 2 * ... * `n`, for `n` up to 20.", "`n` is negative"),
    Builtin("popcount", (_N,), INT, "The number of ones among the 64 bits of `n`."),
    Builtin(
        "elementId",
        (_X, Parameter("i", INTEGER)),
        INT,
        "`X[i]` if `i` is an index of `X`, otherwise `i`.",
    ),
    Builtin(
        "catchUndef",
        (Parameter("e", SCALAR), Parameter("default", SCALAR, constant=True)),
        INT,
        "`e` where it is defined, otherwise `default`.",
        generic=True,
    ),
    Builtin("count", (_X, Parameter("value", INTEGER)), INT, "How often `value` occurs in `X`."),
    Builtin("flatten", (_M,), _INTEGERS, "The cells of `M`, row by row.", generic=True),
    Builtin(
        "flatten",
        (_N, _M),
        _INTEGERS,
        "`M` with its first `n` + 1 dimensions merged into one.",
        generic=True,
    ),
    Builtin(
        "cat",
        (_M,),
        _INTEGERS,
        "The matrices joined along their first dimension.",
        generic=True,
        variadic=True,
    ),
    Builtin(
        "list",
        (Parameter("item", VALUE),),
        _INTEGERS,
        "All the scalars and all the cells of the matrices, in one dimension.",
        generic=True,
        variadic=True,
    ),
    Builtin(
        "toSet",
        (Parameter("X", VECTOR, constant=True),),
        _DOMAIN,
        "The domain of the values in `X`.",
        generic=True,
    ),
    Builtin("indexOf", (_M,), _DOMAIN, "The first index domain of `M`.", generic=True),
    Builtin("allDiff", (_X,), BOOL, "No two elements of `X` are equal."),
    Builtin(
        "alldifferent_except",
        (_X, Parameter("value", INTEGER, constant=True)),
        BOOL,
        "No two elements of `X` are equal, unless they equal `value`.",
    ),
    Builtin(
        "gcc",
        (_X, _VALUES, Parameter("counts", VECTOR)),
        BOOL,
        "Each `values[k]` occurs exactly `counts[k]` times in `X`.",
    ),
    Builtin(
        "atleast",
        (_X, _COUNTS, _VALUES),
        BOOL,
        "Each `values[k]` occurs at least `counts[k]` times in `X`.",
    ),
    Builtin(
        "atmost",
        (_X, _COUNTS, _VALUES),
        BOOL,
        "Each `values[k]` occurs at most `counts[k]` times in `X`.",
    ),
    Builtin("table", (_X, Parameter("rows", ROWS, constant=True)), BOOL, "`X` is one of `rows`."),
    Builtin(
        "tableshort",
        (_X, Parameter("rows", LAYERS, constant=True)),
        BOOL,
        "`X` matches every `[position, value]` pair in one of `rows`; positions count from 1.",
    ),
    Builtin(
        "circuit", (_X,), BOOL, "Going from each `i` to `X[i]` makes one cycle of all indices."
    ),
    Builtin("inverse", _vectors("X", "Y"), BOOL, "`X[i] = j` exactly when `Y[j] = i`."),
    Builtin(
        "cumulative",
        (*_vectors("starts", "durations", "resources"), Parameter("limit", INTEGER)),
        BOOL,
        "At no time do the running tasks use more resources than `limit`.",
    ),
    Builtin("disjunctive", _vectors("starts", "durations"), BOOL, "No two tasks overlap."),
    Builtin("diffn", _vectors("X", "Y", "widths", "heights"), BOOL, "No two rectangles overlap."),
    Builtin("makeTable", (_CONDITION,), BOOL, "`b`, compiled as a table constraint."),
)

BUILTINS: dict[str, tuple[Builtin, ...]] = {
    name: tuple(builtin for builtin in _TABLE if builtin.name == name)
    for name in dict.fromkeys(builtin.name for builtin in _TABLE)
}
"""The forms of each built-in, under the name that a typed call carries."""

SYNONYMS = {"alldifferent": "allDiff"}

HEURISTICS = ("static", "sdf", "ldf", "srf", "conflict", "wdeg", "domoverwdeg")
