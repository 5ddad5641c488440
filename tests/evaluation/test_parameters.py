import pytest

from inseam.evaluation.instance import instantiate
from inseam.evaluation.values import BOOLEANS, IntSet, MatrixDomain
from inseam.source.spans import apply_edits
from tests.evaluation.helpers import model_of, parameters_of, plain, shown

GRID = "given m : matrix indexed by [int(0..1), int(1..2)] of int(1..5)"


def check(body, text):
    model = model_of(body)
    instance = instantiate(model, parameters_of(text))
    assert instance.model_diagnostics == []
    return model, instance, shown(instance.parameter_diagnostics, text)


def values_of(body, text):
    _, instance, found = check(body, text)
    assert (found, instance.ok) == ([], True)
    return {symbol.name: value for symbol, value in (instance.values | instance.domains).items()}


def test_values_and_domains():
    values = values_of(
        "given m : matrix [int(0..r), int(c..5)] of int letting k = m[1, 4]"
        " find x : matrix [int(r..k)] of bool",
        "letting two = 2 letting m = [[1, two], [3, 4]]",
    )
    assert (values["r"], values["c"], values["k"]) == (1, 4, 3)
    assert values["x"] == MatrixDomain((IntSet([(1, 3)]),), BOOLEANS)


@pytest.mark.parametrize(
    ("domain", "value", "expected"),
    [
        ("[int(1..2)] of int(0..1)", "[true, false]", (1, 0)),
        ("[int(1..2), int] of int", "[[1], [2, 3]]", ((1,), (2, 3))),
        ("[int(), int(1..2)] of bool", "[]", ()),
        ("[int(1..2), int(), bool] of bool", "[[], []]", ((), ())),
        ("[bool] of int", "[4, 5; int(0..1)]", (4, 5)),
    ],
)
def test_accepted_matrix(domain, value, expected):
    assert plain(values_of(f"given m : matrix {domain}", f"letting m = {value}")["m"]) == expected


@pytest.mark.parametrize(
    ("body", "text", "culprit", "words"),
    [
        ("given n, k : int", "letting n = 1\n", "letting n = 1", "`given k` has no value"),
        ("given n : int", "letting n = 1 letting $ again\n n = 2", "n", "more than once"),
        ("given b : bool", "letting b = 1", "1", "as a Boolean, but this is an integer"),
        ("given n : int", "letting n = true", "true", "as an integer, but this is a Boolean"),
        ("given n : int", "letting n be domain int(1)", "int(1)", "this is a domain"),
        ("given m : matrix [int(1)] of bool", "letting m = [1]", "[1]", "matrix of Booleans"),
        (GRID, "letting m = [1, 2]", "[1, 2]", "2-dimensional"),
        (GRID, "letting m = [[1, 2]]", "[[1, 2]]", "`m` has 1 element, but"),
        (GRID, "letting m = [[1, 2], [3]]", "[3]", "`m[1, ..]` has 1 element"),
        (GRID, "letting m = [[1, 2], [6, 4]]", "6", "`m[1, 1]` is 6, which is outside `int(1..5)`"),
        ("given m : matrix [int] of int(1, 3)", "letting m = [1, 2, 3]", "2", "`m[2]` is 2"),
        ("given m : matrix [int(1..n)] of int", "letting m = [1|i:bool]", "[1|i:bool]", "literal"),
        (
            "given n : int\nletting k = 2 * n\nwhere k > $ why\n 9",
            "letting n = 2",
            "2",
            "`where k > 9` on line 4 of the model is false when n = 2, k = 4",
        ),
        ("given n : int letting k = 1 / n", "letting n = 0", "0", "`k` is undefined"),
        ("given n : int such that factorial(n) > 1", "letting n = 21", "21", "at most 20"),
        (
            "given n : int letting k = sum i : int(1..n) . i",
            "letting n = 10**9",
            "10**9",
            "this `sum` takes the model past the limit",
        ),
    ],
)
def test_error_lands_in_the_parameter_file(body, text, culprit, words):
    _, instance, [(rule, marked, message)] = check(body, text)
    assert (rule, marked, instance.ok) == ("invalid-parameter", culprit, False)
    assert words in message


@pytest.mark.parametrize(
    ("last_row", "culprit"), [("[1, $ 2, [\n -77, 3]", "-77"), ("[1, 2]", "[1, 2]")]
)
def test_a_fault_in_bulk_data_is_located(last_row, culprit):
    rows = "[1, 2, 3; int(1..3)], $ ], 9\n" * 99
    domain = "matrix [int(1..100), int(0..2)] of int(1..3)"
    _, _, [(_, marked, message)] = check(f"given m : {domain}", f"letting m = [{rows}{last_row}]")
    assert marked == culprit
    assert message.startswith("`m[100, ")


def test_bulk_data_can_feed_a_later_letting():
    text = f"letting m = {[[k, k + 1] for k in range(100)]} letting n = m[100, 2]"
    values = values_of("given n : int given m : matrix [int(0..99), int] of int", text)
    assert (values["n"], values["m"].at(99).at(1)) == (100, 99)


@pytest.mark.parametrize(
    "fault", ["where 1 > 2", "letting k = 1 / 0", "letting k = n + factorial(21)"]
)
def test_an_error_that_no_parameter_causes_lands_in_the_model(fault):
    instance = instantiate(model_of(f"given n : int {fault}"), parameters_of("letting n = 1"))
    assert [each.rule for each in instance.model_diagnostics] == ["invalid-constant"]
    assert (instance.parameter_diagnostics, instance.ok) == ([], False)


@pytest.mark.parametrize(
    ("body", "text", "rule", "culprit"),
    [
        ("given n : int(1..3)", "letting n = 5", "parameter-outside-domain", "5"),
        (GRID, "letting m = [[1, 2], [3, 4]; int(1..2)]", "parameter-outside-domain", "int(1..2)"),
        ("given n : int", "letting n = 1 letting k = 2", "unused-parameter", "k"),
    ],
)
def test_warning(body, text, rule, culprit):
    _, instance, found = check(body, text)
    assert ([each[:2] for each in found], instance.ok) == ([(rule, culprit)], True)


def test_a_misspelt_parameter_gets_a_fix():
    text = "letting widht = 3"
    _, instance, _ = check("given width : int", text)
    assert len(instance.parameter_diagnostics) == 2
    for diagnostic in instance.parameter_diagnostics:
        assert apply_edits(text, diagnostic.fixes[0].edits) == "letting width = 3"


def test_a_broken_letting_is_not_reported_again():
    _, instance, found = check("given n : int where n > 0", "letting n = 1 +")
    assert (found, instance.ok) == ([], False)


def test_a_given_needs_a_parameter_file():
    model = model_of("given n : int")
    [found] = shown(instantiate(model, None).model_diagnostics, model.text)
    assert found[:2] == ("invalid-parameter", "n")
