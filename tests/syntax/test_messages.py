"""In a source, «» marks what the only error underlines."""

import pytest

from inseam.source.kinds import FileKind
from inseam.source.spans import Span, apply_edits
from inseam.syntax.parser import parse
from tests.syntax.shapes import HEADER, constraints, declarations, model, shape

RESPELLINGS = [
    (constraints("a «==» b"), constraints("a = b")),
    (constraints("a «&&» b"), constraints("a /\\ b")),
    (constraints("a «||» b"), constraints("a \\/ b")),
    (constraints("a «<>» b"), constraints("a != b")),
    (constraints("a «≠» b"), constraints("a != b")),
    (constraints("x«≤»lexi"), constraints("x <= lexi")),
    (constraints("x«∈»D"), constraints("x in D")),
    (constraints("a«\u00a0»= b"), constraints("a = b")),
    (declarations("«minimizing» x"), declarations("minimising x")),
    ("«ESSENCE' 1.0»\nsuch that\n", constraints("")),
    ("«language Essence' 1.0»\nsuch that\n", constraints("")),
    (constraints("a «and» b"), constraints("a /\\ b")),
    (constraints("«not» a"), constraints("!a")),
    (constraints("forAll j «in» D . a"), constraints("forAll j : D . a")),
    (constraints("forAll i, j «in» D . a"), constraints("forAll i, j : D . a")),
    (constraints("forAll i : D«,» j : E . a"), constraints("forAll i : D . forAll j : E . a")),
    (constraints("a«;» b"), constraints("a, b")),
    (constraints("a«;»"), constraints("a")),
    (constraints("a«,»"), constraints("a")),
    (constraints("a,«,» b"), constraints("a, b")),
    (constraints("a «//» find x, y"), constraints("a $ find x, y")),
    (constraints("x in «1..3»"), constraints("x in int(1..3)")),
    (declarations("given n : int«;»"), declarations("given n : int")),
    (declarations("find a : A«,» b : B"), declarations("find a : A find b : B")),
]
CONSTRAINT_REPAIRS = [
    ("x «^» 2 = 1", "x ** 2 = 1"),
    ("|x| = 1 «||» b", "|x| = 1 \\/ b"),
    ("forAll i : int(1..n«)» x[i]", "forAll i : int(1..n) . x[i]"),
    ("forAll i : «D» (x[i] > 0)", "forAll i : D . (x[i] > 0)"),
    ("«ForAll» i : D . a", "forAll i : D . a"),
    ("x = «1»\ny = 2", "x = 1,\ny = 2"),
    ("f(«x» y)", "f(x, y)"),
]
DECLARATION_REPAIRS = [
    ("«param» n be 6", "letting n be 6"),
    ("«parameter» n is 6", "letting n be 6"),
    ("find a : A\n«b» : B", "find a : A\nfind b : B"),
    ("find a : A\n«fnd» b : B", "find a : A\nfind b : B"),
    ("find a : A\n«maximize» a", "find a : A\nmaximising a"),
    ("find «x» bool", "find x : bool"),
    ("find x«,» : bool", "find x : bool"),
    ("branching on «A, B»", "branching on [A, B]"),
    ("letting D «=» domain int(1)", "letting D be domain int(1)"),
    ("letting n : D «=» 3", "letting n : D be 3"),
]
REPAIRS = [tuple(map(constraints, pair)) for pair in CONSTRAINT_REPAIRS] + [
    tuple(map(declarations, pair)) for pair in DECLARATION_REPAIRS
]
OTHER_FIXES = [
    (constraints("0 < x «<» 5"), constraints("0 < x /\\ x < 5")),
    (constraints("a -> b «->» c"), constraints("a -> (b -> c)")),
    (constraints("a => b «<=>» c"), constraints("a => (b <=> c)")),
    (constraints("f(a«,»)"), constraints("f(a)")),
    (constraints("x = «+»1"), constraints("x = 1")),
    (constraints("list(«a + 1», b)"), constraints("list((a + 1), b)")),
    (constraints("a «such that» b"), constraints("a, b")),
    ("«find» x : D such that", HEADER + "find x : D such that"),
    (HEADER + "find x : «D»", HEADER + "find x : D\nsuch that"),
]
MESSAGES = [
    (constraints("x «+»"), "an expression is missing after `+`"),
    (constraints("x + «*» y"), "an expression is missing before `*`"),
    (constraints("forAll i «:»"), "a domain is missing after `:`"),
    (constraints("forAll i, «j»"), "expected `:` or `,` after `j`"),
    (constraints("forAll i : D«,» i > 1 . a"), "takes no condition"),
    (constraints("forAll i : D «where» i > 1 . a"), "takes no condition"),
    (constraints("forAll i : D . a -> b «->» c"), "needs brackets"),
    (constraints("(a=1)=(b=2)«=»true"), "cannot be chained"),
    (constraints("a «b»"), "an operator or a comma is missing before `b`"),
    (constraints("m[2«..»3]"), "a slice is `..` alone"),
    (constraints("x = 1«..»3"), "as in `int(1..n)`"),
    (constraints("x = 1«.»5"), "whole numbers"),
    (constraints("f«(»a"), "never closed"),
    (constraints("a«)»"), "no opening bracket"),
    (constraints("f([a, b«)»"), "`[` must be closed by `]`"),
    (constraints("x = |«y»"), "closing `|`"),
    (constraints("x = «é»"), "U+00E9 LATIN SMALL LETTER E WITH ACUTE"),
    (constraints("x «\x00» y"), "U+0000"),
    (constraints("[j | i : D, «i > 1», j : D]"), "conditions come after"),
    (constraints("x = «9223372036854775808»"), "64 bits"),
    (declarations("find «sum» : bool"), "reserved word"),
    (declarations("letting a«,» b = 1"), "defines one name"),
    (declarations("letting D : X be domain «Y»"), "has no `:`"),
    (declarations("find m : matrix [D] «bool»"), "expected `of` before `bool`"),
    (declarations("minimising x «find» y : D"), "before the objective"),
    (declarations("minimising x «maximising» x"), "at most one objective"),
    (declarations("heuristic sdf «heuristic» sdf"), "at most one `heuristic`"),
    (declarations("branching on [] «branching on» []"), "at most one `branching on`"),
    (constraints("a\n«letting» n = 1"), "before `such that`"),
    (constraints("a\n«minimising» x"), "before `such that`"),
    (constraints("a\n«language» ESSENCE' 1.0"), "before everything else"),
    (HEADER + "find x : D\n«x» > 1", "`such that` is missing before"),
    (HEADER + "find x : D\n«fi»", "or `such that`"),
    ("«»", "a model starts with"),
]


