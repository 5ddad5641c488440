"""Operands as functions of the finds: for each value, the diagram of where it is taken."""

from collections.abc import Iterable
from typing import Any

from pysdd.sdd import SddNode

from inseam.compile.flat import Negated, Operand, Variable
from inseam.sdd.diagram import Diagram
from inseam.sdd.encoding import Encoding
from inseam.worker import WorkerError

# The diagrams exclude each other, and none is false. Where none holds, there is no solution.
Cases = dict[int, SddNode]

MOST_VALUES = 1 << 16


class TooManyValues(WorkerError):
    """A limit like those of time and memory: another method may still answer."""


class Operands:
    def __init__(self, diagram: Diagram, encoding: Encoding) -> None:
        self.true, self.false = diagram.true, diagram.false
        self._disjoin = diagram.disjoin
        self._encoding = encoding
        self._cases: dict[Variable, Cases] = {}

    def is_undefined(self, part: object) -> bool:
        """Whether it is an auxiliary variable that still waits for its definition."""
        return (
            isinstance(part, Variable)
            and part.is_auxiliary
            and part.domain.size > 1
            and part not in self._cases
        )

    def define(self, variable: Variable, cases: Cases) -> None:
        self._cases[variable] = cases

    def cases(self, operand: Operand) -> Cases:
        """Raises TooManyValues."""
        if not isinstance(operand, Variable):
            return {int(operand): self.true}
        if operand not in self._cases:
            if operand.domain.size > MOST_VALUES:
                raise TooManyValues(
                    f"cannot list the {operand.domain.size:,} values of a constrained variable"
                    f" (its limit is {MOST_VALUES:,})"
                )
            if operand.domain.size == 1:
                return {operand.domain.lowest: self.true}
            self._cases[operand] = {
                value: self._encoding.between(operand, value, value)
                for value in map(int, operand.domain)
            }
        return self._cases[operand]

    def between(self, operand: Operand, low: int, high: int) -> SddNode:
        is_listed = low == high and operand in self._cases
        if isinstance(operand, Variable) and operand in self._encoding.blocks and not is_listed:
            return self._encoding.between(operand, low, high)
        cases = self.cases(operand)
        if low == high:
            return cases.get(low, self.false)
        return self.any_of(node for value, node in cases.items() if low <= value <= high)

    def equals(self, operand: Operand, value: int) -> SddNode:
        return self.between(operand, value, value)

    def truth(self, literal: Operand | Negated) -> SddNode:
        if isinstance(literal, Negated):
            return self.equals(literal.variable, 0)
        return self.equals(literal, 1)

    def any_of(self, nodes: Iterable[SddNode]) -> SddNode:
        """In pairs, so that no operand of a long disjunction is rebuilt many times."""
        level = list(nodes)
        while len(level) > 1:
            odd = level[-1:] if len(level) % 2 else []
            level = [*map(self._disjoin, level[::2], level[1::2]), *odd]
        return level[0] if level else self.false

    def grouped(self, pairs: Iterable[tuple[Any, SddNode]]) -> Cases:
        groups: dict[int, list[SddNode]] = {}
        for value, node in pairs:
            if not node.is_false():
                groups.setdefault(int(value), []).append(node)
        return {value: self.any_of(nodes) for value, nodes in groups.items()}
