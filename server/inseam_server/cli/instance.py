"""What the commands that take `MODEL [PARAM]` share: the files, the settings and the failures."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from inseam.compile.options import CSE_LEVELS
from inseam.compile.pipeline import CompileError, Findings
from inseam.project import parameter_file_for
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form
from inseam.settings import (
    SIDES,
    SOLVER_NAMES,
    Settings,
    overridden,
    settings_for,
)
from inseam.settings.advice import advised
from inseam.source.files import Source, read_source
from inseam.source.kinds import FileKind, kind_of
from inseam.suppression import visible
from inseam_server.cli.flags import configure_format, failure_as_json, print_json, seconds
from inseam_server.cli.results import CheckedFile, Results
from inseam_server.cli.status import CommandError
from inseam_server.cli.terminal import remark

_SETTING_FLAGS = ("target", "solver", "cse", "invariants")


class Instance(NamedTuple):
    model: Source
    parameters: Source | None
    settings: Settings
    as_json: bool

    @property
    def texts(self) -> tuple[str, str | None]:
        return self.model.text, self.parameters.text if self.parameters else None

    def report(self, findings: Findings, fields: dict[str, object]) -> None:
        """Print the JSON object, or for people only the findings, as remarks."""
        kinds = FileKind.MODEL, FileKind.PARAMETERS
        sources = zip((self.model, self.parameters), kinds, findings, strict=True)
        files = [
            CheckedFile(source, kind, self.settings, advised(shown))
            for source, kind, found in sources
            if source and (shown := visible(found, source.text, self.settings))
        ]
        results = Results(files, complete=True, fixing=False, preview=False)
        if self.as_json:
            from inseam_server.cli.formats.json import diagnostics

            print_json({**fields, "diagnostics": diagnostics(results)})
        elif files:
            from inseam_server.cli.formats.text import write

            sys.stdout.flush()
            write(results, sys.stderr)


def configure_instance(parser: ArgumentParser, *, invariants: bool = True) -> None:
    add = parser.add_argument
    add("model", type=Path, metavar="MODEL", help="a model (.eprime)")
    add("param", type=Path, nargs="?", metavar="PARAM", help="its parameter file, if it needs one")
    add("--cse", choices=CSE_LEVELS, help="which subexpressions to share (default: reformulate)")
    if invariants:
        add("--invariants", choices=SIDES, help="where to put loop invariants (default: keep)")
    configure_format(parser)


def configure_search(parser: ArgumentParser, time_limit: float | None = None) -> None:
    add = parser.add_argument
    add("--solver", choices=SOLVER_NAMES, help="the solver (default: cp-sat)")
    add("--all", action="store_true", help="find every solution, and ignore any objective")
    effect = f"stop each run of the solver after this time (default: {time_limit or 'never'})"
    add("--time-limit", type=seconds, default=time_limit, metavar="SECONDS", help=effect)


def run_on_instance(arguments: Namespace, command: Callable[[Instance, Namespace], int]) -> int:
    with failure_as_json(arguments):
        instance = _load(arguments)
        try:
            return command(instance, arguments)
        except CompileError as failure:
            message = f"cannot compile {instance.model.path}"
            instance.report(failure.findings, {"error": message})
    raise CommandError(message)


def _load(arguments: Namespace) -> Instance:
    model = _read(arguments.model, FileKind.MODEL, "a model (.eprime)")
    flags = {name: getattr(arguments, name, None) for name in _SETTING_FLAGS}
    settings = overridden(settings_for(model.path), flags)
    path = arguments.param or _usual_parameters(model, settings)
    expected = "a parameter file (.param, .eprime-param)"
    parameters = _read(path, FileKind.PARAMETERS, expected) if path else None
    return Instance(model, parameters, settings, arguments.format == "json")


def _usual_parameters(model: Source, settings: Settings) -> Path | None:
    path = parameter_file_for(model.path, settings)
    if path is None or not analyse(model.text).of(Form.GIVEN):
        return None
    remark(f"Using the parameters in {path}.")
    return path


def _read(path: Path, kind: FileKind, expected: str) -> Source:
    if kind_of(path) is not kind and os.path.exists(path):
        raise CommandError(f"{path} is not {expected}")
    return read_source(path)
