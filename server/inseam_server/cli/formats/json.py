"""Findings for scripts. The fields are part of the command-line contract."""

import json
from typing import TextIO

from inseam.diagnostics import Diagnostic
from inseam.source.spans import Span
from inseam_server.cli.results import CheckedFile, Results


def write(results: Results, stream: TextIO) -> None:
    document: dict[str, object] = {"diagnostics": diagnostics(results)}
    if results.preview:
        from inseam_server.cli.formats.diff import diff_lines

        document["diff"] = "".join(line for file in results.files for line in diff_lines(file))
    stream.write(json.dumps(document, indent=2) + "\n")


def diagnostics(results: Results) -> list[dict[str, object]]:
    return [_diagnostic(file, diagnostic) for file, diagnostic in results.findings()]


def _diagnostic(file: CheckedFile, diagnostic: Diagnostic) -> dict[str, object]:
    def place(span: Span) -> dict[str, object]:
        start, end = ({"line": line, "column": column} for line, column in map(file.position, span))
        return {"start": start, "end": end}

    name = str(file.source.path)
    return {
        "file": name,
        "rule": diagnostic.rule,
        "severity": diagnostic.severity.value,
        "message": diagnostic.message,
        **place(diagnostic.span),
        "related": [
            {"file": name, "message": related.message, **place(related.span)}
            for related in diagnostic.related
        ],
        "fixes": [
            {
                "title": fix.title,
                "safe": fix.safe,
                "edits": [{**place(edit.span), "text": edit.text} for edit in fix.edits],
            }
            for fix in diagnostic.fixes
        ],
    }