def only_error(marked, kind=FileKind.MODEL):
    tree = parse(marked.replace("«", "").replace("»", ""), kind)
    [error] = tree.errors
    assert error.rule == "syntax-error"
    assert error.span == Span(marked.index("«"), marked.index("»") - 1)
    return tree, error


def check_fix(marked, fixed):
    tree, error = only_error(marked)
    assert apply_edits(tree.text, error.fixes[0].edits) == fixed
    assert model(fixed).errors == []
    return tree, error.fixes[0]


@pytest.mark.parametrize(("marked", "fixed"), RESPELLINGS + REPAIRS)
def test_parsing_goes_on_as_if_the_fix_were_made(marked, fixed):
    tree, fix = check_fix(marked, fixed)
    assert list(map(shape, tree.statements)) == list(map(shape, model(fixed).statements))
    assert fix.safe == ((marked, fixed) in RESPELLINGS)


@pytest.mark.parametrize(("marked", "fixed"), OTHER_FIXES)
def test_fix(marked, fixed):
    check_fix(marked, fixed)


@pytest.mark.parametrize(("marked", "words"), MESSAGES)
def test_message(marked, words):
    assert words in only_error(marked)[1].message


def test_a_parameter_file_holds_only_lettings():
    for text in ("", "letting n = 1", HEADER + "letting n be 1 letting D be domain bool"):
        assert parse(text, FileKind.PARAMETERS).errors == []
    for marked in ("letting n = 1 «find» x : D", "«such that» a, b"):
        assert "only `letting`" in only_error(marked, FileKind.PARAMETERS)[1].message
