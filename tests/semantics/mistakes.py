"""A model to make mistakes in, and what `--fix` does to its errors."""

from unittest.mock import patch

from inseam.checking import Report
from inseam.fixing import fix_text
from inseam.settings import Settings
from inseam.source.kinds import FileKind

DECLARATIONS = """language ESSENCE' 1.0
letting n = 3
letting D be domain int(1..n)
find x, y : D
find a, b, c : bool
find q : matrix indexed by [D] of D
find m : matrix indexed by [D, D] of D
"""


def constraints(text):
    return f"{DECLARATIONS}such that\n{text}"


def declarations(text):
    return f"{DECLARATIONS}{text}\nsuch that true"


def mended(text, kind=FileKind.MODEL, *, unsafe=False):
    """The rules are left out, since they would go on to simplify these small models."""
    with patch("inseam.fixing.check_model", return_value=Report([], [])):
        return fix_text(text, kind, Settings(), unsafe=unsafe).text
