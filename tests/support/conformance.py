"""Models with known answers, read from the folder that INSEAM_CONFORMANCE names."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    """A model, its parameters if it has any, and what Savile Row says of them."""

    name: str
    model_text: str = field(repr=False)
    param_text: str | None = field(repr=False)
    expect: dict
    model_path: Path | None


def cases():
    """Small models that each pin down one point of the language."""
    return [
        Entry(case["name"], case["model"], case.get("param"), case["expect"], None)
        for case in _listing("language/cases.json")
    ]


def corpus():
    """Public models, once for each of their parameter files."""
    return [_corpus_entry(answer) for answer in _listing("corpus/answers.json")]


def _root():
    return os.environ.get("INSEAM_CONFORMANCE")


def _listing(relative_path):
    return json.loads(_read(Path(_root(), relative_path))) if _root() else []


def _read(path):
    # Some public models have comments in older encodings.
    return path.read_bytes().decode("utf-8", errors="replace")


def _corpus_entry(answer):
    folder = Path(_root(), "corpus")
    model, param = answer["model"], answer.get("param")
    return Entry(
        name=f"{model}+{Path(param).name}" if param else model,
        model_text=_read(folder / model),
        param_text=_read(folder / param) if param else None,
        expect=answer["expect"],
        model_path=folder / model,
    )
