"""Operands that several sums, products, conjunctions or disjunctions have in common."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from inseam.rules.subexpressions.keys import Key
from inseam.rules.subexpressions.occurrences import Operand, operands_of
from inseam.semantics.typed import Expr, Op

# To keep the work linear, a chain meets only the last few others that have one of its operands,
# and a part is looked for in further chains only if one of its operands is rare.
_NEIGHBOURS = 6
_RARE = 64

# For each operand of a chain, its position and whether it enters positively.
_Items = dict[Hashable, tuple[int, bool]]


def shared_parts(
    chains: Sequence[Expr], key_of: Callable[[Expr], Key], checkpoint: Callable[[], None]
) -> Iterator[tuple[Expr, list[Operand]]]:
    """Chains, each with some but not all of its operands."""
    operands = [operands_of(chain) for chain in chains]
    items: list[_Items] = []
    holders: dict[Hashable, list[int]] = defaultdict(list)
    parts: dict[frozenset[Hashable], set[int]] = defaultdict(set)
    for number, chain in enumerate(chains):
        checkpoint()
        own = _items(chain, operands[number], key_of)
        items.append(own)
        met: Counter[int] = Counter()
        for item in own:
            met.update(holders[item][-_NEIGHBOURS:])
            holders[item].append(number)
        for other in (other for other, shared in met.items() if shared >= 2):
            for part in _common(own, items[other]):
                parts[part] |= {number, other}
    for part, numbers in parts.items():
        checkpoint()
        rarest = min((holders[item] for item in part), key=len)
        if len(rarest) <= _RARE:
            numbers.update(number for number in rarest if items[number].keys() >= part)
        for number in sorted(numbers):
            if len(part) < len(operands[number]):
                positions = sorted(items[number][item][0] for item in part)
                yield chains[number], [operands[number][position] for position in positions]


def _items(chain: Expr, operands: list[Operand], key_of: Callable[[Expr], Key]) -> _Items:
    # By De Morgan, a disjunction is a conjunction of the negated operands.
    family = Op.AND if chain.op is Op.OR else chain.op
    seen: dict[Hashable, int] = {}
    items: _Items = {}
    for position, (expr, sign) in enumerate(operands):
        term, negated, _ = key_of(expr)
        seen[term] = copy = seen.get(term, 0) + 1
        items[family.value, term, copy] = position, (sign > 0) != negated
    return items


def _common(first: _Items, second: _Items) -> list[frozenset[Hashable]]:
    """Those that enter both in the same way, and those that enter them in opposite ways."""
    both = first.keys() & second.keys()
    alike = frozenset(item for item in both if first[item][1] == second[item][1])
    return [part for part in (alike, frozenset(both - alike)) if len(part) >= 2]
