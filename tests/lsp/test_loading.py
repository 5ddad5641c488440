"""The protocol's classes behave the same when they are loaded quickly."""

import subprocess
import sys

PROBE = """
from lsprotocol.types import Position, Range, TextEdit
place = Range(Position(0, 1), Position(2, 3))
edit = TextEdit(place, "a")
print(edit, edit == TextEdit(place, "a"), edit != TextEdit(place, "b"), edit == place)
print(TextEdit.__hash__, Position(0, 1) < Position(0, 2))
"""


def test_equality_and_printing_are_those_of_attrs():
    quickly = "from inseam_server.lsp.loading import load_protocol; load_protocol()"
    usual, quick = (
        subprocess.check_output([sys.executable, "-c", first + PROBE]) for first in ("", quickly)
    )
    assert quick == usual
