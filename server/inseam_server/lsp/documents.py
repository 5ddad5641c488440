"""The server's own copy of each text."""

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from inseam.settings import Settings
from inseam.source.files import real_path
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable
from inseam.source.spans import Edit, apply_edits
from inseam_server.lsp.descriptions import Description
from inseam_server.lsp.differences import narrowed
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.findings import Findings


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


@dataclass(eq=False)
class Document:
    """`path` is None for a buffer that has no file."""

    snapshot: Snapshot
    kind: FileKind
    path: Path | None
    settings: Settings = field(default_factory=Settings)
    findings: Findings = field(default_factory=Findings)
    # Checks of the current snapshot that are under way, for which code actions wait.
    checks: Tasks = field(default_factory=Tasks)
    # What the check of a formula's current snapshot concluded, once it has ended.
    verdict: str | None = None
    # Hovers from the count of a model's current instance.
    find_values: tuple[Description, ...] = ()

    @cached_property
    def identity(self) -> Path | None:
        """The same for every spelling of the file's URI."""
        return self.path and real_path(self.path)

    @property
    def name(self) -> str:
        return os.path.basename(self.path or self.snapshot.uri)

    def edit(self, edit: Edit, version: int) -> None:
        text = self.snapshot.text
        self.verdict = None
        # Some clients send whole lines, or the whole text, for one keystroke.
        self.findings.shift(narrowed(text, edit))
        self.snapshot = replace(self.snapshot, version=version, text=apply_edits(text, [edit]))
