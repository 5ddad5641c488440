import pytest

from tests.support.rules import check_fix, check_no_finding

DECLARATIONS = """given n : int(0..)
letting D be domain int(1..n)
find q : matrix indexed by [D] of int(1..3)
such that
"""
SIZES = [f"letting n = {n}" for n in range(4)]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("forAll i, j : D . i != j -> q[i] != q[j]", "allDiff(q)"),
        ("forAll i, j : D . i < j -> q[j] - j != q[i] - i", "allDiff([q[j] - j | j : D])"),
        ("forAll i : int(1..n-1) . forAll j : int(i+1..n) . q[i] != q[j]", "allDiff(q)"),
        ("and([!(q[i] = q[j]) | i, j : D, i > j])", "allDiff(q)"),
        (
            r"forAll i, j : D . (i < j /\ i != 2 /\ j != 2) -> q[i] != q[j]",
            "allDiff([q[i] | i : D, i != 2])",
        ),
        (
            "forAll k, i, j : D . i < j -> q[i] + k * i != q[j] + k * j",
            "forAll k : D . allDiff([q[i] + k * i | i : D])",
        ),
    ],
)
def test_pairs_become_one_constraint(before, after):
    check_fix("use-alldiff", DECLARATIONS + before, DECLARATIONS + after, SIZES)


def test_a_row_is_written_as_a_slice():
    grid = "letting D be domain int(1..2) find m : matrix indexed by [D, D] of D such that "
    check_fix(
        "use-alldiff",
        grid + "forAll r : D . forAll i, j : D . i < j -> m[r, i] != m[r, j]",
        grid + "forAll r : D . allDiff(m[r, ..])",
    )


@pytest.mark.parametrize(
    "constraint",
    [
        "forAll i, j : D . q[i] != q[j]",
        "forAll i, j : D . i + 1 < j -> q[i] != q[j]",
        "forAll i, j : D . i < j -> q[i] + 1 != q[j]",
        "forAll i, j : D . i < j -> q[i+1] != q[j+1]",
        "forAll i, j : D . i < j -> 6 / (q[i] - 1) != 6 / (q[j] - 1)",
        r"exists i, j : D . i < j /\ q[i] != q[j]",
    ],
)
def test_no_finding_unless_the_pairs_are_exact_and_defined(constraint):
    check_no_finding("use-alldiff", DECLARATIONS + constraint)
