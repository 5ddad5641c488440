"""Mistakes in company: nested, over several lines, among comments and in parameter files."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inseam.semantics.analysis import analyse
from inseam.semantics.incremental import QuickChecker
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from inseam.syntax.symbols import CERTAIN
from tests.semantics.mistakes import DECLARATIONS, constraints, declarations, mended
from tests.semantics.samples import accepted, only_diagnostic

SAFE = [
    (
        "forAll i in 1..n, j in D . m[i][j] == 1 && a",
        "forAll i : int(1..n) . forAll j : D . m[i, j] = 1 /\\ a",
    ),
    ("abs(abs(x) - abs(y)) = 1", "||x| - |y|| = 1"),
    ("a, // find the best, such that (\nb", "a, $ find the best, such that (\nb"),
    ("% rows, columns\na,\n%%%\n% Rows\nb", "$ rows, columns\na,\n$$$\n$ Rows\nb"),
    ("x = /* one, */ 1 /* two\r\n * three */", "x = $ one,\n 1 $ two\r\n $ three"),
    ("a /\\\n% the 2nd\nb\n% note: last", "a /\\\n$ the 2nd\nb\n$ note: last"),
    ("a\n% q[1], the first row", "a\n$ q[1], the first row"),
    ("a, $ first\nsuch that\n b", "a, $ first\n b"),
    ("constraint a;\nconstraint b\nconstraint c;", "a,\nb,\nc"),
    (
        "forall(i in D)(\n exists(j in i..n)(i < j) and sum(j in D)(m[i, j]) < 9\n)",
        "forall i : D . (\n (exists j : int(i..n) . (i < j)) /\\ (sum j : D . (m[i, j])) < 9\n)",
    ),
    ("a || x not in D or b", "a \\/ !(x in D) \\/ b"),
    ("a ⟹ x + 1 ∉ D ⋀ ¬ y ≤ 2 ∨ ¬b", "a -> !(x + 1 in D) /\\ !(y <= 2) \\/ !b"),
    ("¬ x = ∑ i ∈ D . q[i]²", "!(x = sum i : D . q[i]**2)"),
    ("∀i∈D: ∃j∈1…n · m[i,j] ≥ 2·i", "forAll i : D . exists j : int(1..n) . m[i,j] >= 2*i"),
    ("∀ i, j ∈ {1,…,n}, i ≠ j → a,\nb", "forAll i, j : {1..n} . i != j -> a,\nb"),
    ("sum([j | i ∈ D, j ∈ D, i ∈ D]) = x", "sum([j | i : D, j : D, i in D]) = x"),
    ("for\u200bAll\xa0i,\xa0j : D .\n\xa0\xa0i <\u200b= j", "forAll i, j : D .\n  i <= j"),
    ("allDiﬀ(q)， 𝑥 in int(0..n–1) $ ≠ “", "allDiff(q), x in int(0..n-1) $ ≠ “"),
]
GUESSED = [
    ("a ^ b ^ c", "a xor b xor c"),
    ("x = 1 ^ y = x^2", "x = 1 xor y = x**2"),
    ("0 < x < y < 5", "0 < x /\\ x < y /\\ y < 5"),
    ("a -> b -> c -> a", "a -> (b -> (c -> a))"),
    ("x = y\n(a \\/ b)", "x = y,\n(a \\/ b)"),
    ("x = 1\nor([a, b])", "x = 1,\nor([a, b])"),
    ("x = 1 % zebra", "x = 1 $ zebra"),
    ("forAll i : D |q[i]| > 1", "forAll i : D . |q[i]| > 1"),
    ("forAll i : D . exists i : D . q[i] > 1", "forAll i : D . exists i2 : D . q[i2] > 1"),
    ("and([a \\/ b | i : D, q[i] > 1, i > 1])", "and([(q[i] > 1) -> (a \\/ b) | i : D, i > 1])"),
    ("exists(i in D where i = 1 \\/ i = 3)(a)", "exists i : D . (i = 1 \\/ i = 3) /\\ (a)"),
    ("sum(i in D where i < n)(q[i + 1]) = 3", "sum([q[i + 1] | i : D, i < n]) = 3"),
    ("allDiff(q, m)", "allDiff(list(q, m))"),
]
REMAINDERS = [
    "x % 2 = 1",
    "x\n% 2 = 1",
    "x $ why\n  % y in D",
    "x %\n 2 = 1",
    "x\n%\n2 = 1",
    "x\n% ---\n 2 = 1",
    "1 = x % sum i : D . i",
    "a = x % n xor b",
    "|x| % |y| = 0",
    "x\n% 2 = 1 -> q <lex q $ an odd one",
    "x\v=\x1f1",
]
PIECES = [
    *"()[]{}|,;:.$#%^\n ¬∉∈∀∑…–·²ﬁ𝑥\xa0\u200b",
    *["//", "/*", "*/", "..", " not ", " in ", " for ", " if ", " where ", " forall(", " sum("],
    *[" constraint ", " such that ", " param n be ", " given n, k : int ", " find ", " range("],
    *[" i ", " x ", " q ", " D ", "1", " < ", " -> ", " abs("],
]


@pytest.mark.parametrize(("written", "fixed"), SAFE)
def test_safe_fixes_mend(written, fixed):
    assert accepted(mended(constraints(written))).text == constraints(fixed)


@pytest.mark.parametrize(("written", "fixed"), GUESSED)
def test_a_guess_waits_to_be_asked_for(written, fixed):
    text = constraints(written)
    assert mended(text) == text
    assert accepted(mended(text, unsafe=True)).text == constraints(fixed)


@pytest.mark.parametrize("written", REMAINDERS)
def test_what_savile_row_accepts_is_no_mistake(written):
    assert analyse(constraints(written)).diagnostics == []


@pytest.mark.parametrize("symbol", [symbol for symbol in CERTAIN if not symbol.isascii()])
def test_a_pasted_symbol_is_named(symbol):
    text = constraints(f"x {symbol} y")
    named = [e for e in analyse(text).diagnostics if unicodedata.name(symbol) in e.message]
    assert [error.span.of(text) for error in named] == [symbol]


@pytest.mark.parametrize(
    "written", ["x not in", "x ∉", "allDiff([1, …, 3])", "allDiff([i | i : D, q[i] > 1])"]
)
def test_no_fix_where_none_is_mechanical(written):
    assert only_diagnostic(constraints(written)).fixes == ()


def test_a_fix_that_builds_on_a_guess_is_not_safe():
    text = declarations("find z(1..3)")
    assert mended(text) == text
    assert mended(text, unsafe=True) == declarations("find z :int(1..3)")


def test_a_percent_sign_after_a_domain_starts_a_comment():
    written = "find z : int(1..n) % rows, columns\ngiven k : int % n\n% Variables\nfind w : D % q"
    assert mended(declarations(written)) == declarations(written.replace("%", "$"))


def test_a_model_takes_in_its_tailor_parameters():
    written = (
        "given r, s, t : int\ngiven w : matrix [int(0..1)] of int $ weights\n"
        "find z : int(r..s)\nparam s be 5;\nparameter r is 2\nparam w be [1, 2]"
    )
    fixed = (
        "letting s be 5\nletting r be 2\ngiven t : int\n"
        "letting w : matrix [int(0..1)] of int be [1, 2] $ weights\nfind z : int(r..s)"
    )
    assert accepted(mended(declarations(written), unsafe=True)).text == declarations(fixed)


def test_a_tailor_value_does_not_move_above_a_name_that_it_uses():
    assert only_diagnostic(declarations("given r : int\nletting k = 2\nparam r be k")).fixes == ()


def test_one_run_mends_a_parameter_file():
    row = ",\xa0".join(["−1", "–2"] * 600)
    written = f"ESSENCE’ 1.0\n% the data\nparam k be True;\nparameter v is [{row}]\n"
    plain = ", ".join(["-1", "-2"] * 600)
    fixed = f"language ESSENCE' 1.0\n$ the data\nletting k be true\nletting v be [{plain}]\n"
    assert mended(written, FileKind.PARAMETERS) == fixed


def test_a_long_constraint_is_mended_a_part_at_a_time():
    written = constraints(" ∧ ".join(["¬x = 1"] * 400))
    assert mended(written) == constraints(" /\\ ".join(["!(x = 1)"] * 400))


def test_guesses_mend_a_data_file():
    fixed = mended("k = 5;\nv = [[1, 2]\n[3, 4]];\n", FileKind.PARAMETERS, unsafe=True)
    assert fixed == "letting k = 5\nletting v = [[1, 2],\n[3, 4]]\n"


@st.composite
def damaged_mistakes(draw):
    text = "such that\n" + draw(st.sampled_from(SAFE + GUESSED))[0]
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        new = "".join(draw(st.lists(st.sampled_from(PIECES), max_size=3)))
        text = text[:start] + new + text[start + draw(st.integers(0, 6)) :]
    return DECLARATIONS + text


@settings(max_examples=200, derandomize=True, deadline=None)
@given(damaged_mistakes())
def test_every_fix_can_be_applied_and_mending_settles(text):
    diagnostics = analyse(text).diagnostics
    assert QuickChecker().check(text) == diagnostics
    for fix in [fix for diagnostic in diagnostics for fix in diagnostic.fixes]:
        assert apply_edits(text, fix.edits) != text
    fixed = mended(text, unsafe=True)
    assert mended(fixed, unsafe=True) == fixed
