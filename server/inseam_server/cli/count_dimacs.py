"""`inseam count` for a DIMACS file, which need not wait for the compiler to load."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from inseam.sdd.dimacs import DimacsError
from inseam.sdd.driver import count_dimacs
from inseam.sdd.result import Count
from inseam.settings import settings_for
from inseam.source.files import read_source
from inseam_server.cli.count_run import configure_counting, count_and_report
from inseam_server.cli.flags import configure_format, failure_as_json, print_json
from inseam_server.cli.status import CommandError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a formula in DIMACS CNF (.cnf)")
    configure_format(parser)
    configure_counting(parser)


def run(arguments: Namespace) -> int:
    def report(_: Count, fields: dict[str, object]) -> None:
        if arguments.format == "json":
            print_json({**fields, "diagnostics": []})

    path = arguments.file
    with failure_as_json(arguments):
        if path.suffix.lower() != ".cnf":
            raise CommandError("only the file to be counted may have the suffix .cnf")
        counter = partial(count_dimacs, read_source(path).text)
        try:
            return count_and_report(counter, arguments, settings_for(path), [path], report)
        except DimacsError as failure:
            raise CommandError(f"{path}:{failure}") from None
