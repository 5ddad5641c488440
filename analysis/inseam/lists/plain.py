"""A short cut through the equations that make up most of a large formula.

It takes only plain ASCII with functions that are known already, and leaves all else to the reader.
"""

import re

from inseam.congruence.closure import Application

_NAME = r"[a-zA-Z][a-zA-Z0-9_]*+"
# That the brackets match is left to `node`.
_TERM = rf"{_NAME}(?:(?:\(|\)*+, ?){_NAME})*\)*+"
plain_equation = re.compile(
    rf"\s*+({_TERM}) ?(!?)= ?({_TERM})(?:;|,(?=\r?\n)|\r?\n(?=[a-zA-Z]))"
).match


class PlainTerms:
    """It adds to the reader's `graph` and `names`, just as the reader would."""

    def __init__(
        self, graph: dict[Application, int], names: dict[str, int], reserved: frozenset[str]
    ) -> None:
        self._graph = graph
        self._names = names
        self._reserved = reserved
        self._openings: dict[str, tuple[str, int]] = {}

    def learn(self, function: str, arity: int) -> None:
        self._openings[f"{function}("] = function, arity

    def node(self, text: str) -> int | None:
        """None if the reader must look at it."""
        graph, names, openings = self._graph, self._names, self._openings
        unclosed: list[tuple[tuple[str, int], list[int]]] = []
        args: list[int] = []
        for token in text.replace("(", "( ").replace(")", " )").replace(",", " ").split():
            if token == ")":
                if not unclosed:
                    return None
                (function, arity), outer = unclosed.pop()
                if len(args) != arity:
                    return None
                outer.append(graph.setdefault((function, tuple(args)), len(graph)))
                args = outer
            elif token in openings:
                unclosed.append((openings[token], args))
                args = []
            elif (node := names.get(token)) is not None:
                args.append(node)
            elif token[-1] == "(" or token in self._reserved:
                return None
            else:
                node = names[token] = graph[token, ()] = len(graph)
                args.append(node)
        return None if unclosed or len(args) > 1 else args[0]
