"""The job behind the values in hovers and inlay hints."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from inseam.editing.valuation import Valuation, evaluate
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.source.files import SourceError, read_source
from inseam.source.kinds import FileKind
from inseam.worker import cancel_requested


class StoredFile(NamedTuple):
    """`stamp` changes when the file does."""

    path: Path
    stamp: tuple[int, int]


def value_constants(text: str, parameters: str | StoredFile | None) -> Valuation:
    model = analyse(text, FileKind.MODEL, cancel_requested)
    return evaluate(model, None if parameters is None else _parsed(parameters))


# The model changes with each keystroke, and its parameters seldom.
@lru_cache(maxsize=2)
def _parsed(source: str | StoredFile) -> Model | None:
    try:
        text = source if isinstance(source, str) else read_source(source.path).text
    except SourceError:
        return None
    return analyse(text, FileKind.PARAMETERS)
