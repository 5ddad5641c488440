"""`inseam compile`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inseam.compile.targets import SUFFIXES, compile_to
from inseam.settings import TARGETS
from inseam.settings.options import options_from
from inseam.source.files import write_file
from inseam_server.cli.instance import Instance, configure_instance, run_on_instance
from inseam_server.cli.memory import never_collected
from inseam_server.cli.output import refuse_sources
from inseam_server.cli.progress import shown_progress
from inseam_server.cli.status import SUCCESS
from inseam_server.cli.terminal import counted, remark


def configure(parser: ArgumentParser) -> None:
    configure_instance(parser)
    add = parser.add_argument
    add("--target", choices=TARGETS, help="the format to write (default: gecode)")
    add("-o", "--output", type=Path, metavar="FILE", help="write this file, not standard output")


def run(arguments: Namespace) -> int:
    with never_collected():
        return run_on_instance(arguments, _compile)


def _compile(instance: Instance, arguments: Namespace) -> int:
    target = instance.settings.target
    inputs = [source.path for source in (instance.model, instance.parameters) if source]
    path = arguments.output
    if path is None and instance.as_json:
        path = inputs[-1].with_suffix(SUFFIXES[target])
    if path:
        refuse_sources(path, inputs)
    options = options_from(instance.settings)
    with shown_progress() as on_progress:
        compiled, written = compile_to(target, *instance.texts, options, on_progress)
    if path:
        write_file(path, written.text.encode())
    else:
        sys.stdout.write(written.text)
    fields = {
        "output": str(path),
        "constraints": written.constraints,
        "auxiliary_variables": written.auxiliary_variables,
        "seconds": compiled.seconds,
    }
    instance.report(compiled.findings, fields)
    if not instance.as_json:
        remark(
            f"Wrote {counted(written.constraints, 'constraint')} and "
            f"{counted(written.auxiliary_variables, 'auxiliary variable')}"
            f"{f' to {path}' if path else ''} in {sum(compiled.seconds.values()):.2f} s."
        )
    return SUCCESS
