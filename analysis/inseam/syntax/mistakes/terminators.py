"""`constraint ...;` and `subject to`: how other languages mark off their constraints."""

from collections.abc import Iterator

from inseam.diagnostics import Diagnostic, Fix, replacement
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import replacing, syntax_error
from inseam.syntax.extents import BINDERS, CLOSERS
from inseam.syntax.lexer import INTEGER, NAME, Token
from inseam.syntax.mistakes.site import breaks_line
from inseam.syntax.tables import END
from inseam.syntax.words import CLOSING

_CONSTRAINT_STARTS = BINDERS | {NAME, INTEGER, "(", "!", "true", "false", "min", "max", "table"}
_OPENINGS = ("constraint", "subject to", "such that")


def terminators(text: str, tokens: list[Token], is_constraint: bool) -> Iterator[Diagnostic]:
    """These come once a line, so they are found in one pass and not by trial."""
    words = " ".join(token.text for token in tokens[:3]).strip()
    if not is_constraint and words.lower() in _OPENINGS:
        span = Span(tokens[0].start, tokens[-2].end)
        fix = replacement("Replace with `such that`", span, "such that", safe=True)
        yield syntax_error(f"the constraints follow one `such that`, not `{words}`", span, fix)
        return
    if {token.text for token in tokens}.isdisjoint((";", "constraint")):
        return
    depth = heads = 0
    for at, token in enumerate(tokens[:-1]):
        following = tokens[at + 1]
        depth += (token.kind in CLOSING) - (token.kind in CLOSERS)
        if depth:
            continue
        heads += (token.text in BINDERS and following.is_name) - (heads > 0 and token.kind == ".")
        if token.kind == ";" and (following.kind == END or not heads):
            yield _semicolon(token, following, is_constraint)
        elif is_constraint and token.text == "constraint" and following.kind in _CONSTRAINT_STARTS:
            yield _constraint_keyword(text, tokens, at)


def _semicolon(token: Token, following: Token, is_constraint: bool) -> Diagnostic:
    if is_constraint and following.kind not in (END, ",", ";"):
        return replacing(token, ",", "constraints are separated by `,`, not `;`", safe=True)
    subject = "a constraint" if is_constraint else "a statement"
    # Before more of the same statement, removing it may change the meaning.
    safe = following.kind in (END, ",", ";") or following.is_name
    return replacing(token, "", f"{subject} does not end with `;`", safe=safe)


def _constraint_keyword(text: str, tokens: list[Token], at: int) -> Diagnostic:
    token, previous = tokens[at], tokens[at - 1]
    edits = [Edit(Span(token.start, token.end + text.startswith(" ", token.end)), "")]
    if at and previous.kind not in (",", ";") and breaks_line(text, previous, token):
        edits.insert(0, insertion(previous.end, ","))
    message = "`constraint` is not a keyword; after `such that`, commas separate the constraints"
    return syntax_error(message, token.span, Fix("Remove `constraint`", True, tuple(edits)))
