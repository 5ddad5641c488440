"""Writing for people: colour where it is wanted, and users' text made harmless."""

import os
import re
import sys
from enum import Enum
from typing import TextIO

# Control characters could drive the terminal, and direction overrides could reorder a line.
# Surrogates stand for the bytes of a file name that are not UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Style(Enum):
    BOLD = "1"
    RED = "1;31"
    GREEN = "32"
    YELLOW = "1;33"
    BLUE = "1;34"
    CYAN = "1;36"


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def paint(text: str, style: Style, colour: bool) -> str:
    return f"\x1b[{style.value}m{text}\x1b[0m" if colour else text


def printable(text: str) -> str:
    """One line of the same length as `text`, so that columns still count."""
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", text)


def remark(message: str) -> None:
    # Flushing first keeps the order when both streams go to one place.
    sys.stdout.flush()
    print(printable(message), file=sys.stderr)


def complain(message: str) -> None:
    print(f"inseam: {printable(message)}", file=sys.stderr)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"
