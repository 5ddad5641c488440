"""Each mistake gets one diagnostic, at the right text, and spoils only what depends on it."""

import pytest

from inseam.diagnostics import Severity
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Form
from inseam.source.spans import apply_edits
from tests.semantics.samples import (
    HEADER,
    accepted,
    only_diagnostic,
    with_constraint,
    with_declaration,
)

CONSTRAINTS = [
    ("queen[1, 2] = 1", "queen[1, 2]", "`queen` has 1 dimension, but 2 indices are given"),
    ("and(grid[..])", "grid[..]", "`grid` has 2 dimensions, but 1 index is given"),
    ("x[1] = 1", "x[1]", "`x` is an integer, not a matrix"),
    ("queen[[1]] = 1", "[1]", "an index must be an integer"),
    ("x + 1", "x + 1", "a constraint must be a Boolean"),
    ("grid", "grid", "2-dimensional matrix of Booleans"),
    ("b \\/ x", "x", "an operand of `\\/` must be a Boolean"),
    ("!-x", "-x", "the operand of `!`"),
    ("queen = queen", "queen = queen", "does not compare matrices"),
    ("queen < queen", "queen < queen", "`<lex`"),
    ("x - queen = 1", "queen", "an operand of `-`"),
    ("x = D", "D", "`D` is a domain"),
    ("x in [1, 2]", "[1, 2]", "must be a domain"),
    ("x in D + D", "D + D", "`union`"),
    ("x in D - 1", "1", "must be a domain"),
    ("sum i : D . queen[i] = 3", "sum i : D . queen[i] = 3", "put brackets around the sum"),
    ("forAll i : D . i", "i", "the body of `forAll`"),
    ("forAll i : [1, 2] . i > 0", "[1, 2]", "the domain of `i` must be a domain"),
    ("forAll i : int(1..) . b", "int(1..)", "must be finite"),
    ("forAll i : int(1..x + 1) . b", "x", "`x` is a decision variable"),
    ("forAll i : indexOf(grid[x, ..]) . b", "x", "`x` is a decision variable"),
    ("forAll i : int(1..length(queen)) . b", "length(queen)", "use `indexOf`"),
    ("and([b | i : D, i < length(queen)])", "length(queen)", "the guard"),
    ("factorial(length(queen)) = x", "length(queen)", "the argument of `factorial`"),
    ("and([b | i : D, i > y])", "y", "the guard of a comprehension must be constant"),
    ("[[1], 2][1, 1] = x", "2", "the same number of dimensions"),
    ("[1; int(1..)][1] = x", "int(1..)", "must be finite"),
    ("sum(x) = 1", "x", "the argument of `sum` must be a 1-dimensional matrix"),
    ("length(costs) = 1", "costs", "1-dimensional"),
    ("or([b, 1])", "[b, 1]", "matrix of Booleans"),
    ("or([])", "[]", "matrix of Booleans"),
    ("min(true, false)", "min(true, false)", "is an integer"),
    ("toInt(x) = 1", "x", "must be a Boolean"),
    ("gcc(queen, [1])", "gcc(queen, [1])", "takes 3 arguments, but 2 arguments are given"),
    ("atmost(queen, [x], [1])", "x", "`counts` in `atmost(X, counts, values)`"),
    ("table([x], [])", "[]", "2-dimensional"),
    ("table([x, y], [[1, 2], [3]])", "[3]", "this row has 1 value"),
    ("catchUndef(x, true) = 1", "true", "must be an integer like"),
    ("allDiff(flatten(x))", "x", "must be a matrix"),
    ("allDiff(flatten(n, grid))", "n", "a plain number"),
    ("allDiff(flatten(2, grid))", "grid", "merges 3 dimensions"),
    ("allDiff(cat(queen, grid))", "grid", "the arguments of `cat`"),
]
DECLARATIONS = [
    ("find z : int", "int", "must be finite"),
    ("letting A be domain int(..3)\nfind z : A union D", "A union D", "must be finite"),
    ("find z : matrix indexed by [D, int] of D", "int", "must be finite"),
    ("find z : n", "n", "`n` is an integer"),
    ("find z : matrix [D] of matrix [D] of D", "matrix [D] of D", "a matrix domain"),
    ("given m : matrix indexed by [int(1..)] of int", "int(1..)", "open at one end"),
    ("letting k = 2 * x", "x", "the value of `k` must be constant"),
    ("where x > 1", "x", "must be constant"),
    ("where n", "n", "must be a Boolean"),
    ("minimising grid", "grid", "the objective"),
    ("letting m = [1, 2; int(1..2, 2..3)]", "[1, 2; int(1..2, 2..3)]", "has 3 values"),
    ("letting m : matrix [bool, bool] of int be [[1, 2], [3]]", "[3]", "has 1 item,"),
    ("letting m : int be [1]", "[1]", "the domain asks for an integer"),
    ("letting m = [] : `matrix indexed by [bool] of D`", "[]", "has 0 items"),
]


@pytest.mark.parametrize(
    ("text", "marked", "phrase"),
    [(with_constraint(source), *rest) for source, *rest in CONSTRAINTS]
    + [(with_declaration(source), *rest) for source, *rest in DECLARATIONS],
    ids=[source for source, *_ in CONSTRAINTS + DECLARATIONS],
)
def test_type_error(text, marked, phrase):
    diagnostic = only_diagnostic(text)
    assert (diagnostic.rule, diagnostic.span.of(text)) == ("type-error", marked)
    assert phrase in diagnostic.message
    unclean = [statement for statement in analyse(text).statements if not statement.clean]
    assert [statement.span.contains(diagnostic.span) for statement in unclean] == [True]


