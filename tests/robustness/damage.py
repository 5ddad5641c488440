"""Texts as they are while someone edits them. The same seed always gives the same text."""

import re
from functools import cache
from pathlib import Path

from inseam.semantics.builtins import BUILTINS
from inseam.source.kinds import FileKind, kind_of
from inseam.syntax.words import RESERVED, SOFT
from tests.oracle.generate import random_model
from tests.oracle.generate_redundant import redundant_model

EXAMPLES = Path(__file__).parents[2] / "examples"

_TOKEN = re.compile(r"\$[^\r\n]*|\w+|/\\|\\/|<->|->|[<>!]=|\.\.|\*\*|\S")
_WORDS = sorted({*RESERVED, *SOFT, *BUILTINS, "cons", "car", "cdr", "atom"})
_MARKS = [*"()[]{}|,.:;$`'\"#!=<>+-*/%\\ \t\n", "\r\n", "\r", "..", "//", "é", "≤", "😀", "\xa0"]
# These leave most texts well formed, so that the rules have something to work on.
_ALIKE = [
    ["+", "-", "*", "/", "%", "**"],
    ["=", "!=", "<", "<=", ">", ">="],
    ["/\\", "\\/", "->", "<->"],
    ["forAll", "exists", "sum"],
    ["min", "max", "sum", "product"],
    ["find", "given"],
    ["car", "cdr"],
]
_NUMBERS = ["0", "1", "-1", "2", "64", "true", "(1/0)", str(10**9), str(2**63 - 1)]


@cache
def examples(kind):
    return [path.read_text("utf-8") for path in sorted(EXAMPLES.iterdir()) if kind_of(path) is kind]


def sample(rng):
    """A model and a parameter file for it."""
    if rng.random() < 0.25:
        model = rng.choice(sorted(EXAMPLES.glob("*.eprime")))
        values = model.with_suffix(".param")
        return model.read_text("utf-8"), values.read_text("utf-8") if values.exists() else ""
    generated = rng.choice([random_model, redundant_model])(rng.randrange(2**32))
    return generated.model_text, generated.param_texts[0]


def sample_of(kind, rng):
    if kind is FileKind.LISTS:
        return rng.choice(examples(kind))
    return sample(rng)[kind is FileKind.PARAMETERS]


def splice(text, rng):
    """One edit, as `(start, end, new)`. It never parts the two halves of a line end."""
    tokens = [token for token in _TOKEN.finditer(text) if token[0][0] != "$"]
    if not tokens:
        return 0, 0, rng.choice(_WORDS)
    token, other = rng.choice(tokens), rng.choice(tokens)
    start, end = token.span()
    inside = rng.randint(start, end)
    edits = [
        (inside, len(text), ""),
        (start, end, ""),
        (start, end, other[0]),
        (inside, inside, rng.choice(_MARKS)),
        (start, start, rng.choice(_WORDS) + " "),
        (start, start, text[other.start() : other.start() + rng.randrange(80)]),
        (*sorted((start, other.end())), ""),
    ]
    return rng.choice(edits) if rng.random() < 0.4 else _like_for_like(tokens, rng)


def _like_for_like(tokens, rng):
    names = [each[0] for each in tokens if each[0].isidentifier() and each[0] not in _WORDS]
    for token in rng.sample(tokens, len(tokens)):
        operands = [names, _NUMBERS] if token[0].isdigit() or token[0] in names else []
        if groups := [group for group in _ALIKE if token[0] in group] or [*filter(None, operands)]:
            return *token.span(), rng.choice(rng.choice(groups))
    return *tokens[0].span(), ""


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start, end, new = splice(text, rng)
        text = text[:start] + new + text[end:]
    return text


def cursors(text, rng):
    return [len(text), *[rng.randint(0, len(text)) for _ in range(3)]]
