"""Writing a file so that it is, at every moment, either the old one or the new one."""

import os
import stat
from contextlib import suppress
from pathlib import Path


def replace_file(target: Path, content: bytes, *, like: os.stat_result | None = None) -> None:
    """The new file gets the owner and mode of `like`. A link at `target` is replaced."""
    draft = target.with_name(f".inseam-{os.urandom(8).hex()}.tmp")
    mode = stat.S_IMODE(like.st_mode) if like else 0o666
    try:
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, mode)) as file:
            file.write(content)
            if like:
                # Only what replaces an older file is worth the wait for the disk.
                file.flush()
                os.fsync(file.fileno())
        if like and hasattr(os, "chown"):
            # Any member may keep the group, but only root may keep another user as the owner.
            with suppress(OSError):
                os.chown(draft, -1, like.st_gid)
                os.chown(draft, like.st_uid, -1)
        if like:
            draft.chmod(mode)
        os.replace(draft, target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
