"""`inseam check`."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from importlib import import_module
from pathlib import Path

from inseam.diagnostics import Diagnostic, Severity
from inseam.settings import Settings
from inseam_server.cli.check_run import CheckRun
from inseam_server.cli.results import Results
from inseam_server.cli.status import FAILURE, PROBLEMS_REMAIN, SUCCESS, CommandError
from inseam_server.cli.terminal import counted, remark

FORMATS = ("text", "json", "sarif", "github")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="a file to check, or a folder")
    add("--param", type=Path, metavar="FILE", help="check the models with this parameter file")
    for flag, effect in (
        ("--select", "report only these rules (comma-separated, or all), and fix their hints too"),
        ("--ignore", "do not report or fix these rules (comma-separated)"),
    ):
        add(flag, action="extend", type=_rules, metavar="RULES", help=effect)
    add("--fix", action="store_true", help="apply safe fixes, then report what remains")
    add("--unsafe-fixes", action="store_true", help="with --fix or --diff: the other fixes too")
    add("--diff", action="store_true", help="print what --fix would change, and write nothing")
    add("--format", choices=FORMATS, default="text", help="the output format (default: text)")
    parser.epilog = "Exit status: 0 clean, 1 errors or warnings remain, 2 the check failed."


def run(arguments: Namespace) -> int:
    if arguments.unsafe_fixes and not (arguments.fix or arguments.diff):
        raise CommandError("--unsafe-fixes needs --fix or --diff")
    if arguments.diff and arguments.format not in ("text", "json"):
        raise CommandError(f"--format {arguments.format} cannot hold the output of --diff")
    results = CheckRun(
        flags={"select": arguments.select, "ignore": arguments.ignore},
        fix=arguments.fix or arguments.diff,
        unsafe=arguments.unsafe_fixes,
        preview=arguments.diff,
    ).check(arguments.paths, arguments.param)
    layout = "diff" if arguments.diff and arguments.format == "text" else arguments.format
    import_module(f"inseam_server.cli.formats.{layout}").write(results, sys.stdout)
    if arguments.format == "text" and (results.files or results.complete):
        remark(_summary(results))
    if not results.complete:
        return FAILURE
    remaining = (diagnostic.severity for _, diagnostic in results.findings())
    return SUCCESS if set(remaining) <= {Severity.HINT} else PROBLEMS_REMAIN


def _rules(value: str) -> list[str]:
    return [name.strip() for name in value.split(",") if name.strip()]


def _summary(results: Results) -> str:
    if not results.files:
        return "No models, parameter files or formulas found."
    counts = Counter(diagnostic.severity for _, diagnostic in results.findings())
    found = ", ".join(counted(counts[level], level) for level in Severity if counts[level])
    sentences = [f"Checked {counted(len(results.files), 'file')}: {found or 'no problems'}."]
    fixable = sum(_fixable(diagnostic, file.settings) for file, diagnostic in results.findings())
    if changed := [file.fixed.applied for file in results.files if file.fixed]:
        work = f"{counted(sum(changed), 'fix', 'fixes')} to {counted(len(changed), 'file')}"
        if results.preview:
            sentences.append(f"Would apply {work}.")
        else:
            sentences.insert(0, f"Applied {work}.")
    elif fixable and not results.fixing:
        sentences.append(f"{fixable} can be fixed with --fix.")
    return " ".join(sentences)


def _fixable(diagnostic: Diagnostic, settings: Settings) -> bool:
    wanted = diagnostic.severity is not Severity.HINT or settings.names(diagnostic.rule)
    return wanted and any(fix.safe for fix in diagnostic.fixes)
