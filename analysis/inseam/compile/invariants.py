"""Moving loop-invariant terms to the side that was asked for, before unrolling."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from inseam.diagnostics import Severity
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.settings import INVARIANT_CASES, Settings, Side
from inseam.source.kinds import FileKind
from inseam.source.spans import Span


class Moved(NamedTuple):
    """A move changes one statement and adds none, so the two models' statements pair up."""

    original: Model
    model: Model

    def locate(self, span: Span) -> Span:
        """The place in the original; for a statement that was changed, the whole of it."""
        if self.model is self.original:
            return span
        number = bisect_right(self.model.statements, span.start, key=lambda s: s.span.start) - 1
        new, old = (model.statements[max(number, 0)].span for model in (self.model, self.original))
        if new.of(self.model.text) != old.of(self.original.text):
            return old
        return Span(span.start + old.start - new.start, span.end + old.start - new.start)


def move_invariants(model: Model, sides: Mapping[str, Side]) -> Moved:
    if set(sides.values()) <= {"keep"} or any(
        d.severity is Severity.ERROR for d in model.diagnostics
    ):
        return Moved(model, model)
    from inseam.fixing import fix_text

    kept: dict[str, Side] = dict.fromkeys(INVARIANT_CASES, "keep")
    settings = Settings(select=frozenset({"loop-invariant"}), invariants={**kept, **sides})
    text = fix_text(model.text, FileKind.MODEL, settings).text
    return Moved(model, model if text == model.text else analyse(text, FileKind.MODEL))
