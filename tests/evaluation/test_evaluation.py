import pytest

from inseam.evaluation.budget import Budget
from inseam.evaluation.emitter import Emitter
from inseam.evaluation.instance import constant_errors, instantiate
from inseam.evaluation.loops import split_guards
from inseam.evaluation.program import Program
from tests.evaluation.helpers import errors_in, model_of, parameters_of, shown, value_of

FINDS = """
find m : matrix indexed by [int(2, 5), int(0..2)] of int(1..9)
find x : int(0..3)
"""
TO_BILLION = "int(1..1000000000)"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("[10 * m[0] + m[1] | m : matrix indexed by [int(0..1)] of int(1..2)]", (11, 12, 21, 22)),
        ("[m[2, 1] | m : matrix indexed by [int(1..2), int(1)] of bool]", (0, 1, 0, 1)),
        ("sum m : matrix indexed by [int(1..2), int()] of int() . 1", 1),
        ("[b | b : bool, b > 0]", (True,)),
        ("flatten(1, [[[1, 2; int(5..6)]], [[3, 4; int(5..6)]]])[2, 5]", 3),
        ("[[1], [2, 3]][.., 1]", (1, 2)),
        ("[circuit(c) | c : matrix indexed by [int(1..2)] of int(1..2)]", (0, 0, 1, 0)),
        ("sum c : matrix indexed by [int(0..3)] of int(0..4) . circuit(c)", 6),
        ("(-2) ** 63", -(2**63)),
        ("1 ** 1000000000000 + factorial(20) % 2", 1),
    ],
)
def test_value(expression, expected):
    assert value_of(expression) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("length(m[2, ..])", 3),
        ("[i | i : indexOf(m[.., 1])]", (2, 5)),
        ("[i | i : indexOf(m[5, ..])]", (0, 1, 2)),
        ("length(list(x, m, [x + 1, 2]))", 9),
        ("length([m[i, j] / x | i : indexOf(m), j : int(0..2), i > j])", 5),
        ("length(m[3, ..]) >= 0", False),
    ],
)
def test_the_shape_of_decisions_is_constant(expression, expected):
    assert value_of(expression, FINDS) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f"[j | i : int(1..3), j : {TO_BILLION}, j = 2 * i]", (2, 4, 6)),
        (f"[j | i, j : {TO_BILLION}, i < 3, i + j <= 3]", (1, 2, 1)),
        (f"[j | i, j : {TO_BILLION} - int(2), 4 > i /\\ -j >= -i]", (1, 1, 3)),
        (f"[j | i : int(1..9), j : {TO_BILLION}, i * i = 2]", ()),
        (f"forAll i, j : {TO_BILLION} . i <= 3 -> (j < i -> i * j < 7)", True),
        (f"exists i : {TO_BILLION} . i * i = 16 /\\ i < 9", True),
    ],
)
def test_guards_spare_the_loops(expression, expected):
    assert value_of(expression, budget=100) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (" + ".join(["n"] * 50_000), 50_000),
        (" * ".join(["n"] * 10_000), 1),
        (" /\\ ".join(["n > 0"] * 10_000), True),
        ("(n + " * 900 + "n" + ")" * 900, 901),
        ("V[" * 900 + "n" + "]" * 900, 1),
        ("toInt(1 = n / " * 400 + "n" + ")" * 400, 1),
        ("".join(f"forAll i{k} : int(n..n) . " for k in range(900)) + "V[i0] = i899", True),
        ("".join(f"sum i{k} : int(1) . " for k in range(900)) + "i0", 1),
        (f"[i0 + i59 | {', '.join(f'i{k} : int(1)' for k in range(60))}]", (2,)),
    ],
    ids=range(9),
)
def test_large_expressions_stay_within_the_limits_of_python(expression, expected):
    assert value_of(expression, "letting n = 1 letting V = [1]") == expected


def test_names_cannot_clash_with_those_of_python():
    declarations = "letting budget = 2 letting lambda = [3]"
    assert value_of("sum None, fit : int(1..budget) . None * lambda[1]", declarations) == 18


