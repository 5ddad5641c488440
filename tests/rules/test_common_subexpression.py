import re
from contextlib import suppress
from random import Random

import pytest

from inseam.cancellation import Cancelled, never
from inseam.fixing import fix_text
from inseam.rules import common_subexpression
from inseam.rules.support.context import Context
from inseam.semantics.analysis import analyse
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import apply_edits
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import TooLarge
from tests.support.conformance import corpus
from tests.support.rules import (
    HEADER,
    assert_same_solutions,
    check_fix,
    check_no_finding,
    errors_in,
    findings,
)

RULE = "common-subexpression"
DECLARATIONS = """given n : int
letting D be domain int(1..n)
find a, b, c : int(0..2)
find p, q, r : bool
find x : matrix indexed by [D] of int(0..1)
such that
"""
SIZES = [f"letting n = {n}" for n in (0, 2)]


def hints(text, cancelled=never):
    """Straight from the rule, so that an exception is not swallowed."""
    return list(common_subexpression.check(Context(analyse(text), Settings(), cancelled)))


def fixed(text, hint):
    return apply_edits(text, hint.fixes[0].edits)


def settle(text, parameters):
    """Apply fixes until none is left, judging each. Returns how many were judged."""
    judged = 0
    for _ in range(12):
        fixable = [hint for hint in hints(text) if hint.fixes]
        if not fixable:
            return judged
        before, text = text, fixed(text, fixable[0])
        with suppress(TooLarge):
            assert_same_solutions(before, text, parameters)
            judged += 1
    pytest.fail(f"fixing does not settle:\n{text}")


def test_the_example_in_the_explanation():
    check_fix(RULE, *re.findall(r"```eprime\n(.*?)```", common_subexpression.__doc__, re.DOTALL))


@pytest.mark.parametrize(
    ("first", "second", "law"),
    [
        ("a * b", "a * b", "identical"),
        ("sum i : D . x[i]", "sum j : D . x[j]", "renaming"),
        ("a * b", "b * a", "commutativity"),
        ("a < b", "b > a", "commutativity"),
        ("(a + b) + c", "a + (b + c)", "associativity"),
        ("(a + b) + c", "b + (c + a)", "associativity and commutativity"),
        ("a = b", "a != b", "negation"),
        ("a < b", "!(b <= a)", "negation"),
        (r"!(p /\ q)", r"!p \/ !q", "De Morgan"),
        (r"p /\ q -> r", r"!p \/ !q \/ r", "Horn clause"),
        ("a * b + a * c", "a * (b + c)", "distributivity"),
        ("a + 1 <= b", "a < b", "linear arithmetic"),
        ("2 * a + b - a", "a + b", "linear arithmetic"),
    ],
)
def test_names_the_law(first, second, law):
    text = HEADER + DECLARATIONS + f"({first}) % 3 != c, ({second}) / 2 <= a"
    [hint] = hints(text)
    [link] = hint.related
    assert (hint.span.of(text), link.span.of(text)) == (first, second)
    assert link.message.endswith(f"({law})")
    assert hint.message.endswith(f"{law})")
    assert not hint.fixes[0].safe
    assert_same_solutions(text, fixed(text, hint), SIZES)


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        (r"a = b \/ p, a != b \/ q", r"shared <-> a = b, shared \/ p, !shared \/ q"),
        ("a + c + b < 5, b + 1 + a != c", "shared = a + b, shared + c < 5, shared + 1 != c"),
        ("c - a - b < 1, a + b > 0", "shared = a + b, c - shared < 1, shared > 0"),
        ("c - a + b < 3, 2 + b - a > 0", "shared = -a + b, c + shared < 3, 2 + shared > 0"),
        ("(a + c) + b < 5, a + (1 + b) > 1", "shared = a + b, shared + c < 5, shared + 1 > 1"),
        ("a * c * b < 5, 2 * b * a != c", "shared = a * b, shared * c < 5, 2 * shared != c"),
        (
            r"p \/ a = 1 \/ q, (!q /\ r /\ !p) -> b = 1",
            r"shared <-> (p \/ q), shared \/ a = 1, (!shared /\ r) -> b = 1",
        ),
        (
            "forAll i : D . x[i] * a < 2, exists j : D . a * x[j] = b",
            "forAll i : D . shared[i] = x[i] * a, forAll i : D . shared[i] < 2, "
            "exists j : D . shared[j] = b",
        ),
        (
            r"a / b = 1 \/ p, !(a / b = c)",
            r"shared = catchUndef(a / b, 0), b != 0 /\ shared = 1 \/ p, !(b != 0 /\ shared = c)",
        ),
        (r"a / b < 2, a / b = c \/ p", r"shared = a / b, shared < 2, shared = c \/ p"),
        (
            "forAll i : D . i < n -> x[i] + x[i + 1] < 2, "
            "forAll i : D . i < n -> x[i + 1] + x[i] >= a",
            "forAll i : D . shared[i] = catchUndef(x[i] + x[i + 1], 0), "
            "forAll i : D . i < n -> shared[i] < 2, forAll i : D . i < n -> shared[i] >= a",
        ),
    ],
)
def test_rewrites_the_constraints(constraints, expected):
    text = HEADER + DECLARATIONS + constraints
    [hint] = hints(text)
    assert " ".join(fixed(text, hint).partition("such that")[2].split()) == expected
    assert_same_solutions(text, fixed(text, hint), SIZES)


