"""Writing a file so that it is, at every moment, either the old one or the new one."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO


def replace_file(target: Path, content: bytes, *, like: os.stat_result | None = None) -> None:
    """The new file gets the owner and mode of `like`. A link at `target` is replaced."""
    draft = target.with_name(f".inseam-{os.urandom(8).hex()}.tmp")
    mode = stat.S_IMODE(like.st_mode) if like else 0o666
    # Only what replaces an older file is worth the wait for the disk.
    durable = like is not None
    try:
        if not _write_then_name(draft, content, mode, durable):
            with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, mode)) as file:
                _fill(file, content, durable)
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


def _write_then_name(draft: Path, content: bytes, mode: int, durable: bool) -> bool:
    """A process that is killed leaves no file that has no name yet. False if there are none."""
    if sys.platform != "linux":
        return False
    try:
        descriptor = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode)
    except OSError:
        return False
    with open(descriptor, "wb") as file:
        _fill(file, content, durable)
        try:
            # An absolute path ignores `src_dir_fd`, but only with it does Python follow the link.
            os.link(f"/proc/self/fd/{descriptor}", draft, src_dir_fd=descriptor)
        except OSError:
            return False
    return True


def _fill(file: BinaryIO, content: bytes, durable: bool) -> None:
    file.write(content)
    file.flush()
    if durable:
        os.fsync(file.fileno())
