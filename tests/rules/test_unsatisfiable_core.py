import random

import pytest

from inseam.compile.conflicts import ground_conflict
from inseam.compile.options import Options
from inseam.compile.pipeline import unrolled
from tests.oracle.generate import random_model
from tests.oracle.solve import solutions
from tests.support.conformance import cases, corpus
from tests.support.rules import HEADER, check_no_finding, findings

RULE = "unsatisfiable-core"
DECLARATIONS = """find a, b, c, d : int(1..4)
find p, q : bool
find m : matrix indexed by [int(1..4)] of int(0..9)
such that """


def core_of(source):
    return [found.span.of(HEADER + source) for found in findings(RULE, source)]


@pytest.mark.parametrize(
    "core",
    [
        ["a = b", "m[a] != m[b]"],
        ["allDiff([a, b, c])", "a = d", "d = c"],
        ["a = 1", "b = 2", "b = a"],
        ["a < b", "b = c", "c = a"],
        ["a = b", "a * c + 1 > b * c + 1"],
        ["a = b + 1", "b = a"],
        ["allDiff(m)", "m[1] = a", "m[3] = a"],
        ["a = 2", "m[2] = 5", "m[a] = 6"],
        ["p", "p = q", "!q"],
    ],
)
def test_the_core_is_reported_without_bystanders(core):
    constraints = ["m[4] = m[4] * d", *core[:1], "c + d <= 7", *core[1:]]
    assert core_of(DECLARATIONS + ", ".join(constraints)) == core


@pytest.mark.parametrize(
    "constraints",
    ["a = b, m[a] != m[c]", r"a = b \/ p, m[a] != m[b]", "m[a] = m[b], a != b", "a <= b, a = b"],
)
def test_no_core_where_there_is_a_solution(constraints):
    check_no_finding(RULE, DECLARATIONS + constraints)


def test_members_are_linked_and_their_removal_is_opt_in():
    found = findings(RULE, DECLARATIONS + r"a = b /\ p, a + , m[a] != m[b]")
    assert [[related.span for related in each.related] for each in found] == [
        [each.span] for each in reversed(found)
    ]
    assert [fix.safe for each in found for fix in each.fixes] == [False, False]


def test_seeded_cores_are_unsatisfiable_and_minimal():
    declarations = "find a, b, c : int(1..3) find m : matrix [int(1..3)] of int(1..3) such that "
    operands = ["a", "b", "c", "a", "b", "c", "m[a]", "m[b]", "2"]
    cores = []
    for seed in range(80):
        rng = random.Random(seed)
        relations = [" = ", " = ", " != "]
        source = declarations + ", ".join(
            rng.choice(relations).join(rng.sample(operands, 2)) for _ in range(5)
        )
        for first in findings(RULE, source)[:1]:
            spans = [first.span, *[related.span for related in first.related]]
            cores.append([span.of(HEADER + source) for span in spans])

    def satisfiable(constraints):
        return bool(solutions(HEADER + declarations + ", ".join(constraints)).assignments)

    assert len(cores) >= 10
    for core in cores:
        assert not satisfiable(core)
        assert all(satisfiable(core[:k] + core[k + 1 :]) for k in range(len(core))), core


def conflict_in(model_text, parameter_text):
    with unrolled(model_text, parameter_text, Options()) as (_, ground):
        return ground_conflict(ground)


def test_the_unrolled_instance_gives_the_values_of_the_bound_variables():
    text = (
        f"{HEADER}given n : int find x : matrix [int(1..n)] of int(1..9) such that "
        "forAll i : int(2..n) . x[i - 1] = x[i], x[2] != x[4]"
    )
    assert [origin.values for origin in conflict_in(text, "letting n = 6")] == [(3,), (4,), ()]


@pytest.mark.parametrize("seed", range(150))
def test_a_generated_instance_with_a_core_has_no_solution(seed):
    generated = random_model(seed)
    text, parameters = generated.model_text, generated.param_texts
    has_core = findings(RULE, text.removeprefix(HEADER)) or conflict_in(text, parameters[0])
    assert not (has_core and solutions(text, parameters[0]).assignments)


@pytest.mark.parametrize(
    "entry",
    [
        entry
        for entry in cases() + corpus()
        if entry.expect.get("solutions") or {"objective", "satisfiable"} & set(entry.expect)
    ],
    ids=lambda entry: entry.name,
)
def test_no_satisfiable_instance_gets_a_core(entry):
    assert conflict_in(entry.model_text, entry.param_text) is None
    assert findings(RULE, entry.model_text.replace("language ESSENCE' 1.0", "", 1)) == []
