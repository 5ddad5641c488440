"""Formatting, as a job for a worker process."""

from inseam.source.kinds import FileKind
from inseam.source.spans import Edit, Span, apply_edits
from inseam.syntax.formatting import FormatError, format_edits
from inseam_server.lsp.differences import edits_between

# Each edit is converted and sent on the event loop, so more than these go as one.
_MOST_EDITS = 5_000


def formatting_edits(text: str, kind: FileKind) -> list[Edit] | str:
    """The edits, or the reason why the text cannot be formatted."""
    try:
        edits = format_edits(text, kind)
    except FormatError as failure:
        return str(failure)
    if len(edits) > _MOST_EDITS:
        return [Edit(Span(0, len(text)), apply_edits(text, edits))]
    return [
        Edit(Span(span.start + start, span.start + end), words)
        for span, new in edits
        for (start, end), words in edits_between(span.of(text), new)
    ]
