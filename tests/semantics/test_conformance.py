"""Names and types agree with Savile Row on the models whose answers are known."""

import pytest

from inseam.diagnostics import Severity
from inseam.semantics.analysis import analyse
from inseam.source.kinds import FileKind
from tests.support.conformance import cases, corpus

ENTRIES = cases() + corpus()


def is_rejected(entry):
    return "error" in entry.expect or "rejected" in entry.expect


def errors(entry):
    diagnostics = analyse(entry.model_text).diagnostics
    if entry.param_text is not None:
        diagnostics += analyse(entry.param_text, FileKind.PARAMETERS).diagnostics
    return [diagnostic for diagnostic in diagnostics if diagnostic.severity is Severity.ERROR]


def over(entries):
    return pytest.mark.parametrize("entry", entries, ids=[entry.name for entry in entries])


@over([entry for entry in ENTRIES if not is_rejected(entry)])
def test_an_accepted_model_has_no_error(entry):
    assert errors(entry) == []


# With a parameter file, the fault may be one that only evaluation finds.
@over([entry for entry in ENTRIES if is_rejected(entry) and entry.param_text is None])
def test_a_rejected_model_has_an_error(entry):
    assert errors(entry)
