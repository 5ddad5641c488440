"""Long literals take a short cut past the parser, which must not show in what they mean."""

from random import Random

import pytest

from inseam.checking import check_parameters, check_text
from inseam.evaluation.instance import instantiate
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Op
from inseam.settings import Settings
from inseam.source.kinds import FileKind

HEADER = "language ESSENCE' 1.0\n"
PADDING = "$" + "-" * 200 + "\n"


def literal(rng, firsts, top=True):
    """The outermost has an `@` where padding makes it long."""
    first, *inner = firsts
    length = rng.choice([3] * 12 + [2] + [0] * (not inner and not top))
    items = [
        literal(rng, inner, False) if inner else str(rng.randint(-1, 9)) for _ in range(length)
    ]
    if rng.random() < 0.02:
        first = 5
    index = "" if first is None or not items else f"; int({first}..{first + length - 1})"
    return f"[{'@' * top}{', '.join(items)}{index}]"


def outcome(model_text, parameter_text):
    parameters = analyse(parameter_text, FileKind.PARAMETERS)
    instance = instantiate(analyse(model_text), parameters)
    found = [
        (each.message, each.span.of(parameter_text).replace(PADDING, ""))
        for each in [*parameters.diagnostics, *instance.parameter_diagnostics]
    ]
    values = {symbol.name: value for symbol, value in instance.values.items()}
    return parameters.symbols["m"].value.op, (found, values)


def test_long_data_means_what_the_same_short_literal_does():
    short_cuts = 0
    for seed in range(150):
        rng = Random(seed)
        firsts = rng.choices([None, 1, 0, -2], k=rng.randint(1, 2))
        indices = ", ".join(rng.choice(["int", "int", "int(0..2)", "int(1..3)"]) for _ in firsts)
        model = f"{HEADER}given m : matrix indexed by [{indices}] of int(0..9)\nsuch that true"
        values = f"{HEADER}letting m = {literal(rng, firsts)}"
        short, expected = outcome(model, values.replace("@", ""))
        long, found = outcome(model, values.replace("@", PADDING))
        assert (short, found) == (Op.MATRIX, expected), values
        short_cuts += long is Op.DATA
    assert short_cuts > 120


@pytest.mark.parametrize(("index", "rules"), [(0, []), (3, ["index-out-of-range"])])
def test_rules_know_the_index_domains_of_long_data(index, rules):
    text = f"{HEADER}find x : int(0..9)\nsuch that x = [{PADDING}4, 5, 6; int(0..2)][{index}]"
    found = check_text(text, FileKind.MODEL, Settings()).diagnostics
    assert [each.rule for each in found] == rules


def test_a_typed_letting_replaces_the_index_domains_of_long_data():
    model = f"{HEADER}given m : matrix indexed by [int] of int\nwhere m[7] = 4\nsuch that true"
    values = f"letting m : matrix indexed by [int(7..9)] of int = [{PADDING}4, 5, 6; int(0..2)]"
    assert check_parameters(model, values, Settings()) == ([], [])
