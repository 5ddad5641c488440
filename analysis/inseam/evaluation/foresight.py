"""Telling that a statement must pass a limit, without doing the work up to that limit.

Only loops that are sure to run are counted, so what is refused here could not be compiled.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import prod
from typing import NamedTuple

from inseam.evaluation.budget import Budget, too_many_terms
from inseam.evaluation.emitter import Emitter
from inseam.evaluation.errors import (
    UNDEFINED,
    BudgetExceeded,
    EvaluationError,
    TooLarge,
    Unavailable,
)
from inseam.evaluation.evaluator import Evaluator
from inseam.evaluation.loops import split_guards
from inseam.evaluation.program import Program
from inseam.evaluation.values import Domain, IntSet, MatrixDomain, Value
from inseam.semantics.typed import Expr, Op, Statement, Symbol

# The turns of outer loops that all the rehearsals of one file may take.
_MOST_TURNS = 500_000
_TURNS_PER_CLAUSE = 100
_LAZY = (Op.AND, Op.OR, Op.IMPLIES)


class SizeLimits(NamedTuple):
    iterations: int
    terms: int


class _Loop(NamedTuple):
    binder: Expr
    guards: Sequence[Expr]


class _OutOfTurns(Exception):
    pass


class Foresight:
    """Its methods raise `TooLarge`. `values` and `domains` may grow between calls."""

    def __init__(
        self, values: dict[Symbol, Value], domains: dict[Symbol, Domain], limits: SizeLimits
    ) -> None:
        self._limits = limits
        self._program = Program(values, domains, Budget(limits.iterations))
        self._program.namespace["turn"] = self._turn
        self._turns = _MOST_TURNS
        self._variables = 0

    def count_variables(self, find: Statement, domain: Domain) -> None:
        indices = domain.indices if isinstance(domain, MatrixDomain) else ()
        self._variables += len(find.symbols) * prod(index.size for index in indices)
        if self._variables > self._limits.terms:
            self._variables = 0
            raise TooLarge(too_many_terms(self._limits.terms), find.span, find.exprs)

    def count_iterations(self, root: Expr) -> None:
        for nest in self._large_nests(root):
            budget = self._program.budget
            budget.left = budget.limit
            with suppress(*UNDEFINED, Unavailable, _OutOfTurns):
                try:
                    if not self._multiply(nest):
                        self._rehearse(nest)
                except BudgetExceeded as fault:
                    domains = [each.domain for loop in nest for each in loop.binder.generators]
                    raise TooLarge(fault.message, fault.span, tuple(domains)) from None
                except EvaluationError:
                    return

    def _large_nests(self, root: Expr) -> Iterator[tuple[_Loop, ...]]:
        """Each loop that may pass the limit, after the loops around it."""
        pending: list[tuple[Expr, tuple[_Loop, ...], int]] = [(root, (), 1)]
        while pending and self._turns > 0:
            expr, nest, most = pending.pop()
            parts: Sequence[Expr] = expr.args
            if expr.generators:
                guards, body = split_guards(expr)
                if expr.op is Op.COMPREHENSION:
                    guards = list(expr.args[1:])
                if not _runs_in_full(expr, guards, nest):
                    continue
                nest, parts = (*nest, _Loop(expr, guards)), [body]
                for symbols, domain, _ in expr.generators:
                    most *= self._program.facts.most_values(domain) ** len(symbols)
                if most > self._limits.iterations:
                    yield nest
            elif expr.op in _LAZY and not all(part.decision for part in parts):
                continue
            pending += [(part, nest, most) for part in reversed(parts) if part.args]

    def _multiply(self, nest: Sequence[_Loop]) -> bool:
        """Pay for loops whose sizes are independent, if these are such."""
        generators = [(each, loop.binder) for loop in nest for each in loop.binder.generators]
        if any(loop.guards for loop in nest) or any(each.domain.free for each, _ in generators):
            return False
        tuples = 1
        for generator, binder in generators:
            self._turn(_TURNS_PER_CLAUSE)
            domain = Evaluator(self._program).value(generator.domain)
            if not isinstance(domain, IntSet) or not domain.is_finite:
                return False
            for _ in generator.symbols:
                tuples *= domain.size
                self._program.budget.spend(tuples, binder)
        return True

    def _rehearse(self, nest: Sequence[_Loop]) -> None:
        """Run the outer loops. The innermost is paid for, but not entered."""
        self._program.budget.left = self._limits.iterations
        planner = Emitter(self._program).planner
        clauses = [
            clause
            for binder, guards in nest
            for clause in planner.clauses(binder.generators, guards, binder)
        ]
        self._turn(_TURNS_PER_CLAUSE * len(clauses))
        while not clauses[-1].startswith("for "):
            clauses.pop()
        innermost = clauses.pop().partition(" in ")[2]
        outer = "".join(f"{clause} if turn() " for clause in clauses)
        self._program.run(f"[0 for _ in [0] {outer} if {innermost} is None]")

    def _turn(self, turns: int = 1) -> bool:
        self._turns -= turns
        if self._turns < 0:
            raise _OutOfTurns
        return True


def _runs_in_full(binder: Expr, guards: Sequence[Expr], nest: Sequence[_Loop]) -> bool:
    """Whether it goes through all its values for each turn of `nest`, and is cheap to rehearse."""
    if binder.op in (Op.FOR_ALL, Op.EXISTS) and not binder.decision:
        return False
    # What uses no variable of the loops around it is worked out only once.
    if nest and not binder.free:
        return False
    heads = [*guards, *[generator.domain for generator in binder.generators]]
    return not any(part.generators for head in heads for part in head.walk())
