"""Counts of models in Python's integers, since the library's own wrap at 64 bits.

A node's count is over the variables of its own vtree node. Each variable that an element skips
doubles that element's share.
"""

from collections.abc import Iterator
from typing import NamedTuple

from pysdd.sdd import SddNode


def bottom_up(root: SddNode) -> Iterator[tuple[SddNode, list[tuple[SddNode, SddNode]]]]:
    """Each decision node once, with its elements, after all the nodes below it."""
    seen = set()
    stack = [(root, None)] if root.is_decision() else []
    while stack:
        node, elements = stack.pop()
        if elements is not None:
            yield node, elements
        elif node.id not in seen:
            seen.add(node.id)
            elements = node.elements()
            stack.append((node, elements))
            for prime, sub in elements:
                if prime.is_decision():
                    stack.append((prime, None))
                if sub.is_decision():
                    stack.append((sub, None))


class _Tally(NamedTuple):
    models: int
    variables: int


class _Tallies(dict[int, _Tally]):
    """By the id of a node. A decision node must be added before it is asked for."""

    def of(self, node: SddNode) -> _Tally:
        return self.get(node.id) or self.setdefault(
            node.id, _Tally(0 if node.is_false() else 1, 1 if node.is_literal() else 0)
        )

    def add(self, node: SddNode, elements: list[tuple[SddNode, SddNode]]) -> None:
        variables, models = node.vtree().var_count(), 0
        for prime, sub in elements:
            (primes, left), (subs, right) = self.of(prime), self.of(sub)
            models += primes * subs << variables - left - right
        self[node.id] = _Tally(models, variables)


def model_count(root: SddNode) -> int:
    """How many assignments of all the manager's variables satisfy `root`."""
    tallies = _Tallies()
    for node, elements in bottom_up(root):
        tallies.add(node, elements)
    models, variables = tallies.of(root)
    return models << int(root.manager.var_count()) - variables
