"""Drivers for the tests of rules. The oracle judges every fix."""

from inseam.checking import check_text
from inseam.diagnostics import Severity
from inseam.semantics.analysis import analyse
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from tests.oracle.solve import solutions

HEADER = "language ESSENCE' 1.0\n"


def errors_in(text):
    return [d.message for d in analyse(text).diagnostics if d.severity is Severity.ERROR]


def findings(rule, source, settings=None):
    """The rule's diagnostics on a model, which is given without its header."""
    report = check_text(HEADER + source, FileKind.MODEL, settings or Settings())
    return [diagnostic for diagnostic in report.diagnostics if diagnostic.rule == rule]


def assert_same_solutions(before, after, parameters=(None,)):
    """Added variables are allowed, as long as the solutions stay one to one."""
    assert errors_in(after) == [], after
    for parameter_text in parameters:
        old, new = solutions(before, parameter_text), solutions(after, parameter_text)
        assert new.as_set(old.names) == old.as_set(), (before, after, parameter_text)
        assert len(new.assignments) == len(old.assignments), (before, after, parameter_text)
        assert new.objective == old.objective, (before, after, parameter_text)


def check_fix(rule, before, after, parameters=(None,), settings=None):
    """The first fix of the first finding gives `after`, and keeps the solutions."""
    assert errors_in(HEADER + before) == []
    fixed = apply_edits(HEADER + before, findings(rule, before, settings)[0].fixes[0].edits)
    assert fixed == HEADER + after
    assert_same_solutions(HEADER + before, fixed, parameters)


def check_no_finding(rule, source, settings=None):
    assert errors_in(HEADER + source) == []
    assert findings(rule, source, settings) == []
