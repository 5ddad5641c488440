import pytest

from inseam.source.spans import apply_edits
from tests.oracle.solve import solutions
from tests.support.rules import HEADER, check_no_finding, findings

DECLARATIONS = """given n, k : int(1..)
letting D be domain int(1..n)
find x : matrix indexed by [D] of int(1..4)
find b : bool
such that """
PARAMETERS = "letting n = 3 letting k = 2"


def only(rule, constraint):
    (finding,) = findings(rule, DECLARATIONS + constraint)
    return finding


def fixed(finding, constraint):
    text = HEADER + DECLARATIONS
    return [apply_edits(text + constraint, f.edits).removeprefix(text) for f in finding.fixes]


def test_the_witness_the_consequence_and_both_fixes():
    constraint = "forAll i : D . x[i] < x[i+1]"
    finding = only("index-out-of-range", constraint)
    assert finding.message == (
        "the index `i+1` is outside `D` at i = n, "
        "so `x[i] < x[i+1]` is false there and the model has no solution"
    )
    assert fixed(finding, constraint) == [
        "forAll i : int(1..n - 1) . x[i] < x[i+1]",
        "forAll i : D . (i+1 <= n) -> x[i] < x[i+1]",
    ]
    assert not any(fix.safe for fix in finding.fixes)


@pytest.mark.parametrize(
    ("rule", "constraint", "where"),
    [
        ("index-out-of-range", "forAll i : D . x[i-1] <= x[i]", "at i = 1"),
        ("index-out-of-range", "forAll i : int(0..n) . x[i] > 1", "at i = 0"),
        ("index-out-of-range", "forAll i : D . i < n -> x[i] <= x[i+2]", "when n = "),
        ("index-out-of-range", "forAll i, j : D . x[i+j] > 1", "at j = n"),
        ("index-out-of-range", "forAll i : D . x[2*i - 1] > 1", "at i = n"),
        ("index-out-of-range", "sum([x[i+1] | i : D]) > 2", "at i = n"),
        ("index-out-of-range", "(sum i : D . (i < n) * x[i+1]) > 2", "at i = n"),
        ("index-out-of-range", "forAll i : D . x[i] <= x[(i+1) % n]", "at i = n - 1"),
        ("index-out-of-range", "forAll i : D . forAll j : int(i..i+1) . x[j] > 1", "j = i+1"),
        ("index-out-of-range", "x[0] = 1", "`D`, so"),
        ("index-out-of-range", "x[n+1] = 1", "`D`, so"),
        ("division-by-zero", "forAll i : D . x[i] / (i - 1) >= 0", "at i = 1"),
        ("division-by-zero", "forAll i, j : D . x[i] % (i - j) < 9", "at i = j"),
        ("division-by-zero", "x[1] / (n - n) = 1", "zero, so"),
    ],
)
def test_a_reported_model_has_no_solution_until_it_is_fixed(rule, constraint, where):
    finding = only(rule, constraint)
    assert where in finding.message
    assert not solutions(HEADER + DECLARATIONS + constraint, PARAMETERS).assignments
    for after in fixed(finding, constraint):
        assert solutions(HEADER + DECLARATIONS + after, PARAMETERS).assignments
        check_no_finding(rule, DECLARATIONS + after)


@pytest.mark.parametrize(
    "constraint", ["(sum i : int(0..n-1) . x[i] = 1) = 1", "exists i : int(1..n+1) . x[i] = 2"]
)
def test_a_loop_that_is_off_by_one_is_reported_where_the_model_survives_it(constraint):
    assert only("index-out-of-range", constraint).message.endswith("whatever the variables are")


def test_a_condition_on_decisions_protects_nothing():
    finding = only("index-out-of-range", "forAll i : D . x[i] = 1 -> x[i+1] = 2")
    assert finding.message.endswith("rules out `x[i] = 1`")


@pytest.mark.parametrize(
    "constraint",
    [
        "forAll i : int(1..n-1) . x[i] < x[i+1]",
        "forAll i : D . i < n -> x[i] < x[i+1]",
        "forAll i : D . i != n -> x[i] < x[i+1]",
        r"forAll i : D . x[i] < x[i+1] \/ i = n",
        r"forAll i : D . !(i + 1 in D) \/ x[i] < x[i+1]",
        r"forAll i : D . (b /\ i < n) -> x[i] < x[i+1]",
        r"forAll i : D . !(i < n /\ x[i] >= x[i+1])",
        "forAll i : D . x[i+1] = 1 -> x[i+1] < x[i]",
        "and([x[i] < x[i+1] | i : D, i < n])",
        "forAll i : D . x[i] <= x[i % n + 1]",
        "forAll i : D . x[i] <= x[min(i + 1, n)]",
        "forAll i : D . x[i] <= catchUndef(x[i+1], 4)",
        "exists i : D . x[i] < x[i+1]",
        "(sum i : D . x[i+1] = 1) = 1",
        "exists i : int(1..n+9) . x[i] = 1",
        "exists i : int(0..n) . i > 0 /\\ x[i] = 1",
        "forAll i : D . x[x[i] + 1] > 1",
        "forAll i : int(1..k) . x[i] > 1",
        "x[2] = x[n-1]",
        "x[1] / (x[2] - 1) = 1",
        "x[1] / (k - 1) = 1",
        "forAll i, j : D . i < j -> x[i] / (j - i) > 0",
    ],
)
def test_silent_where_it_is_protected_meant_or_unproved(constraint):
    check_no_finding("index-out-of-range", DECLARATIONS + constraint)
    check_no_finding("division-by-zero", DECLARATIONS + constraint)


def test_where_is_part_of_the_proof():
    source = DECLARATIONS.replace("letting D", "where k > n letting D")
    assert len(findings("index-out-of-range", source + "forAll i : int(1..k) . x[i] > 1")) == 1


def test_a_parameter_beside_a_matrix_of_a_fixed_size_may_be_small():
    source = DECLARATIONS.replace("[D]", "[int(1..3)]")
    check_no_finding("index-out-of-range", source + "forAll i : D . x[i] > 1, x[k] = 2")


def test_a_boolean_objective_that_is_false_still_leaves_solutions():
    source = DECLARATIONS.replace("such that", "maximising x[0] = 1 such that") + "b"
    (finding,) = findings("index-out-of-range", source)
    assert finding.message.endswith("is false whatever the variables are")
    assert solutions(HEADER + source, PARAMETERS).assignments
