"""The Python source that is being generated, and the namespace in which it runs.

No text of the user's enters the source: variables are numbered, and whatever is not an integer
reaches the code as a numbered constant.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

from inseam.evaluation import runtime
from inseam.evaluation.budget import Budget
from inseam.evaluation.errors import Unavailable
from inseam.evaluation.facts import Facts
from inseam.evaluation.matrices import from_data
from inseam.evaluation.values import Domain, Value
from inseam.semantics.typed import Expr, Op, Symbol

Build = Callable[[Expr], str]

# CPython limits the nesting of brackets and blocks, and each level of a tree adds a few.
_MAX_NESTING = 12
# Enough for the frames that generating code for the deepest legal tree takes.
_RECURSION_LIMIT = 40_000


class _Once(dict[str, Any]):
    """The results of helpers without parameters, each computed when it is first wanted."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace

    def __missing__(self, helper: str) -> Any:
        value = self[helper] = self._namespace[helper]()
        return value


class Program:
    """`values` and `domains` belong to the declared names, and may grow between runs."""

    def __init__(
        self, values: dict[Symbol, Value], domains: dict[Symbol, Domain], budget: Budget
    ) -> None:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
        self.values = values
        self.domains = domains
        self.budget = budget
        self.facts = Facts(values)
        self.namespace: dict[str, Any] = {**runtime.NAMES, "budget": budget}
        self.namespace["once"] = _Once(self.namespace)
        self.in_loop = False
        self._nesting = 0
        self._numbers = count()
        self._variables: dict[Symbol, str] = {}
        self._constants: dict[int, str] = {}
        self._definitions: list[str] = []

    def fresh(self, prefix: str) -> str:
        return f"{prefix}{next(self._numbers)}"

    def variable(self, symbol: Symbol) -> str:
        if symbol not in self._variables:
            self._variables[symbol] = self.fresh("v")
        return self._variables[symbol]

    def constant(self, value: object) -> str:
        if isinstance(value, int):
            return repr(value) if value >= 0 else f"({value})"
        if id(value) not in self._constants:
            name = self._constants[id(value)] = self.fresh("k")
            self.namespace[name] = value
        return self._constants[id(value)]

    def value_of(self, symbol: Symbol) -> Value:
        """The value of a declared name. Plain data becomes a matrix when it is first wanted."""
        if symbol not in self.values:
            if not is_plain_data(symbol) or symbol.value is None:
                raise Unavailable(symbol.name)
            self.values[symbol] = from_data(symbol.value.value, symbol.value.type.dimensions)
        return self.values[symbol]

    @contextmanager
    def _context(self, nesting: int, in_loop: bool) -> Iterator[None]:
        before = self._nesting, self.in_loop
        self._nesting, self.in_loop = nesting, in_loop
        try:
            yield
        finally:
            self._nesting, self.in_loop = before

    def looping(self) -> Any:
        """A context for generating code that runs many times."""
        return self._context(self._nesting, True)

    def nested(self, expr: Expr, build: Build) -> str:
        """`build(expr)`, moved to a helper if the source is already deep."""
        if self._nesting >= _MAX_NESTING:
            return self.helper(expr, build)
        self._nesting += 1
        try:
            return build(expr)
        finally:
            self._nesting -= 1

    def helper(self, expr: Expr, build: Build, if_undefined: str | None = None) -> str:
        """A call of a new function that returns `build(expr)`, or else `if_undefined`."""
        name = self.fresh("h")
        parameters = sorted([self.variable(symbol) for symbol in expr.free])
        with self._context(1, self.in_loop):
            body = f"return {build(expr)}"
        arguments = parameters
        if if_undefined is not None:
            body = f"try: {body}\n except UNDEFINED: return otherwise"
            parameters, arguments = [*parameters, "otherwise"], [*parameters, if_undefined]
        self.define(f"def {name}({', '.join(parameters)}):\n {body}")
        return f"{name}({', '.join(arguments)})"

    def once(self, expr: Expr, build: Build) -> str:
        """`build(expr)`, which has no free variable, computed at most once."""
        with self._context(self._nesting, False):
            return f"once[{self.helper(expr, build).removesuffix('()')!r}]"

    def define(self, statement: str) -> None:
        self._definitions.append(statement)

    def run(self, source: str) -> Any:
        """The value of a generated expression."""
        statements = [*self._definitions, f"result = {source}"]
        self._definitions = []
        exec(compile("\n".join(statements), "<essence>", "exec"), self.namespace)
        return self.namespace.pop("result")


def is_plain_data(symbol: Symbol) -> bool:
    """Whether the name stands for a matrix of literals, just as it is written."""
    return symbol.value is not None and symbol.value.op is Op.DATA and symbol.domain is None
