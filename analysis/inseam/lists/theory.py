"""Nelson and Oppen's theory of lists, as facts for a congruence closure."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from inseam.cancellation import Cancelled
from inseam.congruence.closure import Closure
from inseam.lists.literals import Kind, Literal

Terms = Sequence[tuple[Hashable, tuple[int, ...]]]


def add_axioms(closure: Closure, nodes: Iterable[int]) -> None:
    """car(cons(x, y)) = x, cdr(cons(x, y)) = y and !atom(cons(x, y)), for each `cons`."""
    for node in nodes:
        function, args = closure.terms[node]
        if function == "cons":
            closure.mark(node, "atom", False, None)
            closure.equate(closure.node("car", (node,)), args[0], None)
            closure.equate(closure.node("cdr", (node,)), args[1], None)


def assume(closure: Closure, literal: Literal, number: int) -> bool:
    """False if the literal is seen to follow from what was assumed before."""
    kind, positive, left, right, _, _ = literal
    if kind is Kind.EQUAL:
        if positive:
            return closure.equate(left, right, number)
        closure.distinguish((left, right), number)
        return True
    label = "atom" if kind is Kind.ATOM else closure.terms[left][0]
    news = closure.mark(left, label, positive, number)
    if kind is Kind.ATOM and not positive:
        # This `cons` needs no axioms: congruence gives its `car` and `cdr`.
        parts = (closure.node("car", (left,)), closure.node("cdr", (left,)))
        closure.equate(left, closure.node("cons", parts), number)
    return news


def subterms(terms: Terms, literals: Iterable[Literal]) -> set[int]:
    found = {side for literal in literals for side in (literal.left, literal.right)}
    queue = list(found)
    for node in queue:
        for arg in terms[node][1]:
            if arg not in found:
                found.add(arg)
                queue.append(arg)
    return found


class Trials:
    """Decides parts of a formula, each in a closure of its own, and counts the work."""

    def __init__(self, terms: Terms, budget: int, cancelled: Callable[[], bool]) -> None:
        self._terms = terms
        self._budget = budget
        self._cancelled = cancelled

    def exhausted(self) -> bool:
        return self._budget <= 0

    def conflicting(self, literals: Sequence[Literal]) -> bool:
        return self.run(literals, Closure()).conflict is not None

    def run(self, literals: Sequence[Literal], closure: Closure) -> Closure:
        """Fills an empty closure. A literal's number there is its position in `literals`."""
        copies: dict[int, int] = {}
        # A term's arguments have lower numbers than the term.
        for node in sorted(subterms(self._terms, literals)):
            function, args = self._terms[node]
            copies[node] = closure.node(function, tuple([copies[arg] for arg in args]))
            self._spend()
        add_axioms(closure, copies.values())
        for number, (kind, positive, left, right, start, end) in enumerate(literals):
            copy = Literal(kind, positive, copies[left], copies[right], start, end)
            assume(closure, copy, number)
            self._spend()
        return closure

    def _spend(self) -> None:
        self._budget -= 1
        if self._budget % 1024 == 0 and self._cancelled():
            raise Cancelled
