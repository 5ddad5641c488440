"""One run of `inseam check`: each file alone, then each model with its parameter files."""

import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from inseam.checking import check_parameters, check_text
from inseam.fixing import fix_text
from inseam.project import find_files, model_for, parameter_file_for
from inseam.rules.catalog import rule_names
from inseam.settings import ALL_RULES, Settings, SettingsError, overridden, settings_for
from inseam.source.files import SourceError, read_source, real_path, write_source
from inseam.source.kinds import FileKind, kind_of
from inseam_server.cli.results import CheckedFile, Results
from inseam_server.cli.status import CommandError, debugging, describe
from inseam_server.cli.terminal import complain


class CheckRun:
    """A file that cannot be checked is reported at once, and the run goes on with the others."""

    def __init__(
        self, flags: Mapping[str, object], *, fix: bool, unsafe: bool, preview: bool
    ) -> None:
        # A wrong flag must stop the run before any file is touched.
        try:
            overridden(Settings(), flags, rule_names())
        except SettingsError as failure:
            raise CommandError(f"--{failure}") from failure
        self._flags = flags
        self._fix = fix
        self._unsafe = unsafe
        self._preview = preview
        self._files: dict[Path, CheckedFile | None] = {}
        self._settings: dict[Path, Settings] = {}
        self._failures: set[str] = set()

    def check(self, paths: Sequence[Path], parameters: Path | None) -> Results:
        found = find_files(paths, lambda failure: self._fail(str(failure)))
        if parameters and not any(kind_of(path) is FileKind.MODEL for path in found):
            raise CommandError("--param needs a model (.eprime) among the paths")
        chosen = parameters and self._load(parameters, FileKind.PARAMETERS, named=True)
        named = [file for path in found if (file := self._load(path, kind_of(path), named=True))]
        pairs: dict[tuple[int, int], tuple[CheckedFile, CheckedFile]] = {}
        for file in named:
            if file.kind is FileKind.MODEL:
                model, values = file, chosen if parameters else self._partner(file)
                if values:
                    pairs[id(model), id(values)] = model, values
            elif file.kind is FileKind.LISTS:
                continue
            elif file is not chosen and (partner := self._partner(file)):
                pairs[id(partner), id(file)] = partner, file
        for model, values in pairs.values():
            with self._guarded(values.source.path):
                _check_pair(model, values)
        files = sorted(filter(None, self._files.values()), key=lambda file: file.source.path)
        return Results(files, not self._failures, self._fix, self._preview)

    def _partner(self, file: CheckedFile) -> CheckedFile | None:
        find = parameter_file_for if file.kind is FileKind.MODEL else model_for
        path = find(file.source.path, file.settings)
        if path is None:
            return None
        if not file.source.path.is_absolute() and path.is_relative_to(Path.cwd()):
            path = path.relative_to(Path.cwd())
        return self._load(path, kind_of(path), named=False)

    def _load(self, path: Path, kind: FileKind | None, *, named: bool) -> CheckedFile | None:
        key = real_path(path)
        if key not in self._files:
            self._files[key] = None
            with self._guarded(path):
                self._files[key] = self._check_file(path, kind, named)
        return self._files[key]

    def _check_file(self, path: Path, kind: FileKind | None, named: bool) -> CheckedFile:
        if kind is None and os.path.exists(path):
            raise CommandError(f"{path} is not a .eprime, .param, .eprime-param or .lists file")
        source = read_source(path)
        file = CheckedFile(source, kind or FileKind.MODEL, self._settings_for(path))
        # A partner that the user did not name is never rewritten, and shows only its errors.
        if named and self._fix:
            self._apply_fixes(file)
        settings = file.settings if named else replace(file.settings, ignore=frozenset([ALL_RULES]))
        file.diagnostics += check_text(file.source.text, file.kind, settings).diagnostics
        return file

    def _apply_fixes(self, file: CheckedFile) -> None:
        fixed = fix_text(file.source.text, file.kind, file.settings, unsafe=self._unsafe)
        if fixed.text == file.source.text:
            return
        if not self._preview:
            try:
                write_source(file.source, fixed.text)
            except SourceError as failure:
                self._fail(str(failure))
                return
            file.source = file.source._replace(text=fixed.text)
        file.fixed = fixed

    def _settings_for(self, path: Path) -> Settings:
        if path.parent not in self._settings:
            stored = settings_for(path, rule_names())
            self._settings[path.parent] = overridden(stored, self._flags)
        return self._settings[path.parent]

    @contextmanager
    def _guarded(self, path: Path) -> Iterator[None]:
        log = logging.getLogger("inseam")
        handler = _OneLineHandler(path)
        if not debugging():
            log.addHandler(handler)
        try:
            yield
        except (CommandError, SettingsError, SourceError) as failure:
            self._fail(str(failure))
        except Exception as failure:
            if debugging():
                raise
            self._fail(f"cannot check {path}: {describe(failure)}")
        finally:
            log.removeHandler(handler)

    def _fail(self, message: str) -> None:
        # One faulty settings file fails every file below it, but is worth one message.
        if message not in self._failures:
            self._failures.add(message)
            complain(message)


class _OneLineHandler(logging.Handler):
    """The library logs a step that it had to skip. This says so without a traceback."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path

    def emit(self, record: logging.LogRecord) -> None:
        failure = record.exc_info[1] if record.exc_info else None
        cause = f": {describe(failure)}" if failure else ""
        complain(f"{self._path}: {record.getMessage()}{cause}")


def _check_pair(model: CheckedFile, values: CheckedFile) -> None:
    report = check_parameters(model.source.text, values.source.text, model.settings)
    # A model may have several parameter files, so its findings say which one they are about.
    model.diagnostics += [
        found._replace(message=f"{found.message} (with {values.source.path})")
        for found in report.model
    ]
    values.diagnostics += [found for found in report.parameters if found not in values.diagnostics]
