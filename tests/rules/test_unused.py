import pytest

from tests.support.rules import HEADER, check_fix, findings


def marked(rule, source):
    return [found.span.of(HEADER + source) for found in findings(rule, source)]


def test_unused_names_are_faded():
    source = (
        "given n, spare : int letting k = 2 letting D be domain int(1..n) find x : D "
        "such that forAll i, j : D . x != i, x < sum t : D . 1"
    )
    assert marked("unused-name", source) == ["spare", "k", "j"]
    assert all(found.faded for found in findings("unused-name", source))


def test_removing_a_letting_keeps_its_comment():
    rest = "find x : bool such that x"
    check_fix("unused-name", f"letting k = 2 $ why\n{rest}", f"$ why\n{rest}")


@pytest.mark.parametrize(
    ("rest", "free"),
    [
        ("such that x > 1", ["y"]),
        ("branching on [y] such that x > 1", ["y"]),
        ("minimising y such that x > 1", []),
        ("such that x > 1, y + ", []),
        ("find one : int(1..1) such that x > y", []),
        ("such that true", []),
    ],
)
def test_unconstrained_variables(rest, free):
    assert marked("unconstrained-variable", f"find x, y : int(1..3) {rest}") == free


def test_a_half_typed_constraint_still_uses_its_names():
    assert marked("unused-name", "letting k = 2 find x : int(1..3) such that x > k +") == []