@pytest.mark.parametrize("digits", ["9223372036854775808", "1" * 5000], ids=len)
def test_a_number_beyond_64_bits(digits):
    text = with_constraint(f"x < {digits}")
    assert only_diagnostic(text).span.of(text) == digits


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("qeuen[1] = 1", "queen[1] = 1"),
        ("x = N", "x = n"),
        ("True", "true"),
        ("forAll row : D . queen[rwo] > 1", "forAll row : D . queen[row] > 1"),
        ("alldiff(queen)", "allDiff(queen)"),
        ("allDifferent(queen)", "allDiff(queen)"),
        ("abs(x - y) = 1", "|x - y| = 1"),
        ("not(x = y)", "!(x = y)"),
        ("grid(1, (2))", "grid[1, (2)]"),
        ("grid[1][2]", "grid[1, 2]"),
        ("allDiff(grid)", "allDiff(flatten(grid))"),
        ("max(x, y, 3) = 3", "max([x, y, 3]) = 3"),
        ("count(3, queen) = 1", "count(queen, 3) = 1"),
        ("gcc(queen, [x], [1])", "gcc(queen, [1], [x])"),
    ],
)
def test_fix(before, after):
    text = with_constraint(before)
    (fix,) = only_diagnostic(text).fixes
    assert fix.safe == before.startswith(("True", "alldiff", "allDifferent", "abs", "grid["))
    assert accepted(apply_edits(text, fix.edits)).text == with_constraint(after)


@pytest.mark.parametrize(
    "constraint", ["zebra = 1", "k = 1", "grid[1] $ why\n[2]", "abs( $ why\nx) = 1", "abs() = 1"]
)
def test_no_fix(constraint):
    assert only_diagnostic(with_constraint(constraint)).fixes == ()


@pytest.mark.parametrize(
    "constraint",
    ["allDiff(zz[1, ..])", "x in zz - D", "!zz", "and(grid[1, zz])", "forAll i : zz . i[1] \\/ i"],
)
def test_an_unknown_name_causes_no_second_error(constraint):
    text = with_constraint(constraint)
    diagnostic = only_diagnostic(text)
    assert (diagnostic.rule, diagnostic.span.of(text)) == ("unknown-name", "zz")


@pytest.mark.parametrize(
    ("declaration", "phrase"),
    [
        ("find z : int(1..k)\nletting k = 2", "`k` is used before it is declared"),
        ("given m : matrix indexed by [int(0..k - 1)] of int", "`k` is not declared"),
        ("given m : matrix indexed by [int(1..k)] of int(1..k)", "only later statements"),
        ("letting z = sum j, k : int(1..j) . k", "`j` is not declared"),
        ("letting z = product", "the function is `product(X)`"),
        ("heuristic statik", "did you mean `static`?"),
    ],
)
def test_a_name_out_of_scope(declaration, phrase):
    assert phrase in only_diagnostic(with_declaration(declaration)).message


@pytest.mark.parametrize(
    ("declaration", "name"),
    [
        ("find x : bool", "x"),
        ("find n : bool", "n"),
        ("letting x = 1", "x"),
        ("given x : int", "x"),
        ("given n : int", "n"),
        ("letting k = sum n : D . n", "n"),
        ("letting k = sum j, j : D . 1", "j"),
        ("letting k = sum j : D . sum([j | j : D])", "j"),
    ],
)
def test_duplicate_name(declaration, name):
    text = with_declaration(declaration)
    diagnostic = only_diagnostic(text)
    (first,) = diagnostic.related
    assert diagnostic.rule == "duplicate-name"
    assert first.span.of(text) == diagnostic.span.of(text) == name
    assert first.span < diagnostic.span


@pytest.mark.parametrize("declaration", ["letting n = 1", "letting D = 1", "given costs : bool"])
def test_a_repeat_that_savile_row_ignores(declaration):
    model = analyse(with_declaration(declaration))
    assert [(d.rule, d.severity) for d in model.diagnostics] == [
        ("repeated-letting", Severity.WARNING)
    ]
    assert (model.statements[-2].symbols, model.statements[-2].clean) == ((), True)


@pytest.mark.parametrize("declaration", ["letting k = zz", "letting k = * *", "given k : int(1.."])
def test_a_faulty_declaration_spoils_its_users_silently(declaration):
    model = analyse(
        f"{HEADER}{declaration}\nfind x : int(1..k)\nfind y : bool\nsuch that x > 1, y, y = k"
    )
    assert len(model.diagnostics) == 1
    assert [statement.clean for statement in model.of(Form.CONSTRAINT)] == [False, True, False]


@pytest.mark.parametrize("constraint", ["b /\\", "/\\ b", "(b", "b)", "x == 1", "b -> b -> b"])
def test_a_repaired_constraint_is_not_clean(constraint):
    model = analyse(with_constraint(f"x = 1,\n{constraint},\ny = 1"))
    assert [statement.clean for statement in model.of(Form.CONSTRAINT)] == [True, False, True]


def test_diagnostics_come_in_order_of_position():
    diagnostics = analyse(with_constraint("zz, x, x == 1, yyy")).diagnostics
    rules = [diagnostic.rule for diagnostic in diagnostics]
    assert rules == ["unknown-name", "type-error", "syntax-error", "unknown-name"]
