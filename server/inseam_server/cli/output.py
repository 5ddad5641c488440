"""Keeping the output of a command from overwriting its input."""

import os
from collections.abc import Iterable
from pathlib import Path

from inseam.source.files import real_path
from inseam.source.kinds import kind_of
from inseam_server.cli.status import CommandError


def refuse_sources(path: Path, inputs: Iterable[Path]) -> None:
    """Raises CommandError if writing to `path` would lose a file of a kind that Inseam reads."""
    if os.path.exists(path) and (
        kind_of(path) or kind_of(real_path(path)) or any(map(path.samefile, inputs))
    ):
        raise CommandError(
            f"will not overwrite {path}: it is a model or a parameter file, or a formula"
        )
