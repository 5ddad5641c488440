import re
from random import Random

import pytest

from inseam.diagnostics import Diagnostic, Severity
from inseam.fixing import fix_text
from inseam.rules import loop_invariant
from inseam.rules.support.context import Context
from inseam.semantics.analysis import analyse
from inseam.settings import INVARIANT_CASES, SIDES, Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from tests.oracle.generate_redundant import redundant_model
from tests.support.conformance import corpus
from tests.support.rules import HEADER, assert_same_solutions, check_fix, errors_in, findings

RULE = "loop-invariant"
# D may be empty or reversed, S may be empty, and F always has values.
DECLARATIONS = """given n : int
given s : int(0..)
letting D be domain int(1..n)
letting S be domain int(1..s)
letting F be domain int(1..2)
find x : matrix indexed by [F] of int(0..2)
find y : int(0..2)
find p, q : bool
such that
"""
PARAMETERS = [f"letting n = {n} letting s = {s}" for n, s in [(2, 2), (1, 0), (0, 1), (-1, 2)]]


def preferring(side):
    return Settings(select=frozenset({RULE}), invariants=dict.fromkeys(INVARIANT_CASES, side))


def spelt(constraint):
    return constraint.replace("&", "/\\").replace("?", "\\/")


def model(constraint):
    return HEADER + DECLARATIONS + spelt(constraint)


def offers(text, settings=None):
    return list(loop_invariant.check(Context(analyse(text), settings or Settings(), lambda: False)))


def hints(text, settings=None):
    return [offer for offer in offers(text, settings) if isinstance(offer, Diagnostic)]


def rewrites(text):
    fixes = [o.fixes[0] if isinstance(o, Diagnostic) else o.fix for o in offers(text)]
    return [apply_edits(text, fix.edits) for fix in dict.fromkeys(fixes)]


def check_move(side, before, after):
    before, after = DECLARATIONS + spelt(before), DECLARATIONS + spelt(after)
    check_fix(RULE, before, after, PARAMETERS, preferring(side))


def check_settles(text, parameters, rng):
    sides = {case: rng.choice(SIDES) for case in INVARIANT_CASES}
    settings = Settings(select=frozenset({RULE}), invariants=sides)
    fixed = fix_text(text, FileKind.MODEL, settings).text
    assert hints(fixed, settings) == [], (text, sides)
    if fixed != text:
        assert_same_solutions(text, fixed, parameters)


CASES = {
    "and-forall": ("forAll i : F . p & x[i] > 0", "p & forAll i : F . x[i] > 0"),
    "or-forall": ("forAll i : D . p ? x[i] > 0", "p ? forAll i : D . x[i] > 0"),
    "implies-forall": ("forAll i : D . p -> x[i] > 0", "p -> forAll i : D . x[i] > 0"),
    "and-exists": ("exists i : D . p & x[i] > 0", "p & exists i : D . x[i] > 0"),
    "or-exists": ("exists i : F . p ? x[i] > 0", "p ? exists i : F . x[i] > 0"),
    "implies-exists": ("exists i : F . p -> x[i] > 0", "p -> exists i : F . x[i] > 0"),
    "add-sum": ("3 > sum i : S . y + x[i]", "3 > s * y + sum i : S . x[i]"),
    "multiply-sum": ("3 > sum i : D . y * x[i]", "3 > y * sum i : D . x[i]"),
}
ROUND_TRIPS = [
    *CASES.values(),
    ("forAll i : D . p & x[i] > 0", "(n >= 1 -> p) & forAll i : D . x[i] > 0"),
    ("exists i : D . p ? x[i] > 0", "(n >= 1 & p) ? exists i : D . x[i] > 0"),
    (
        "forAll i : D - int(1) . p & x[i] > 0",
        "((exists i : D - int(1) . true) -> p) & forAll i : D - int(1) . x[i] > 0",
    ),
    ("n > 0 -> forAll i : D . p & x[i] > 0", "n > 0 -> p & forAll i : D . x[i] > 0"),
    ("forAll i : F . p & q & x[i] > 0", "p & q & forAll i : F . x[i] > 0"),
    ("3 > sum i : D . y + x[i]", "3 > max(n, 0) * y + sum i : D . x[i]"),
    ("5 > sum i, j : S . y + x[i] * j", "5 > s * s * y + sum i, j : S . x[i] * j"),
    ("3 > sum i : int(0..s - 1) . y + i", "3 > s * y + sum i : int(0..s - 1) . i"),
    ("3 > sum i : int(0..s) . y + i", "3 > (s + 1) * y + sum i : int(0..s) . i"),
    ("3 > sum i : bool . y + i", "3 > 2 * y + sum i : bool . i"),
    ("3 > sum i : D - F . y + i", "3 > (sum i : D - F . 1) * y + sum i : D - F . i"),
    ("3 > sum i : F . (2 / y) * x[i]", "3 > (2 / y) * sum i : F . x[i]"),
]


