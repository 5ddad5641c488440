"""File names as Windows and macOS compare them, so that a folder means the same everywhere."""

import os
import time
import unicodedata
from collections import defaultdict
from functools import lru_cache
from pathlib import Path

from inseam.source.kinds import FileKind, kind_of

# Some file systems keep times to two seconds, so a folder can change again within one time stamp.
_SETTLING_SECONDS = 2.5


def folded(name: str) -> str:
    """Equal for names that differ only in case, or in how their accents are encoded."""
    return unicodedata.normalize("NFC", name).casefold()


def namesake(file: Path, kind: FileKind, candidates: list[Path]) -> Path | None:
    """The candidate of `kind` with the stem of `file`.

    Another spelling of the stem will do, unless a candidate like `file` has that very spelling.
    """
    stem = folded(file.stem)
    alike = [each for each in candidates if folded(each.stem) == stem]
    taken = {each.stem for each in alike if kind_of(each) is kind_of(file)} - {file.stem}
    return min(
        (each for each in alike if kind_of(each) is kind and each.stem not in taken),
        key=lambda each: (each.stem != file.stem, len(each.suffix), not each.suffix.islower()),
        default=None,
    )


def stored_namesake(file: Path, kind: FileKind) -> Path | None:
    """The `namesake` among the files beside `file`."""
    folder = os.fspath(file.parent)
    try:
        status = os.stat(folder)
        if time.time() - status.st_mtime < _SETTLING_SECONDS:
            index = _names_by_stem(folder)
        else:
            index = _remembered_names(folder, (status.st_dev, status.st_ino, status.st_ctime_ns))
    except OSError:
        return None
    paths = map(file.with_name, index.get(folded(file.stem), ()))
    return namesake(file, kind, sorted(filter(os.path.isfile, paths)))


def _names_by_stem(folder: str) -> dict[str, list[str]]:
    index = defaultdict(list)
    for name in os.listdir(folder):
        index[folded(name.rpartition(".")[0])].append(name)
    return index


# The server asks at each keystroke, and a folder may hold thousands of instances.
@lru_cache(maxsize=16)
def _remembered_names(folder: str, stamp: tuple[int, int, int]) -> dict[str, list[str]]:
    return _names_by_stem(folder)
