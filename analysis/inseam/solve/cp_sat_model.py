"""A flat model as CP-SAT's `CpModelProto`, whose fields `cp_model.proto` documents.

A flat variable keeps its number. Each variable added here is a function of the flat ones, so none
multiplies solutions.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ortools.sat.python import cp_model_helper

from inseam.compile.flat import FlatModel, Kind, Literal, Negated, Operand, Variable
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.values import INTEGERS, LARGEST, SMALLEST, IntSet
from inseam.source.spans import Span

# CP-SAT wants the difference of any two values to fit in 64 bits.
LIMIT = LARGEST // 2

Operands = Sequence[Operand]
Ranges = Iterable[tuple[int, int]]


class _OutOfRange(Exception):
    pass


def beyond_range(span: Span) -> EvaluationError:
    return EvaluationError(
        "the values here are too large for CP-SAT, which needs all sums and products to stay "
        "below 2**62: narrow the domains",
        span,
    )


def literal_of(literal: Literal) -> int:
    """CP-SAT's reference to a literal, as in clauses and assumptions."""
    return ~literal.variable.number if isinstance(literal, Negated) else literal.number


def build(flat: FlatModel) -> Any:
    """The variables and constraints, with no objective or search. Raises EvaluationError."""
    builder = _Builder()
    try:
        for variable in flat.variables:
            span = variable.span
            builder.variable(variable.domain.ranges)
        for kind, args, result, origin in flat.constraints:
            span = origin.site.span
            _POST[kind](builder, *args, *(() if result is None else (result,)))
    except _OutOfRange:
        raise beyond_range(span) from None
    return builder.proto


def _checked(value: int) -> int:
    if abs(value) > LIMIT:
        raise _OutOfRange
    return value


def _domain(operand: Operand) -> IntSet:
    return operand.domain if isinstance(operand, Variable) else IntSet([(operand, operand)])


def _fill(expression: Any, operand: Operand, weight: int = 1, offset: int = 0) -> None:
    if isinstance(operand, Variable):
        expression.vars.append(operand.number)
        expression.coeffs.append(weight)
    else:
        offset += weight * operand
    expression.offset = _checked(offset)


def _fill_all(expressions: Any, operands: Operands, weight: int = 1) -> None:
    for operand in operands:
        _fill(expressions.add(), operand, weight)


