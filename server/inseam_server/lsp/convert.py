"""Between the library's terms and the protocol's."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from lsprotocol import converters, types

from inseam.diagnostics import Diagnostic, Severity
from inseam.source.kinds import FileKind, kind_of
from inseam.source.spans import Edit, Span
from inseam_server.lsp.documents import Snapshot
from inseam_server.lsp.uris import address_of

SOURCE = "inseam"
Json = dict[str, Any]

_LANGUAGES = {
    "essence-prime": FileKind.MODEL,
    "essence-prime-param": FileKind.PARAMETERS,
    "inseam-lists": FileKind.LISTS,
}
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}
# Python's codec for each position encoding, and the bytes in one of its units.
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_protocol_converter = cache(converters.get_converter)


def kind_of_document(uri: str, language: str) -> FileKind | None:
    return _LANGUAGES.get(language) or kind_of(PurePosixPath(address_of(uri).name))


@dataclass(frozen=True)
class Converter:
    """Converts places in one snapshot, for one client."""

    snapshot: Snapshot
    encoding: str
    versioned_edits: bool = False

    def offset(self, position: types.Position) -> int:
        """A position past an end means that end; one inside a character means its start."""
        lines = self.snapshot.lines
        column = position.character
        if position.line < len(lines.starts) and not self.snapshot.text.isascii():
            codec, unit = _CODECS[self.encoding]
            line = lines.line_text(position.line)[:column]
            # A lone surrogate is as wide as the replacement character in every encoding.
            units = _without_surrogates(line).encode(codec)[: column * unit]
            column = len(units.decode(codec, "ignore"))
        return lines.offset(position.line, column)

    def span(self, range_: types.Range) -> Span:
        return Span(*sorted((self.offset(range_.start), self.offset(range_.end))))

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line, column = self.snapshot.lines.position(offset)
        if not self.snapshot.text.isascii():
            codec, unit = _CODECS[self.encoding]
            before = self.snapshot.text[offset - column : offset]
            column = len(before.encode(codec, "surrogatepass")) // unit
        return line, column

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.line_and_column(offset))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.snapshot.uri, self.range(span))

    def range_json(self, span: Span) -> Json:
        (line, column), (end_line, end_column) = map(self.line_and_column, span)
        return {
            "start": {"line": line, "character": column},
            "end": {"line": end_line, "character": end_column},
        }

    def diagnostic_json(self, diagnostic: Diagnostic) -> Json:
        converted = {
            "range": self.range_json(diagnostic.span),
            "message": diagnostic.message,
            "severity": _SEVERITIES[diagnostic.severity],
            "code": diagnostic.rule,
            "source": SOURCE,
            "data": {"fixes": [fix.title for fix in diagnostic.fixes]},
        }
        if diagnostic.faded:
            converted["tags"] = [types.DiagnosticTag.Unnecessary]
        if diagnostic.related:
            uri = self.snapshot.uri
            converted["relatedInformation"] = [
                {"location": {"uri": uri, "range": self.range_json(span)}, "message": message}
                for span, message in diagnostic.related
            ]
        return converted

    def diagnostic(self, diagnostic: Diagnostic) -> types.Diagnostic:
        return _protocol_converter().structure(self.diagnostic_json(diagnostic), types.Diagnostic)

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        ordered = sorted(edits, key=lambda edit: edit.span)
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in ordered]

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        uri, changes = self.snapshot.uri, self.text_edits(edits)
        if not self.versioned_edits:
            return types.WorkspaceEdit(changes={uri: changes})
        target = types.OptionalVersionedTextDocumentIdentifier(uri, self.snapshot.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(target, changes)])


def _without_surrogates(text: str) -> str:
    return text.encode("utf-32-le", "surrogatepass").decode("utf-32-le", "replace")
