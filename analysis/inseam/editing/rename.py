"""Renaming a symbol. The result is read again, and must mean what the text meant before."""

import re
from collections.abc import Sequence

from inseam.editing.names import Names
from inseam.editing.references import File, is_shared, shared_symbol
from inseam.semantics.builtins import BUILTINS, SYNONYMS
from inseam.semantics.typed import Symbol
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable
from inseam.source.spans import Edit, apply_edits
from inseam.syntax.chunks import split
from inseam.syntax.lexer import Token, tokenize
from inseam.syntax.words import RESERVED, SOFT, WORD


class RenameError(Exception):
    """The message says why the name cannot be changed."""


def rename(
    files: Sequence[File], offset: int, new: str, other_models: Sequence[File] = ()
) -> list[list[Edit]]:
    """The edits of each file, to rename what the first has at `offset`.

    `files` are a model and its parameter files. The `other_models` read some of those too.
    """
    current, *relatives = files
    names = current.names()
    occurrence = names.at(offset)
    if occurrence is None:
        raise RenameError("there is no declared name here")
    symbol = occurrence.symbol
    if new == symbol.name:
        return [[] for _ in files]
    _check_spelling(new)
    edits = [_rename_in(current, names, symbol, new)]
    if not is_shared(symbol, current.kind):
        return edits + [[] for _ in relatives]
    models = [file for file in relatives if file.kind is FileKind.MODEL]
    is_parameter = all(shared_symbol(model, symbol.name) for model in models)
    for model in other_models if is_parameter else [*models, *other_models]:
        _check_unaffected(model, symbol.name, new)
    for file in relatives:
        shared = shared_symbol(file, symbol.name) if is_parameter else None
        edits.append(_rename_in(file, *shared, new) if shared else [])
    return edits


def _check_spelling(new: str) -> None:
    if not re.fullmatch(WORD, new):
        raise RenameError("a name is a letter from a to z, and then letters, digits or `_`")
    if new in RESERVED | SOFT:
        raise RenameError(f"`{new}` is a keyword")
    if new in BUILTINS or new in SYNONYMS:
        raise RenameError(f"`{new}` is a built-in")


def _check_unaffected(model: File, old: str, new: str) -> None:
    if shared_symbol(model, old):
        raise RenameError(f"{model.name} shares a parameter file, and needs `{old}` from it")
    if shared_symbol(model, new):
        raise RenameError(f"{model.name} would take this value for its `given {new}`")


def _rename_in(file: File, names: Names, symbol: Symbol, new: str) -> list[Edit]:
    def refusal(cause: str, offset: int) -> RenameError:
        line, _ = LineTable(file.text).position(offset)
        return RenameError(f"`{new}` {cause} ({file.name}, line {line + 1})")

    for span, rival in names.occurrences:
        if rival.name == new and span == rival.span and names.conflict(symbol, rival):
            raise refusal("is already declared", span.start)
    edits = [Edit(each.span, new) for each in names.of(symbol)]
    renamed = file._replace(text=apply_edits(file.text, edits))
    places = {edit.span.start for edit in edits}
    for before, after in zip(_tokens(file.text), _tokens(renamed.text), strict=False):
        if after.text != (new if before.start in places else before.text):
            cause = f"would be misread as {after.quoted}" if after.text else "would be misread"
            raise refusal(cause, before.start)
    outcome = renamed.names()
    for (offset, meant), (_, means) in zip(_bindings(names), _bindings(outcome), strict=False):
        if meant != means:
            raise refusal("would change what a name stands for", offset)
    if _clashes(outcome) > _clashes(names):
        raise refusal("would clash with another name", symbol.span.start)
    return edits


def _tokens(text: str) -> list[Token]:
    """Each chunk's END token is among them, so equal lists also mean equal statements."""
    return [token for start, end, _ in split(text) for token in tokenize(text, start, end)]


def _bindings(names: Names) -> list[tuple[int, int | None]]:
    """The offset of each name, and a number for its symbol if it has one."""
    numbers: dict[Symbol, int] = {}
    known = [
        (span.start, numbers.setdefault(symbol, len(numbers))) for span, symbol in names.occurrences
    ]
    unknown = [(span.start, None) for span in names.unknown]
    return sorted([*known, *unknown], key=lambda binding: binding[0])


def _clashes(names: Names) -> int:
    return sum(found.rule == "duplicate-name" for found in names.model.diagnostics)
