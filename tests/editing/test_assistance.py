"""Hovers, completion, signatures, hints and skeletons. `‸` marks the cursor."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.editing.completion import complete_model, complete_parameters
from inseam.editing.hover import about_language, about_name, given_set_at
from inseam.editing.names import Names
from inseam.editing.signatures import call_at, parameter_spans
from inseam.editing.skeleton import missing_lettings
from inseam.editing.valuation import evaluate
from inseam.evaluation.instance import instantiate
from inseam.semantics.analysis import analyse
from inseam.semantics.builtins import HEURISTICS
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits

HEADER = "language ESSENCE' 1.0\n"
DECLARED = (
    HEADER + "$ The size\n$ of the board.\ngiven n : int(2..)\n"
    "given w : matrix indexed by [int(1..rows)] of int $ weights\n"
    "letting D be domain int(1..n)\nletting half = n / 2\nletting three = 3\n"
    "find x : matrix indexed by [D] of D\n"
)
OPEN = DECLARED + "such that\n"
MODEL = OPEN + "  forAll i : D . exists j : int(i+1..n) . x[i] < x[j],\n  atmost(x, [half], [1])\n"
PARAMETERS = "letting n = 5\nletting w = [4, 5, 6]\n"


def cursor(marked):
    return marked.replace("‸", ""), marked.index("‸")


def valued(model, parameters):
    return evaluate(model, parameters and analyse(parameters, FileKind.PARAMETERS))


def notes(marked, parameters=PARAMETERS):
    text, offset = cursor(marked)
    model = analyse(text)
    return about_name(Names(model).at(offset).symbol, model, valued(model, parameters))


def labels(marked):
    text, offset = cursor(marked)
    return [item.label for item in complete_model(Names(analyse(text)), offset).items]


def hinted(text, parameters=PARAMETERS):
    return [hint.label for hint in valued(analyse(text), parameters).hints]


def test_a_hover_has_the_kind_the_comment_and_the_value():
    assert notes(OPEN + "‸n > ") == [
        ("Parameter: an integer", "$ The size\n$ of the board.\ngiven n : int(2..)"),
        ("Value", "5"),
    ]
    assert notes(OPEN + "‸w[")[0].code.startswith("$ weights\ngiven w : matrix")
    assert notes(OPEN + "‸rows")[1] == ("Value", "3")
    assert notes(OPEN + "‸x")[1] == ("Domain", "matrix indexed by [int(1..5)] of int(1..5)")
    assert notes(OPEN + "forAll i : D . ‸i > 0")[1] == ("Domain", "int(1..5)")
    assert notes(OPEN + "‸half", None) == [("Constant: an integer", "letting half = n / 2")]


def test_each_name_keeps_its_own_comment():
    text = HEADER + "given a, $ first\r\n  b : int $ second\r\nfind c : bool\r\nsuch that "
    shown = [notes(f"{text}‸{name}", None)[0].code for name in "abc"]
    assert shown == ["$ first\ngiven a : int", "$ second\ngiven b : int", "find c : bool"]


def test_a_big_value_is_abbreviated():
    value = notes(OPEN + "‸w", f"letting n = 2 letting w = {list(range(5000))}")[1].code
    assert value.endswith("10, 11, ... 4,988 more]")


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("a ‸/ b", "`b` is 0"),
        ("‸min(", "`X` is empty"),
        ("‸alldifferent(x)", "No two"),
        ("‸sum i : D . ", "over `D`"),
        ("a ‸xor (b)", "Exactly one"),
        ("a <=‸lex b", "at most `Y`"),
    ],
)
def test_the_language_is_explained(marked, expected):
    assert expected in about_language(*cursor(OPEN + marked))[1][0].heading


@pytest.mark.parametrize("marked", ["$ a ‸/ b", "letting a ‸= 1", "‸count + 1", "a ‸ + b"])
def test_other_places_are_not_explained(marked):
    assert about_language(*cursor(marked)) is None


@pytest.mark.parametrize(
    ("marked", "offered", "withheld"),
    [
        ("‸", {HEADER.strip(), "given"}, {"allDiff"}),
        (DECLARED + "fi‸", {"find", "such that"}, {"n", HEADER.strip()}),
        (DECLARED + "‸\nminimising n such that", {"find"}, {"such that", "maximising"}),
        (DECLARED + "find y : ‸", {"D", "int", "matrix"}, {"n", "allDiff", "find"}),
        (DECLARED + "find y : int(1..‸", {"n", "half"}, {"x", "y"}),
        (DECLARED + "find y : matrix indexed by [D, ‸", {"D", "bool"}, {"n"}),
        (DECLARED + "find y : matrix indexed by [D] ‸", {"of"}, {"find"}),
        (DECLARED + "find y : matrix indexed by [D] of ‸", {"D"}, {"find"}),
        (DECLARED + "letting y be ‸\nfind z : D", {"n", "D", "domain"}, {"x", "z"}),
        (DECLARED + "heuristic ‸", set(HEURISTICS), {"n"}),
        (DECLARED + "heuristic s‸\nsuch that", set(HEURISTICS), {"n"}),
        (DECLARED + "minimising ‸", {"x", "sum"}, {"find"}),
        (OPEN + "‸", {"x", "forAll", "allDiff"}, {"find", "D"}),
        (OPEN + "forAll i, j : D . x[‸", {"i", "j", "n"}, {"D"}),
        (OPEN + "forAll i : D . x[i] > 0,\n‸", {"x"}, {"i"}),
        (OPEN + "allDiff([x[‸] | k : D])", {"k"}, {"D"}),
        (OPEN + "true $ inseam: ignore[use-alldiff, weak-‸", {"weak-guard"}, {"x"}),
    ],
)
def test_completion_follows_scope_and_context(marked, offered, withheld):
    found = set(labels(marked))
    assert offered <= found
    assert not withheld & found


@pytest.mark.parametrize(
    "marked",
    [
        "$ a ‸",
        "$ inseam: ignore[a] ‸",
        "find ‸",
        "given a, b‸",
        "such that forAll i, ‸",
        "where 1‸",
    ],
)
def test_nothing_completes_a_comment_a_new_name_or_a_number(marked):
    assert labels(DECLARED + marked) == []


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("letting n = 4\n$ letting w = []\n‸", ["letting w", "letting"]),
        ("letting ‸\nletting n = 4", ["w"]),
        ("letting n‸", ["n", "w"]),
    ],
)
def test_a_parameter_file_completes_the_missing_givens(marked, expected):
    found = complete_parameters(*cursor(marked), None, analyse(MODEL))
    assert [item.label for item in found.items] == expected


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("atmost(x, [1, 2, ‸", ("atmost(X, counts, values)", "counts")),
        ("gcc(x, max(1, 2), (‸", ("gcc(X, values, counts)", "counts")),
        ("min(sum i, j : D . i‸)", ("min(X)", "X")),
        ("min(1, $ a, b\n ‸", ("min(a, b)", "b")),
        ("cat(x, x, ‸", ("cat(M, ...)", "M")),
        ("allDiff(x)‸", None),
        ("allDiff(x,\nn > ‸", None),
    ],
)
def test_the_active_argument(marked, expected):
    call = call_at(*cursor(OPEN + marked))
    form = call and call.forms[call.form]
    assert (form and (form.usage, parameter_spans(form)[call.argument].of(form.usage))) == expected


def test_hints_give_what_the_text_does_not_show():
    values = ["= 5", "= 3", "= [4, 5, 6]", "= int(1..5)", "= 2"]
    assert sorted(hinted(MODEL)) == sorted([*values, "5 iterations", "10 iterations in all"])
    assert hinted(MODEL, None) == []


@pytest.mark.parametrize("n", [1, 2, 6])
def test_iterations_agree_with_running_the_loops(n):
    text = f"{HEADER}such that forAll i, j : int(1..{n}) . exists k : int(i..j) . true"
    pairs = list(product(range(1, n + 1), repeat=2))
    inner = sum(len(range(i, j + 1)) for i, j in pairs)
    assert [int(label.split()[0]) for label in hinted(text, None)] == [len(pairs), inner]


def test_work_past_the_budget_is_left_out():
    text = HEADER + "letting s = sum i : int(1..10**12) . i % 7\nletting t = 1 + 1\nsuch that true"
    assert hinted(text, None) == ["1,000,000,000,000 iterations", "= 2"]


@pytest.mark.parametrize("existing", ["", "letting b = true $ no line end", "letting b = true\r\n"])
def test_a_skeleton_completes_the_file_with_legal_scalars(existing):
    model = analyse(HEADER + "letting R be int(-3..-1) given a : R given b : bool such that b")
    text = apply_edits(existing, [missing_lettings(model, existing)])
    instance = instantiate(model, analyse(text, FileKind.PARAMETERS))
    assert (instance.ok, instance.parameter_diagnostics) == (True, [])
    assert text.startswith(existing)
    assert missing_lettings(model, text) is None


def ask_everything(text, offset):
    model = analyse(text)
    names = Names(model)
    valuation = valued(model, PARAMETERS)
    assert all(0 <= hint.offset <= len(text) for hint in valuation.hints)
    if name := names.at(offset):
        assert name.symbol.name in about_name(name.symbol, model, valuation)[0].code
    assert complete_model(names, offset).span.end == offset
    assert complete_parameters(text, offset, names, model).span.end == offset
    about_language(text, offset)
    given_set_at(model, text, offset)
    call_at(text, offset)
    missing_lettings(model, "")


def test_every_prefix_gets_answers():
    for end in range(len(MODEL) + 1):
        ask_everything(MODEL[:end], end)


PLACES = st.integers(0, len(MODEL))
PIECES = ["", *"[]()|,:.$`-\r\né", " sum ", " be ", " int ", " matrix ", " letting ", " x ", " D "]


@settings(max_examples=250, deadline=None, derandomize=True)
@given(st.lists(st.tuples(PLACES, st.integers(0, 9), st.sampled_from(PIECES)), max_size=4), PLACES)
def test_any_edit_gets_answers(edits, offset):
    text = MODEL
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    ask_everything(text, min(offset, len(text)))
