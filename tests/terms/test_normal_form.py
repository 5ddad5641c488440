from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.proofs.prover import Prover
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form
from inseam.terms.normal import Normaliser
from inseam.terms.term import subterms
from tests.oracle.solve import solutions
from tests.support.rules import HEADER

DECLARATIONS = f"""{HEADER}given n : int(1..)
find a, b, c : int(-2..2)
find p, q, r : bool
find m : matrix indexed by [int(1..n)] of int(0..3)
such that
"""


def terms_of(*constraints, declarations=DECLARATIONS):
    model = analyse(declarations + ",\n".join(constraints))
    assert model.diagnostics == []
    normal = Normaliser()
    return [normal.term(statement.exprs[0]) for statement in model.of(Form.CONSTRAINT)]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("(a + b) + c = 1", "a + (b + c) = 1"),
        ("a * b = c", "c = b * a"),
        ("a != b", "!(a = b)"),
        ("a < b", "!(b <= a)"),
        (r"!(p /\ q)", r"!p \/ !q"),
        (r"p /\ q -> r", r"!p \/ !q \/ r"),
        ("a*b + a*c = 1", "a * (b + c) = 1"),
        ("2*a + 2 <= 2*b + 1", "b - a > 0"),
        ("|a - b| = 1", "1 = |b - a|"),
        ("p <-> q", "!(q xor p)"),
        ("p = false", "!p"),
        ("min(a, b) = 0", "min([b, a]) = 0"),
        ("allDiff([a, b, c])", "alldifferent([c, a, b])"),
        ("forAll i : int(1..n) . m[i] != 1", "!exists j : int(1..n) . m[j] = 1"),
        ("forAll i : int(2..n) . m[i-1] < m[i]", "and([!(m[k] <= m[k-1]) | k : int(2..n)])"),
        ("(sum i : int(1..n) . 2 * m[i]) = 2", "sum([m[k] | k : int(1..n)]) = 1"),
        ("m[1] != a", "!(m[1] = a)"),
    ],
)
def test_the_laws_give_one_term(first, second):
    left, right = terms_of(first, second)
    assert left is right


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a / b != c", "!(a / b = c)"),
        ("m[2] < a", "!(a <= m[2])"),
        ("a + 0 * (1 / b) = 1", "a = 1"),
        ("a ** 0 = b", "b = 1"),
        ("forAll i : int(1..n) . m[i+1] != 1", "!exists j : int(1..n) . m[j+1] = 1"),
        ("forAll i : int(2..n) . p", "p"),
        ("forAll i, j : int(1..n) . m[i] < j", "forAll i, j : int(1..n) . m[i] < i"),
    ],
)
def test_no_law_applies_where_it_would_change_the_meaning(first, second):
    left, right = terms_of(first, second)
    assert left is not right


def test_distributivity_is_bounded():
    factors = " * ".join(f"(a + {k} * b + c)" for k in range(1, 40))
    (term,) = terms_of(f"{factors} = 1")
    assert len(list(subterms(term))) < 100


def _binary(operands, operators):
    return st.builds("({} {} {})".format, operands, st.sampled_from(operators), operands)


INTEGERS = st.recursive(
    st.sampled_from(["a", "b", "0", "1", "2", "(-1)", "p"]),
    lambda inner: (
        _binary(inner, ["+", "-", "*", "/", "%"])
        | st.builds("|{}|".format, inner)
        | st.builds("({} ** {})".format, inner, st.sampled_from(["0", "2", "(-1)"]))
        | st.builds("max({}, {})".format, inner, inner)
        | st.builds("catchUndef({} + 0, 1)".format, inner)
    ),
    max_leaves=4,
)
BOOLEANS = st.recursive(
    _binary(INTEGERS, ["=", "!=", "<", "<=", ">", ">="]) | st.just("p"),
    lambda inner: (
        _binary(inner, ["/\\", "\\/", "->", "<->", "xor"]) | st.builds("!{}".format, inner)
    ),
    max_leaves=3,
)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(BOOLEANS)
def test_a_term_is_true_exactly_where_the_oracle_says(constraint):
    text = f"{HEADER}find a, b : int(-1..1) find p : bool such that {constraint}"
    model = analyse(text)
    normal = Normaliser()
    table, prover = normal.table, Prover(model, normal)
    term = normal.term(model.statements[-1].exprs[0])
    variables = [normal.symbol(model.symbols[name]) for name in "abp"]
    expected = solutions(text).as_set(["a", "b", "p"])
    points = {
        values: table.conjoin(map(table.equal, variables, values))
        for values in product((-1, 0, 1), (-1, 0, 1), (False, True))
    }
    assert prover.equivalent(term, table.disjoin(points[values] for values in expected))
