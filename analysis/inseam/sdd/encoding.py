"""The bits of a `find` variable: they spell the position of its value in its domain.

Codes past the last position read as the last value, so the values of a variable split all its
codes among them. Only `legal` excludes those codes, which keeps them out of every other diagram.
"""

from collections.abc import Iterable, Sequence

from pysdd.sdd import SddManager, SddNode

from inseam.compile.flat import Variable
from inseam.evaluation.values import IntSet

Blocks = dict[Variable, range]


def blocks_of(variables: Iterable[Variable]) -> Blocks:
    """The SDD variables of each, counted from 1, the most significant first."""
    blocks, first = {}, 1
    for variable in variables:
        width = (variable.domain.size - 1).bit_length()
        blocks[variable] = range(first, first + width)
        first += width
    return blocks


class Encoding:
    def __init__(self, manager: SddManager, blocks: Blocks) -> None:
        self.manager = manager
        self.blocks = blocks

    def legal(self, variable: Variable) -> SddNode:
        return self._below(self.blocks[variable], variable.domain.size)

    def between(self, variable: Variable, low: int, high: int) -> SddNode:
        """Its cost depends on the number of bits, and not on that of values."""
        domain, bits = variable.domain, self.blocks[variable]
        first, end = _rank(domain, low), _rank(domain, high + 1)
        if first >= end:
            return self.manager.false()
        from_first = ~self._below(bits, first)
        return from_first if end == domain.size else from_first & self._below(bits, end)

    def _below(self, bits: Sequence[int], limit: int) -> SddNode:
        if limit >> len(bits):
            return self.manager.true()
        node = self.manager.false()
        for place, bit in enumerate(reversed(bits)):
            clear = self.manager.literal(-bit)
            node = clear | node if limit >> place & 1 else clear & node
        return node


def _rank(domain: IntSet, value: int) -> int:
    """How many members are smaller."""
    return sum([min(high + 1, value) - low for low, high in domain.ranges if low < value])
