"""Parts that several sums, or several conjunctions, have in common."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain, islice
from math import gcd

from inseam.compile.ground import GroundTable
from inseam.terms.term import AND, AT_MOST, EQUAL, LINEAR, Term

# Operands with their weights. Those of a conjunction all weigh 1.
Operands = dict[Term, int]

# Each operand looks at only so many of the terms that hold it, which keeps the cost linear.
_NEIGHBOURS = 12
_MOST_USERS = 400
_ROUNDS = 8
# What a constraint and a variable of its own cost, counted in operands.
_OVERHEAD = 2


def shared_parts(table: GroundTable, terms: Iterable[Term]) -> dict[Term, Operands]:
    """New operands for the terms that get smaller when common parts have their own variables."""
    sums: dict[Term, Operands] = {}
    conjunctions: dict[Term, Operands] = {}
    for term in terms:
        if len(term.args) < 3:
            continue
        if term.op is AND:
            conjunctions[term] = dict.fromkeys(term.args, 1)
        elif term.op in (LINEAR, EQUAL, AT_MOST):
            sums[term] = dict(zip(term.args, term.data[0], strict=True))

    def total(part: Operands) -> Term:
        args = table.ordered(part)
        return table.make(LINEAR, args, (tuple([part[arg] for arg in args]), 0))

    def conjunction(part: Operands) -> Term:
        return table.make(AND, table.ordered(part), None, True)

    return _Extractor(sums, total).run() | _Extractor(conjunctions, conjunction).run()


class _Extractor:
    def __init__(self, groups: dict[Term, Operands], build: Callable[[Operands], Term]) -> None:
        self._groups = groups
        self._build = build
        self._changed: dict[Term, Operands] = {}
        self._holders: dict[Term, dict[Term, None]] = defaultdict(dict)
        for group, operands in groups.items():
            for operand in operands:
                self._holders[operand][group] = None

    def run(self) -> dict[Term, Operands]:
        for group in self._groups:
            for _ in range(_ROUNDS):
                if not any(self._extract(part) for part in self._candidates(group)):
                    break
        return self._changed

    def _candidates(self, group: Term) -> Iterable[Operands]:
        """What `group` has in common with the groups that overlap it most."""
        own = self._groups[group]
        near = [self._holders[operand] for operand in own]
        overlaps = Counter(
            chain.from_iterable([islice(h, _NEIGHBOURS) for h in near if len(h) > 1])
        )
        del overlaps[group]
        for other, size in overlaps.most_common(2):
            if size < 2:
                return
            theirs = self._groups[other]
            by_ratio: dict[Fraction | int, Operands] = defaultdict(dict)
            for operand, weight in own.items():
                if operand in theirs:
                    ratio = 1 if theirs[operand] == weight else Fraction(theirs[operand], weight)
                    by_ratio[ratio][operand] = weight
            part = max(by_ratio.values(), key=len)
            first = min(part, key=lambda operand: operand.serial)
            divisor = gcd(*part.values()) * (1 if part[first] > 0 else -1)
            yield {operand: weight // divisor for operand, weight in part.items()}

    def _extract(self, part: Operands) -> bool:
        rarest = min(part, key=lambda operand: len(self._holders[operand]))
        users = {}
        for group in islice(self._holders[rarest], _MOST_USERS):
            operands = self._groups[group]
            factor = operands[rarest] // part[rarest]
            scaled = part if factor == 1 else {term: factor * w for term, w in part.items()}
            if scaled.items() <= operands.items():
                users[group] = factor
        if len(users) * len(part) <= len(users) + len(part) + _OVERHEAD:
            return False
        shared = self._build(part)
        users.pop(shared, None)
        for group, factor in users.items():
            operands = self._changed[group] = self._groups[group]
            for operand in part:
                del operands[operand], self._holders[operand][group]
            weight = factor if shared.op is AND else operands.pop(shared, 0) + factor
            self._holders[shared].pop(group, None)
            if weight:
                operands[shared] = weight
                self._holders[shared][group] = None
        return True
