"""The server's own copy of each text."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from inseam.settings import Settings
from inseam.source.files import real_path, split_end_mark
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable
from inseam.source.spans import Edit, Span, apply_edits
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.differences import narrowed
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.findings import Findings
from inseam_server.lsp.keystrokes import Keystrokes
from inseam_server.lsp.uris import address_of, place_of


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One state of a text. A result is current while its snapshot is the document's.

    A file that is not open in the editor has no version.
    """

    uri: str
    version: int | None
    text: str

    @cached_property
    def lines(self) -> LineTable:
        return LineTable(self.text)

    def after(self, edit: Edit, version: int, text: str) -> "Snapshot":
        """The next state, whose `text` is this one's with `edit` made."""
        snapshot = Snapshot(self.uri, version, text)
        vars(snapshot)["lines"] = self.lines.after(edit, text)
        return snapshot


@dataclass(eq=False)
class Document:
    """`path` is None for a buffer that has no file on this system."""

    snapshot: Snapshot
    kind: FileKind
    path: Path | None
    # A closing Ctrl-Z, which the buffer has after the snapshot's text.
    end_mark: str = ""
    settings: Settings = field(default_factory=Settings)
    findings: Findings = field(default_factory=Findings)
    # Checks of the current snapshot that are under way, for which code actions wait.
    checks: Tasks = field(default_factory=Tasks)
    # What the check of a formula's current snapshot concluded, once it has ended.
    verdict: str | None = None
    # Hovers from the count of a model's current instance.
    find_values: tuple[Description, ...] = ()

    @cached_property
    def place(self) -> Path:
        """The path, or a stand-in by which buffers without one can still be partners."""
        return self.path or place_of(self.snapshot.uri)

    @cached_property
    def identity(self) -> Path:
        """The same for every spelling of the file's URI."""
        return real_path(self.place)

    @cached_property
    def keystrokes(self) -> Keystrokes:
        return Keystrokes(self.kind)

    @property
    def name(self) -> str:
        return self.place.name

    @property
    def buffer(self) -> Snapshot:
        """The whole of the editor's text, to which its edits refer."""
        snapshot = self.snapshot
        return replace(snapshot, text=snapshot.text + self.end_mark) if self.end_mark else snapshot

    def edit(self, edit: Edit, version: int) -> None:
        before = self.snapshot.text
        text, end_mark = split_end_mark(apply_edits(self.buffer.text, [edit]))
        if end_mark or self.end_mark:
            edit = Edit(Span(0, len(before)), text)
        self.verdict, self.end_mark = None, end_mark
        # Some clients send whole lines, or the whole text, for one keystroke.
        edit = narrowed(before, edit)
        self.findings.shift(edit)
        self.snapshot = self.snapshot.after(edit, version, text)


class Documents:
    """The open documents. One that is open under two spellings has two buffers, with two texts."""

    def __init__(self) -> None:
        self._by_uri: dict[str, Document] = {}

    def get(self, uri: str) -> Document | None:
        """The one opened under this URI, else under another spelling of it."""
        if uri in self._by_uri:
            return self._by_uri[uri]
        key = address_of(uri).key
        return next((one for its, one in self._by_uri.items() if address_of(its).key == key), None)

    def __contains__(self, uri: str) -> bool:
        """Whether one was opened under this very spelling."""
        return uri in self._by_uri

    def values(self) -> list[Document]:
        """A copy, since other threads ask too."""
        return list(self._by_uri.values())

    def add(self, document: Document) -> None:
        self._by_uri[document.snapshot.uri] = document

    def remove(self, document: Document) -> None:
        del self._by_uri[document.snapshot.uri]
