"""Between the library's terms and the protocol's."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import PurePosixPath

from lsprotocol import converters, types

from inseam.diagnostics import Diagnostic, Related, Severity
from inseam.source.kinds import FileKind, kind_of
from inseam.source.spans import Edit, Span
from inseam_server.lsp.documents import Snapshot
from inseam_server.lsp.findings import MOST_PUBLISHED
from inseam_server.lsp.uris import address_of

SOURCE = "inseam"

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
_quoted = lru_cache(maxsize=MOST_PUBLISHED)(json.dumps)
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

    def range_json(self, span: Span) -> str:
        line, column = self.line_and_column(span.start)
        end_line, end_column = self.line_and_column(span.end)
        return (
            f'{{"start":{{"line":{line},"character":{column}}},'
            f'"end":{{"line":{end_line},"character":{end_column}}}}}'
        )

    def diagnostic_json(self, diagnostic: Diagnostic) -> str:
        """Hundreds are sent for a keystroke, which the protocol's classes make far slower."""
        rule, severity, message, span, related, fixes, faded = diagnostic
        titles = tuple([fix.title for fix in fixes])
        members = f'"range":{self.range_json(span)},{_wording(rule, severity, message, titles)}'
        if faded:
            members += f',"tags":[{types.DiagnosticTag.Unnecessary.value}]'
        if related:
            members += f',"relatedInformation":[{",".join(map(self._related_json, related))}]'
        return f"{{{members}}}"

    def _related_json(self, place: Related) -> str:
        location = f'{{"uri":{_quoted(self.snapshot.uri)},"range":{self.range_json(place.span)}}}'
        return f'{{"location":{location},"message":{_quoted(place.message)}}}'

    def diagnostic(self, diagnostic: Diagnostic) -> types.Diagnostic:
        plain = json.loads(self.diagnostic_json(diagnostic))
        return _protocol_converter().structure(plain, types.Diagnostic)

    def publication_json(self, shown: Iterable[Diagnostic], hidden: int) -> str:
        """The parameters of `textDocument/publishDiagnostics`."""
        diagnostics = list(map(self.diagnostic_json, shown))
        if hidden:
            note = {
                "range": json.loads(self.range_json(Span(0, 0))),
                "message": f"{hidden} more findings are not shown; `inseam check` lists all",
                "severity": types.DiagnosticSeverity.Information,
                "source": SOURCE,
            }
            diagnostics.append(json.dumps(note))
        members = f'"uri":{json.dumps(self.snapshot.uri)},"diagnostics":[{",".join(diagnostics)}]'
        if self.snapshot.version is not None:
            members += f',"version":{self.snapshot.version}'
        return f"{{{members}}}"

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        ordered = sorted(edits, key=lambda edit: edit.span)
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in ordered]

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        uri, changes = self.snapshot.uri, self.text_edits(edits)
        if not self.versioned_edits:
            return types.WorkspaceEdit(changes={uri: changes})
        target = types.OptionalVersionedTextDocumentIdentifier(uri, self.snapshot.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(target, changes)])


@lru_cache(maxsize=2 * MOST_PUBLISHED)
def _wording(rule: str, severity: Severity, message: str, fixes: tuple[str, ...]) -> str:
    """The members of a diagnostic that stay the same as it moves with the text."""
    members = {"message": message, "severity": _SEVERITIES[severity], "code": rule}
    return json.dumps({**members, "source": SOURCE, "data": {"fixes": fixes}})[1:-1]


def _without_surrogates(text: str) -> str:
    return text.encode("utf-32-le", "surrogatepass").decode("utf-32-le", "replace")
