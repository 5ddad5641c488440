"""Which language a file holds."""

from enum import Enum
from pathlib import PurePath


class FileKind(Enum):
    MODEL = "model"
    PARAMETERS = "parameters"
    LISTS = "lists"


_BY_SUFFIX = {
    ".eprime": FileKind.MODEL,
    ".param": FileKind.PARAMETERS,
    ".eprime-param": FileKind.PARAMETERS,
    ".lists": FileKind.LISTS,
}


def kind_of(path: PurePath) -> FileKind | None:
    return _BY_SUFFIX.get(path.suffix.lower())
