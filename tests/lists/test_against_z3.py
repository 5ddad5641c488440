import random

import pytest
import z3

from benchmarks.list_formulas import ARITIES, formula_text, large_formula, smt_lib
from inseam.lists.analysis import analyse
from inseam.lists.findings import diagnostics
from inseam.source.spans import apply_edits


def random_formula(seed):
    chance = random.Random(seed)
    names = "abcde"[: chance.randint(2, 5)]
    functions = chance.choice([list(ARITIES), ["f"], ["f", "g"], ["cons", "car", "cdr"]])

    def term(depth):
        if not depth or chance.random() < 0.5:
            return chance.choice(names)
        function = chance.choice(functions)
        return (function, *[term(depth - 1) for _ in range(ARITIES[function])])

    def literal():
        relation = chance.choices(["=", "atom", "P"], [7, 2, 1])[0]
        sides = [term(2) for _ in range(2 if relation == "=" else 1)]
        if sides[1:] == sides[:1] and chance.random() < 0.9:
            return literal()
        return (chance.random() < (0.8 if relation == "=" else 0.4), relation, *sides)

    return [literal() for _ in range(chance.randint(2, 14))]


class Oracle:
    def __init__(self, literals):
        negations = [(not positive, *rest) for positive, *rest in literals]
        self.preamble, claims = smt_lib([*literals, *negations])
        self.claims, self.negations = claims[: len(literals)], claims[len(literals) :]

    def satisfiable(self, numbers, negated=()):
        claims = [*(self.claims[n] for n in numbers), *(self.negations[n] for n in negated)]
        script = f"(push){self.preamble}(assert (and true {' '.join(claims)}))(check-sat)(pop)"
        answer = z3.Z3_eval_smtlib2_string(z3.main_ctx().ref(), script).strip()
        return {"sat": True, "unsat": False}[answer]


@pytest.mark.parametrize("first", range(0, 3000, 500))
def test_verdicts_cores_and_implied_literals(first):
    cores = implied = 0
    for seed in range(first, first + 500):
        literals = random_formula(seed)
        text = formula_text(literals)
        analysis, oracle = analyse(text), Oracle(literals)
        everything = set(range(len(literals)))
        found = diagnostics(analysis)
        flagged = {text.count("\n", 0, each.span.start) for each in found}
        if not oracle.satisfiable(everything):
            cores += 1
            assert analysis.verdict == "unsatisfiable", text
            assert analysis.core_is_minimal and analysis.core == [each.span for each in found]
            assert not oracle.satisfiable(flagged), text
            assert all(oracle.satisfiable(flagged - {n}) for n in flagged), text
            continue
        assert analysis.verdict == "satisfiable", text
        implied += len(flagged)
        kept = everything - flagged
        assert not any(oracle.satisfiable(kept, [n]) for n in flagged), text
        if seed % 3 == 0:
            assert all(oracle.satisfiable(kept - {n}, [n]) for n in kept), text
        fixed = apply_edits(text, [edit for each in found for edit in each.fixes[0].edits])
        assert fixed == formula_text([literals[n] for n in sorted(kept)])
    assert 100 < cores < 400 and implied > 100


def test_the_benchmark_formula_is_satisfiable():
    literals = large_formula(500)
    assert analyse(formula_text(literals)).verdict == "satisfiable"
    assert Oracle(literals).satisfiable(range(500))
