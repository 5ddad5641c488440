"""The language's words, and the pieces of regular expression that the scanners share."""

HEADER = "language ESSENCE' 1.0"
STATEMENT_KEYWORDS = ("language", "given", "letting", "find", "where", "minimising", "maximising")
QUANTIFIERS = ("forAll", "forall", "exists", "sum")
RESERVED = frozenset(
    (*STATEMENT_KEYWORDS, *QUANTIFIERS, "such", "that", "matrix", "int", "bool", "true", "false")
) | {"min", "max", "in", "union", "intersect", "table", "tableshort"}
# These are keywords only where the grammar wants one, and names everywhere else.
SOFT = frozenset(
    ("be", "domain", "indexed", "by", "of", "branching", "on", "heuristic", "xor", "Essence")
)
CLOSING = {"(": ")", "[": "]", "{": "}"}

# The last alternative of a possessively repeated group that can fail part of the way through.
# Without it, Python before 3.11.5, as in Debian 12, keeps what the failed attempt had matched.
OR_STOP = "|(?!)"

SPACE = r" \t\r\n\f\v\x1c-\x1f"
COMMENT = r"\$[^\r\n]*+"
GAP = rf"[{SPACE}]*+(?:{COMMENT}[{SPACE}]*+)*+"
WORD = r"[A-Za-z][A-Za-z0-9_]*+"


def nested(opening: str, content: str, closing: str, depth: int) -> str:
    """A pattern for balanced brackets, at most `depth` deep. It never backtracks."""
    pattern = rf"{opening}(?:{content}{OR_STOP})*+{closing}"
    for _ in range(depth - 1):
        pattern = rf"{opening}(?:{content}|{pattern}{OR_STOP})*+{closing}"
    return pattern
