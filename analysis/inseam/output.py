"""The folder beside a model that holds what is generated from it."""

import os
from pathlib import Path

from inseam.source.atomic import replace_file
from inseam.source.files import SourceError

OUTPUT_FOLDER = ".inseam"


def write_output(parent: Path, name: str, text: str) -> Path:
    """Put a whole file into the output folder of `parent`, or raise `SourceError`."""
    folder = parent / OUTPUT_FOLDER
    try:
        # A project from elsewhere must not be able to direct the output at other files.
        if folder.is_symlink():
            raise OSError(f"{OUTPUT_FOLDER} is a link")
        folder.mkdir(exist_ok=True)
        if not os.path.lexists(folder / ".gitignore"):
            replace_file(folder / ".gitignore", b"*\n")
        replace_file(folder / name, text.encode(errors="replace"))
    except OSError as failure:
        raise SourceError.caused_by(failure, "write", folder / name) from failure
    return folder / name
