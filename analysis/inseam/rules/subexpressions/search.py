"""The largest repeats in a model."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from inseam.rules import duplicate_constraint
from inseam.rules.subexpressions.instances import repeats
from inseam.rules.subexpressions.keys import Key, Keys
from inseam.rules.subexpressions.occurrences import CHAINS, Occurrence, part_of
from inseam.rules.subexpressions.parts import shared_parts
from inseam.rules.subexpressions.profiles import Profile, is_worth_a_name, profile
from inseam.rules.support.context import Context
from inseam.semantics.typed import Expr, Form, Op, Role
from inseam.terms.term import INDEX, LINEAR, VARIABLE, Term

# How many sets of occurrences with one key, but other domains or definedness, are told apart.
_MOST_VARIANTS = 8


class Search:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._keys = Keys()
        self._profiles: dict[Expr, Profile] = {}
        # The constraints themselves, as opposed to Booleans that may be false.
        self._stated: set[Expr] = set()
        # A mark for each character of the repeats that are already reported.
        self._reported = bytearray(len(context.model.text))

    def largest(self) -> Iterator[list[Occurrence]]:
        """The occurrences of each repeat, in the order of the text."""
        exprs = self._expressions()
        wholes = [Occurrence(expr, expr) for expr in exprs if self._may_stand_alone(expr)]
        groups = self._by_key([*wholes, *self._parts(exprs)])
        for group in sorted(groups, key=self._rank):
            self._context.checkpoint()
            if self._is_news(group):
                for variant in self._variants(_disjoint(group)):
                    if self._is_news(variant):
                        self._mark(variant)
                        yield _in_binding_order(variant)

    def _expressions(self) -> list[Expr]:
        """All but those in domains and in duplicate constraints, parents first."""
        context = self._context
        duplicates = {finding.span for finding in duplicate_constraint.check(context)}
        exprs: dict[Expr, None] = {}
        for expr, place in context.places.items():
            parent = place.parent.expr if place.parent else None
            if expr.type.is_domain or expr.span in duplicates or (parent and parent not in exprs):
                continue
            exprs[expr] = None
            if parent is None:
                stated = place.statement.form is Form.CONSTRAINT
            else:
                stated = parent in self._stated and parent.op in (Op.AND, Op.FOR_ALL)
            if stated:
                self._stated.add(expr)
        for expr in reversed(context.places):
            context.checkpoint()
            self._profiles[expr] = profile(expr, self._profiles)
        return list(exprs)

    def _may_stand_alone(self, expr: Expr) -> bool:
        if not is_worth_a_name(expr, self._profiles[expr]):
            return False
        parent = self._context.parent(expr)
        return parent is None or parent.op is not Op.NOT

    def _parts(self, exprs: list[Expr]) -> Iterator[Occurrence]:
        context = self._context
        chains = [
            expr
            for expr in exprs
            if expr.op in CHAINS
            and self._profiles[expr].reads >= 2
            and not (expr.op is Op.AND and expr in self._stated)
            and ((parent := context.parent(expr)) is None or parent.op is not expr.op)
        ]
        found = [
            *shared_parts(chains, self._anonymous, context.checkpoint),
            # Under one quantifier, `x[i]` must not be taken for the `x[j]` beside it.
            *shared_parts(
                [chain for chain in chains if len(chain.free) > 1],
                self._keys.as_it_stands,
                context.checkpoint,
            ),
        ]
        for chain, operands in dict.fromkeys((chain, tuple(part)) for chain, part in found):
            part = part_of(chain, list(operands))
            self._profiles[part.expr] = profile(part.expr, self._profiles)
            if is_worth_a_name(part.expr, self._profiles[part.expr]):
                yield part

    def _anonymous(self, expr: Expr) -> Key:
        return self._keys.anonymous(expr, self._profiles[expr])

    def _by_key(self, occurrences: Iterable[Occurrence]) -> list[list[Occurrence]]:
        alike: dict[Hashable, list[Occurrence]] = defaultdict(list)
        for occurrence in occurrences:
            expr = occurrence.expr
            alike[expr.type, len(expr.free), self._profiles[expr].finds].append(occurrence)
        groups: dict[Hashable, list[Occurrence]] = defaultdict(list)
        for kind, candidates in alike.items():
            # A key is dear, so it is made only for what has a likely partner.
            for occurrence in candidates if len(candidates) > 1 else ():
                self._context.checkpoint()
                term, occurrence.negated, occurrence.variables = self._anonymous(occurrence.expr)
                if isinstance(term, Term):
                    if not _is_plain(term):
                        groups[kind, term].append(occurrence)
                elif not occurrence.expr.decision:
                    # Unrelated constants may happen to have one value.
                    names = {e.value for e in occurrence.expr.walk() if e.op is Op.NAME}
                    declared = frozenset(name for name in names if name.role is not Role.BOUND)
                    groups[kind, term, declared].append(occurrence)
        return [group for group in groups.values() if len(group) > 1]

    def _rank(self, group: list[Occurrence]) -> tuple[int, int, int]:
        size = max(self._profiles[occurrence.expr].size for occurrence in group)
        return -size, -len(group), group[0].expr.span.start

    def _variants(self, group: list[Occurrence]) -> list[list[Occurrence]]:
        variants: list[list[Occurrence]] = []
        for occurrence in group:
            self._context.checkpoint()
            for variant in variants[-_MOST_VARIANTS:]:
                if repeats(self._context, variant[0], occurrence):
                    variant.append(occurrence)
                    break
            else:
                variants.append([occurrence])
        return variants

    def _is_news(self, occurrences: list[Occurrence]) -> bool:
        """Whether it is repeated outside the larger repeats, and not just as a constraint."""
        fresh = [
            occurrence
            for occurrence in occurrences
            if all(self._reported.find(1, *piece.span) < 0 for piece in occurrence.pieces)
        ]
        return len(fresh) > 1 and any(each.expr not in self._stated for each in fresh)

    def _mark(self, occurrences: list[Occurrence]) -> None:
        for occurrence in occurrences:
            for start, end in (piece.span for piece in occurrence.pieces):
                self._reported[start:end] = b"\1" * (end - start)


def _is_plain(term: Term) -> bool:
    """Whether it comes to no more than a multiple of one variable, as `x + x` does."""
    only = term.args[0] if term.op is LINEAR and len(term.args) == 1 else term
    return only.op in (VARIABLE, INDEX)


def _in_binding_order(occurrences: list[Occurrence]) -> list[Occurrence]:
    first = occurrences[0].variables
    order = sorted(range(len(first)), key=lambda place: first[place].span)
    for occurrence in occurrences:
        occurrence.variables = tuple(occurrence.variables[place] for place in order)
    return occurrences


def _disjoint(group: list[Occurrence]) -> list[Occurrence]:
    """Of those that overlap, such as `a + b` and `a + b + 0`, the first and outermost."""
    kept: list[Occurrence] = []
    for occurrence in sorted(group, key=lambda each: (each.expr.span.start, -each.expr.span.end)):
        if not kept or kept[-1].expr.span.end <= occurrence.expr.span.start:
            kept.append(occurrence)
    return kept
