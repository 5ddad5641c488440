import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.evaluation.errors import Undefined
from inseam.evaluation.values import OPEN_ABOVE, OPEN_BELOW, IntSet, Matrix

WINDOW = range(-12, 13)
ends = st.integers(-9, 9)
finite_ranges = st.lists(st.tuples(ends, ends), max_size=4)
any_ranges = st.lists(st.tuples(ends | st.just(OPEN_BELOW), ends | st.just(OPEN_ABOVE)), max_size=4)
seeded = settings(derandomize=True, deadline=None, max_examples=150)


def members(ranges):
    return {value for value in WINDOW if any(low <= value <= high for low, high in ranges)}


@seeded
@given(any_ranges, any_ranges)
def test_set_operations_agree_with_python_sets(left, right):
    a, b = IntSet(left), IntSet(right)
    for result, expected in [
        (a.union(b), members(left) | members(right)),
        (a.intersect(b), members(left) & members(right)),
        (a.difference(b), members(left) - members(right)),
    ]:
        assert {value for value in WINDOW if value in result} == expected
        assert result.is_finite == expected.isdisjoint({WINDOW[0], WINDOW[-1]})


@seeded
@given(finite_ranges)
def test_a_finite_set_is_an_ascending_sequence(ranges):
    domain, expected = IntSet(ranges), sorted(members(ranges))
    assert (list(domain), domain.size) == (expected, len(expected))
    assert list(domain.first(3)) == expected[:3]
    assert {domain, IntSet.of(expected)} == {domain}


@seeded
@given(finite_ranges, st.integers(0, 12))
def test_a_matrix_pairs_indices_with_items_even_if_their_numbers_differ(ranges, length):
    items = [object() for _ in range(length)]
    matrix = Matrix(IntSet(ranges), items)
    expected = dict(zip(sorted(members(ranges)), items, strict=False))
    for index in WINDOW:
        if index in expected:
            assert matrix.at(index) is expected[index]
        else:
            with pytest.raises(Undefined):
                matrix.at(index)
