"""A document's diagnostics, in one layer for each check that contributes some."""

from collections.abc import Hashable, Iterable, Sequence

from inseam.diagnostics import Diagnostic, Refactoring, Related, Severity
from inseam.source.spans import Edit, Span

# The list is sent again for each keystroke, and editors crawl under a longer one.
MOST_PUBLISHED = 500


class Findings:
    """Every span, and every fix, refers to the document's current text."""

    def __init__(self) -> None:
        self.refactorings: tuple[Refactoring, ...] = ()
        # How many more a check found than it handed over.
        self.left_out = 0
        self._layers: dict[Hashable, tuple[Diagnostic, ...]] = {}
        # How many findings of a layer were not carried along with an edit.
        self._dropped: dict[Hashable, int] = {}

    def __getitem__(self, layer: Hashable) -> tuple[Diagnostic, ...]:
        return self._layers.get(layer, ())

    def __setitem__(self, layer: Hashable, diagnostics: Iterable[Diagnostic]) -> None:
        self._layers[layer] = tuple(diagnostics)
        self._dropped.pop(layer, None)
        if not self._layers[layer]:
            del self._layers[layer]

    def shift(self, edit: Edit) -> None:
        """Keep what `edit` did not touch, so that it does not flicker, but without its fixes."""
        self.refactorings = ()
        for layer, diagnostics in list(self._layers.items()):
            dropped = self._dropped.get(layer, 0) + max(0, len(diagnostics) - MOST_PUBLISHED)
            is_long = len(diagnostics) > MOST_PUBLISHED
            carried = gravest_first(diagnostics)[:MOST_PUBLISHED] if is_long else diagnostics
            self[layer] = filter(None, (_shifted(diagnostic, edit) for diagnostic in carried))
            if dropped:
                self._dropped[layer] = dropped

    def to_publish(self) -> tuple[list[Diagnostic], int]:
        """Those that the editor gets, and how many more there are."""
        shown = found = self.diagnostics()
        if len(found) > MOST_PUBLISHED:
            shown = gravest_first(found)[:MOST_PUBLISHED]
        return shown, len(found) - len(shown) + self.left_out + sum(self._dropped.values())

    def diagnostics(self) -> list[Diagnostic]:
        """All layers in the order of the text. What two of them say is listed once."""
        merged: dict[tuple[Span, str, str], Diagnostic] = {}
        for layer in self._layers.values():
            for diagnostic in layer:
                key = diagnostic.span, diagnostic.rule, diagnostic.message
                if key not in merged or diagnostic.fixes:
                    merged[key] = diagnostic
        return [merged[key] for key in sorted(merged)]


def gravest_first(diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    return [found for severity in Severity for found in diagnostics if found.severity is severity]


def with_parameters(diagnostics: Iterable[Diagnostic], name: str) -> list[Diagnostic]:
    """Name the parameter file, since a model may have several."""
    return [found._replace(message=f"{found.message} (with {name})") for found in diagnostics]


def _shifted(diagnostic: Diagnostic, edit: Edit) -> Diagnostic | None:
    rule, severity, message, span, related, _, faded = diagnostic
    if (moved := _moved(span, edit)) is None:
        return None
    places = []
    for place in related:
        if (other := _moved(place.span, edit)) is None:
            return None
        places.append(Related(other, place.message))
    return Diagnostic(rule, severity, message, moved, tuple(places), (), faded)


def _moved(span: Span, edit: Edit) -> Span | None:
    """None if the edit touches it."""
    (start, end), text = edit
    if span.end < start:
        return span
    growth = len(text) - (end - start)
    return Span(span.start + growth, span.end + growth) if span.start > end else None
