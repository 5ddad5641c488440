"""Linear orders of a constraint graph, and how much must be remembered along them."""

import heapq
from collections.abc import Collection, Sequence
from itertools import accumulate

# What a scope adds to the appeal of each of its vertices that is still to be placed.
_UNOPENED, _OPEN, _LAST = -3, 3, 10


def greedy_sweep(vertex_count: int, scopes: Sequence[Collection[int]]) -> list[int]:
    """Place next the vertex that closes the most scopes and opens the fewest."""
    scopes_of: list[list[int]] = [[] for _ in range(vertex_count)]
    for index, scope in enumerate(scopes):
        for vertex in scope:
            scopes_of[vertex].append(index)
    unplaced = [len(scope) for scope in scopes]
    worth = [_UNOPENED] * len(scopes)
    costs = {vertex: -_UNOPENED * len(own) for vertex, own in enumerate(scopes_of)}
    heap = sorted((cost, vertex) for vertex, cost in costs.items())
    order = []
    while heap:
        cost, vertex = heapq.heappop(heap)
        if costs.get(vertex) != cost:
            continue
        del costs[vertex]
        order.append(vertex)
        for index in scopes_of[vertex]:
            unplaced[index] -= 1
            gain = (_LAST if unplaced[index] == 1 else _OPEN) - worth[index]
            worth[index] += gain
            for other in scopes[index] if gain else ():
                if other in costs:
                    costs[other] -= gain
                    heapq.heappush(heap, (costs[other], other))
    return order


def cut_widths(
    order: Sequence[int], scopes: Sequence[Collection[int]], bits: Sequence[int]
) -> list[int]:
    """After each vertex, the bits of the placed vertices that share a scope with one to come."""
    place = {vertex: index for index, vertex in enumerate(order)}
    needed_until = dict(place)
    for scope in scopes:
        last = max(place[vertex] for vertex in scope)
        for vertex in scope:
            needed_until[vertex] = max(needed_until[vertex], last)
    changes = [0] * len(order)
    for vertex in order:
        changes[place[vertex]] += bits[vertex]
        changes[needed_until[vertex]] -= bits[vertex]
    return list(accumulate(changes))