class _Builder:
    def __init__(self) -> None:
        self.proto: Any = cp_model_helper.CpModelProto()
        self._constraint = self.proto.constraints.add
        self._magnitudes: list[int] = []

    def variable(self, ranges: Ranges) -> int:
        ends = [end for pair in ranges for end in pair]
        self._magnitudes.append(_checked(max(1, -ends[0], ends[-1])))
        self.proto.variables.add().domain.extend(ends)
        return len(self._magnitudes) - 1

    def _linear(
        self, terms: Iterable[tuple[int, Operand]], allowed: IntSet, condition: int | None = None
    ) -> None:
        """The weighted sum is in `allowed`; with a condition, exactly if that literal is true."""
        weights, numbers, constant, reach = [], [], 0, 0
        for weight, operand in terms:
            if isinstance(operand, Variable):
                weights.append(weight)
                numbers.append(operand.number)
                reach += abs(weight) * self._magnitudes[operand.number]
            else:
                constant += weight * operand
        _checked(reach)
        _checked(constant)
        sides = [(allowed, condition)]
        if condition is not None:
            sides.append((INTEGERS.difference(allowed), ~condition))
        for values, enforcer in sides:
            constraint = self._constraint()
            if enforcer is not None:
                constraint.enforcement_literal.append(enforcer)
            ends = [
                end
                for low, high in values.ranges
                if low - constant <= reach and high - constant >= -reach
                for end in (
                    low - constant if low - constant >= -reach else SMALLEST,
                    high - constant if high - constant <= reach else LARGEST,
                )
            ]
            if ends:
                linear = constraint.linear
                linear.vars.extend(numbers)
                linear.coeffs.extend(weights)
                linear.domain.extend(ends)
            else:
                constraint.bool_or.literals.extend([])

    def _equation(self, terms: Iterable[tuple[int, Operand]], value: int = 0) -> None:
        self._linear(terms, _domain(value))

    def _helper(self, low: int, high: int) -> Variable:
        domain = IntSet([(low, high)])
        return Variable(self.variable(domain.ranges), domain, False, True, Span(0, 0))

    def equal(
        self, weights: Sequence[int], cells: Operands, bound: int, result: Literal | None = None
    ) -> None:
        self._linear(zip(weights, cells, strict=True), _domain(bound), _condition(result))

    def unequal(self, weights: Sequence[int], cells: Operands, bound: int) -> None:
        self._linear(zip(weights, cells, strict=True), INTEGERS.difference(_domain(bound)))

    def at_most(
        self, weights: Sequence[int], cells: Operands, bound: int, result: Literal | None = None
    ) -> None:
        allowed = INTEGERS.between(SMALLEST, bound)
        self._linear(zip(weights, cells, strict=True), allowed, _condition(result))

    def member(self, variable: Variable, allowed: IntSet, result: Literal) -> None:
        self._linear([(1, variable)], allowed, literal_of(result))

    def sum(self, weights: Sequence[int], cells: Operands, constant: int, result: Operand) -> None:
        self._equation([*zip(weights, cells, strict=True), (-1, result)], -constant)

    def clause(self, literals: Sequence[Literal], result: Literal | None = None) -> None:
        references = [literal_of(literal) for literal in literals]
        some = self._constraint()
        some.bool_or.literals.extend(references)
        if result is not None:
            some.enforcement_literal.append(literal_of(result))
            none = self._constraint()
            none.enforcement_literal.append(~literal_of(result))
            none.bool_and.literals.extend([~reference for reference in references])

    def parity(self, cells: Sequence[Variable], odd: bool, result: Literal | None = None) -> None:
        references = [cell.number for cell in cells]
        if not odd:
            references[0] = ~references[0]
        if result is not None:
            references.append(~literal_of(result))
        self._constraint().bool_xor.literals.extend(references)

    def _function(self, name: str, operands: Operands, result: Operand, weight: int = 1) -> Any:
        function = getattr(self._constraint(), name)
        _fill(function.target, result, weight)
        _fill_all(function.exprs, operands, weight)
        return function

    def times(self, left: Variable, right: Variable, result: Operand) -> None:
        _checked(self._magnitudes[left.number] * self._magnitudes[right.number])
        self._function("int_prod", (left, right), result)

    def divide(self, left: Operand, right: Operand, result: Operand) -> None:
        self._function("int_div", (left, right), result)

    def modulo(self, left: Operand, right: Operand, result: Operand) -> None:
        self._function("int_mod", (left, right), result)

    def absolute(self, variable: Variable, result: Operand) -> None:
        _fill(self._function("lin_max", [variable], result).exprs.add(), variable, -1)

    def minimum(self, operands: Operands, result: Operand) -> None:
        self._function("lin_max", operands, result, -1)

    def maximum(self, operands: Operands, result: Operand) -> None:
        self._function("lin_max", operands, result)

    def element(self, index: Variable, cells: Operands, result: Operand) -> None:
        element = self._constraint().element
        _fill(element.linear_index, index, offset=-1)
        _fill(element.linear_target, result)
        _fill_all(element.exprs, cells)

    def all_different(self, cells: Operands) -> None:
        _fill_all(self._constraint().all_diff.exprs, cells)

    def table(self, cells: Operands, rows: Sequence[Sequence[int]]) -> None:
        table = self._constraint().table
        _fill_all(table.exprs, cells)
        table.values.extend([_checked(value) for row in rows for value in row])

    def circuit(self, cells: Operands, first: int) -> None:
        arcs = []
        for tail, cell in enumerate(cells):
            # To CP-SAT, a node that is its own successor is left out of the circuit.
            successors = _domain(cell).between(first, first + len(cells) - 1)
            successors = successors.difference(_domain(first + tail))
            self._linear([(1, cell)], successors)
            for successor in successors:
                taken = self.variable([(0, 1)])
                self._linear([(1, cell)], _domain(successor), taken)
                arcs.append((tail, successor - first, taken))
        circuit = self._constraint().circuit
        for tail, head, taken in arcs:
            circuit.tails.append(tail)
            circuit.heads.append(head)
            circuit.literals.append(taken)

    def inverse(self, xs: Operands, first_x: int, ys: Operands, first_y: int) -> None:
        forwards, backwards = self._from_zero(xs, first_y), self._from_zero(ys, first_x)
        inverse = self._constraint().inverse
        inverse.f_direct.extend(forwards)
        inverse.f_inverse.extend(backwards)

    def _from_zero(self, cells: Operands, first: int) -> list[int]:
        shifted = [self._helper(0, len(cells) - 1) for _ in cells]
        for cell, position in zip(cells, shifted, strict=True):
            self._equation([(1, cell), (-1, position)], first)
        return [position.number for position in shifted]

    def cumulative(
        self, starts: Operands, durations: Operands, needs: Operands, capacity: Operand
    ) -> None:
        intervals = list(map(self._interval, starts, durations))
        cumulative = self._constraint().cumulative
        cumulative.intervals.extend(intervals)
        _fill_all(cumulative.demands, needs)
        _fill(cumulative.capacity, capacity)

    def diffn(self, xs: Operands, ys: Operands, widths: Operands, heights: Operands) -> None:
        across, down = list(map(self._interval, xs, widths)), list(map(self._interval, ys, heights))
        boxes = self._constraint().no_overlap_2d
        boxes.x_intervals.extend(across)
        boxes.y_intervals.extend(down)

    def _interval(self, start: Operand, size: Operand) -> int:
        end, offset = start, 0
        if isinstance(size, Variable):
            starts, sizes = _domain(start), size.domain
            end = self._helper(starts.lowest + sizes.lowest, starts.highest + sizes.highest)
            self._equation([(1, start), (1, size), (-1, end)])
        else:
            offset = size
        interval = self._constraint().interval
        _fill(interval.start, start)
        _fill(interval.size, size)
        _fill(interval.end, end, offset=offset)
        return len(self.proto.constraints) - 1


def _condition(result: Literal | None) -> int | None:
    return None if result is None else literal_of(result)


_POST: dict[Kind, Callable[..., None]] = {
    kind: getattr(_Builder, kind.name.lower())
    for kind in Kind
    if kind not in (Kind.LEX, Kind.CARDINALITY)
}
