"""Texts in which `@` marks the cursor."""

from inseam.editing.references import File
from inseam.source.kinds import FileKind
from tests.support.rules import HEADER

DECLARATIONS = "given n : int(1..3)\nfind x : matrix indexed by [int(1..n)] of int(0..2)\n"
SAMPLE = (
    HEADER + "given n : int(1..3)\ngiven w : matrix indexed by [int(1..r)] of int\n"
    "letting D be domain int(1..n) $ n rows\nletting on = 2\n"
    "find x : matrix indexed by [D] of int(0..on)\nfind y : bool\nsuch that\n"
    "  forAll i, j : D .\n    i<j -> x[i] <= x[j] + w[r],\n"
    "  y = or([x[i] = k | i : D, k : int(i..on), k != n]),\n"
    "  (sum k : D . |x[k] - 1|) <= max([on, n]) /\\ exists j : D . x[j]<on\n"
)
SAMPLE_PARAMETERS = HEADER + "letting k = 1\nletting n = k + 2\nletting w = [n, 0]\n"


def model(text):
    return File("model.eprime", FileKind.MODEL, text)


def parameters(text):
    return File("model.param", FileKind.PARAMETERS, text)


def marked(source):
    """The text with its header, and the cursor's offset."""
    text = HEADER + source
    return text.replace("@", ""), text.index("@")


def constraint(source):
    return marked(f"{DECLARATIONS}such that {source}")
