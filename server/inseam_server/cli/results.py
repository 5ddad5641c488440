"""What a command found in the files, as the output formats read it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from inseam.diagnostics import Diagnostic
from inseam.settings import Settings
from inseam.source.files import Source
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable

if TYPE_CHECKING:
    from inseam.fixing import Fixed


@dataclass
class CheckedFile:
    """`source` is what the disk holds now, and `diagnostics` point into it."""

    source: Source
    kind: FileKind
    settings: Settings
    diagnostics: list[Diagnostic] = field(default_factory=list)
    fixed: "Fixed | None" = None

    @cached_property
    def lines(self) -> LineTable:
        return LineTable(self.source.text)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column, counted from 1."""
        line, column = self.lines.position(offset)
        return line + 1, column + 1


@dataclass(frozen=True)
class Results:
    """In a `preview`, fixes were worked out but not written."""

    files: list[CheckedFile]
    complete: bool
    fixing: bool
    preview: bool

    def findings(self) -> Iterator[tuple[CheckedFile, Diagnostic]]:
        for file in self.files:
            for diagnostic in sorted(file.diagnostics, key=lambda found: found.span.start):
                yield file, diagnostic
