"""What well-typed text becomes."""

import pytest

from inseam.semantics.analysis import analyse
from inseam.semantics.builtins import BUILTINS
from inseam.semantics.typed import BOOL, INT, Form, Op, Role, Type
from inseam.source.kinds import FileKind
from tests.semantics.samples import HEADER, accepted, with_constraint, with_declaration

INT_DOMAIN, BOOL_DOMAIN = Type("int", 0, True), Type("bool", 0, True)


def item(source):
    """`branching on` takes a value of any type, constant or not."""
    model = accepted(with_declaration(f"branching on [{source}]"))
    return model.of(Form.BRANCHING)[0].exprs[0]


@pytest.mark.parametrize(
    ("source", "op", "type_", "decision"),
    [
        ("n - 1 + b", Op.ADD, INT, True),
        ("|n| ** -2", Op.POWER, INT, False),
        ("b xor x < y", Op.XOR, BOOL, True),
        ("n in D - int(2)", Op.IN, BOOL, False),
        ("queen <=lex grid[1, ..]", Op.LEX_LE, BOOL, True),
        ("costs[1, 2]", Op.INDEX, INT, False),
        ("costs[x, 2]", Op.INDEX, INT, True),
        ("costs[x, ..]", Op.SLICE, Type("int", 1), True),
        ("grid[D, 1]", Op.SLICE, Type("bool", 1), True),
        ("[true, b]", Op.MATRIX, Type("bool", 1), True),
        ("[true, 2]", Op.MATRIX, Type("int", 1), False),
        ("[]", Op.MATRIX, Type("int", 1), False),
        ("[] : `matrix indexed by [int(), D] of bool`", Op.MATRIX, Type("bool", 2), False),
        (str([[1000] * 50] * 2), Op.DATA, Type("int", 2), False),
        (str([True] * 50).lower(), Op.DATA, Type("bool", 1), False),
        ("[grid[i, ..] | i : D, i > 1]", Op.COMPREHENSION, Type("bool", 2), True),
        ("sum i : D . i > 1", Op.SUM_OVER, INT, False),
        ("exists m : matrix indexed by [D] of bool . m[1]", Op.EXISTS, BOOL, False),
        ("min(b, true)", Op.CALL, INT, True),
        ("if(n > 1, true, false)", Op.CALL, BOOL, False),
        ("if(n > 1, true, 2)", Op.CALL, INT, False),
        ("catchUndef(b, true)", Op.CALL, BOOL, True),
        ("flatten(grid)", Op.CALL, Type("bool", 1), True),
        ("flatten(1, [costs])", Op.CALL, Type("int", 2), False),
        ("cat(grid, costs)", Op.CALL, Type("int", 2), True),
        ("list(b, grid)", Op.CALL, Type("bool", 1), True),
        ("length(queen)", Op.CALL, INT, False),
        ("length(grid[x, ..])", Op.CALL, INT, True),
    ],
)
def test_expression(source, op, type_, decision):
    expr = item(source)
    assert (expr.op, expr.type, expr.decision) == (op, type_, decision)


@pytest.mark.parametrize(
    ("source", "op", "type_"),
    [
        ("D", Op.NAME, INT_DOMAIN),
        ("D - int(1) - {2}", Op.DIFFERENCE, INT_DOMAIN),
        ("bool union bool", Op.UNION, BOOL_DOMAIN),
        ("bool intersect D", Op.INTERSECT, INT_DOMAIN),
        ("int(1..) intersect int(..3)", Op.INTERSECT, INT_DOMAIN),
        ("int(1..) - int(4..)", Op.DIFFERENCE, INT_DOMAIN),
        ("int([1, 5], D, 7..length(queen))", Op.INT_DOMAIN, INT_DOMAIN),
        ("toSet([true])", Op.CALL, BOOL_DOMAIN),
        ("indexOf(grid)", Op.CALL, INT_DOMAIN),
        ("indexOf([1, 2; bool])", Op.CALL, BOOL_DOMAIN),
        ("matrix indexed by [D, bool] of bool", Op.MATRIX_DOMAIN, Type("bool", 2, True)),
    ],
)
def test_finite_domain(source, op, type_):
    symbol = accepted(with_declaration(f"find z : {source}")).symbols["z"]
    assert (symbol.domain.op, symbol.domain.type, symbol.domain.decision) == (op, type_, False)
    assert symbol.type == type_._replace(is_domain=False)


