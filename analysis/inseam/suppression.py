"""Which findings the user wants to see: settings, and `$ inseam: ignore[rule]` comments."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.settings import Settings
from inseam.source.lines import line_start, newline_of
from inseam.source.spans import Span, insertion
from inseam.syntax.chunks import split

_COMMENT = re.compile(r"\$[^\r\n]*?\binseam:[ \t]*ignore\[([^\]\r\n]*)\]")


def visible(diagnostics: Iterable[Diagnostic], text: str, settings: Settings) -> list[Diagnostic]:
    """Errors always show, since the model cannot be compiled with them."""
    silenced = list(_silenced(text))
    return [
        diagnostic
        for diagnostic in diagnostics
        if diagnostic.severity is Severity.ERROR
        or (
            settings.enabled(diagnostic.rule)
            and not any(
                rule == diagnostic.rule and span.start <= diagnostic.span.start < span.end
                for rule, span in silenced
            )
        )
    ]


def _silenced(text: str) -> Iterator[tuple[str, Span]]:
    comments = list(_COMMENT.finditer(text)) if "inseam:" in text else []
    spans = _statements(text) if comments else []
    starts = [span.start for span in spans]
    for comment in comments:
        at = comment.start()
        index = bisect_right(starts, at) - 1
        line = line_start(text, at)
        if index >= 0 and spans[index].end > line:
            # It stands in a statement, or after the ones on its line.
            covered = [span for span in spans[: index + 1] if span.end > line]
        else:
            covered = spans[index + 1 : index + 2]
        for rule in comment[1].split(","):
            yield from ((rule.strip(), span) for span in covered)


def _statements(text: str) -> list[Span]:
    """Without the comments and blanks around them. `such that` alone is left out."""
    spans = []
    for chunk in split(text):
        code = re.sub(r"\$[^\r\n]*", lambda c: " " * len(c[0]), text[chunk.start : chunk.end])
        if code.split() not in ([], ["such", "that"]):
            start = chunk.start + len(code) - len(code.lstrip())
            spans.append(Span(start, chunk.start + len(code.rstrip())))
    return spans


def suppression_fix(text: str, diagnostic: Diagnostic) -> Fix:
    """A comment on a line of its own, above the statement that has the finding."""
    at = diagnostic.span.start
    start = max((span.start for span in _statements(text) if span.start <= at), default=at)
    before = text[line_start(text, start) : start]
    indentation = before[: len(before) - len(before.lstrip())]
    line_break = newline_of(text) + indentation
    comment = f"{line_break if before.strip() else ''}$ inseam: ignore[{diagnostic.rule}]"
    return Fix(f"Ignore {diagnostic.rule} here", True, (insertion(start, comment + line_break),))