@pytest.mark.parametrize(("inside", "outside"), ROUND_TRIPS)
def test_moves_both_ways(inside, outside):
    check_move("outside", inside, outside)
    check_move("inside", outside, inside)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("exists i : D . p -> x[i] > 0", "n >= 1 & (p -> exists i : D . x[i] > 0)"),
        ("forAll i : D . x[i] > 0 ? p ? i = 1 ? q", "p ? q ? forAll i : D . x[i] > 0 ? i = 1"),
        ("forAll i : D . (i > 1 & p) -> x[i] > 0", "p -> forAll i : D . (i > 1) -> x[i] > 0"),
        ("forAll i : D . i > 1 -> (p -> x[i] > 0)", "p -> forAll i : D . i > 1 -> (x[i] > 0)"),
        ("q & forAll i : D . p ? x[i] > 0", "q & (p ? forAll i : D . x[i] > 0)"),
        ("q -> forAll i : D . p -> x[i] > 0", "q -> (p -> forAll i : D . x[i] > 0)"),
        ("0 < sum i : S . x[i] - y", "0 < -s * y + sum i : S . x[i]"),
        ("0 < sum i : S . y - x[i] / 2 - p", "0 < s * (y - p) + sum i : S . -(x[i] / 2)"),
        ("0 < 4 - sum i : S . y + x[i]", "0 < 4 - (s * y + sum i : S . x[i])"),
        (
            "forAll i : D . x[i] > 0 ? exists j : F . x[j] = y",
            "(exists j : F . x[j] = y) ? forAll i : D . x[i] > 0",
        ),
        ("forAll i : D . p ? $ why\n  x[i] > 0", "p ? forAll i : D . $ why\n  x[i] > 0"),
        ("forAll i : D . x[i] > y $ why\n  ? p", "p ? forAll i : D . x[i] > y $ why\n  "),
        ("forAll i : D . p", "(n >= 1 -> p)"),
        ("3 > sum i : S . y", "3 > s * y"),
    ],
)
def test_moves_outside(before, after):
    check_move("outside", before, after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("p & forAll i : D . x[i] > 0", "(n >= 1 ? p) & forAll i : D . p & x[i] > 0"),
        ("p ? exists i : D . x[i] > 0", "(n < 1 & p) ? exists i : D . p ? x[i] > 0"),
        ("p ? q ? exists i : D . i = y", "(n < 1 & (p ? q)) ? exists i : D . p ? q ? i = y"),
        ("p -> exists i : D . x[i] > 0", "(n >= 1 ? p) -> exists i : D . p -> x[i] > 0"),
        ("(exists i : D . x[i] > 0 ? q) & p", "(exists i : D . p & (x[i] > 0 ? q))"),
        ("p -> (s > 0 -> forAll i : D . x[i] > 0)", "(s > 0 -> forAll i : D . p -> x[i] > 0)"),
        ("0 < y * s - (sum i : S . x[i])", "0 < -(sum i : S . -y + x[i])"),
        ("9 > (sum i, j : S . i) + s ** 2 * y + p", "9 > (sum i, j : S . y + i) + p"),
        ("1 < y * sum i : D . x[i] / 2", "1 < sum i : D . y * (x[i] / 2)"),
        (
            "(exists i : F . x[i] = y) -> forAll i : D . x[i] > 0",
            "forAll i : D . (exists i2 : F . x[i2] = y) -> x[i] > 0",
        ),
    ],
)
def test_moves_inside(before, after):
    check_move("inside", before, after)
    assert hints(model(after), preferring("inside")) == []


@pytest.mark.parametrize(
    "constraint",
    [
        "forAll i : int(1..2 / s) . p ? x[i] > 0",
        "p -> forAll i : int(1..2 / s) . x[i] > 0",
        "3 > sum i : D . (2 / y) * x[i]",
        "3 > (2 / y) * sum i : D . x[i]",
        "3 > sum i : S . 2 / y + x[i]",
        "3 > s * (2 / y) + sum i : S . x[i]",
        "3 > n * y + sum i : D . x[i]",
        "3 > s * y + sum i, j : S . x[i]",
        "3 > (s + 0 * (1 / n)) * y + sum i : S . x[i]",
        "3 > sum i : F . y * x[i] / 2",
        "forAll i : D . p <-> x[i] > 0",
        "(forAll i : D . x[i] > 0) -> p",
        "forAll i, j : F . x[i] > 0 -> x[j] > 0",
        "forAll i : D . p -> x[i] >",
    ],
)
def test_declines(constraint):
    assert offers(model(constraint)) == []


