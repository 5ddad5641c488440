"""From the library's findings, which hold offsets, to the public ones, which hold positions."""

from collections.abc import Iterable

from inseam import diagnostics as internal
from inseam.api.results import Diagnostic, File, Fix, InseamError, Passage, Position
from inseam.source.lines import LineTable
from inseam.source.spans import Span


def diagnostics_in(file: File, text: str, found: Iterable[internal.Diagnostic]) -> list[Diagnostic]:
    lines = LineTable(text)
    return [
        Diagnostic(
            file=file,
            rule=each.rule,
            severity=each.severity.value,
            message=each.message,
            start=_position(lines, each.span.start),
            end=_position(lines, each.span.end),
            related=tuple(_passage(lines, other.span, other.message) for other in each.related),
            fixes=tuple(_fix(lines, fix) for fix in each.fixes),
        )
        for each in sorted(found, key=lambda each: each.span.start)
    ]


def quoted(text: str, spans: Iterable[Span]) -> list[Passage]:
    lines = LineTable(text)
    return [_passage(lines, span, span.of(text)) for span in spans]


def refusal(diagnostics: list[Diagnostic]) -> InseamError:
    """Its message is the first error among `diagnostics`, with the place."""
    first = next(each for each in diagnostics if each.severity == "error")
    place = f"{first.file}:{first.start.line}:{first.start.column}"
    return InseamError(f"{place}: {first.message}", diagnostics)


def _fix(lines: LineTable, fix: internal.Fix) -> Fix:
    edits = tuple(_passage(lines, edit.span, edit.text) for edit in fix.edits)
    return Fix(title=fix.title, safe=fix.safe, edits=edits)


def _passage(lines: LineTable, span: Span, text: str) -> Passage:
    return Passage(start=_position(lines, span.start), end=_position(lines, span.end), text=text)


def _position(lines: LineTable, offset: int) -> Position:
    line, column = lines.position(offset)
    return Position(line + 1, column + 1)
