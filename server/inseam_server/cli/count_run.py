"""What `inseam count` does alike for a model and for a DIMACS file."""

import os
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from inseam.sdd.driver import GaveUp
from inseam.sdd.numerals import in_full
from inseam.sdd.result import Count, OnProgress, Request
from inseam.settings import Settings
from inseam.settings.choices import ORDER_NAMES
from inseam.source.files import real_path
from inseam.worker import Limits
from inseam_server.cli.flags import megabytes, seconds
from inseam_server.cli.output import refuse_sources
from inseam_server.cli.progress import shown_progress
from inseam_server.cli.status import FAILURE, SUCCESS, CommandError
from inseam_server.cli.terminal import complain, remark

_FLAGS = {"seconds": "--time-limit", "megabytes": "--memory-limit"}

Counter = Callable[[Request, Limits, OnProgress, bool], Count]


def configure_counting(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--order", choices=ORDER_NAMES, help="which parts to combine first (default: auto)")
    add("--seed", type=int, default=0, metavar="N", help="the seed of the order `random`")
    add("--time-limit", type=seconds, metavar="SECONDS", help="give up after this (default: 60)")
    add("--memory-limit", type=megabytes, metavar="MB", help="give up past this (default: 4096)")
    add("--save-sdd", type=Path, metavar="FILE", help="write the diagram, in the library's format")
    add("--save-vtree", type=Path, metavar="FILE", help="write its vtree, in the library's format")
    add("--save-dot", type=Path, metavar="FILE", help="write a picture of it, for Graphviz")
    parser.epilog = "Exit status: 0 for a count, even 0; 2 if there is none."


def count_and_report(
    counter: Counter,
    arguments: Namespace,
    settings: Settings,
    inputs: list[Path],
    report: Callable[[Count, dict[str, object]], None],
) -> int:
    """`report` prints the JSON object, or for people only the warnings."""
    targets = arguments.save_sdd, arguments.save_vtree, arguments.save_dot
    saved = [path for path in targets if path]
    _check_targets(saved, inputs)
    request = Request(arguments.order or settings.order, arguments.seed, *targets)
    limits = Limits(
        arguments.time_limit or settings.limits.seconds,
        arguments.memory_limit or settings.limits.megabytes,
    )
    started = time.perf_counter()
    try:
        with shown_progress(bar=True) as on_progress:
            found = counter(request, limits, on_progress, bool(arguments.order or saved))
    except GaveUp as failure:
        raise CommandError(f"no count: {failure.advised(_FLAGS)}") from None
    elapsed = time.perf_counter() - started
    for note in found.remarks:
        remark(note)
    fields = _fields(found, elapsed)
    report(found, fields)
    if arguments.format != "json":
        print(fields["count"])
        remark(_method(found, elapsed))
    if saved and found.method != "sdd":
        complain("there is no diagram to save")
        return FAILURE
    return SUCCESS


def _check_targets(targets: list[Path], inputs: list[Path]) -> None:
    """A slip in a path should cost neither a file nor the wait for the count."""
    if len(set(map(real_path, targets))) < len(targets):
        raise CommandError("--save-sdd, --save-vtree and --save-dot need different files")
    for path in targets:
        refuse_sources(path, inputs)
        if os.path.isdir(path):
            raise CommandError(f"cannot write {path}: it is a folder")
        if not os.path.isdir(path.parent):
            raise CommandError(f"cannot write {path}: there is no folder {path.parent}")
        if path.suffix.lower() == ".cnf" and os.path.exists(path):
            raise CommandError(f"will not overwrite {path}: it is a DIMACS file")


def _fields(found: Count, elapsed: float) -> dict[str, object]:
    return {
        "count": in_full(found.count),
        "size": found.size,
        "peak_size": found.peak_size,
        "order": found.order,
        "method": found.method,
        "seconds": elapsed,
    }


def _method(found: Count, elapsed: float) -> str:
    if found.method != "sdd":
        return f"Counted in {elapsed:.2f} s, by enumeration with CP-SAT."
    return (
        f"Counted in {elapsed:.2f} s, with an SDD of size {found.size:,} "
        f"(peak {found.peak_size:,}, order {found.order})."
    )
