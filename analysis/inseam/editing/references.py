"""A parameter across files: the `given` of a model and the `letting` of each parameter file."""

from collections.abc import Sequence
from typing import NamedTuple

from inseam.editing.names import Names
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Role, Symbol
from inseam.source.kinds import FileKind
from inseam.source.spans import Span


class File(NamedTuple):
    name: str
    kind: FileKind
    text: str

    def names(self) -> Names:
        return Names(analyse(self.text, self.kind))


class Reference(NamedTuple):
    span: Span
    is_declaration: bool


def is_shared(symbol: Symbol, kind: FileKind) -> bool:
    """Whether files of the other kind may know the symbol by its name."""
    if kind is FileKind.PARAMETERS:
        return symbol.role is not Role.BOUND
    return symbol.role is Role.GIVEN and not symbol.implicit


def shared_symbol(file: File, name: str) -> tuple[Names, Symbol] | None:
    if name not in file.text:
        return None
    names = file.names()
    symbol = names.model.symbols.get(name)
    return (names, symbol) if symbol and is_shared(symbol, file.kind) else None


def parameter_references(files: Sequence[File], name: str) -> list[list[Reference]]:
    """For each file, where it names the parameter. Nowhere, if a model among them lacks it."""
    found = []
    for file in files:
        shared = shared_symbol(file, name)
        if shared is None and file.kind is FileKind.MODEL:
            return [[] for _ in files]
        occurrences = shared[0].of(shared[1]) if shared else []
        found.append([Reference(each.span, each.is_declaration) for each in occurrences])
    return found
