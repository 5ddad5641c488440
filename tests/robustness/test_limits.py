"""What lies within the limits works, and what lies past one is refused with its name and place."""

import sys
from functools import partial
from random import Random

import pytest

from inseam.checking import check_parameters, check_text
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError, compile_instance
from inseam.diagnostics import Severity
from inseam.evaluation import foresight
from inseam.proofs import prover, smt
from inseam.settings import Settings, SettingsError, WorkLimits, settings_for
from inseam.source.files import SourceError, read_source
from inseam.source.kinds import FileKind
from tests.lsp.editor import HEADER, QUEENS, with_n
from tests.robustness import exercise

DEPTH = 500
BINDERS = [f"i{number} : int(1..1) . " for number in range(100)]
WITHIN = {
    "brackets": "(" * DEPTH + "x" + ")" * DEPTH + " = 1",
    "sums": "(x + " * DEPTH + "x" + ")" * DEPTH + " > 0",
    "negations": "!" * DEPTH + "(x = 1)",
    "implications": "(x = 0 -> " * DEPTH + "x = 1" + ")" * DEPTH,
    "matrices": "sum(flatten(" + "[" * DEPTH + "x" + "]" * DEPTH + ")) = 1",
    "quantifiers": "".join(f"{('exists', 'forAll')[k % 2]} {b}" for k, b in enumerate(BINDERS))
    + "x = i0 * i99",
    "differences": " - ".join(["x"] * 3000) + " < 0",
    "conjuncts": " /\\ ".join(f"x != {-number}" for number in range(1000)),
}


def model(constraint):
    return f"{HEADER}find x : int(0..1)\nsuch that\n{constraint}\n"


def errors(diagnostics):
    return [found for found in diagnostics if found.severity is Severity.ERROR]


@pytest.mark.parametrize("constraint", WITHIN.values(), ids=WITHIN)
def test_deep_and_long_constraints_work(constraint):
    text = model(constraint)
    assert errors(exercise.check(text, FileKind.MODEL)) == []
    exercise.reformat(text, FileKind.MODEL)
    exercise.assist(text, FileKind.MODEL, [text.rindex("x")])
    flat = compile_instance(text, None, Options()).flat
    assert flat.constraints or list(flat.variables[0].domain) == [1]


@pytest.mark.parametrize(
    ("constraint", "place", "limit"),
    [
        ("x = 9**9**9", "9**9**9", "64 bits"),
        ("x = factorial(10**9)", "factorial", "at most 20"),
        ("x = " + "9" * 100_000, "999", "64 bits"),
        ("forAll i : int(1..10**12) . x != i", "forAll", "200,000,000"),
        ("forAll i, j : int(1..10**6) . i < j -> x != i + j", "forAll", "200,000,000"),
        ("forAll a, b, c, d, e, f : int(1..50) . x != a", "forAll", "200,000,000"),
        ("forAll i : int(1..10**6) . exists j : int(1..i) . x = j", "exists", "200,000,000"),
        ("x = sum i, j : int(1..10**6) . i % j", "sum", "200,000,000"),
        ("allDiff([x + i | i, j : int(1..10**6), i != j])", "[x", "200,000,000"),
    ],
    ids=range(9),
)
def test_check_and_compile_refuse_alike(constraint, place, limit):
    text = model(constraint)
    [checked] = errors(check_text(text, FileKind.MODEL, Settings()).diagnostics)
    with pytest.raises(CompileError, match=limit) as refusal:
        compile_instance(text, None, Options())
    [compiled] = errors(refusal.value.findings.model)
    assert checked.message.startswith(compiled.message)
    assert checked.span == compiled.span
    assert checked.span.of(text).startswith(place)


@pytest.mark.parametrize(
    ("n", "limits", "place", "key"),
    [
        (10**9, WorkLimits(), "find q", "terms"),
        (10**5, WorkLimits(), "forAll", "iterations"),
        (40, WorkLimits(iterations=1000), "forAll", "iterations"),
        (40, WorkLimits(terms=39), "find q", "terms"),
    ],
)
def test_checking_parameters_names_the_limit_that_they_pass(n, limits, place, key):
    found = check_parameters(QUEENS, with_n(n), Settings(limits=limits)).model[0]
    assert found.span.of(QUEENS).startswith(place)
    assert f"when n = {n}; to allow more, raise `{key}`" in found.message


def test_raised_limits_let_the_parameters_through():
    settings = Settings(limits=WorkLimits(iterations=10**12))
    assert check_parameters(QUEENS, with_n(10**5), settings) == ([], [])


def random_loops(rng):
    names, text = ["2"], ""
    for name in "ijk"[: rng.randint(1, 3)]:
        text += f"{rng.choice(['forAll', 'exists'])} {name} : "
        text += f"int({rng.choice([*names, '1', '1'])}..{rng.choice([*names, '7', '12'])}) . "
        guard = f"{name} {rng.choice(['<', '=', '!=', '% 2 ='])} {rng.choice(names)}"
        text += rng.choice(["", "", f"{guard} -> ", f"{guard} /\\ ", f"{guard} \\/ "])
        names.append(name)
    return model(f"{text}x != {rng.choice(names)}")


def test_nothing_is_refused_in_advance_that_could_be_compiled(monkeypatch):
    texts = [random_loops(Random(seed)) for seed in range(150)]
    settings = Settings(ignore=frozenset(["all"]), limits=WorkLimits(iterations=30))
    refused = [text for text in texts if check_text(text, FileKind.MODEL, settings).diagnostics]
    assert len(refused) > 10
    monkeypatch.setattr(foresight, "_MOST_TURNS", 0)
    for text in refused:
        with pytest.raises(CompileError, match="limit of 30 loop"):
            compile_instance(text, None, Options(most_iterations=30))


def test_a_rule_that_runs_out_of_proofs_leaves_the_next_its_own(monkeypatch):
    weighted = " + ".join(f"q[{number}]" for number in range(1000, 1020))
    text = f"{QUEENS},\n  {weighted} > 0"
    questions = []
    decide = smt.Z3.satisfiable
    monkeypatch.setattr(smt.Z3, "satisfiable", lambda *asked: questions.append(0) or decide(*asked))
    expected = check_text(text, FileKind.MODEL, Settings()).diagnostics
    unlimited = len(questions)
    questions.clear()
    monkeypatch.setattr(prover, "_MOST_QUESTIONS", 10)
    assert check_text(text, FileKind.MODEL, Settings()).diagnostics == expected
    assert "weak-guard" in [found.rule for found in expected]
    assert len(questions) < unlimited


def test_a_file_past_the_limit_is_refused(tmp_path):
    path = tmp_path / "huge.param"
    with path.open("wb") as file:
        file.truncate(200 * 10**6 + 1)
    with pytest.raises(SourceError, match="larger than 200 MB"):
        read_source(path)


@pytest.mark.parametrize(
    ("value", "cause"),
    [("[" * 5000, "nested too deeply"), ("9" * 5000, "too long")],
    ids=["deep", "long"],
)
def test_outsized_settings_are_an_error_with_a_place(tmp_path, request, value, cause):
    # Compiling leaves the limit so high that reaching it would take seconds.
    request.addfinalizer(partial(sys.setrecursionlimit, sys.getrecursionlimit()))
    sys.setrecursionlimit(2000)
    (tmp_path / "inseam.toml").write_text(f"[limits]\nterms = {value}")
    with pytest.raises(SettingsError, match=cause) as refusal:
        settings_for(tmp_path)
    assert refusal.value.position == (2, 9)
