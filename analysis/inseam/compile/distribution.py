"""Finding a product again in its multiplied-out form, and the other way round."""

from collections import defaultdict
from collections.abc import Container, Iterable

from inseam.compile.ground import GroundTable
from inseam.terms.term import AT_MOST, EQUAL, LINEAR, PRODUCT, Term, Value


class Distribution:
    """`done` holds the terms that already have a variable."""

    def __init__(self, table: GroundTable, terms: Iterable[Term], done: Container[Term]) -> None:
        self._table = table
        self._done = done
        self._expansions: dict[Term, Term] = {}
        self._first_with: dict[Term, Term] = {}
        self._containing: dict[Term, list[Term]] = defaultdict(list)
        for term in terms:
            if term.op is PRODUCT and term.data is None and any(a.op is LINEAR for a in term.args):
                expansion = table.multiply(term.args)
                if isinstance(expansion, Term) and expansion.op is LINEAR:
                    self._expansions[term] = expansion
                    monomials = _monomials(expansion)
                    if self._first_with.setdefault(expansion, term) is term and monomials:
                        self._containing[next(iter(monomials))].append(term)

    def __bool__(self) -> bool:
        return bool(self._expansions)

    def restated(self, term: Term) -> Value:
        """An equal term that needs fewer new products, or else `term`."""
        if term.op is PRODUCT:
            weights, constant = {term: 1}, 0
        elif term.op in (LINEAR, EQUAL, AT_MOST):
            weights, constant = dict(zip(term.args, term.data[0], strict=True)), term.data[1]
        else:
            return term
        # Each correction is a multiple of something that equals zero.
        corrections: list[tuple[int, Value]] = []
        for operand in [arg for arg in weights if arg.op is PRODUCT and arg not in self._done]:
            if weights[operand]:
                corrections += self._expand(operand, weights) or self._factor(operand, weights)
        if not corrections:
            return term
        table = self._table
        original = [(1, term)] if term.op is PRODUCT else zip(term.data[0], term.args, strict=True)
        factors, values = zip(*original, *corrections, strict=True)
        if term.op is EQUAL:
            return table.is_zero(factors, values, -constant)
        if term.op is AT_MOST:
            return table.is_at_most_zero(factors, values, -constant)
        return table.linear(factors, values, constant)

    def _expand(self, product: Term, weights: dict[Term, int]) -> list[tuple[int, Value]]:
        if product not in self._expansions:
            return []
        expansion = self._expansions[product]
        substitute = self._first_with[expansion]
        if all(monomial in self._done for monomial in _monomials(expansion)):
            substitute = expansion
        weight = weights[product]
        return [] if substitute is product else [(-weight, product), (weight, substitute)]

    def _factor(self, monomial: Term, weights: dict[Term, int]) -> list[tuple[int, Value]]:
        for product in self._containing.get(monomial, ())[:8]:
            expansion = self._expansions[product]
            needed = _monomials(expansion)
            times = weights[monomial] // needed[monomial]
            fits = all(weights.get(part) == times * weight for part, weight in needed.items())
            if fits and (len(needed) > 1 or product in self._done):
                weights.update(dict.fromkeys(needed, 0))
                return [(-times, expansion), (times, product)]
        return []


def _monomials(expansion: Term) -> dict[Term, int]:
    pairs = zip(expansion.args, expansion.data[0], strict=True)
    return {term: weight for term, weight in pairs if term.op is PRODUCT}
