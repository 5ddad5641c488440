"""The `inseam` command. Only the module of the command that was asked for is imported."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import PurePath

from inseam.source.kinds import FileKind, kind_of
from inseam_server.cli.status import FAILURE, INTERRUPTED, SUCCESS, debugging, describe
from inseam_server.cli.terminal import complain

COMMANDS = {
    "check": "Report errors and redundancy in models and list formulas, and fix them",
    "explain": "Describe a rule, or list the rules",
    "format": "Lay out models and parameter files in one style",
    "compile": "Write an instance of a model as the input of a solver",
    "solve": "Solve an instance of a model, or decide a list formula (.lists)",
    "compare": "Measure what each reformulation of a model buys",
    "count": "Count the solutions of an instance of a model, or of a DIMACS file (.cnf)",
    "server": "Run the language server on standard input and output",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A model may hold characters that the terminal's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        complain("interrupted")
        status = INTERRUPTED
    except BrokenPipeError:
        status = FAILURE
    except Exception as failure:
        if debugging():
            raise
        complain(describe(failure))
        status = FAILURE
    _drop_unwritable_output()
    return status


def _run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="inseam",
        description="Check and improve Essence Prime constraint models.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    parsers = {
        name: commands.add_parser(name, help=summary, description=f"{summary}.", allow_abbrev=False)
        for name, summary in COMMANDS.items()
    }
    try:
        if argv and argv[0] in COMMANDS:
            command = import_module(f"inseam_server.cli.{_module_for(argv)}")
            command.configure(parsers[argv[0]])
            return int(command.run(parsers[argv[0]].parse_intermixed_args(argv[1:])))
        if not parser.parse_args(argv).version:
            parser.error(f"name a command: {', '.join(COMMANDS)}")
    except SystemExit as request:
        # argparse ends both --help and a wrong command line in this way.
        return int(request.code or SUCCESS)
    from importlib.metadata import version

    print(f"inseam {version('inseam')}")
    return SUCCESS


def _module_for(argv: Sequence[str]) -> str:
    """A formula takes other flags than a model, and need not wait for the compiler to load."""
    if argv[0] == "solve" and any(kind_of(PurePath(word)) is FileKind.LISTS for word in argv):
        return "solve_formula"
    if argv[0] == "count" and any(word.lower().endswith(".cnf") for word in argv):
        return "count_dimacs"
    return argv[0]


def _drop_unwritable_output() -> None:
    """Python flushes once more as it exits, and would report a closed pipe or a full disk."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
