import pytest

from inseam.sdd.counting import model_count
from inseam.sdd.diagram import Diagram
from inseam.sdd.orders import combine
from inseam.sdd.vtrees import SHAPES, plain
from tests.sdd.formulas import models, seeded_clauses


def compiled(clauses, variables, shape):
    diagram = Diagram(plain(shape, variables))
    return combine(diagram, map(diagram.clause, clauses), True)


@pytest.mark.parametrize("shape", SHAPES)
def test_counts_equal_brute_force(shape):
    for seed in range(80):
        variables = 1 + seed % 8
        clauses = seeded_clauses(seed, variables)
        root, expected = compiled(clauses, variables, shape), models(clauses, variables)
        assert model_count(root) == len(expected)


def test_beyond_64_bits():
    root = compiled([[1, 2]], 100, "balanced")
    assert model_count(root) == 3 * 2**98


def test_deeper_than_the_recursion_limit():
    root = compiled([[-v, v + 1] for v in range(1, 3000)], 3000, "right")
    assert model_count(root) == 3001
