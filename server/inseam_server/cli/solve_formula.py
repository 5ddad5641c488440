"""`inseam solve` for a list formula. Start-up counts, so this imports nothing for models."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inseam.lists.analysis import Analysis, analyse
from inseam.lists.report import report_text
from inseam.source.files import Source, SourceError, read_source
from inseam.source.kinds import FileKind
from inseam.source.lines import LineTable
from inseam_server.cli.memory import never_collected
from inseam_server.cli.status import SUCCESS, CommandError
from inseam_server.cli.terminal import printable, remark


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("formula", type=Path, metavar="FORMULA", help="a list formula (.lists)")
    add("--format", choices=("text", "json"), default="text", help="the output format")
    parser.epilog = "Exit status: 0 for a verdict, even unsatisfiable; 2 if there is none."


def run(arguments: Namespace) -> int:
    as_json = arguments.format == "json"
    try:
        source = read_source(arguments.formula)
    except SourceError as failure:
        if as_json:
            print(json.dumps({"error": str(failure), "diagnostics": []}))
        raise
    with never_collected() as kept:
        analysis = analyse(source.text)
        kept.append(analysis)
        diagnostics = _report_findings(source, analysis, as_json)
        if analysis.errors:
            message = f"{source.path} has errors"
            if as_json:
                print(json.dumps({"error": message, "diagnostics": diagnostics}))
            raise CommandError(message)
        if as_json:
            print(json.dumps({**_fields(analysis), "diagnostics": diagnostics}))
        else:
            sys.stdout.write(report_text(analysis, printable))
            times = (f"{phase} {seconds:.3f} s" for phase, seconds in analysis.seconds.items())
            remark(f"Time: {', '.join(times)}.")
    return SUCCESS


def _report_findings(source: Source, analysis: Analysis, as_json: bool) -> list[dict[str, object]]:
    """Errors and warnings about the text: returned for JSON, and else printed as remarks."""
    if not (analysis.errors or analysis.array_functions):
        return []
    from inseam.lists.findings import uninterpreted
    from inseam.settings import settings_for
    from inseam.suppression import visible
    from inseam_server.cli.formats.json import diagnostics
    from inseam_server.cli.formats.text import write
    from inseam_server.cli.results import CheckedFile, Results

    settings = settings_for(source.path)
    found = [*analysis.errors, *uninterpreted(analysis)]
    shown = visible(found, source.text, settings, FileKind.LISTS)
    file = CheckedFile(source, FileKind.LISTS, settings, shown)
    results = Results([file], complete=True, fixing=False, preview=False)
    if as_json:
        return diagnostics(results)
    write(results, sys.stderr)
    return []


def _fields(analysis: Analysis) -> dict[str, object]:
    return {
        "status": analysis.verdict,
        "solutions": [],
        "solution_count": 0,
        "objective": None,
        "core": _core(analysis) if analysis.core else [],
        "core_minimal": analysis.core_is_minimal if analysis.core else None,
        "classes": analysis.classes(),
        "seconds": analysis.seconds,
    }


def _core(analysis: Analysis) -> list[dict[str, object]]:
    lines = LineTable(analysis.text)

    def place(offset: int) -> dict[str, int]:
        line, column = lines.position(offset)
        return {"line": line + 1, "column": column + 1}

    return [
        {"text": span.of(analysis.text), "start": place(span.start), "end": place(span.end)}
        for span in analysis.core
    ]
