"""What `--fix` or `format` would change, as a unified diff that `patch -p0` applies."""

import os
import re
from collections.abc import Iterator
from difflib import unified_diff
from typing import TextIO

from inseam.source.files import Source
from inseam_server.cli.results import CheckedFile, Results
from inseam_server.cli.terminal import Style, paint, printable, wants_colour

# For `patch`, only a line feed ends a line.
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_STYLES = {"+": Style.GREEN, "-": Style.RED, "@": Style.CYAN}
_HEADER_LINES = 2


def write(results: Results, stream: TextIO) -> None:
    for file in results.files:
        if file.fixed:
            write_change(file.source, file.fixed.text, stream)


def write_change(source: Source, new: str, stream: TextIO) -> None:
    if stream.isatty():
        _show(source, new, stream)
    else:
        stream.buffer.write(_patch(source, new))


def diff_lines(file: CheckedFile) -> Iterator[str]:
    if file.fixed:
        yield from _lines(file.source, file.fixed.text)


def _lines(source: Source, new: str) -> Iterator[str]:
    mark = "\ufeff" if source.byte_order_mark else ""
    before, after = (_LINE.findall(mark + text + source.end_mark) for text in (source.text, new))
    name = source.path.as_posix()
    # Without a tab after it, `patch` takes a name to end at its first space.
    name += "\t" if " " in name else ""
    for line in unified_diff(before, after, name, name):
        yield line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n"


def _show(source: Source, new: str, terminal: TextIO) -> None:
    colour = wants_colour(terminal)
    for line in _lines(source, new):
        shown = printable(line.rstrip("\r\n"))
        print(
            paint(shown, _STYLES[line[0]], colour) if line[0] in _STYLES else shown, file=terminal
        )


def _patch(source: Source, new: str) -> bytes:
    """`patch` compares bytes, so the lines keep the file's encoding. It cannot read UTF-16."""
    encoding = "utf-8" if source.encoding.startswith(("utf-16", "utf-32")) else source.encoding
    lines = list(_lines(source, new))
    header, hunks = "".join(lines[:_HEADER_LINES]), "".join(lines[_HEADER_LINES:])
    return os.fsencode(header) + hunks.encode(encoding)
