"""Every fix and refactoring keeps the solutions, by the oracle's count."""

import logging
import re

import pytest

from inseam.checking import check_text
from inseam.diagnostics import Severity
from inseam.fixing import fix_text
from inseam.rules.catalog import MODEL_RULES, explanation, rule_names
from inseam.settings import Settings, overridden
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from tests.oracle.errors import TooLarge
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import solutions
from tests.support.conformance import corpus
from tests.support.rules import HEADER, assert_same_solutions, errors_in

EVERYTHING = overridden(Settings(), {"select": ["all"]})


@pytest.fixture(autouse=True)
def no_rule_fails(caplog):
    yield
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []


def rewrites(text):
    """The text after each fix that promises to keep the solutions."""
    report = check_text(text, FileKind.MODEL, EVERYTHING)
    fixes = [
        fix
        for diagnostic in report.diagnostics
        for fix in diagnostic.fixes
        if fix.safe or diagnostic.rule == "common-subexpression"
    ]
    fixes += [refactoring.fix for refactoring in report.refactorings]
    return [apply_edits(text, fix.edits) for fix in fixes]


def settled(text):
    fixed = fix_text(text, FileKind.MODEL, EVERYTHING).text
    assert fix_text(fixed, FileKind.MODEL, EVERYTHING).applied == 0
    return fixed


def check_model(text, parameters):
    for after in {*rewrites(text), settled(text)} - {text}:
        try:
            assert_same_solutions(text, after, parameters)
        except TooLarge:
            assert errors_in(after) == []


@pytest.mark.parametrize("seed", range(120))
def test_fixes_on_redundant_models(seed):
    generated = redundant_model(seed)
    check_model(generated.model_text, generated.param_texts or [None])


@pytest.mark.parametrize("seed", range(60))
def test_fixes_on_random_models(seed):
    generated = random_model(seed)
    check_model(generated.model_text, generated.param_texts or [None])


def test_the_generated_models_exercise_every_rule_of_redundancy():
    found = {
        diagnostic.rule
        for seed in range(120)
        for diagnostic in check_text(
            redundant_model(seed).model_text, FileKind.MODEL, EVERYTHING
        ).diagnostics
        if diagnostic.fixes
    }
    assert found >= {
        *("weak-guard", "duplicate-constraint", "use-alldiff"),
        *("loop-invariant", "common-subexpression"),
    }


def is_small(entry):
    """Whether the oracle solves it quickly. Each value tried costs more in a long model."""
    if "parses" in entry.expect or len(entry.model_text) > 5000:
        return False
    try:
        solutions(entry.model_text, entry.param_text, budget=2000)
    except TooLarge:
        return False
    return True


@pytest.mark.parametrize(
    "entry", [entry for entry in corpus() if "rejected" not in entry.expect], ids=lambda e: e.name
)
def test_fixes_on_the_corpus(entry):
    assert errors_in(settled(entry.model_text)) == []
    if rewrites(entry.model_text) and is_small(entry):
        check_model(entry.model_text, [entry.param_text])


@pytest.mark.parametrize("rule", rule_names())
def test_every_rule_is_explained_with_its_severity(rule):
    assert re.search("|".join(f"\\({s.value}\\)" for s in Severity), explanation(rule))


@pytest.mark.parametrize("rule", MODEL_RULES)
def test_the_example_in_each_explanation_is_what_the_fix_does(rule):
    before, *after = re.findall(r"```eprime\n(.*?)```", explanation(rule), re.DOTALL)[:2]
    report = check_text(HEADER + before, FileKind.MODEL, EVERYTHING)
    found = [diagnostic for diagnostic in report.diagnostics if diagnostic.rule == rule]
    fixed = [apply_edits(HEADER + before, fix.edits) for each in found for fix in each.fixes]
    assert found
    assert HEADER + after[0] in fixed if after else fixed == []
