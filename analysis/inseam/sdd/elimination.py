"""The elimination forest of a constraint graph, by the min-fill heuristic."""

import heapq
from collections.abc import Collection, Iterable
from itertools import pairwise

# Past this many neighbours, exact fill and whole cliques cost more than they tell.
_WIDE = 48


def elimination_forest(
    vertex_count: int, scopes: Iterable[Collection[int]]
) -> list[tuple[int, int | None]]:
    """Each vertex with its parent, children first. A narrow scope lies on a path to a root."""
    graph = _graph(vertex_count, scopes)
    order, bags = _eliminate(graph)
    rank = {vertex: index for index, vertex in enumerate(order)}
    return [(vertex, min(bags[vertex], key=rank.__getitem__, default=None)) for vertex in order]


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
    # What is left is dense throughout, and becomes one path in the order of the input.
    rest = sorted(costs, reverse=True)
    for vertex, parent in pairwise(rest):
        graph[vertex] = {parent}
    if rest:
        graph[rest[-1]] = set()
    return order + rest, graph
