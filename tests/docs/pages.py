"""The pages of the manual, and the fenced blocks in them."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]

_BLOCK = re.compile(r"^(`{3,})(\w*)(?: file=(\S+))?\n(.*?)^\1$", re.DOTALL | re.MULTILINE)


class Block(NamedTuple):
    """`file` is set by a fence such as ```eprime file=a.eprime, and is not shown to the reader."""

    language: str
    file: str | None
    text: str


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, *languages):
    found = [Block(*match.group(2, 3, 4)) for match in _BLOCK.finditer(text_of(page))]
    return [block for block in found if block.language in languages]


def pages_with(*languages):
    return [page for page in PAGES if blocks(page, *languages)]


def prose(page):
    return _BLOCK.sub("", text_of(page))


def rows(page, heading):
    """The cells of each row of the tables under a heading, without the tables' own headers."""
    section = prose(page).partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    lines = re.findall(r"^\|(.*)\|$(?!\n\|---)", section, re.MULTILINE)
    return [
        [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)]
        for line in lines
        if not line.startswith("---")
    ]


def code_in(cell):
    return re.findall(r"`(.*?)`", cell)
