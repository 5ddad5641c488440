"""Counting gives the numbers of solutions that Savile Row and Minion gave."""

import pytest

from inseam.compile.options import Options
from inseam.sdd import driver
from inseam.sdd.result import Request
from inseam.worker import Limits
from tests.support.conformance import cases, corpus

# Only so that a fault cannot hang the run.
LIMITS = Limits(seconds=300, megabytes=4000)


def counted(entries):
    kept = [entry for entry in entries if "solutions" in entry.expect]
    return pytest.mark.parametrize("entry", kept, ids=lambda entry: entry.name)


def count(entry, diagram_first):
    arguments = entry.model_text, entry.param_text, Options(), Request(), LIMITS
    return driver.count_model(*arguments, diagram_first=diagram_first)


@counted(cases())
def test_the_diagram_counts_each_case(entry):
    found = count(entry, diagram_first=True)
    assert (found.count, found.method) == (entry.expect["solutions"], "sdd")


@counted(corpus())
def test_either_method_counts_the_corpus(entry, monkeypatch):
    monkeypatch.setattr(driver, "_HEAD_START_SECONDS", 0.5)
    assert count(entry, diagram_first=False).count == entry.expect["solutions"]
