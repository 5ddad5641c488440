"""A document's diagnostics, in one layer for each check that contributes some."""

from collections.abc import Hashable, Iterable

from inseam.diagnostics import Diagnostic, Refactoring, Severity
from inseam.source.spans import Edit, Span


class Findings:
    """Every span, and every fix, refers to the document's current text."""

    def __init__(self) -> None:
        self.refactorings: tuple[Refactoring, ...] = ()
        # How many more a check found than it handed over.
        self.left_out = 0
        self._layers: dict[Hashable, tuple[Diagnostic, ...]] = {}

    def __getitem__(self, layer: Hashable) -> tuple[Diagnostic, ...]:
        return self._layers.get(layer, ())

    def __setitem__(self, layer: Hashable, diagnostics: Iterable[Diagnostic]) -> None:
        self._layers[layer] = tuple(diagnostics)
        if not self._layers[layer]:
            del self._layers[layer]

    def shift(self, edit: Edit) -> None:
        """Keep what `edit` did not touch, so that it does not flicker, but without its fixes."""
        self.refactorings = ()
        for layer, diagnostics in list(self._layers.items()):
            self[layer] = filter(None, (_shifted(diagnostic, edit) for diagnostic in diagnostics))

    def diagnostics(self) -> list[Diagnostic]:
        """All layers in the order of the text. What two of them say is listed once."""
        merged: dict[tuple[Span, str, str], Diagnostic] = {}
        for layer in self._layers.values():
            for diagnostic in layer:
                key = diagnostic.span, diagnostic.rule, diagnostic.message
                if key not in merged or diagnostic.fixes:
                    merged[key] = diagnostic
        return [merged[key] for key in sorted(merged)]


def gravest_first(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    return [found for severity in Severity for found in diagnostics if found.severity is severity]


def with_parameters(diagnostics: Iterable[Diagnostic], name: str) -> list[Diagnostic]:
    """Name the parameter file, since a model may have several."""
    return [found._replace(message=f"{found.message} (with {name})") for found in diagnostics]


def _shifted(diagnostic: Diagnostic, edit: Edit) -> Diagnostic | None:
    spans = [diagnostic.span, *[place.span for place in diagnostic.related]]
    if any(map(edit.span.touches, spans)):
        return None
    growth = len(edit.text) - (edit.span.end - edit.span.start)

    def moved(span: Span) -> Span:
        return span if span.end < edit.span.start else Span(span.start + growth, span.end + growth)

    related = tuple(place._replace(span=moved(place.span)) for place in diagnostic.related)
    return diagnostic._replace(span=moved(diagnostic.span), related=related, fixes=())
