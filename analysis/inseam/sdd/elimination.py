"""The elimination forest of a constraint graph, by the min-fill heuristic."""

import heapq
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

# Past this many neighbours, exact fill and whole cliques cost more than they tell.
_WIDE = 48


class Eliminated(NamedTuple):
    """`bag` holds the vertex's neighbours when it was eliminated. All are among its ancestors."""

    vertex: int
    parent: int | None
    bag: set[int]


def elimination_forest(
    vertex_count: int, scopes: Iterable[Collection[int]]
) -> list[Eliminated] | None:
    """Children come before their parent. None if the graph is too dense to fall apart."""
    order, bags = _eliminate(_graph(vertex_count, scopes))
    if len(order) < vertex_count:
        return None
    rank = {vertex: index for index, vertex in enumerate(order)}
    return [
        Eliminated(vertex, min(bags[vertex], key=rank.__getitem__, default=None), bags[vertex])
        for vertex in order
    ]


def _graph(vertex_count: int, scopes: Iterable[Collection[int]]) -> list[set[int]]:
    graph: list[set[int]] = [set() for _ in range(vertex_count)]
    for scope in scopes:
        for clique in [scope] if len(scope) <= _WIDE else pairwise(sorted(scope)):
            for vertex in clique:
                graph[vertex].update(clique)
    for vertex, neighbours in enumerate(graph):
        neighbours.discard(vertex)
    return graph


def _eliminate(graph: list[set[int]]) -> tuple[list[int], list[set[int]]]:
    def cost(vertex: int) -> tuple[int, int, int]:
        around = graph[vertex]
        fill = len(around) * (len(around) - 1)
        if len(around) <= _WIDE:
            fill -= sum(len(around & graph[other]) for other in around)
        return fill, len(around), -vertex

    costs = {vertex: cost(vertex) for vertex in range(len(graph))}
    heap = sorted(costs.values())
    order = []
    while heap:
        entry = heapq.heappop(heap)
        vertex = -entry[-1]
        if costs.get(vertex) != entry:
            continue
        around = graph[vertex]
        if len(around) > _WIDE:
            break
        del costs[vertex]
        order.append(vertex)
        for other in around:
            graph[other] |= around
            graph[other] -= {other, vertex}
        for other in around:
            costs[other] = cost(other)
            heapq.heappush(heap, costs[other])
    return order, graph
