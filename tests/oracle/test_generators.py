"""Generated models are legal and repeatable, and exercise what they claim to."""

from functools import cache
from random import Random

import pytest

from tests.oracle.functions import FUNCTIONS, OPERATORS
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.layout import Layout
from tests.oracle.parser import Node, parse_expression
from tests.oracle.random_expressions import Expressions, Symbol
from tests.oracle.solve import solutions

SEEDS = range(60)
both_generators = pytest.mark.parametrize("generator", [random_model, redundant_model])


def rules_out_some_but_not_all(model_text, param_text):
    unconstrained = model_text.partition("\nsuch that")[0] + "\nsuch that"
    count = len(solutions(model_text, param_text).assignments)
    return 0 < count < len(solutions(unconstrained, param_text).assignments)


@both_generators
def test_models_are_legal_and_most_are_neither_impossible_nor_trivial(generator):
    verdicts = [
        [rules_out_some_but_not_all(model.model_text, text) for text in model.param_texts]
        for model in map(generator, SEEDS)
    ]
    assert sum(map(any, verdicts)) > len(SEEDS) / 2


@both_generators
def test_the_seed_decides_the_model(generator):
    assert generator(1) == generator(1) != generator(2)


@cache
def random_conditions():
    symbols = (Symbol("x", "int", decision=True), Symbol("v", "int", (2,)))
    return [parse_expression(Expressions(Random(s), symbols, 4).boolean()) for s in range(400)]


def shape(tree):
    if isinstance(tree, Node):
        return [tree.kind, *map(shape, tree.parts)]
    return [*map(shape, tree)] if isinstance(tree, list | tuple) else tree


def test_layout_keeps_the_tree():
    for seed, tree in enumerate(random_conditions()):
        assert shape(parse_expression(Layout(Random(seed)).write(tree))) == shape(tree)


def test_random_expressions_use_every_operator_and_function():
    written = str(shape(random_conditions()))
    # `circuit` cannot stand inside another expression.
    assert [name for name in [*OPERATORS, *FUNCTIONS] if repr(name) not in written] == ["circuit"]
