import json
import os
from pathlib import Path

import pytest

from inseam.source.kinds import FileKind
from inseam.syntax.parser import parse

SHARED = os.environ.get("INSEAM_CONFORMANCE", "")
KINDS = {"model": FileKind.MODEL, "param": FileKind.PARAMETERS}

pytestmark = pytest.mark.skipif(not SHARED, reason="INSEAM_CONFORMANCE is not set")


def errors_in_accepted(listing, read):
    entries = json.loads(Path(SHARED, listing).read_text(encoding="utf-8"))
    accepted = [entry for entry in entries if not {"rejected", "error"} & set(entry["expect"])]
    assert accepted
    return [
        (entry[field], error.message)
        for entry in accepted
        for field, kind in KINDS.items()
        if field in entry
        for error in parse(read(entry[field]), kind).errors
    ]


def test_accepted_models_have_no_syntax_error():
    def read(name):
        return Path(SHARED, "corpus", name).read_text(encoding="utf-8", errors="replace")

    assert errors_in_accepted("corpus/answers.json", read) == []


def test_accepted_cases_have_no_syntax_error():
    assert errors_in_accepted("language/cases.json", str) == []
