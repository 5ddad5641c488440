"""Without compiling, the front end accepts and rejects what Savile Row does."""

import pytest

from inseam.diagnostics import Severity
from inseam.evaluation.instance import constant_errors, instantiate
from inseam.semantics.analysis import analyse
from inseam.source.kinds import FileKind
from tests.support.conformance import cases, corpus


def errors_of(entry):
    model = analyse(entry.model_text, FileKind.MODEL)
    found = [*model.diagnostics, *constant_errors(model)]
    parameters = None
    if entry.param_text is not None:
        parameters = analyse(entry.param_text, FileKind.PARAMETERS)
        found += [*parameters.diagnostics, *constant_errors(parameters)]
    if "parses" not in entry.expect:
        instance = instantiate(model, parameters)
        found += [*instance.model_diagnostics, *instance.parameter_diagnostics]
        if instance.ok:
            assert {*instance.values, *instance.domains} == set(model.symbols.values())
    return [each.message for each in found if each.severity is Severity.ERROR]


# Without INSEAM_CONFORMANCE there are no entries, and pytest skips the test.
@pytest.mark.parametrize("entry", [*cases(), *corpus()], ids=lambda entry: entry.name)
def test_verdict_is_that_of_savile_row(entry):
    errors = errors_of(entry)
    if "rejected" in entry.expect or "error" in entry.expect:
        assert errors
    else:
        assert errors == []
