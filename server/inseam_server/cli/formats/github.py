"""Findings as workflow commands, which GitHub Actions shows beside the changed lines."""

from typing import TextIO

from inseam.diagnostics import Severity
from inseam_server.cli.results import Results

_COMMANDS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.HINT: "notice"}
_IN_MESSAGES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTIES = _IN_MESSAGES | str.maketrans({":": "%3A", ",": "%2C"})


def write(results: Results, stream: TextIO) -> None:
    for file, diagnostic in results.findings():
        (line, column), (end_line, end_column) = map(file.position, diagnostic.span)
        properties: dict[str, object] = {
            "title": f"inseam ({diagnostic.rule})",
            "file": file.source.path.as_posix(),
            "line": line,
            "endLine": end_line,
        }
        # GitHub accepts columns only for an annotation within one line.
        if line == end_line:
            properties |= {"col": column, "endColumn": end_column}
        listed = ",".join(
            f"{name}={str(value).translate(_IN_PROPERTIES)}" for name, value in properties.items()
        )
        message = diagnostic.message.translate(_IN_MESSAGES)
        stream.write(f"::{_COMMANDS[diagnostic.severity]} {listed}::{message}\n")
