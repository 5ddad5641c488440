import pickle
from pathlib import Path

import pytest

from inseam.compare import Verdict, compare_instance, comparing
from inseam.compare.variants import Variant
from inseam.compare.verdicts import judge
from inseam.compile.options import Options
from inseam.compile.pipeline import CompileError
from inseam.solve import cp_sat
from inseam.solve.outcome import Ended

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = "language ESSENCE' 1.0\n"


def compare(example, options=None, runs=1, **more):
    texts = [(EXAMPLES / f"{example}.{suffix}").read_text() for suffix in ("eprime", "param")]
    comparison = compare_instance(*texts, "cp-sat", options or Options(), 60, runs, **more)
    return comparison, {row.name: row for row in comparison.rows}


@pytest.mark.parametrize(
    ("original", "variant", "verdict"),
    [
        ([1.0, 1.1, 1.2], [0.5, 0.6, 0.9], Verdict.FASTER),
        ([0.5, 0.6, 0.9], [1.0, 1.1, 1.2], Verdict.SLOWER),
        ([1.0, 1.1, 1.2], [0.5, 0.6, 1.0], Verdict.NO_DIFFERENCE),
        ([1.0, 1.0, 1.0], [1.05, 1.05, 1.05], Verdict.NO_DIFFERENCE),
        ([0.001] * 5, [0.004] * 5, Verdict.NO_DIFFERENCE),
        ([1.0, 1.0], [9.0, 9.0], Verdict.TOO_FEW_RUNS),
    ],
)
def test_only_separate_runs_make_a_difference(original, variant, verdict):
    assert judge(original, variant) is verdict


def test_a_stronger_guard_changes_nothing_once_duplicates_are_dropped():
    comparison, rows = compare("queens", all_solutions=True)
    assert list(rows) == ["original", "stronger guards", "cse none", "cse identical"]
    assert set(comparison.left_out) == {"allDiff", "invariants inside", "invariants outside"}
    assert rows["stronger guards"].same_input
    assert rows["stronger guards"].verdict is Verdict.NO_DIFFERENCE
    assert {row.result.solution_count for row in comparison.rows} == {4}
    assert not comparison.disagreeing
    assert pickle.loads(pickle.dumps(comparison)) == comparison


def test_a_stronger_guard_halves_what_the_compiler_keeps():
    _, rows = compare("queens", Options(cse="identical"))
    assert rows["original"].constraints - 1 == 2 * (rows["stronger guards"].constraints - 1)
    assert not rows["stronger guards"].same_input


def test_the_original_is_the_model_as_written():
    comparison, rows = compare("depots", Options(invariants={"implies-forall": "outside"}))
    assert not rows["invariants outside"].same_input
    assert {row.result.objective for row in comparison.rows} == {2}


def test_variants_take_turns():
    steps = []
    _, rows = compare("queens", runs=2, on_progress=steps.append)
    assert [step.phase for step in steps if step.total] == [*rows, *rows]
    assert {len(row.solve_runs) for row in rows.values()} == {2}


def test_a_variant_with_other_solutions_is_caught_even_if_it_has_as_many(monkeypatch):
    text = HEADER + "find x, y : int(1..3) such that x < y"
    wrong = Variant("wrong", text.replace("<", ">"), Options())
    monkeypatch.setattr(comparing, "reformulations", lambda base: [wrong])
    comparison = compare_instance(text, None, "cp-sat", Options(), runs=1, all_solutions=True)
    assert comparison.disagreeing == ("wrong",)


def test_a_variant_that_times_out_is_not_solved_again(monkeypatch):
    sizes, solve = [], cp_sat.run

    def slow_on_duplicates(flat, search, on_solution):
        sizes.append(len(flat.constraints))
        return solve(flat, search, on_solution) if sizes[-1] == sizes[0] else Ended(False, 60)

    monkeypatch.setattr(cp_sat, "run", slow_on_duplicates)
    comparison, rows = compare("queens", runs=2)
    assert (rows["cse none"].verdict, rows["cse none"].solve_seconds) == (Verdict.TIMED_OUT, None)
    assert len(sizes) == 6
    assert not comparison.disagreeing


def test_only_the_originals_failure_ends_the_comparison(monkeypatch):
    tight = Options(most_terms=3)
    monkeypatch.setattr(comparing, "reformulations", lambda base: [Variant("v", base.text, tight)])
    comparison, rows = compare("queens")
    assert list(rows) == ["original"]
    assert "past the limit" in comparison.left_out["v"]
    with pytest.raises(CompileError):
        compare("queens", tight)
