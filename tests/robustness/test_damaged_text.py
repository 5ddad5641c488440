"""No state that a text passes through while it is edited may crash anything."""

import os
from random import Random

import pytest

from inseam.source.kinds import FileKind
from tests.robustness import exercise
from tests.robustness.damage import cursors, damaged, examples, sample, sample_of

SEEDS = range(int(os.environ.get("INSEAM_ROBUSTNESS_SEEDS", 25)))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_of_a_model_and_its_parameters(seed):
    rng = Random(seed)
    model, values = sample(rng)
    for _ in range(3):
        text = damaged(model, rng)
        exercise.everything(text, FileKind.MODEL, cursors(text, rng))
        exercise.pair(text, values)
    text = damaged(values, rng)
    exercise.everything(text, FileKind.PARAMETERS, cursors(text, rng))
    exercise.pair(model, text, cursors(text, rng))


def test_random_edits_of_a_list_formula():
    for seed in range(4 * len(SEEDS)):
        rng = Random(seed)
        exercise.check(damaged(sample_of(FileKind.LISTS, rng), rng), FileKind.LISTS)


@pytest.mark.parametrize("kind", list(FileKind), ids=lambda kind: kind.name)
def test_every_prefix(kind):
    text = min(examples(kind), key=len)
    for end in range(len(text) + 1):
        exercise.everything(text[:end], kind, [end])
