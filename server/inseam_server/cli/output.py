"""Writing a file that a command makes."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from inseam.source.files import SourceError, real_path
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


def write_output(path: Path, text: str) -> None:
    """A file is replaced in one step; a device or a pipe is written to. Raises SourceError."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            path.write_bytes(text.encode())
        else:
            _replace(real_path(path), text.encode())
    except OSError as failure:
        raise SourceError.caused_by(failure, "write", path) from failure


def _replace(target: Path, content: bytes) -> None:
    mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
    # A rename needs no permission on the file, so its protection has to be honoured here.
    if mode is not None and not mode & 0o222:
        raise OSError("it is read-only")
    draft = target.with_name(f".inseam-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
        if mode is not None:
            draft.chmod(mode)
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
