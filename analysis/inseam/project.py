"""Which files a folder holds, and which model and parameter file belong together."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from inseam.settings import Settings
from inseam.source.files import SourceError, real_path
from inseam.source.kinds import FileKind, kind_of
from inseam.source.names import stored_namesake


def find_files(paths: Iterable[Path], on_error: Callable[[SourceError], None]) -> list[Path]:
    """The files named, and the files of each known kind under the folders named, each once.

    The search enters neither hidden folders nor links to folders.
    """
    by_real_path: dict[Path, Path] = {}
    for path in paths:
        for file in _files_under(path, on_error) if os.path.isdir(path) else [path]:
            by_real_path.setdefault(real_path(file), file)
    return list(by_real_path.values())


def parameter_file_for(model: Path, settings: Settings) -> Path | None:
    """The file that the settings name, else the sibling with the same stem."""
    if chosen := settings.parameters.get(real_path(model)):
        return chosen
    return stored_namesake(model, FileKind.PARAMETERS)


def model_for(parameters: Path, settings: Settings) -> Path | None:
    """The sibling with the same stem, else the settings' choice, else the folder's only model."""
    if sibling := stored_namesake(parameters, FileKind.MODEL):
        return sibling
    real = real_path(parameters)
    for model, chosen in settings.parameters.items():
        if chosen == real:
            return model
    try:
        models = _source_files(parameters.parent, os.listdir(parameters.parent), {FileKind.MODEL})
    except OSError:
        return None
    return models[0] if len(models) == 1 else None


def _files_under(top: Path, on_error: Callable[[SourceError], None]) -> Iterator[Path]:
    def report(failure: OSError) -> None:
        on_error(SourceError.caused_by(failure, "list", failure.filename))

    for folder, subfolders, names in os.walk(top, onerror=report):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        yield from _source_files(Path(folder), names, set(FileKind))


def _source_files(folder: Path, names: list[str], kinds: set[FileKind]) -> list[Path]:
    # Hidden files are editors' locks and backups, and reading a named pipe would wait for ever.
    paths = (folder / name for name in sorted(names) if not name.startswith("."))
    return [path for path in paths if kind_of(path) in kinds and os.path.isfile(path)]
