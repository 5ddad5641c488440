"""Findings for people: a heading that editors can jump to, the source, and the fixes."""

import unicodedata
from collections.abc import Iterator
from typing import TextIO

from inseam.diagnostics import Diagnostic, Severity
from inseam.source.lines import LineTable
from inseam.source.spans import Span
from inseam_server.cli.results import CheckedFile, Results
from inseam_server.cli.terminal import Style, counted, paint, printable, wants_colour

_STYLES = {Severity.ERROR: Style.RED, Severity.WARNING: Style.YELLOW, Severity.HINT: Style.CYAN}
_MOST_LINES = 4
_MOST_RELATED = 5
_MOST_COLUMNS = 160
_COLUMNS_BEFORE = 40
_TAB = "    "


def write(results: Results, stream: TextIO) -> None:
    colour = wants_colour(stream)
    for file, diagnostic in results.findings():
        stream.write("\n".join(_finding(file, diagnostic, colour)) + "\n\n")


def _finding(file: CheckedFile, diagnostic: Diagnostic, colour: bool) -> Iterator[str]:
    def place(span: Span) -> str:
        line, column = file.position(span.start)
        return printable(f"{file.source.path}:{line}:{column}:")

    style = _STYLES[diagnostic.severity]
    label = paint(f"{diagnostic.severity}[{diagnostic.rule}]:", style, colour)
    heading = paint(place(diagnostic.span), Style.BOLD, colour)
    yield f"{heading} {label} {_prose(diagnostic.message)}"
    yield from excerpt(file.lines, diagnostic.span, "^", style, colour)
    for related in diagnostic.related[:_MOST_RELATED]:
        note = paint("note:", Style.BLUE, colour)
        yield f"  {place(related.span)} {note} {_prose(related.message)}"
        yield from excerpt(file.lines, related.span, "-", Style.BLUE, colour)
    if hidden := diagnostic.related[_MOST_RELATED:]:
        yield f"  and {counted(len(hidden), 'more place')}"
    for fix in diagnostic.fixes:
        grade = paint("fix:" if fix.safe else "unsafe fix:", Style.GREEN, colour)
        yield f"  {grade} {_prose(fix.title)}"


def _prose(message: str) -> str:
    # A message may quote source that runs over several lines.
    return printable(" ".join(part.strip() for part in message.splitlines()))


def excerpt(lines: LineTable, span: Span, mark: str, style: Style, colour: bool) -> Iterator[str]:
    def gutter(label: object = "") -> str:
        return paint(f"{label:>{max(5, len(str(last + 1)) + 2)}} |", Style.BLUE, colour)

    first, first_column = lines.position(span.start)
    # A span that ends with a line break does not reach into the next line.
    last, _ = lines.position(max(span.start, span.end - 1))
    numbers: list[int | None] = [*range(first, last + 1)]
    if len(numbers) > _MOST_LINES:
        numbers[_MOST_LINES - 2 : -1] = [None]
    for number in numbers:
        if number is None:
            yield gutter("...")
            continue
        line = lines.line_text(number)
        start = first_column if number == first else len(line) - len(line.lstrip())
        before, marked, after = _window(line, start, span.end - lines.starts[number])
        yield f"{gutter(number + 1)} {before}{marked}{after}".rstrip()
        if marked or number == first:
            marks = paint(mark * max(1, _width(marked)), style, colour)
            yield f"{gutter()} {' ' * _width(before)}{marks}"


def _window(line: str, start: int, end: int) -> list[str]:
    """The text before, in and after the marked columns, cut down if the line is very long."""
    left = max(0, start - _COLUMNS_BEFORE) if len(line) > _MOST_COLUMNS else 0
    right = left + _MOST_COLUMNS
    parts = [
        ("..." if left else "") + line[left:start],
        line[start : min(end, right)],
        line[max(start, end) : right] + ("..." if right < len(line) else ""),
    ]
    return [printable(part).replace("\t", _TAB) for part in parts]


def _width(text: str) -> int:
    """The number of terminal cells that `text` fills."""
    visible = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in ("W", "F") else 1 for char in visible)
