"""The parameter files of a model, and the other models that read them."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from inseam.project import model_for
from inseam.settings import Settings
from inseam.source.files import real_path
from inseam.source.kinds import FileKind, kind_of


class Family(NamedTuple):
    """Each file appears once, however many links lead to it."""

    model: Path | None
    parameter_files: list[Path]
    other_models: list[Path]


class Relations:
    """`picks` has each open model's parameter file. `open_files` may be missing from the disk."""

    def __init__(
        self, settings: Settings, picks: Mapping[Path, Path], open_files: Iterable[Path] = ()
    ) -> None:
        self._settings = settings
        self._choices = [*picks.items(), *settings.parameters.items()]
        self._open = list(open_files)
        self._listings: dict[tuple[Path, FileKind], list[Path]] = {}

    def of_parameter_file(self, parameters: Path) -> Family:
        readers = self._readers(parameters)
        return self.of_model(readers[0], parameters) if readers else Family(None, [parameters], [])

    def of_model(self, model: Path | None, chosen: Path | None = None) -> Family:
        files = [chosen] if chosen else []
        identity = model and real_path(model)
        if model and identity:
            nearby = self._beside(model, FileKind.PARAMETERS)
            candidates = [*(file for _, file in self._choices), *nearby]
            files += [f for f in candidates if identity in map(real_path, self._readers(f))]
        files = _distinct(files)
        readers = _distinct(reader for file in files for reader in self._readers(file))
        return Family(model, files, [each for each in readers if real_path(each) != identity])

    def _readers(self, parameters: Path) -> list[Path]:
        identity = real_path(parameters)
        models = self._beside(parameters, FileKind.MODEL)
        # `queens-8.param` belongs to `queens.eprime`, unless there is a `queens-8.eprime`.
        namesakes = [
            model
            for model in models
            if parameters.stem.startswith(model.stem)
            and not parameters.stem[len(model.stem) :][:1].isalpha()
        ]
        owner = model_for(parameters, self._settings)
        namesake = max(namesakes, key=lambda model: len(model.stem), default=None)
        choosers = [model for model, file in self._choices if real_path(file) == identity]
        return _distinct(filter(None, [owner, namesake, *choosers]))

    def _beside(self, file: Path, kind: FileKind) -> list[Path]:
        folder = file.parent
        if (folder, kind) not in self._listings:
            try:
                stored = [folder / name for name in sorted(os.listdir(folder)) if name[0] != "."]
            except OSError:
                stored = []
            files = [*filter(os.path.isfile, stored), *self._open]
            self._listings[folder, kind] = [
                each for each in files if each.parent == folder and kind_of(each) is kind
            ]
        return self._listings[folder, kind]


def _distinct(paths: Iterable[Path]) -> list[Path]:
    found: dict[Path, Path] = {}
    for path in paths:
        found.setdefault(real_path(path), path)
    return list(found.values())