@pytest.mark.parametrize(
    "constraints",
    [
        "forAll i : D . x[i] < a, forAll i : D . x[i] != b",
        "forAll i : int(1..n - 1) . x[i + 1] <= a, forAll i : int(1..n - 1) . x[i + 1] != b",
        "a < n - 1, b < n - 1",
        "a + 1 < b, a + 1 != c",
        "a + a < b, a + a != c",
        r"a = 0 \/ p, a = 0 \/ q",
        "forAll i, j : D . i + 1 < j -> x[i] < a, forAll i, j : D . i + 1 < j -> x[j] != b",
        "forAll i : int(1..n * n) . a != i, forAll i : int(1..n * n) . b != i",
        "a * b < c, c > b * a",
        "a - b < c, (b - a) * c = 0",
        "forAll i : int(1..2) . x[i] * a < 2, forAll i : int(3..4) . x[i] * a != b",
        "forAll i : int(1, 3) . x[i] * a < 2, forAll i : int(2, 4) . x[i] * a != b",
        "forAll i, j : D . i < j -> x[i] - x[j] < a, forAll i, j : D . j < i -> x[i] - x[j] != b",
    ],
)
def test_stays_quiet(constraints):
    check_no_finding(RULE, DECLARATIONS + constraints)


def test_a_negation_that_is_undefined_elsewhere_is_no_repeat():
    text = HEADER + DECLARATIONS + r"a / b = c \/ p, a / b != c \/ q"
    assert [hint.span.of(text) for hint in hints(text)] == ["a / b"]


def test_reports_the_largest_only_and_links_every_occurrence():
    text = HEADER + DECLARATIONS + "a * b + c < 5, c + b * a > 0, (a * b + c) % 2 = 1"
    [hint] = hints(text)
    assert hint.span.of(text) == "a * b + c"
    assert [link.span.of(text) for link in hint.related] == ["c + b * a", "a * b + c"]


def test_a_half_typed_constraint_is_left_out():
    [hint] = findings(RULE, DECLARATIONS + "a * b < 2,\n a * b + ,\n a * b != c")
    assert len(hint.related) == 1


def test_a_constant_becomes_a_letting_before_the_objective():
    start = "given n : int\r\nfind shared : int(0..9) $ taken\r\n"
    before = "$ goal\r\nmaximising shared - n * (n - 1) / 2\r\nsuch that shared < (n - 1) * n / 2"
    after = (
        "letting shared2 = n * (n - 1) / 2\r\n"
        "$ goal\r\nmaximising shared - shared2\r\nsuch that shared < shared2"
    )
    text = (HEADER + start + before).replace("1.0\n", "1.0\r\n")
    [hint] = hints(text)
    assert hint.fixes[0].safe
    assert fixed(text, hint).endswith(start + after)
    assert_same_solutions(text, fixed(text, hint), SIZES)


def test_a_constant_under_a_quantifier_becomes_a_comprehension():
    total = "(sum k : int(1..i) . k * n)"
    text = HEADER + DECLARATIONS + f"forAll i : D . a < {total}, forAll i : D . b + 1 != {total}"
    [hint] = hints(text)
    assert f"letting shared = [{total} | i : D; D]" in fixed(text, hint)
    assert_same_solutions(text, fixed(text, hint), SIZES)


