"""Literals of a satisfiable formula that can all be left out together."""

from collections import Counter
from collections.abc import Callable, Hashable

from inseam.cancellation import Cancelled
from inseam.congruence.closure import Closure
from inseam.lists.analysis import Analysis
from inseam.lists.literals import Kind, Literal
from inseam.lists.theory import Terms, Trials, subterms

# In terms and literals handled. It covers about a hundred literals that share their names.
_BUDGET = 60_000


def implied_literals(analysis: Analysis, cancelled: Callable[[], bool]) -> list[Literal]:
    """Each follows from the literals that are not returned. A large formula may have more."""
    find, terms = analysis.closure.find, analysis.closure.terms
    implied: list[Literal] = []
    others: list[Literal] = []
    seen: set[Hashable] = set()
    for number, literal in enumerate(analysis.literals):
        repeated = number in analysis.repeats
        # These merge no classes, so they may be judged by the classes of the whole formula.
        if not repeated and _merges_nothing(literal):
            sides = sorted((find(literal.left), find(literal.right)))
            name = terms[literal.left][0] if literal.kind is Kind.PREDICATE else None
            claim = (literal.kind, name, *sides)
            repeated = claim in seen
            seen.add(claim)
        (implied if repeated else others).append(literal)
    if cancelled():
        raise Cancelled
    if len(others) + len(terms) < _BUDGET:
        trials = Trials(terms, _BUDGET, cancelled)
        for group in sorted(_groups(terms, others), key=len):
            implied += _refutable(terms, group, trials)
    return sorted(implied, key=lambda literal: literal.start)


def _merges_nothing(literal: Literal) -> bool:
    return literal.kind is Kind.PREDICATE or literal.positive == (literal.kind is Kind.ATOM)


def _groups(terms: Terms, literals: list[Literal]) -> list[list[Literal]]:
    """Literals that share no name, even through others, say nothing about each other."""
    links = Closure()
    for node in subterms(terms, literals):
        for arg in terms[node][1]:
            links.equate(links.node(node), links.node(arg), None)
    for literal in literals:
        links.equate(links.node(literal.left), links.node(literal.right), None)
    groups: dict[int, list[Literal]] = {}
    for literal in literals:
        groups.setdefault(links.find(links.node(literal.left)), []).append(literal)
    return list(groups.values())


def _refutable(terms: Terms, group: list[Literal], trials: Trials) -> list[Literal]:
    """Takes out, last first, each literal whose negation conflicts with those that remain."""
    if trials.exhausted():
        return []
    uses = Counter(arg for node in subterms(terms, group) for arg in terms[node][1])
    uses.update(side for literal in group for side in {literal.left, literal.right})
    implied = []
    for index in reversed(range(len(group))):
        literal = group[index]
        if trials.exhausted():
            break
        # Nothing else speaks of a name that is used once, and `x = x` is found earlier.
        if any(uses[side] == 1 and not terms[side][1] for side in (literal.left, literal.right)):
            continue
        negation = literal._replace(positive=not literal.positive)
        if trials.conflicting([*group[:index], *group[index + 1 :], negation]):
            implied.append(group.pop(index))
    return implied
