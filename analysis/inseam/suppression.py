"""Which findings the user wants to see: settings, and `$ inseam: ignore[rule]` comments."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable, line_start, newline_of
from inseam.source.spans import Span, insertion
from inseam.syntax.chunks import split

_REQUEST = r"[^\r\n]*?\binseam:[ \t]*ignore\[([^\]\r\n]*)\]"
_COMMENT = re.compile(r"\$" + _REQUEST)
_FORMULA_COMMENT = re.compile("[$#]" + _REQUEST)


def visible(
    diagnostics: Iterable[Diagnostic],
    text: str,
    settings: Settings,
    kind: FileKind = FileKind.MODEL,
) -> list[Diagnostic]:
    """Errors always show, since the model cannot be compiled with them."""
    diagnostics = list(diagnostics)
    if all(diagnostic.severity is Severity.ERROR for diagnostic in diagnostics):
        return diagnostics
    silenced = list(_silenced_lines(text) if kind is FileKind.LISTS else _silenced(text))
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


def _silenced_lines(text: str) -> Iterator[tuple[str, Span]]:
    """In a formula, a comment covers its line, or else the next line that has a literal."""
    if "inseam:" not in text:
        return
    lines = LineTable(text)
    waiting: list[str] = []
    for number, start in enumerate(lines.starts):
        line = lines.line_text(number)
        if comment := _FORMULA_COMMENT.search(line):
            waiting += comment[1].split(",")
        if line.lstrip()[:1] not in ("", "$", "#"):
            yield from ((rule.strip(), Span(start, start + len(line))) for rule in waiting)
            waiting = []


@lru_cache(maxsize=1)
def _statements(text: str) -> list[Span]:
    """Without the comments and blanks around them. `such that` alone is left out."""
    spans = []
    for start, end, is_constraint in split(text):
        code = text[start:end]
        if "$" in code:
            code = re.sub(r"\$[^\r\n]*", lambda comment: " " * len(comment[0]), code)
        if code.strip() and (is_constraint or code.split() != ["such", "that"]):
            spans.append(Span(end - len(code.lstrip()), start + len(code.rstrip())))
    return spans


def suppression_fix(text: str, diagnostic: Diagnostic, kind: FileKind = FileKind.MODEL) -> Fix:
    """A comment on a line of its own, above the statement or the line that has the finding."""
    at = diagnostic.span.start
    if kind is FileKind.LISTS:
        start = at - len(text[line_start(text, at) : at].lstrip())
    else:
        start = max((span.start for span in _statements(text) if span.start <= at), default=at)
    before = text[line_start(text, start) : start]
    indentation = before[: len(before) - len(before.lstrip())]
    line_break = newline_of(text) + indentation
    comment = f"{line_break if before.strip() else ''}$ inseam: ignore[{diagnostic.rule}]"
    return Fix(f"Ignore {diagnostic.rule} here", True, (insertion(start, comment + line_break),))
