import pytest

from tests.support.rules import check_fix, check_no_finding, findings

DECLARATIONS = """given n : int(0..)
letting D be domain int(1..n)
find q : matrix indexed by [D] of int(1..3)
such that
"""
GRID = """given n : int(0..)
letting D be domain int(1..n)
find m : matrix indexed by [D, D] of int(0..1)
such that
"""
SIZES = [f"letting n = {n}" for n in range(4)]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "forAll i, j : D . (i != j) -> q[i]+i != q[j]+j",
            "forAll i, j : D . (i < j) -> q[i]+i != q[j]+j",
        ),
        (
            "forAll i, j : D . i != j -> |q[i]-q[j]| != |i-j|",
            "forAll i, j : D . i < j -> |q[i]-q[j]| != |i-j|",
        ),
        (
            r"forAll i, j : D . i = j \/ q[i] != q[j]",
            r"forAll i, j : D . i >= j \/ q[i] != q[j]",
        ),
        (
            "forAll i, j : D . !(i = j) -> q[i] != q[j]",
            "forAll i, j : D . i < j -> q[i] != q[j]",
        ),
        (
            "forAll i, j : D . q[i] + q[j] <= 4",
            "forAll i, j : D . (i <= j) -> q[i] + q[j] <= 4",
        ),
        (
            "forAll i, j : D . q[i] = q[j] -> i + j < 4",
            "forAll i, j : D . q[i] = q[j] -> i + j < 4 \\/ i > j",
        ),
        (
            r"exists i, j : D . q[i] * q[j] = 4 \/ q[i] + q[j] = 2",
            r"exists i, j : D . (i <= j) /\ (q[i] * q[j] = 4 \/ q[i] + q[j] = 2)",
        ),
        (
            "forAll i : D . forAll j : D . i != j -> q[i] != q[j]",
            "forAll i : D . forAll j : D . i < j -> q[i] != q[j]",
        ),
        (
            r"forAll i : D . q[i] != i /\ forAll j : D . i != j -> q[i] != q[j]",
            r"forAll i : D . q[i] != i /\ forAll j : D . i < j -> q[i] != q[j]",
        ),
        (
            "and([q[i] != q[j] | i, j : D, i != j])",
            "and([q[i] != q[j] | i, j : D, i < j])",
        ),
        (
            "or([q[i] + q[j] = 4 | i, j : D])",
            "or([q[i] + q[j] = 4 | i, j : D, i <= j])",
        ),
        (
            r"forAll i, j, k : D . (i != j /\ j != k /\ i != k) -> q[i] + q[j] + q[k] != 6",
            r"forAll i, j, k : D . (i < j /\ j < k) -> q[i] + q[j] + q[k] != 6",
        ),
        (
            "forAll i, j, k : D . allDiff([i, j, k]) -> q[i] + q[j] + q[k] != 6",
            r"forAll i, j, k : D . i < j /\ j < k -> q[i] + q[j] + q[k] != 6",
        ),
        (
            "forAll i, j : D . (i + j > 2) -> q[i] + q[j] != 4",
            r"forAll i, j : D . (i + j > 2 /\ i <= j) -> q[i] + q[j] != 4",
        ),
        (
            "forAll i : D . forAll j : int(1..n-1) . i != j -> q[i] != q[j]",
            "forAll i : D . forAll j : int(1..n-1) . j < i -> q[i] != q[j]",
        ),
        (
            r"forAll a, b, c, d : D . ((a > b) /\ (c > d) /\ (b != d)) -> q[a]-q[b] != q[c]-q[d]",
            r"forAll a, b, c, d : D . ((a > b) /\ (c > d) /\ (b != d) /\ ([a, b] <=lex [c, d]))"
            " -> q[a]-q[b] != q[c]-q[d]",
        ),
        (
            "forAll i, j : D . $ pairs\r\n  (i != $ differ\r\n  j) -> q[i] != q[j]",
            "forAll i, j : D . $ pairs\r\n  ($ differ\n  i < j) -> q[i] != q[j]",
        ),
    ],
)
def test_the_guard_is_strengthened(before, after):
    check_fix("weak-guard", DECLARATIONS + before, DECLARATIONS + after, SIZES)
    check_no_finding("weak-guard", DECLARATIONS + after)


def test_a_scalar_product_is_symmetric():
    constraint = "forAll a, b : D . a {} b -> (sum j : D . m[a, j] * m[b, j]) = 1"
    check_fix("weak-guard", GRID + constraint.format("!="), GRID + constraint.format("<"), SIZES)


@pytest.mark.parametrize(
    "constraint",
    [
        "forAll i, j : D . i < j -> q[i] != q[j]",
        "forAll i : D . forAll j : int(i+1..n) . q[i] != q[j]",
        "forAll i, j : D . i != j -> q[i] + i != q[j]",
        "forAll i, j : D . i + 1 = j -> q[i] != q[j]",
        "forAll i, j : D . i != j + 1 /\\ j != i + 2 -> q[i] + q[j] != 4",
        "forAll i : int(1..n-1) . forAll j : int(2..n) . i % 2 = 0 -> q[i] + q[j] != 4",
        "(sum i, j : D . (i != j) * q[i] * q[j]) = 4",
        "sum([q[i] = q[j] | i, j : D, i != j]) = 2",
        "allDiff([q[i] + q[j] | i, j : D, i != j])",
        "xor([q[i] = q[j] | i, j : D])",
        "forAll i : D . exists j : D . q[i] + q[j] = 4",
        "forAll i, j : D . i != j -> q[i] + 0 * (1 / (i - 1)) != q[j]",
    ],
)
def test_no_finding_without_a_mirror(constraint):
    check_no_finding("weak-guard", DECLARATIONS + constraint)


def test_a_half_typed_neighbour_does_not_hide_the_finding():
    source = DECLARATIONS + "q[1] + ,\nforAll i, j : D . i != j -> q[i] != q[j]"
    assert len(findings("weak-guard", source)) == 1
