"""Writes rules.md from the explanations that `inseam explain` prints. `make docs` runs this."""

import re
from pathlib import Path

from inseam.diagnostics import Severity
from inseam.rules.catalog import explanation, rule_names

PAGE = Path(__file__).with_name("rules.md")

_INTRODUCTION = """\
<!-- `make docs` writes this page from the rules' explanations. Edit those. -->

# Rules

`inseam explain RULE` prints a section of this page. [Commands](commands.md#inseam-check) says what
the severities and a safe fix are, and [Settings](settings.md) how to choose rules or silence a
finding. The examples leave out the header, `language ESSENCE' 1.0`.

| Rule | Severity | Finds |
|---|---|---|"""
_OPENING = re.compile(rf"(.*?)\s\(({'|'.join(Severity)})\)\.", re.DOTALL)


def page() -> str:
    rows, sections = [], []
    for severity in Severity:
        for name in rule_names():
            summary, level = _opening(name)
            if level == severity:
                rows.append(f"| [`{name}`](#{name}) | {level} | {summary} |")
                sections.append(f"\n## {name}\n\n{explanation(name)}")
    return "\n".join([_INTRODUCTION, *rows, *sections]) + "\n"


def _opening(name: str) -> tuple[str, str]:
    """The first sentence, as a cell of a table, and the severity that ends it."""
    match = _OPENING.match(explanation(name))
    if match is None:
        raise ValueError(f"the explanation of {name} does not open with a sentence and a severity")
    return " ".join(match[1].split()).replace("|", "\\|"), match[2]


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
