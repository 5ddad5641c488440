"""Asking CP-SAT whether some of an instance's ground constraints can hold together."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from inseam.compile.flat import Constraint, FlatModel, Kind, Negated, Origin, Variable
from inseam.compile.flatten import Flattener
from inseam.compile.ground import TooManyTerms
from inseam.compile.unroll import GroundModel
from inseam.evaluation.errors import EvaluationError
from inseam.solve.cores.order import likeliest_first
from inseam.solve.cp_sat import NATIVE, STATUS, default_parameters, respond
from inseam.solve.cp_sat_model import build, literal_of
from inseam.solve.outcome import SolverError
from inseam.terms.term import GLOBAL, Term, Value, conjuncts

# Without the constraints that narrow them, values can pass a limit that the whole model keeps.
_BEYOND_LIMITS = (EvaluationError, TooManyTerms, SolverError)
# Shares of the time that is left, so that one hard subset cannot take it all.
_PREFIX_SHARE = 1 / 10
_ASSUMPTIONS_SHARE = 1 / 4
_CHECK_SHARE = 2 / 3
_FIRST_PREFIX = 16
_PREFIX_GROWTH = 4


class Subsets:
    """Constraints go by their positions in `ground.constraints`. Uses `ground` up."""

    def __init__(self, ground: GroundModel, seconds: float) -> None:
        self.undecided = False  # whether any subset was left without an answer
        self._ground = ground
        self._parts = _Parts(ground)
        self._required: dict[int, list[Constraint]] = {}
        self._deadline = time.monotonic() + seconds

    def out_of_time(self) -> bool:
        return time.monotonic() >= self._deadline

    def conflicting(self, numbers: Iterable[int]) -> bool:
        """True only if that is proved."""
        status = self._status(numbers)
        self.undecided |= status == STATUS.UNKNOWN
        return bool(status == STATUS.INFEASIBLE)

    def narrowed(self, numbers: Sequence[int]) -> Sequence[int]:
        """Of conflicting constraints, some that still conflict, found in a few runs."""
        numbers = likeliest_first(self._ground, numbers, self.out_of_time)
        size, status = _FIRST_PREFIX, None
        while size < len(numbers) / 2 and status != STATUS.UNKNOWN:
            status = self._status(numbers[:size], _PREFIX_SHARE)
            if status == STATUS.INFEASIBLE:
                numbers = numbers[:size]
            size *= _PREFIX_GROWTH
        return self._blamed(numbers)

    def _blamed(self, numbers: Sequence[int]) -> Sequence[int]:
        """Of conflicting constraints, those that one run under assumptions needs; else all."""
        try:
            parts = list(self._requirements(numbers))
            # A global constraint cannot be assumed unless it is decomposed, so it just holds.
            assumed = {part.args[0][0]: number for number, part in parts if _is_literal(part)}
            plain = [(number, part) for number, part in parts if not _is_literal(part)]
            flat = self._parts.model([part for _, part in plain], assumed)
            model = build(flat)
            owners = {literal_of(literal): number for literal, number in assumed.items()}
            model.assumptions.extend(list(owners))
            response = self._respond(flat, model, _ASSUMPTIONS_SHARE)
        except (TimeoutError, *_BEYOND_LIMITS):
            return numbers
        blamed = response.sufficient_assumptions_for_infeasibility
        # CP-SAT's presolve may name the negation of an assumption, so its word is checked.
        needed = {owners[side] for each in blamed for side in (each, ~each) if side in owners}
        kept = needed | {number for number, _ in plain}
        fewer = [number for number in numbers if number in kept]
        worth_checking = needed and len(fewer) < len(numbers)
        return fewer if worth_checking and self._status(fewer) == STATUS.INFEASIBLE else numbers

    def _status(self, numbers: Iterable[int], share: float = _CHECK_SHARE) -> Any:
        try:
            flat = self._parts.model([part for _, part in self._requirements(numbers)])
            return self._respond(flat, build(flat), share).status
        except (TimeoutError, *_BEYOND_LIMITS):
            return STATUS.UNKNOWN

    def _requirements(self, numbers: Iterable[int]) -> Iterator[tuple[int, Constraint]]:
        for number in numbers:
            if self.out_of_time():
                raise TimeoutError
            if number not in self._required:
                self._required[number] = self._parts.of(*self._ground.constraints[number])
            for part in self._required[number]:
                yield number, part

    def _respond(self, flat: FlatModel, model: Any, share: float) -> Any:
        seconds = share * (self._deadline - time.monotonic())
        return respond(flat, model, default_parameters(seconds))


class _Parts(Flattener):
    """Flattens without letting one constraint narrow another, so that any may be left out."""

    def __init__(self, ground: GroundModel) -> None:
        super().__init__(ground, NATIVE)
        self._definitions: dict[Variable, Constraint] = {}

    def add(self, kind: Kind, args: tuple[Any, ...], result: Any = None) -> None:
        super().add(kind, args, result)
        for variable in _variables([result]):
            self._definitions[variable] = self.flat.constraints.pop()

    def of(self, value: Value, origin: Origin) -> list[Constraint]:
        """What must hold for `value` to be true, apart from definitions."""
        self.origin = origin
        self.flat.constraints = []
        for part in conjuncts(value):
            if isinstance(part, Term) and part.op is GLOBAL and part.data[0] in NATIVE:
                self._post_global(part, True)
            else:
                self._hold(self.value(part), True)
        return self.flat.constraints

    def model(self, required: list[Constraint], literals: Iterable[object] = ()) -> FlatModel:
        """With only the variables and definitions that are needed. Renumbers those variables."""
        flat = FlatModel(list(dict.fromkeys(_variables([*literals, *[c.args for c in required]]))))
        seen = set(flat.variables)
        for number, variable in enumerate(flat.variables):  # The list grows meanwhile.
            variable.number = number
            if definition := self._definitions.get(variable):
                flat.constraints.append(definition)
                for operand in _variables(definition.args):
                    if operand not in seen:
                        seen.add(operand)
                        flat.variables.append(operand)
        flat.constraints += required
        return flat


def _is_literal(constraint: Constraint) -> bool:
    return constraint.kind is Kind.CLAUSE and len(constraint.args[0]) == 1


def _variables(args: Iterable[object]) -> Iterator[Variable]:
    for arg in args:
        if isinstance(arg, Variable):
            yield arg
        elif isinstance(arg, Negated):
            yield arg.variable
        elif type(arg) is tuple:
            yield from _variables(arg)
