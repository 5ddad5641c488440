"""Deciding a list formula."""

import gc
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from time import perf_counter

from inseam.cancellation import Cancelled, never
from inseam.congruence.closure import Closure
from inseam.garbage import no_collection
from inseam.lists.cores import minimal_core
from inseam.lists.literals import Literal
from inseam.lists.reader import Reader
from inseam.lists.theory import Trials, add_axioms, assume
from inseam.lists.wording import reasoning, term_texts
from inseam.source.spans import Span

SATISFIABLE = "satisfiable"
UNSATISFIABLE = "unsatisfiable"
UNKNOWN = "unknown"

_BATCH = 2000
_LARGE_TEXT = 100_000

# Called with the phase, how much of it is done, and its total.
OnProgress = Callable[[str, int, int], None]


class Analysis:
    """Made by `analyse`. With `errors`, it is about the literals that could be read."""

    def __init__(self, reader: Reader, closure: Closure) -> None:
        self.text = reader.text
        self.errors = reader.errors
        self.literals = reader.literals
        self.array_functions = reader.array_functions
        self.closure = closure
        self.seconds: dict[str, float] = {}
        self.core_literals: list[Literal] = []
        self.core_is_minimal = False
        # The literals, by number, that were no news when their turn came.
        self.repeats: set[int] = set()
        self._reader = reader
        # The axioms add terms of their own after these.
        self._written = len(closure.terms)

    @property
    def verdict(self) -> str:
        if self.closure.conflict:
            return UNSATISFIABLE
        return UNKNOWN if self.errors else SATISFIABLE

    @property
    def core(self) -> list[Span]:
        return [literal.span for literal in self.core_literals]

    @cached_property
    def steps(self) -> list[str]:
        """Why the core is contradictory: lower-case sentences, with terms in backticks."""
        if not self.core_literals:
            return []
        with _collector_paused(self.text):
            closure = Trials(self.closure.terms, 0, never).run(self.core_literals, Closure())
            return reasoning(closure, self.core_literals)

    def classes(self) -> list[list[str]]:
        """The written terms by class, in order of appearance. Empty unless satisfiable."""
        classes = self._classes[0] if self.verdict == SATISFIABLE else []
        return [[each] if isinstance(each, str) else each for each in classes]

    def class_texts(self) -> list[str]:
        """The same, each with commas between its terms."""
        classes = self._classes[0] if self.verdict == SATISFIABLE else []
        return [each if isinstance(each, str) else ", ".join(each) for each in classes]

    def class_at(self, offset: int) -> tuple[Span, list[str]] | None:
        """The innermost term at the offset, and its class. None unless satisfiable."""
        index = bisect_right(self.literals, offset, key=lambda literal: literal.start) - 1
        if index < 0 or self.verdict != SATISFIABLE:
            return None
        for node, span in self._reader.terms_of(self.literals[index]):
            if span.start <= offset < span.end:
                return span, self._classes[1].get(self.closure.find(node), [self._texts[node]])
        return None

    @cached_property
    def _texts(self) -> list[str]:
        return term_texts(self.closure.terms[: self._written])

    @cached_property
    def _classes(self) -> tuple[list[str | list[str]], dict[int, list[str]]]:
        """All classes, and by leader those that a merge made. Most are one term, and no list."""
        texts = self._texts
        # Each class stands at its first term. Predicates are no terms.
        slots: list[str | list[str] | None] = list(texts)
        for node in self._reader.predicate_nodes:
            slots[node] = None
        merged: dict[int, list[str]] = {}
        for node, leader in self.closure.merged_nodes(self._written):
            if slots[node] is None:
                continue
            if members := merged.get(leader):
                members.append(texts[node])
                slots[node] = None
            else:
                slots[node] = merged[leader] = [texts[node]]
        return list(filter(None, slots)), merged


def analyse(
    text: str, cancelled: Callable[[], bool] = never, on_progress: OnProgress = lambda *_: None
) -> Analysis:
    """The phases are "read", "close" and "shrink". Raises Cancelled when asked to."""

    def report(phase: str, done: int, total: int) -> None:
        if cancelled():
            raise Cancelled
        on_progress(phase, done, total)

    def batches(total: int) -> Iterator[range]:
        for done in range(0, total, _BATCH):
            if closure.conflict:
                return
            yield range(done, min(done + _BATCH, total))

    with _collector_paused(text):
        began = perf_counter()
        reader = Reader(text, lambda offset: report("read", offset, len(text)))
        reader.read()
        closure = Closure(reader.graph)
        analysis = Analysis(reader, closure)
        literals = analysis.literals
        read = perf_counter()
        for nodes in batches(len(closure.terms)):
            report("close", 0, len(literals))
            add_axioms(closure, nodes)
        for numbers in batches(len(literals)):
            report("close", numbers.start, len(literals))
            analysis.repeats.update(n for n in numbers if not assume(closure, literals[n], n))
        closed = perf_counter()
        analysis.seconds = {"read": read - began, "close": closed - read}
        if closure.conflict:
            refuted = [literals[number] for number in sorted(closure.explain_conflict())]
            report("shrink", 0, len(refuted))
            core = minimal_core(closure.terms, refuted, cancelled)
            analysis.core_literals, analysis.core_is_minimal = core
            analysis.seconds["shrink"] = perf_counter() - closed
    return analysis


@contextmanager
def _collector_paused(text: str) -> Iterator[None]:
    """The graph holds no garbage, yet the collector would search it again and again."""
    bulky = len(text) > _LARGE_TEXT and gc.isenabled()
    with no_collection():
        yield
        if bulky:
            # This pair makes every object old at once, without a search.
            gc.freeze()
            gc.unfreeze()
