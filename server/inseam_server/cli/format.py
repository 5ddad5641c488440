"""`inseam format`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inseam.project import find_files
from inseam.source.files import SourceError, read_source, write_source
from inseam.source.kinds import FileKind, kind_of
from inseam.syntax.formatting import FormatError, format_text
from inseam_server.cli.formats.diff import write_change
from inseam_server.cli.status import FAILURE, PROBLEMS_REMAIN, SUCCESS, CommandError
from inseam_server.cli.terminal import complain, counted, printable, remark


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="a file to format, or a folder")
    add("--check", action="store_true", help="list the files that would change, and write nothing")
    add("--diff", action="store_true", help="print what would change, and write nothing")
    parser.epilog = "Exit status: 0 done, 1 a file would change, 2 a file could not be formatted."


def run(arguments: Namespace) -> int:
    failures: list[Exception] = []

    def fail(failure: Exception) -> None:
        failures.append(failure)
        complain(str(failure))

    changes: list[bool] = []
    for path in find_files(arguments.paths, fail):
        if kind_of(path) is FileKind.LISTS and os.path.exists(path):
            continue
        try:
            changes.append(_format(path, arguments))
        except (CommandError, SourceError) as failure:
            fail(failure)
    preview = arguments.check or arguments.diff
    if changes:
        verb = "Would format" if preview else "Formatted"
        remark(f"{verb} {counted(sum(changes), 'file')}; {changes.count(False)} already formatted.")
    elif not failures:
        remark("No models or parameter files found.")
    if failures:
        return FAILURE
    return PROBLEMS_REMAIN if preview and any(changes) else SUCCESS


def _format(path: Path, arguments: Namespace) -> bool:
    """Whether the file needed a change."""
    kind = kind_of(path)
    if kind is None and os.path.exists(path):
        raise CommandError(f"{path} is not a .eprime, .param or .eprime-param file")
    source = read_source(path)
    try:
        text = format_text(source.text, kind or FileKind.MODEL)
    except FormatError as failure:
        raise CommandError(f"cannot format {path}: {failure}") from failure
    if text == source.text:
        return False
    if arguments.diff:
        write_change(source, text, sys.stdout)
    elif arguments.check:
        print(printable(str(path)))
    else:
        write_source(source, text)
    return True