@pytest.mark.parametrize(
    "constraint",
    [
        "3 > sum i : D . 2 * x[i]",
        "3 > n * sum i : D . x[i]",
        "3 > sum i : S . x[i] + n",
        "forAll i : D . s > 0 -> x[i] > 0",
        "n > 0 & forAll i : D . x[i] > 0",
        "(forAll i : D . x[i] > 0) & (forAll i : S . x[i] < 2)",
    ],
)
def test_trivia_is_offered_without_a_hint(constraint):
    text = model(constraint)
    assert [hints(text, preferring(side)) for side in SIDES] == [[], [], []]
    assert rewrites(text)
    for rewritten in rewrites(text):
        assert_same_solutions(text, rewritten, PARAMETERS)


@pytest.mark.parametrize("case", INVARIANT_CASES)
def test_each_case_obeys_its_own_setting(case):
    inside, outside = map(model, CASES[case])
    for side, marked in [("keep", []), ("outside", [inside]), ("inside", [outside])]:
        others = dict.fromkeys(INVARIANT_CASES, "outside" if side == "inside" else "inside")
        settings = Settings(invariants=others | {case: side})
        assert [text for text in (inside, outside) if hints(text, settings)] == marked


def test_the_hint_states_the_trade():
    [hint] = findings(RULE, DECLARATIONS + CASES["implies-forall"][0])
    assert hint.severity is Severity.HINT
    assert "k constraints and no auxiliary variable" in hint.message
    assert "inseam compare" in hint.message


def test_a_refactoring_is_offered_at_the_head_and_the_term():
    text = model(CASES["implies-forall"][1])
    assert [offer.span.of(text) for offer in offers(text)] == ["forAll i : D", "p"]


def test_the_explanation_is_true():
    check_fix(RULE, *re.findall(r"```eprime\n(.*?)```", loop_invariant.__doc__, re.DOTALL))


def tangle(rng, boolean, depth, bound=()):
    """Nested quantifiers and chains, which the moves have to find their way through."""
    if depth == 0:
        term = rng.choice(["y", "y", "s", "(2 / y)", *[f"x[{name}]" for name in bound] * 3])
        return rng.choice([f"{term} > 0", f"{term} = 1", "p", "q"]) if boolean else term
    roll = rng.random()
    if roll < 0.4 and len(bound) < 3:
        name = "ijk"[len(bound)]
        keyword = rng.choice(["forAll", "exists"]) if boolean else "sum"
        domain = rng.choice(
            [*"DDSSF", "int(1..2 / s)", "D - int(1)", *map("int({}..n)".format, bound)]
        )
        return f"({keyword} {name} : {domain} . {tangle(rng, boolean, depth - 1, (*bound, name))})"
    if boolean and roll > 0.85:
        return f"({tangle(rng, False, depth, bound)} > 2)"
    operator = rng.choice(["&", "?", "->"] if boolean else ["+", "-", "*", "*", "+ s *"])
    count = 2 if operator == "->" else rng.choice([2, 2, 3])
    parts = [tangle(rng, boolean, rng.choice([0, depth - 1]), bound) for _ in range(count - 1)]
    parts.insert(rng.randrange(count), tangle(rng, boolean, depth - 1, bound))
    return "(" + (f" {operator} " + rng.choice(["", "", "$ note\n"])).join(parts) + ")"


@pytest.mark.parametrize("seed", range(40))
def test_tangled_models_keep_their_solutions_and_settle(seed):
    rng = Random(seed)
    text = model(tangle(rng, True, 4))
    for rewritten in rewrites(text):
        assert_same_solutions(text, rewritten, PARAMETERS)
        assert rewritten.count("$ note") >= text.count("$ note")
    check_settles(text, PARAMETERS, rng)


@pytest.mark.parametrize("seed", range(100))
def test_generated_models_keep_their_solutions_and_settle(seed):
    generated = redundant_model(seed)
    text, parameters = generated.model_text, generated.param_texts
    for rewritten in rewrites(text):
        assert_same_solutions(text, rewritten, parameters)
    check_settles(text, parameters, Random(seed))


@pytest.mark.parametrize(
    "entry", {entry.model_path: entry for entry in corpus()}.values(), ids=lambda entry: entry.name
)
def test_no_move_breaks_a_public_model(entry):
    for rewritten in rewrites(entry.model_text):
        assert errors_in(rewritten) == errors_in(entry.model_text)
