"""Findings as a SARIF 2.1.0 log, for code-scanning services."""

import json
import os
from importlib.metadata import version
from typing import TextIO
from urllib.parse import quote

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.rules.catalog import explanation, rule_names
from inseam.source.spans import Span
from inseam_server.cli.explain import summary
from inseam_server.cli.results import CheckedFile, Results

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.HINT: "note"}

_Object = dict[str, object]


def write(results: Results, stream: TextIO) -> None:
    findings = list(results.findings())
    rules = [_rule(name) for name in sorted({diagnostic.rule for _, diagnostic in findings})]
    run = {
        "tool": {"driver": {"name": "inseam", "version": version("inseam"), "rules": rules}},
        "invocations": [{"executionSuccessful": results.complete}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(file, diagnostic) for file, diagnostic in findings],
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    stream.write(json.dumps(log, indent=2) + "\n")


def _rule(name: str) -> _Object:
    if name not in rule_names():
        return {"id": name}
    return {
        "id": name,
        "shortDescription": _message(summary(name)),
        "help": _message(explanation(name)),
    }


def _result(file: CheckedFile, diagnostic: Diagnostic) -> _Object:
    return {
        "ruleId": diagnostic.rule,
        "level": _LEVELS[diagnostic.severity],
        "message": _message(diagnostic.message),
        "locations": [_location(file, diagnostic.span)],
        "relatedLocations": [
            {"id": number, "message": _message(related.message), **_location(file, related.span)}
            for number, related in enumerate(diagnostic.related, 1)
        ],
        "fixes": [_fix(file, fix) for fix in diagnostic.fixes],
    }


def _fix(file: CheckedFile, fix: Fix) -> _Object:
    replacements = [
        {"deletedRegion": _region(file, edit.span), "insertedContent": {"text": edit.text}}
        for edit in fix.edits
    ]
    return {
        "description": _message(fix.title),
        "artifactChanges": [{"artifactLocation": _artifact(file), "replacements": replacements}],
        "properties": {"safe": fix.safe},
    }


def _message(text: str) -> _Object:
    # Single braces mark placeholders in a SARIF message.
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _location(file: CheckedFile, span: Span) -> _Object:
    place = {"artifactLocation": _artifact(file), "region": _region(file, span)}
    return {"physicalLocation": place}


def _artifact(file: CheckedFile) -> _Object:
    path = file.source.path
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}


def _region(file: CheckedFile, span: Span) -> _Object:
    (line, column), (end_line, end_column) = map(file.position, span)
    return {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column}