@pytest.mark.parametrize("form", [form for forms in BUILTINS.values() for form in forms])
def test_every_builtin_can_be_called_as_its_entry_says(form):
    def argument(wanted):
        depth = wanted.least_dimensions * (2 if form.name == "flatten" else 1)
        return "[" * depth + ("true" if wanted.boolean else "1") + "]" * depth

    call = f"{form.name}({', '.join(argument(p.wanted) for p in form.parameters)})"
    value = accepted(with_declaration(f"letting z = {call}")).symbols["z"].value
    assert (value.op, value.value, value.type) == (Op.CALL, form.name, form.result)


def test_a_synonym_gets_the_usual_name():
    assert item("alldifferent(queen)").value == "allDiff"


def test_brackets_widen_only_the_outer_span():
    text = with_constraint("((x - y)) * 2 = 0")
    difference = accepted(text).statements[-1].exprs[0].args[0].args[0]
    assert (difference.span.of(text), difference.outer.of(text)) == ("x - y", "((x - y))")
    assert difference.value == (1, -1)


@pytest.mark.parametrize(
    ("source", "free"),
    [
        ("i + n", "i"),
        ("sum k : int(1..j) . k", "j"),
        ("sum([k + l | k : int(1..i), l : int(1..k), l != j])", "ij"),
        ("[1, 2; int(i, j)][1]", "ij"),
        ("sum([k | k : D; int(j..)])", "j"),
        ("sum(costs[1, int(i)])", "i"),
        ("sum k : D . k", ""),
    ],
)
def test_free_variables(source, free):
    outer = item(f"sum i, j : D . {source}")
    assert outer.free == frozenset()
    assert "".join(sorted(symbol.name for symbol in outer.args[0].free)) == free


def test_a_bound_name_is_free_again_after_its_body():
    model = accepted(with_declaration("letting k = sum i : D . i\nfind i : bool"))
    assert model.symbols["i"].role is Role.FIND


def test_a_name_may_equal_a_function():
    model = accepted(with_declaration("letting count = 3\nminimising count(queen, count)"))
    assert model.of(Form.MINIMISING)[0].exprs[0].args[1].value is model.symbols["count"]


def test_a_typed_letting_takes_its_type_from_its_value():
    symbol = accepted(with_declaration("letting k : int be true")).symbols["k"]
    assert (symbol.type, symbol.domain.op, symbol.value.value) == (BOOL, Op.ALL_INTEGERS, True)


def test_an_empty_matrix_has_the_declared_depth():
    text = with_declaration("letting e : matrix indexed by [int(), D] of int be []")
    assert accepted(text).symbols["e"].type == Type("int", 2)


def test_the_size_of_a_given_matrix_declares_names():
    text = with_declaration("given m : matrix indexed by [int(1..r), int(c..n), int(1..r)] of int")
    symbols = accepted(text).of(Form.GIVEN)[-1].symbols
    assert [(s.name, s.implicit) for s in symbols] == [("r", True), ("c", True), ("m", False)]


def test_the_parts_of_a_model():
    text = HEADER + "find x : bool $ one\nheuristic sdf\nmaximising x\nsuch that x, !x"
    model = accepted(text)
    assert [statement.form.name for statement in model.statements] == [
        "FIND",
        "HEURISTIC",
        "MAXIMISING",
        "CONSTRAINT",
        "CONSTRAINT",
    ]
    assert (model.heuristic, model.such_that.of(text)) == ("sdf", "such that")
    assert [comment.of(text) for comment in model.comments] == ["$ one"]


def test_a_parameter_file_may_use_its_own_lettings():
    model = analyse("letting k = 2\nletting m = [k, j]", FileKind.PARAMETERS)
    assert [statement.clean for statement in model.statements] == [True, False]
    assert [diagnostic.message for diagnostic in model.diagnostics] == ["`j` is not declared"]


@pytest.mark.parametrize(
    "constraint",
    [
        "!" * 1900 + "b",
        "x" + " / 2" * 1900 + " = 1",
        "queen[" * 900 + "1" + "]" * 900 + " = 1",
        "min(1, " * 900 + "x" + ")" * 900 + " = 1",
        "".join(f"forAll i{k} : D . " for k in range(900)) + "b",
        "forAll i : D" + " union D" * 1900 + " . b",
    ],
    ids=["not", "divide", "index", "call", "quantifier", "union"],
)
def test_deep_nesting(constraint):
    assert accepted(with_constraint(constraint)).statements[-1].exprs[0].decision
