import pytest

from tests.support.rules import HEADER, check_fix, check_no_finding, findings

DECLARATIONS = """given n : int(0..)
letting D be domain int(1..n)
letting DEBUG = false
find x : matrix indexed by [D] of int(1..3)
find y : int(1..3)
such that """


def marked(rule, constraint):
    source = DECLARATIONS + constraint
    return [(f.span.of(HEADER + source), f.message) for f in findings(rule, source)]


@pytest.mark.parametrize(
    ("constraint", "culprit"),
    [
        ("forAll i : D . i > n -> x[i] = 1", "i > n"),
        (r"forAll i, j : D . (i < j /\ j < i) -> x[i] = x[j]", r"i < j /\ j < i"),
        ("forAll i : D . forAll j : int(1..i) . j > i -> x[i] != x[j]", "j > i"),
        ("sum([x[i] | i : D, i < 1]) = y", "i < 1"),
        (r"exists i : D . i = 0 /\ x[i] = 1", "i = 0"),
        ("forAll i : int(n+1..n) . i < 0 -> x[i] = 1", "int(n+1..n)"),
        ("forAll i : int(3..1) . y != i", "int(3..1)"),
        ("forAll i : int(n..1) . x[i] = 1", "int(n..1)"),
    ],
)
def test_a_dead_guard_is_marked_once(constraint, culprit):
    assert [text for text, _ in marked("dead-guard", constraint)] == [culprit]


@pytest.mark.parametrize(
    "constraint",
    [
        "forAll i : D . i > 100 -> x[i] = 1",
        "forAll i : int(2..n) . x[i] = 1",
        "forAll i : D . forAll j : int(i+1..n) . x[i] != x[j]",
        "forAll i : int(-n..0) . y != i",
        "forAll i : int(n..9) . y != i",
        "DEBUG -> y = 1",
    ],
)
def test_a_guard_that_can_hold_is_not_dead(constraint):
    check_no_finding("dead-guard", DECLARATIONS + constraint)


@pytest.mark.parametrize(
    ("constraint", "verdict"),
    [
        ("y != y", "always false"),
        ("y > 3", "always false"),
        ("1 = 2", "always false"),
        ("forAll i : D . x[i] + 1 < x[i]", "always false"),
        ("forAll i, j : D . x[i] != x[j]", "false at i = j"),
        ("forAll i : D . forAll j : int(i..n) . x[i] != x[j]", "false at i = j"),
    ],
)
def test_a_false_constraint(constraint, verdict):
    ((_, message),) = marked("constant-constraint", constraint)
    assert verdict in message


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("y < 3, y = y", "y < 3"),
        ("y <= 3, y > 1", "y > 1"),
        ("y > 1, forAll i : D . i > 1 -> x[i] <= x[i]", "y > 1"),
        (r"forAll i : D . x[i] >= 1 /\ x[i] != y", "forAll i : D . x[i] != y"),
    ],
)
def test_a_true_constraint_is_removed(before, after):
    sizes = ["letting n = 0", "letting n = 2"]
    check_fix("constant-constraint", DECLARATIONS + before, DECLARATIONS + after, sizes)


@pytest.mark.parametrize(
    "constraint",
    [
        "true",
        "n > 2",
        "x[5] = x[5]",
        "1 / (y - 1) = 1 / (y - 1)",
        "forAll i, j : D . i != j -> x[i] != x[j]",
        "forAll i : D . forAll j : int(i+1..n) . x[i] != x[j]",
        "forAll i : D . i > 7 -> false",
    ],
)
def test_a_constraint_that_can_go_either_way(constraint):
    check_no_finding("constant-constraint", DECLARATIONS + constraint)
