"""The core of a model, as `inseam solve` prints it."""

import sys

from inseam.semantics.wording import counted
from inseam.solve.cores.report import NOT_MINIMAL, Core, places, values_of
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.cli.formats.text import excerpt
from inseam_server.cli.instance import Instance
from inseam_server.cli.results import CheckedFile
from inseam_server.cli.terminal import Style, printable, wants_colour


def core_fields(core: Core, instance: Instance) -> dict[str, object]:
    file = _file(instance)

    def quoted(span: Span) -> dict[str, object]:
        start, end = (dict(zip(("line", "column"), file.position(at), strict=True)) for at in span)
        return {"text": span.of(file.source.text), "start": start, "end": end}

    parts = {place.span: quoted(place.span) for place in places(core)}
    members = [
        quoted(span) | {"instances": [parts[o.site.span] | {"values": values_of(o)} for o in found]}
        for span, _, found in core.members
    ]
    return {"core": members, "core_minimal": core.minimal if members else None}


def print_core(core: Core, instance: Instance) -> None:
    """As comments, like all else that is no solution."""
    if not core.members:
        return
    file, colour = _file(instance), wants_colour(sys.stdout)
    size = counted(len(core.members), "constraint")
    print(f"$ A minimal core of {size}:" if core.minimal else f"$ A core of {size}, {NOT_MINIMAL}:")
    for place in places(core):
        line, column = file.position(place.span.start)
        print("$", printable(f"{file.source.path}:{line}:{column}: {place}"))
        for row in excerpt(file.lines, place.span, "^", Style.YELLOW, colour):
            print("$", row)


def _file(instance: Instance) -> CheckedFile:
    return CheckedFile(instance.model, FileKind.MODEL, instance.settings, [])
