"""Flags that several commands share. This imports nothing of the compiler."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from inseam.settings import LONGEST_SECONDS
from inseam_server.cli.status import describe


def configure_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="the output format"
    )


def print_json(document: dict[str, object]) -> None:
    import json

    print(json.dumps(document))


@contextmanager
def failure_as_json(arguments: Namespace) -> Iterator[None]:
    """In JSON, a failure prints an object too, with `error` and `diagnostics`."""
    try:
        yield
    except Exception as failure:
        if arguments.format == "json" and not isinstance(failure, BrokenPipeError):
            print_json({"error": describe(failure), "diagnostics": []})
        raise


def seconds(value: str) -> float:
    try:
        if 0 < float(value) <= LONGEST_SECONDS:
            return float(value)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number above 0 and at most {LONGEST_SECONDS:,}")


def megabytes(value: str) -> int:
    if value.isdecimal() and int(value) > 0:
        return int(value)
    raise ArgumentTypeError("expected a whole number of megabytes above 0")
