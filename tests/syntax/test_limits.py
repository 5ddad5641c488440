import json

import pytest

from inseam.source.kinds import FileKind
from inseam.syntax.parser import parse
from inseam.syntax.tree import Kind
from tests.syntax.shapes import constraints, model

ROW = list(range(-50, 50))
ITEMS = json.dumps(ROW)[1:-1]


def test_a_long_sum_is_one_flat_chain():
    tree = model(constraints("x" + " + y - 2" * 25_000))
    chain = tree.statements[-1].children[0]
    assert (len(chain.children), sum(chain.payload), tree.errors) == (50_001, 1, [])


def test_five_hundred_brackets_are_fine():
    tree = model(constraints("f(a, " * 500 + "b" + ")" * 500 + ", c"))
    assert (tree.errors, len(tree.statements)) == ([], 4)


@pytest.mark.parametrize(
    "source",
    ["(" * 100_000 + "a" + ")" * 100_000, "[" * 100_000, "!" * 2100 + "a", "a" + " / b" * 2100],
    ids=["brackets", "unclosed", "prefix", "left"],
)
def test_deeper_nesting_is_one_error_that_names_the_limit(source):
    tree = model(constraints(source + ",\nb"))
    [error] = tree.errors
    assert "2,000" in error.message
    assert [node.kind for node in tree.statements[2:]] == [Kind.BROKEN, Kind.CONSTRAINT]


@pytest.mark.parametrize(
    ("digits", "errors"),
    [(str(2**63 - 1), 0), ("0" * 5000 + "1", 0), ("9" * 5000, 1)],
    ids=["largest", "zeros", "huge"],
)
def test_integers_have_64_bits(digits, errors):
    tree = model(constraints(digits))
    assert len(tree.errors) == errors
    assert int(tree.statements[-1].children[0].text) < 2**63


def value_of(literal):
    tree = parse(f"letting m be {literal}", FileKind.PARAMETERS)
    assert tree.errors == []
    value = tree.statements[0].children[1]
    assert value.span.of(tree.text) == literal
    return value


@pytest.mark.parametrize(
    ("literal", "values"),
    [
        (f"[{ITEMS}]", ROW),
        (f"[[{ITEMS},], $ [7],\n [1]]", [ROW, [1]]),
        (f"[[{ITEMS}; int(1..100)], [1; int(1..1)]; int(1..2)]", [ROW, [1]]),
        (json.dumps([[True, False]] * 30), [[True, False]] * 30),
    ],
    ids=["flat", "comment", "default index", "Booleans"],
)
def test_a_long_plain_literal_is_data(literal, values):
    value = value_of(literal)
    assert (value.kind, repr(value.payload)) == (Kind.DATA, repr(values))


@pytest.mark.parametrize(
    "rest", [", true", ", [1]", ", n", ", 1-2", ", 010", "; int(0, 2..100)", "; int(1..7)"]
)
def test_any_other_literal_keeps_its_items(rest):
    value = value_of(f"[{ITEMS}{rest}]")
    assert (value.kind, len(value.children)) == (Kind.MATRIX, 101)


@pytest.mark.parametrize("rest", [f", {2**63}", " 1", ",, 1", ", -"])
def test_a_fault_in_long_data_is_found(rest):
    tree = parse(f"letting m = [{ITEMS}{rest}]", FileKind.PARAMETERS)
    [error] = tree.errors
    assert error.span.start > len(ITEMS)


def test_a_long_list_of_indices_is_not_data():
    tree = model(constraints(f"m[{ITEMS}] = be[{ITEMS}]"))
    assert [node.kind for node in tree.statements[-1].children[0].children] == [Kind.INDEX] * 2
