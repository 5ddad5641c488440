"""What is kept up to date around an edit equals what is worked out afresh."""

import os
from random import Random

from inseam.source.changes import change_between
from inseam.source.lines import LineTable
from inseam.source.spans import apply_edits
from inseam.syntax.chunks import split
from inseam.syntax.division import Division, revise

EXAMPLES = int(os.environ.get("INSEAM_INCREMENTAL_EXAMPLES", 200))
PIECES = [
    *["a,\n", "  b[1, 2] = 1,\n", ",", "\n", " "] * 6,
    *["such that ", "such", "that", "find x", "where ", "constraint ", "branching", " on "],
    *["heuristic", "forAll i", "j", " : D", " . ", "∀ i ∈ ", "$", "\r", "\r\n", "(" * 9, ")" * 9],
    *"()[]",
]


def histories():
    for seed in range(EXAMPLES):
        chance = Random(seed)
        pieces = ["such that ", *chance.choices(PIECES[: chance.choice([30, 42, 99])], k=50)]
        texts = ["".join(pieces)]
        for _ in range(20):
            text, start = texts[-1], chance.randrange(len(texts[-1]) + 1)
            end = start + chance.choice([0, 0, 1, 9])
            edited = text[:start] + chance.choice(["", *PIECES[25:]]) + text[end:]
            texts += [edited, text] if chance.random() < 0.5 else [edited]
        yield texts


def test_chunks():
    for texts in histories():
        division = Division("", [], [])
        for text in texts:
            division = revise(division, text).division
            assert division.chunks == split(text), text


def test_lines():
    for texts in histories():
        lines = LineTable("")
        for text in texts:
            edit = change_between(lines.text, text)
            assert apply_edits(lines.text, [edit]) == text
            lines = lines.after(edit, text)
            assert lines.starts == LineTable(text).starts


def test_only_the_chunks_near_an_edit_are_found_again():
    text = "find x : bool such that\n" + "x,\n" * 50 + "y,\n" + "x,\n" * 50
    division = revise(Division("", [], []), text).division
    for typed in ("yy", "(y"):
        fresh = revise(division, text.replace("y", typed)).fresh
        assert fresh.stop - fresh.start <= 5
