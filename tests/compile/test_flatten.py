"""The flat model has the oracle's solutions, with no solver in between."""

from math import prod

import pytest

from inseam.compile.flat import Kind
from inseam.compile.options import CSE_LEVELS, Options
from inseam.compile.pipeline import compile_instance
from tests.compile.flat_semantics import flat_solutions
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model
from tests.oracle.solve import solutions


def check(model_text, parameter_text):
    expected = solutions(model_text, parameter_text)
    for native, cse in [(frozenset(), "reformulate"), *[(frozenset(Kind), c) for c in CSE_LEVELS]]:
        flat = compile_instance(model_text, parameter_text, Options(native, cse)).flat
        if prod(v.domain.size for v in flat.variables if not v.is_auxiliary) > 3000:
            return
        found, best = flat_solutions(flat)
        assert set(found) == expected.as_set([find.name for find in flat.finds]), (native, cse)
        assert best == expected.objective


@pytest.mark.parametrize("seed", [*range(250), 1258, 1553, 1968])
def test_random_models(seed):
    generated = random_model(seed)
    for parameter_text in generated.param_texts:
        check(generated.model_text, parameter_text)


@pytest.mark.parametrize("seed", range(60))
def test_redundant_models(seed):
    generated = redundant_model(seed)
    check(generated.model_text, generated.param_texts[0])
