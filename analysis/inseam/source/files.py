"""Reading a user's file, and writing it back in the form that it had."""

import codecs
import os
import stat
from pathlib import Path
from typing import NamedTuple

from inseam.source.atomic import replace_file

LARGEST_FILE = 200 * 10**6

_BLOCK = 1 << 20
# The mark of UTF-32-LE begins with that of UTF-16-LE, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class SourceError(OSError):
    """A file cannot be read or written. The message names the file and the cause."""

    @classmethod
    def caused_by(cls, failure: OSError, action: str, path: Path) -> "SourceError":
        return cls(f"cannot {action} {path}: {failure.strerror or failure}")


class Source(NamedTuple):
    """A file's text, with its line ends as stored and without the marks at its two ends."""

    path: Path
    text: str
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    end_mark: str = ""

    def encode(self, text: str) -> bytes:
        return self.byte_order_mark + (text + self.end_mark).encode(self.encoding)


def split_end_mark(text: str) -> tuple[str, str]:
    """The text, and the Ctrl-Z with which DOS and `copy` end a file, and any line ends after it."""
    body = text.rstrip("\x1a\r\n")
    start = text.find("\x1a", len(body))
    return (text, "") if start < 0 else (text[:start], text[start:])


def real_path(path: Path) -> Path:
    """What identifies a file. Unlike `Path.resolve`, a loop of links raises nothing."""
    return Path(os.path.realpath(path))


def read_source(path: Path) -> Source:
    """Raises `SourceError` if the file is unreadable or holds no text."""
    try:
        content = _content(path)
    except OSError as failure:
        raise SourceError.caused_by(failure, "read", path) from failure
    mark = next((mark for mark in _BYTE_ORDER_MARKS if content.startswith(mark)), b"")
    encodings = [_BYTE_ORDER_MARKS[mark]] if mark else _likely_encodings(content)
    cause = ""
    for encoding in encodings:
        try:
            text = content[len(mark) :].decode(encoding)
        except UnicodeDecodeError as failure:
            cause = f"byte {len(mark) + failure.start + 1} is not valid {encoding.upper()}"
            continue
        if "\0" not in text:
            text, end_mark = split_end_mark(text)
            return Source(path, text, encoding, mark, end_mark)
        cause = "it is not a text file"
    raise SourceError(f"cannot read {path}: {cause}")


def _content(path: Path) -> bytes:
    with path.open("rb") as file:
        # A pipe or a device does not tell its size, so that is counted too.
        size = os.fstat(file.fileno()).st_size
        blocks: list[bytes] = []
        while max(size, sum(map(len, blocks))) <= LARGEST_FILE:
            if not (block := file.read(_BLOCK)):
                return b"".join(blocks)
            blocks.append(block)
    raise OSError(f"it is larger than {LARGEST_FILE // 10**6} MB, which is the limit for a file")


def _likely_encodings(content: bytes) -> list[str]:
    # A model starts with an ASCII character, so in UTF-16 one of its first two bytes is zero.
    if content[1:2] == b"\0":
        return ["utf-16-le"]
    if content[:1] == b"\0":
        return ["utf-16-be"]
    # Windows-1252 leaves five bytes undefined. Latin-1 reads, and writes back, every byte.
    return ["utf-8", "cp1252", "latin-1"]


def write_source(source: Source, text: str) -> None:
    """Replace the file's text in one step. After a `SourceError` the file is as it was."""
    refusal = f"cannot write {source.path}"
    try:
        content = source.encode(text)
    except UnicodeEncodeError as failure:
        character = text[failure.start]
        raise SourceError(f"{refusal}: {source.encoding} has no {character!r}") from failure
    # Replacing a symbolic link would cut it off from the file that it stands for.
    target = real_path(source.path)
    try:
        status = target.stat()
        if not stat.S_ISREG(status.st_mode):
            raise OSError("it is not a regular file")
        # A rename needs no permission on the file, so its protection has to be honoured here.
        if not (status.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise OSError("it is read-only")
        if target.read_bytes() != source.encode(source.text):
            raise OSError("it has changed since it was read")
        replace_file(target, content, like=status)
    except OSError as failure:
        raise SourceError.caused_by(failure, "write", source.path) from failure


def write_file(path: Path, content: bytes) -> None:
    """A file is replaced in one step; a device or a pipe is written to. Raises SourceError."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            path.write_bytes(content)
            return
        target = real_path(path)
        status = target.stat() if target.exists() else None
        # A rename needs no permission on the file, so its protection has to be honoured here.
        if status and not status.st_mode & 0o222:
            raise OSError("it is read-only")
        replace_file(target, content, like=status)
    except OSError as failure:
        raise SourceError.caused_by(failure, "write", path) from failure
