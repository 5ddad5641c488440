from itertools import combinations

import pytest
from pysdd.sdd import SddManager, Vtree

from inseam.sdd.cnf import count_cnf
from inseam.sdd.result import Request
from inseam.settings.choices import ORDER_NAMES
from inseam.source.files import SourceError
from tests.sdd.formulas import dimacs, models, seeded_clauses


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_counts_equal_brute_force(order):
    for seed in range(60):
        variables = 1 + seed % 10
        clauses = seeded_clauses(seed, variables)
        result = count_cnf(dimacs(clauses, variables), Request(order, seed))
        assert result.count == len(models(clauses, variables))
        assert result.size <= result.peak_size


@pytest.mark.parametrize(
    ("clauses", "variables", "expected"),
    [
        ([], 0, 1),
        ([[]], 0, 0),
        ([[1], []], 2, 0),
        ([], 70, 2**70),
        ([[7, -90]], 100, 3 * 2**98),
        ([range(1, 301)], 300, 2**300 - 1),
        ([[-a, -b] for a, b in combinations(range(1, 61), 2)], 60, 61),
    ],
)
def test_known_counts(clauses, variables, expected):
    assert count_cnf(dimacs(clauses, variables), Request()).count == expected


def test_the_colourings_of_a_path_have_a_small_diagram():
    vertices = [range(3 * v + 1, 3 * v + 4) for v in range(200)]
    clauses = vertices + [[-a, -b] for vertex in vertices for a, b in combinations(vertex, 2)]
    clauses += [[-a, -a - 3] for vertex in vertices[:-1] for a in vertex]
    result = count_cnf(dimacs(clauses, 600), Request())
    assert result.count == 3 * 2**199
    assert result.size < 200 * 50


def test_progress_counts_the_clauses():
    reports = []
    count_cnf(dimacs([[1, 2], [2, 3], [-1, -3]], 3), Request(), reports.append)
    assert (reports[0].phase, reports[-1].phase) == ("reading", "counting")
    assert {report.total for report in reports if report.phase == "combining"} == {3}


def test_the_library_reads_what_is_saved(tmp_path):
    sdd, vtree, dot = (tmp_path / name for name in ("é.sdd", "é.vtree", "é.dot"))
    clauses = [[1, -3], [3, 4, 6], [-1, -6]]
    result = count_cnf(dimacs(clauses, 6), Request("auto", 0, sdd, vtree, dot))
    manager = SddManager.from_vtree(Vtree.from_file(bytes(vtree)))
    root = manager.read_sdd_file(bytes(sdd))
    assert root.global_model_count() == result.count == len(models(clauses, 6))
    assert root.size() == result.size
    assert "digraph" in dot.read_text()


def test_a_file_that_cannot_be_saved(tmp_path):
    with pytest.raises(SourceError, match="cannot write"):
        count_cnf("1 2 0", Request(sdd_path=tmp_path / "missing" / "a.sdd"))