@pytest.mark.parametrize(("where", "fixes"), [("", 0), ("where m > 0", 1)])
def test_a_letting_must_be_defined_for_all_legal_parameters(where, fixes):
    source = f"given n, m : int {where} find a, b : int(0..3) such that a < n / m, b != n / m"
    assert [len(hint.fixes) for hint in findings(RULE, source)] == [fixes]


@pytest.mark.parametrize(
    "constraints",
    [
        r"(sum i : D . a / b + x[i]) < 3 \/ p, a / b = 1 \/ q",
        "n < 9 -> a < factorial(n + n), n < 9 -> b < factorial(n + n)",
        r"circuit(x) \/ p, circuit(x) \/ q",
    ],
)
def test_gives_no_fix_that_might_change_the_model(constraints):
    assert [hint.fixes for hint in hints(HEADER + DECLARATIONS + constraints)] == [()]


def test_keeps_comments():
    text = HEADER + DECLARATIONS + "a + $ one\n c + $ two\n b < 5, b $ three\n + a > 0"
    after = fixed(text, hints(text)[0])
    assert all(comment in after for comment in ("$ one\n", "$ two\n", "$ three\n"))
    assert_same_solutions(text, after, SIZES)


def test_fixing_settles():
    text = (
        HEADER + DECLARATIONS + r"a * b + c < 5, b * a + c > 0, a * b != 2, a = c \/ p, a != c \/ q"
    )
    settings = Settings(select=frozenset({RULE}))
    result = fix_text(text, FileKind.MODEL, settings, unsafe=True)
    assert result.applied == 3
    assert hints(result.text) == []
    assert_same_solutions(text, result.text, SIZES[:1])
    assert fix_text(text, FileKind.MODEL, settings).applied == 0


def test_can_be_cancelled():
    with pytest.raises(Cancelled):
        hints(HEADER + DECLARATIONS + "a * b < 2", cancelled=lambda: True)


def arithmetic(rng, depth):
    if depth == 0:
        return rng.choice(["x[#]", "x[#]", "y", "y", "#", "n", "c[#]", "2", "x[y]", "sum(x)"])
    forms = ["{} + {}", "{} - {}", "{} * {}", "{} / {}", "{} % {}", "|{} - {}|", "max({}, {})"]
    forms += ["-{} * {}", "{} ** 2 - {}", "{} / 2 + {}", "({} < {}) + y", "{} ** y + {}"]
    return f"({rng.choice(forms).format(*[arithmetic(rng, rng.randrange(depth)) for _ in 'ab'])})"


def arithmetic_model(seed):
    """One random term under two loops, for the bounds and the undefined cells."""
    rng = Random(seed)
    term = arithmetic(rng, 3)
    values = ["int(-1..1)", "int(0..n)", "int(-n, 2)", "int(1..n)", "int(-2..-1)"]
    loops = ["D", "D", "int(1..n - 1)", "int(2..n)", "int(0..n)", "int(1..1)"]
    uses = ["{} != y \\/ p", "!({} > 1)", "p -> {} >= 0", "# > 1 -> {} != 1"]
    constraints = [
        f"forAll # : {rng.choice(loops)} . {use.format(term)}".replace("#", name)
        for name, use in zip("ij", rng.sample(uses, 2), strict=True)
    ]
    text = f"""{HEADER}given n : {rng.choice(["int", "int(0..)"])}
letting D be domain int(1..n)
given c : matrix indexed by [D] of {rng.choice(["int", "int(-2..1)"])}
find x : matrix indexed by [D] of {rng.choice(values)}
find y : {rng.choice(values)}
find p : bool
such that {", ".join(constraints)}"""
    return text, [f"letting n = {n} letting c = {[-2, 1][:n]}" for n in range(3)]


def test_bounds_hold_every_value():
    assert sum(settle(*arithmetic_model(seed)) for seed in range(80)) > 40


def test_fixes_keep_the_solutions_of_generated_models():
    models = map(redundant_model, range(100))
    assert sum(settle(model.model_text, model.param_texts) for model in models) > 15


@pytest.mark.parametrize(
    "entry", {entry.model_path: entry for entry in corpus()}.values(), ids=lambda entry: entry.name
)
def test_fixes_leave_no_error_in_the_corpus(entry):
    text = entry.model_text
    for hint in hints(text):
        if hint.fixes:
            assert len(errors_in(fixed(text, hint))) <= len(errors_in(text))
