"""How many models give each code to each block of bits, in one pass up and one down."""

from collections import Counter, defaultdict
from collections.abc import Collection

from pysdd.sdd import SddNode

from inseam.sdd.counting import bottom_up


def code_counts(root: SddNode, blocks: Collection[range]) -> dict[range, list[int]]:
    """Each block is a subtree of the vtree, with its most significant bit first."""
    manager = root.manager
    width = manager.var_count()
    decisions = list(bottom_up(root))
    # By the id of a node, over all the variables.
    models = defaultdict(lambda: 1 << width - 1, {manager.true().id: 1 << width})
    models[manager.false().id] = 0
    for node, elements in decisions:
        models[node.id] = sum([models[p.id] * models[s.id] >> width for p, s in elements])

    # Of a node that lies within a block: the block, and its codes as the bits of an integer.
    inside = {
        manager.literal(sign * bit).id: (block, _codes_with(block, bit, sign > 0))
        for block in blocks
        for bit in block
        for sign in (1, -1)
    }
    homes = {position: block for block in blocks for position in _positions(root, block)}
    constants = {manager.true().id: (None, -1), manager.false().id: (None, 0)}
    for node, elements in decisions:
        if block := homes.get(node.vtree().position()):
            codes = 0
            for prime, sub in elements:
                codes |= inside[prime.id][1] & (inside.get(sub.id) or constants[sub.id])[1]
            inside[node.id] = block, codes

    # How many models of the root pass through a node, coming from outside its block.
    total = models[root.id]
    flows = Counter({root.id: total})
    for node, elements in reversed(decisions):
        if node.id not in inside and (flow := flows.pop(node.id, 0)):
            for prime, sub in elements:
                share = flow * (models[prime.id] * models[sub.id] >> width) // models[node.id]
                flows[prime.id] += share
                flows[sub.id] += share

    counts = {block: [0] * (1 << len(block)) for block in blocks}
    for key in flows.keys() & inside.keys():
        block, codes = inside[key]
        each = flows[key] // codes.bit_count()
        counts[block] = [n + each * (codes >> code & 1) for code, n in enumerate(counts[block])]
    # The other models do not depend on the block.
    for block, found in counts.items():
        each = total - sum(found) >> len(block)
        counts[block] = [n + each for n in found]
    return counts


def _codes_with(block: range, bit: int, is_set: bool) -> int:
    place = block[-1] - bit
    return sum(1 << code for code in range(1 << len(block)) if code >> place & 1 == is_set)


def _positions(root: SddNode, block: range) -> range:
    leaves = [root.manager.vtree_of_var(bit).position() for bit in block]
    return range(min(leaves), max(leaves) + 1)
