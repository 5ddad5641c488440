"""The declarations of a FlatZinc file.

FlatZinc keeps Booleans and integers apart and has no negated literals. So a variable has up to
three views: as an integer, as a Boolean, and as that Boolean's opposite. Each is declared, and tied
to the others, when it is first asked for. Our own names start with `_`, which no find's does.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from inseam.compile.flat import Literal, Negated, Operand, Variable
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.values import IntSet
from inseam.source.spans import Span

_MOST_LISTED = 10_000
_INTRODUCED = " :: var_is_introduced"
_DEFINED = " :: var_is_introduced :: is_defined_var"


class OutOfRange(Exception):
    """Its argument is a number that the format cannot hold."""


class _Lazy(dict[Any, str]):
    """A hit costs no Python call, which `map` over `__getitem__` makes use of."""

    def __init__(self, make: Callable[[Any], str]) -> None:
        self._make = make

    def __missing__(self, key: Any) -> str:
        text = self[key] = self._make(key)
        return text


def is_listable(values: IntSet) -> bool:
    """A set is one range or a list of all its members, which must not be too long."""
    count = len(values.ranges)
    return count == 1 or values.size <= max(_MOST_LISTED, 4 * count)


def set_text(values: IntSet) -> str:
    if len(values.ranges) == 1:
        return f"{values.lowest}..{values.highest}"
    return "{" + ",".join([str(int(value)) for value in values]) + "}"


class Symbols:
    """`calls` has the constraints. `ints` and `bools` give the text of an operand or a literal."""

    def __init__(self, solver: str, smallest: int, largest: int) -> None:
        self._solver, self._smallest, self._largest = solver, smallest, largest
        self.parameters: list[str] = []
        self.variables: list[str] = []
        self.arrays: list[str] = []
        self.calls: list[str] = []
        self.introduced = 0
        # The variable just declared that the next constraint is to define.
        self.undefined = ""
        self.ints = _Lazy(self._int_view)
        self.bools = _Lazy(self._bool_view)
        self.constants = _Lazy(self._constant_array)
        self._domains: dict[tuple[tuple[int, int], ...], str] = {}
        self._named: dict[tuple[str, str], str] = {}

    def beyond_range(self, subject: str, value: int, span: Span) -> EvaluationError:
        limits = f"{self._smallest}..{self._largest}"
        message = f"{subject} {value}, but the integers of {self._solver} are {limits}"
        return EvaluationError(message, span)

    def declare(self, variable: Variable, name: str = "", annotations: str = "") -> str:
        """Declare the view that is of the variable's own type."""
        name, domain = name or f"_v{variable.number}", variable.domain
        if variable.is_bool:
            value = f" = {self.bools[domain.lowest]}" if _is_fixed(variable) else ""
            self.variables.append(f"var bool: {name}{annotations}{value};\n")
            self.bools[variable] = name
            return name
        text = self._domains.get(domain.ranges) or self._domain(variable, name)
        self.variables.append(f"var {text}: {name}{annotations};\n")
        self.ints[variable] = name
        return name

    def _domain(self, variable: Variable, name: str) -> str:
        domain = variable.domain
        for end in (domain.lowest, domain.highest):
            if not self._smallest <= end <= self._largest:
                subject = "a part of this" if variable.is_auxiliary else "this variable"
                raise self.beyond_range(f"{subject} can be", end, variable.span)
        if is_listable(domain):
            return self._domains.setdefault(domain.ranges, set_text(domain))
        for (_, below), (above, _) in pairwise(domain.ranges):
            self.calls.append(f"set_in_reif({name},{below + 1}..{above - 1},false)")
        return f"{domain.lowest}..{domain.highest}"

    def variable(self, variable: Variable) -> str:
        """The name of an integer view, also where a constant could stand for it."""
        if not _is_fixed(variable):
            return self.ints[variable]
        value = self.ints[variable.domain.lowest]
        return self._fresh(f"{value}..{value}", _INTRODUCED)

    def temporary(self, domain: str, call: Callable[[str], str]) -> str:
        """A new variable, which the constraint `call(name)` defines."""
        name = self._fresh(domain, _DEFINED)
        self.calls.append(f"{call(name)} :: defines_var({name})")
        return name

    def int_list(self, operands: Iterable[Operand]) -> str:
        return f"[{','.join(map(self.ints.__getitem__, operands))}]"

    def bool_list(self, literals: Iterable[Literal | int]) -> str:
        return f"[{','.join(map(self.bools.__getitem__, literals))}]"

    def named(self, kind: str, size: int, text: str) -> str:
        """The name of the array `text` of `size` items, which is declared once."""
        key = (kind, text)
        if key not in self._named:
            name = self._named[key] = f"_a{len(self._named) + 1}"
            section = self.arrays if kind.startswith("var") else self.parameters
            section.append(f"array [1..{size}] of {kind}: {name} = {text};\n")
        return self._named[key]

    def are_boolean(self, operands: Iterable[Operand]) -> bool:
        """Whether all can be written as Booleans with no new view."""
        for operand in operands:
            if not (0 <= operand <= 1 if isinstance(operand, int) else operand.is_bool):
                return False
        return True

    def _constant_array(self, values: Sequence[int]) -> str:
        return self.named("int", len(values), self.int_list(values))

    def _fresh(self, domain: str, annotations: str) -> str:
        self.introduced += 1
        name = f"_t{self.introduced}"
        self.variables.append(f"var {domain}: {name}{annotations};\n")
        return name

    def _introduce(self, variable: Variable) -> str:
        """An auxiliary variable is first met as the result of the constraint that defines it."""
        self.introduced += 1
        self.undefined = self.declare(variable, annotations=_DEFINED)
        return self.undefined

    def _int_view(self, operand: Operand) -> str:
        if isinstance(operand, int):
            if not self._smallest <= operand <= self._largest:
                raise OutOfRange(operand)
            return f"{operand:d}"
        if _is_fixed(operand):
            return self.ints[operand.domain.lowest]
        if not operand.is_bool:
            return self._introduce(operand)
        return self._tied("0..1", self.bools[operand], "bool2int({source},{view})")

    def _bool_view(self, literal: Literal | int) -> str:
        if isinstance(literal, int):
            return "true" if literal else "false"
        variable = literal.variable if isinstance(literal, Negated) else literal
        if _is_fixed(variable):
            return self.bools[variable.domain.lowest == (variable is literal)]
        if variable is not literal:
            return self._tied("bool", self.bools[variable], "bool_not({source},{view})")
        if variable.is_bool:
            return self._introduce(variable)
        return self._tied("bool", self.ints[variable], "bool2int({view},{source})")

    def _tied(self, domain: str, source: str, tie: str) -> str:
        """A new view. If its source is yet to be defined, that happens through the view."""
        view, defined = self._fresh(domain, _DEFINED), self.undefined == source
        call = tie.format(source=source, view=view)
        self.calls.append(f"{call} :: defines_var({source if defined else view})")
        if defined:
            self.undefined = view
        return view


def _is_fixed(variable: Variable) -> bool:
    ranges = variable.domain.ranges
    return ranges[0][0] == ranges[-1][1]