@pytest.mark.parametrize(
    ("body", "culprit", "words"),
    [
        ("letting k = 1 + 9**9**9", "9**9**9", "64 bits"),
        ("letting k = sum([2**62 * i | i : int(2)])", "2**62 * i", "64 bits"),
        ("letting k = 1 / 0", "1 / 0", "`k` is undefined: it divides by zero"),
        ("letting k = [4, 5][3]", "[4, 5][3]", "the index 3 is outside int(1..2)"),
        ("letting n = 3 letting m = [1, 2; int(1..n)]", "int(1..n)", "has 2 elements"),
        ("letting n = 3 letting m : matrix [int(1..n)] of int be [1]", "[1]", "needs 3"),
        ("letting n = 1 where n > 2", "n > 2", "is false when n = 1"),
        ("find x : int(1..1 / 0)", "int(1..1 / 0)", "the domain of `x` is undefined"),
        ("given n : int letting k = n + factorial(21)", "factorial(21)", "at most 20"),
        (f"{FINDS} such that false -> x < factorial(21)", "factorial(21)", "at most 20"),
        (f"{FINDS} such that table(m[2, ..], [[1, 2, 3], [4]])", "[4]", "row 2"),
        (f"{FINDS} such that tableshort([x], [[[2, 1]]])", "[[2, 1]]", "position 2"),
        (f"{FINDS} such that atmost([x], [1, 2], [1])", "[1]", "same length"),
        (f"{FINDS} such that circuit(m[.., 0])", "m[.., 0]", "without holes"),
        (f"{FINDS} such that [[1], [2, 3]][2, x] = 2", "[[1], [2, 3]][2, x]", "constant"),
        (f"{FINDS} such that allDiff([x | i : int(1..3); int(1..2)])", "int(1..2)", "needs 2"),
    ],
)
def test_error_without_parameters(body, culprit, words):
    [(marked, message)] = errors_in(body)
    assert marked == culprit
    assert words in message


@pytest.mark.parametrize(
    "body",
    [
        "given n : int letting k = 1 / n where k > 0 find x : int(1..k)",
        f"letting k = sum i : {TO_BILLION} . i where k < 0",
        f"{FINDS} such that x = 1 / 0, cumulative([x], [-1], [1], 1)",
        f"{FINDS} such that [[1], [2, 3]][2, ..][x] = 2, [1, 2; int(1..3)][1] = x",
    ],
)
def test_no_error_without_parameters(body):
    assert errors_in(body) == []


def test_a_parameter_file_alone_is_evaluated():
    parameters = parameters_of("letting a = [1; int(1..1 + 1)] letting b = 1 / 0 letting c = b")
    assert [found[1] for found in shown(constant_errors(parameters), parameters.text)] == ["1 / 0"]


@pytest.mark.parametrize(
    ("body", "subject"),
    [
        (f"letting k = exists i : {TO_BILLION} . i * i = 2", "this `exists`"),
        (f"letting k = sum m : matrix [{TO_BILLION}] of bool . 1", "this `sum`"),
        ("letting k = [1 | m : matrix [int(1..500)] of bool]", "this comprehension"),
        (
            "letting a0 = [1] "
            + " ".join(f"letting a{k + 1} = cat(a{k}, a{k})" for k in range(60)),
            "this `cat`",
        ),
    ],
    ids=range(4),
)
def test_the_budget_names_what_exhausts_it(body, subject):
    instance = instantiate(model_of(body), None, budget=1000)
    [diagnostic] = instance.model_diagnostics
    assert diagnostic.message.startswith(f"{subject} takes the model past the limit of 1,000 ")
    assert not instance.ok


def test_a_subclass_can_take_over_decisions_and_reuse_the_rest():
    class Quoting(Emitter):
        def emit(self, expr):
            if expr.decision and not expr.type.dimensions:
                variables = "".join(f"{self.program.variable(each)}," for each in expr.free)
                return f"({self.program.constant(expr.span.of(model.text))}, {variables})"
            return super().emit(expr)

    model = model_of(f"{FINDS} branching on [list(x, [x + i | i : indexOf(m[2, ..]), i > 0])]")
    program = Program({}, instantiate(model, None).domains, Budget(100))
    matrix = program.run(Quoting(program).emit(model.statements[2].exprs[0]))
    assert matrix.items == [("x",), ("x + i", 1), ("x + i", 2)]


def test_only_constant_conditions_become_guards():
    model = model_of(f"{FINDS} such that forAll i : int(1..3) . i > 1 /\\ x = i -> x > 2")
    guards, body = split_guards(model.statements[-1].exprs[0])
    assert [each.span.of(model.text) for each in (*guards, *body.args)] == [
        "i > 1",
        "x = i",
        "x > 2",
    ]
