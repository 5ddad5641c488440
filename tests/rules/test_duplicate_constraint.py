import pytest

from tests.support.rules import check_fix, check_no_finding, findings

DECLARATIONS = "find x, y : int(0..2)\nfind q : matrix indexed by [int(1..2)] of bool\nsuch that\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("  x < y,\n  y > x,\n  q[1]\n", "  x < y,\n  q[1]\n"),
        ("  x < y,\n  x + 1 <= y\n", "  x < y\n"),
        ("  x < y, $ first\n  y > x $ second\n", "  x < y $ first\n  $ second\n"),
        ("  x < y,\r\n  y > x, $ again\r\n  q[1]", "  x < y,\r\n  $ again\r\n  q[1]"),
        ("x = y, y = x, q[1]", "x = y, q[1]"),
        (r"x = y /\ q[1], q[1]", r"x = y /\ q[1]"),
        (r"q[2] -> (x = y) /\ q[1] /\ (y = x)", r"q[2] -> (x = y) /\ q[1]"),
        (
            "forAll i : int(1..2) . q[i],\nand([q[j] | j : int(1..2)])",
            "forAll i : int(1..2) . q[i]",
        ),
    ],
)
def test_the_repeat_is_removed(before, after):
    check_fix("duplicate-constraint", DECLARATIONS + before, DECLARATIONS + after)


@pytest.mark.parametrize(
    "constraints",
    [
        "x < y, x <= y",
        "2 / x != y, !(2 / x = y)",
        "y = 1, y + 0 * (1 / x) = 1",
        r"q[1] \/ x = y, q[2] -> x = y",
        "forAll i : int(1..2) . q[i], forAll i : int(1..1) . q[i]",
    ],
)
def test_different_constraints_are_kept(constraints):
    check_no_finding("duplicate-constraint", DECLARATIONS + constraints)


def test_the_first_statement_is_linked_across_a_half_typed_one():
    (finding,) = findings("duplicate-constraint", DECLARATIONS + "x < y,\nx + ,\ny > x")
    assert [related.span.end - related.span.start for related in finding.related] == [5]
