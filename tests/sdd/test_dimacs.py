import pickle

import pytest

from inseam.sdd.dimacs import Cnf, DimacsError, read_dimacs


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 4 2\n1 -2 0\n3 0\n",
        "c hello\r\np  cnf\t4 2 \r\n1\r\nc between\r\n-2 0 3\r\n0",
        "\ufeffp cnf 4 2\r+1 -2 0 c why\r3 0\r\x1a",
        "p cnf 4 2\n 1 -2 0\n3 0\n%\n0\n\n",
    ],
)
def test_spellings_of_one_formula(text):
    assert read_dimacs(text) == Cnf(4, [(1, -2), (3,)])


@pytest.mark.parametrize(
    ("text", "variables", "clauses", "remark"),
    [
        ("p cnf 1 1\n1 3 0", 3, [(1, 3)], "variable 3 occurs"),
        ("p cnf 1 2\n1 0", 1, [(1,)], "clauses as 2, but the file has 1"),
        ("p cnf 1 1\n1 0\n0", 1, [(1,), ()], "the empty clause"),
        ("p cnf 2 1\n1 2", 2, [(1, 2)], "does not end with 0"),
        ("1 -2 0", 2, [(1, -2)], "no 'p cnf' header"),
        ("c ind 1 0\np cnf 2 0", 2, [], "ignored"),
    ],
)
def test_remarks(text, variables, clauses, remark):
    cnf = read_dimacs(text)
    assert (cnf.variable_count, cnf.clauses, len(cnf.remarks)) == (variables, clauses, 1)
    assert remark in cnf.remarks[0]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("", "1:1: expected a header"),
        ("p cnf 2 1\r\n1 x 0", "2:3: expected a literal, found 'x'"),
        ("p cnf 2 1\n1_0 0", "2:1: expected a literal"),
        ("p cnf 2 1\n" + "9" * 5000, "2:1: expected a literal from"),
        ("p wcnf 2 1", "1:3: expected 'cnf'"),
        ("p cnf 2", "1:8: the header must read"),
        ("p cnf -2 1", "1:7: expected a number of variables"),
        ("p cnf 2 1 7", "1:11: expected the end"),
        ("p cnf 2 1\np cnf 2 1", "2:1: the header must come once"),
    ],
)
def test_errors_have_a_position_and_survive_pickling(text, start):
    with pytest.raises(DimacsError) as caught:
        read_dimacs(text)
    assert str(pickle.loads(pickle.dumps(caught.value))).startswith(start)
