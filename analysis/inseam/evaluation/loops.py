"""Planning the loops of a quantifier or a comprehension, so that few tuples are visited.

`i, j : int(1..n), i < j, i % 2 = 0` becomes, in effect,

    for i in 1..n  if i % 2 == 0  for j in max(1, i + 1)..n

An equation such as `a*a + b*b = c*c` is not tested for each `c`, but looked up in a table of `c*c`.
The tuples that pass, and their order, are those of the plain loops.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from inseam.evaluation.program import Build, Program
from inseam.evaluation.values import OPEN_ABOVE, OPEN_BELOW, IntSet
from inseam.semantics.typed import Expr, Generator, Op, Symbol

# For `x op e`: what to add to `e` for the lowest and the highest `x`, if there is one.
_OFFSETS = {Op.LT: (None, -1), Op.LE: (None, 0), Op.EQ: (0, 0), Op.GE: (0, None), Op.GT: (1, None)}
_MIRRORED = {Op.LT: Op.GT, Op.LE: Op.GE, Op.EQ: Op.EQ, Op.GE: Op.LE, Op.GT: Op.LT}
_LONGEST_INFIX_CHAIN = 8
# A short loop is cheaper than a table, and a very long one may be narrowed to less than its table.
_TABULATED_SIZES = range(16, 100_001)

Term = tuple[int, Expr]  # a sign and an operand


class _Bounds(NamedTuple):
    lower: list[str]
    upper: list[str]

    def tightest(self) -> str:
        """The source of both, as two arguments."""
        low = _extreme("max", self.lower or [str(OPEN_BELOW)])
        return f"{low}, {_extreme('min', self.upper or [str(OPEN_ABOVE)])}"


def conjuncts(exprs: Iterable[Expr]) -> list[Expr]:
    found = []
    pending = list(exprs)[::-1]
    while pending:
        expr = pending.pop()
        if expr.op is Op.AND:
            pending += reversed(expr.args)
        else:
            found.append(expr)
    return found


def split_guards(quantifier: Expr) -> tuple[list[Expr], Expr]:
    """The constant guards of `forAll .. g -> b` or `exists .. g /\\ b`, and the body left over."""
    body = quantifier.args[0]
    guards: list[Expr] = []
    if quantifier.op is Op.EXISTS:
        parts = conjuncts([body])
        guards = [part for part in parts if not part.decision]
        body = _conjunction([part for part in parts if part.decision], body)
    while quantifier.op is Op.FOR_ALL and body.op is Op.IMPLIES:
        condition, consequence = body.args
        parts = conjuncts([condition])
        guards += [part for part in parts if not part.decision]
        if open_parts := [part for part in parts if part.decision]:
            return guards, replace(body, args=(_conjunction(open_parts, condition), consequence))
        body = consequence
    return guards, body


def _conjunction(parts: list[Expr], original: Expr) -> Expr:
    if len(parts) == 1:
        return parts[0]
    if parts:
        return replace(original, op=Op.AND, args=tuple(parts))
    return Expr(Op.LITERAL, (), original.type, original.span, original.outer, value=True)


def signed_sum(terms: Sequence[tuple[int, str]]) -> str:
    signed = [source if sign > 0 else f"-{source}" for sign, source in terms]
    if len(signed) > _LONGEST_INFIX_CHAIN:
        return f"sum([{', '.join(signed)}])"
    return f"({' + '.join(signed).replace(' + -', ' - ') or 0})"


class LoopPlanner:
    """`emit` gives the source of a constant expression."""

    def __init__(self, program: Program, emit: Build) -> None:
        self._program = program
        self._emit = emit

    def clauses(
        self, generators: Sequence[Generator], guards: Iterable[Expr], site: Expr
    ) -> list[str]:
        """The `for` and `if` clauses of a Python comprehension. The first is always a `for`.

        They raise where a domain is undefined. Limits are reported at `site`.
        """
        due = self._schedule(generators, conjuncts(guards))
        clauses: list[str] = []
        bound = 0
        with self._program.looping():
            if not generators:
                return self._test(due[0], first=True)
            for generator in generators:
                ends = self._ends(generator.domain)
                domain = self._program.fresh("d")
                if ends is None:
                    clauses.append(f"for {domain} in [{self._finite(generator.domain, site)}]")
                clauses += self._test(due.pop(bound, []), first=not clauses)
                for symbol in generator.symbols:
                    bound += 1
                    bounds = _Bounds([], [])
                    due[bound] = [
                        guard for guard in due[bound] if not self._narrow(symbol, guard, bounds)
                    ]
                    values = self._looked_up(symbol, generator.domain, due[bound], bounds, site)
                    values = values or self._values(domain, ends, bounds, site)
                    clauses.append(f"for {self._program.variable(symbol)} in {values}")
                    clauses += self._test(due.pop(bound), first=False)
                    due[bound] = due.pop(-bound, [])
        return clauses

    def _schedule(
        self, generators: Sequence[Generator], guards: list[Expr]
    ) -> defaultdict[int, list[Expr]]:
        """The guards to test once `n` variables are bound; at `-n`, after the next domain too.

        A guard does not protect a domain, so it waits for every domain that may be undefined.
        """
        levels: dict[Symbol, int] = {}
        barrier = 0
        for generator in generators:
            if not self._program.facts.is_total(generator.domain):
                barrier = len(levels)
            for symbol in generator.symbols:
                levels[symbol] = len(levels) + 1
        due = defaultdict(list)
        for guard in guards:
            level = max([levels.get(symbol, 0) for symbol in guard.free], default=0)
            due[level if level > barrier else -barrier].append(guard)
        return due

    def _test(self, guards: list[Expr], *, first: bool) -> list[str]:
        if not guards:
            return []
        test = f"if {' and '.join([self._emit(guard) for guard in guards])}"
        return ["for _ in [0]", test] if first else [test]

    def _ends(self, domain: Expr) -> tuple[str, str] | None:
        """The ends of a domain that is surely one finite range of integers."""
        value = self._program.facts.known(domain)
        if isinstance(value, IntSet):
            if len(value.ranges) != 1 or value.is_bool or not value.is_finite:
                return None
            return self._program.constant(value.lowest), self._program.constant(value.highest)
        if domain.op is not Op.INT_DOMAIN or [item.op for item in domain.args] != [Op.RANGE]:
            return None
        low, high = domain.args[0].args
        if Op.OPEN in (low.op, high.op) or not self._program.facts.is_total(domain):
            return None
        return self._emit(low), self._emit(high)

    def _finite(self, domain: Expr, site: Expr) -> str:
        constant = self._program.constant
        return f"finite({self._emit(domain)}, {constant(site)}, {constant(domain)})"

    def _values(
        self, domain: str, ends: tuple[str, str] | None, bounds: _Bounds, site: Expr
    ) -> str:
        paid = f"budget, {self._program.constant(site)}"
        if ends is not None:
            low = _extreme("max", [ends[0], *bounds.lower])
            return f"interval({low}, {_extreme('min', [ends[1], *bounds.upper])}, {paid})"
        if bounds.lower or bounds.upper:
            domain = f"{domain}.between({bounds.tightest()})"
        return f"members({domain}, {paid})"

    def _looked_up(
        self, symbol: Symbol, domain: Expr, guards: list[Expr], bounds: _Bounds, site: Expr
    ) -> str | None:
        """The values that satisfy a guard `f(symbol) = g(others)`, which leaves `guards`."""
        program, facts = self._program, self._program.facts
        if domain.free or not facts.is_total(domain):
            return None
        guard = next((each for each in guards if self._can_tabulate(symbol, each)), None)
        if guard is None or facts.most_values(domain) // 2 not in _TABULATED_SIZES:
            return None
        guards.remove(guard)
        key, wanted = (
            signed_sum([(sign, self._emit(term)) for sign, term in side])
            for side in _sides(symbol, guard)
        )
        paid = f"budget, {program.constant(site)}"
        table = program.once(
            domain,
            lambda _: (
                f"tabulated(lambda {program.variable(symbol)}: {key}, "
                f"members({self._finite(domain, site)}, {paid}))"
            ),
        )
        return f"within({table}.get({wanted}), {bounds.tightest()}, {paid})"

    def _can_tabulate(self, symbol: Symbol, guard: Expr) -> bool:
        if guard.op is not Op.EQ:
            return False
        keys, others = _sides(symbol, guard)
        return (
            bool(keys)
            and all(len(term.free) == 1 for _, term in keys)
            and any(term.free for _, term in others)
            and all(map(self._program.facts.is_plain_arithmetic, guard.args))
        )

    def _narrow(self, symbol: Symbol, guard: Expr, bounds: _Bounds) -> bool:
        """Add bounds on `symbol` that say exactly what `guard` does, if there are such."""
        if guard.op not in _OFFSETS:
            return False
        coefficient = 0
        rest = []
        for sign, term in _terms(guard):
            if term.op is Op.NAME and term.value is symbol:
                coefficient += sign
            elif symbol in term.free or not self._program.facts.is_total(term):
                return False
            else:
                rest.append((sign, term))
        if abs(coefficient) != 1:
            return False
        # c*x + rest op 0 is x op -rest for c = 1, and the mirror image x op' rest for c = -1.
        limit = [(-coefficient * sign, self._emit(term)) for sign, term in rest]
        offsets = _OFFSETS[guard.op if coefficient > 0 else _MIRRORED[guard.op]]
        for sources, offset in zip(bounds, offsets, strict=True):
            if offset is not None:
                sources.append(signed_sum([*limit, (offset, "1")] if offset else limit))
        return True


def _sides(symbol: Symbol, equation: Expr) -> tuple[list[Term], list[Term]]:
    """The equation rearranged: the terms with `symbol`, and what their sum must be."""
    terms = _terms(equation)
    return (
        [(sign, term) for sign, term in terms if symbol in term.free],
        [(-sign, term) for sign, term in terms if symbol not in term.free],
    )


def _terms(comparison: Expr) -> list[Term]:
    """The left side minus the right side, as a flat sum."""
    terms = []
    pending = [(-1, comparison.args[1]), (1, comparison.args[0])]
    while pending:
        sign, expr = pending.pop()
        if expr.op is Op.ADD:
            pending += [(sign * s, term) for s, term in zip(expr.value, expr.args, strict=True)]
        elif expr.op is Op.NEGATE:
            pending.append((-sign, expr.args[0]))
        else:
            terms.append((sign, expr))
    return terms


def _extreme(function: str, sources: list[str]) -> str:
    return sources[0] if len(sources) == 1 else f"{function}({', '.join(sources)})"
