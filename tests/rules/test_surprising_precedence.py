import pytest

from inseam.source.spans import apply_edits
from tests.support.rules import HEADER, assert_same_solutions, check_no_finding, errors_in, findings

RULE = "surprising-precedence"
DECLARATIONS = """letting D be domain int(1..2)
find a, b, c : bool
find m : matrix indexed by [D] of int(0..2)
such that
"""


@pytest.mark.parametrize(
    ("written", "meant", "read"),
    [
        (r"c = a /\ b", r"c = (a /\ b)", r"(c = a) /\ b"),
        (r"a \/ b != c", r"(a \/ b) != c", r"a \/ (b != c)"),
        ("-m[1] ** 2 = -1", "(-m[1]) ** 2 = -1", "-(m[1] ** 2) = -1"),
        ("sum i : D . m[i] = 3", "(sum i : D . m[i]) = 3", "sum i : D . (m[i] = 3)"),
        (
            "  exists i : D . m[i] = 1 ->\n  a",
            "  (exists i : D . m[i] = 1) ->\n  a",
            "  exists i : D . (m[i] = 1 ->\n  a)",
        ),
        (
            "forAll i : D .\n  a -> m[i] = 1 $ first\n/\\ forAll j : D . m[j] > 0",
            "(forAll i : D .\n  a -> m[i] = 1) $ first\n/\\ forAll j : D . m[j] > 0",
            "forAll i : D .\n  (a -> m[i] = 1 $ first\n/\\ forAll j : D . m[j] > 0)",
        ),
    ],
)
def test_both_groupings_are_offered(written, meant, read):
    text = HEADER + DECLARATIONS
    (finding,) = findings(RULE, DECLARATIONS + written)
    assert [apply_edits(text + written, fix.edits) for fix in finding.fixes] == [
        text + meant,
        text + read,
    ]
    check_no_finding(RULE, DECLARATIONS + meant)
    is_valid = not errors_in(text + written)
    assert [fix.safe for fix in finding.fixes] == [False, is_valid]
    if is_valid:
        assert_same_solutions(text + written, text + read)
        check_no_finding(RULE, DECLARATIONS + read)


@pytest.mark.parametrize(
    "constraint",
    [
        r"m[1] = m[2] /\ b",
        r"a = b /\ b = c",
        r"a = true /\ b",
        "m[1] = sum i : D . m[i] = 1",
        "(sum i : D . m[i] = 1) = 1",
        "2 - m[1] ** 2 = 1",
        "forAll i : D . m[i] > 0 /\\\n  a",
        "forAll i : D . a /\\\nm[i] > 0",
        "forAll i : D .\nm[i] > 0 /\\\na",
    ],
)
def test_silent_where_the_reading_is_the_usual_one(constraint):
    check_no_finding(RULE, DECLARATIONS + constraint)
