"""Common slips. Each repair proposes an error with a fix; it counts if the fix helps parsing."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from enum import Enum, auto
from itertools import pairwise

from inseam.diagnostics import Diagnostic, Fix, replacement
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import adding, described, replacing, spaced, syntax_error
from inseam.syntax.lexer import NAME, STRAY, Token
from inseam.syntax.mistakes import habits
from inseam.syntax.mistakes.respellings import respelled
from inseam.syntax.mistakes.site import Site, open_brackets
from inseam.syntax.mistakes.tailor import tailor_parameter
from inseam.syntax.tables import END
from inseam.syntax.words import HEADER, QUANTIFIERS, STATEMENT_KEYWORDS

Proposals = Iterator[Diagnostic]

_HEADER = re.compile(r"(?ai)(?:language\s+)?essence ?['`]?(?: *prime)?(?: *[0-9][\w.]*)?(?!\w)")
_KEYWORDS = {word.lower(): word for word in (*STATEMENT_KEYWORDS[1:], *QUANTIFIERS[::-1])}
_KEYWORDS |= {"minimize": "minimising", "maximize": "maximising"}
_AMERICAN = {"minimizing": "minimising", "maximizing": "maximising"}
_ONE_EACH = {
    "given": "a `given` has one domain; start a new `given` for the next name",
    "find": "a `find` has one domain; start a new `find` for the next name",
    "letting": "a `letting` defines one name; start a new `letting` for the next",
    "where": "a `where` has one condition; start a new `where` for the next",
}
MISSING_DOT = "a quantifier needs a `.` between its domain and its body"


def _rewording(
    site: Site, token: Token, words: str, message: str, *, safe: bool = False
) -> Diagnostic:
    return replacing(token, spaced(site.text, token.span, words), message, safe=safe)


def _header(site: Site) -> Proposals:
    match = _HEADER.match(site.text, site.tokens[0].start, site.tokens[-1].end)
    if match and not site.is_constraint:
        span = Span(*match.span())
        fix = replacement(f"Replace with `{HEADER}`", span, HEADER, safe=True)
        message = f"the first line must read `{HEADER}`"
        if match[0].startswith("ESSENCE'"):
            message += "; without `language` it is the older Tailor dialect"
        yield syntax_error(message, span, fix)


def _american_spelling(site: Site) -> Proposals:
    if spelling := _AMERICAN.get(site.token.text):
        yield respelled(site.text, site.token, spelling, safe=True)


def _double_bar(site: Site) -> Proposals:
    """The first bar may have closed an absolute value, so the slip can lie well behind."""
    tokens = site.tokens[: site.stuck.position + 2]
    for position in range(len(tokens) - 2, 0, -1):
        first, second = tokens[position : position + 2]
        if first.kind == second.kind == "|" and first.end == second.start:
            bars = Token(STRAY, "||", first.start, second.end)
            # After another bar, the two might instead be part of an absolute value.
            alone = all(token.kind != "|" for token in tokens[:position])
            yield respelled(site.text, bars, "\\/", safe=alone)
            return


def _separator_after_statement(site: Site) -> Proposals:
    token = site.token
    if token.kind in (",", ".") and site.at(1).kind == END and site.previous.ends_operand:
        subject = "a constraint" if site.is_constraint else "a statement"
        yield replacing(token, "", f"{subject} does not end with {token.quoted}")
    elif token.kind == ";" and site.is_constraint and not open_brackets(site.before):
        yield replacing(token, ",", "constraints are separated by `,`, not `;`")


def _spare_comma(site: Site) -> Proposals:
    if site.token.kind == "," and len(site.tokens) == 2:
        message = "a comma goes only between two constraints, and this one has none after it"
        yield replacing(site.token, "", message, safe=True)


def _shared_keyword(site: Site) -> Proposals:
    keyword = site.latest(_ONE_EACH)
    if keyword is None or site.is_constraint:
        return
    if site.token.kind == "," and site.at(1).kind != END:
        comma, name = site.token, site.at(1)
        edits = (
            Edit(comma.span, " " * (comma.end == name.start)),
            insertion(name.start, f"{keyword.text} "),
        )
        fix = Fix(f"Start a new {keyword.quoted}", True, edits)
        yield syntax_error(_ONE_EACH[keyword.kind], comma.span, fix)
    elif site.token.is_name and site.starts_line and site.at(1).kind in (":", ",", "be"):
        edit = insertion(site.token.start, f"{keyword.text} ")
        fix = Fix(f"Add {keyword.quoted}", False, (edit,))
        yield syntax_error(_ONE_EACH[keyword.kind], site.token.span, fix)


def _bare_assignment(site: Site) -> Proposals:
    """`n = 8`, as in the data files of other languages."""
    token, keyword = site.token, site.latest(STATEMENT_KEYWORDS)
    follows_letting = keyword is None or keyword.kind in ("letting", "language")
    if token.is_name and site.at(1).kind == "=" and follows_letting and site.accepts("letting"):
        fix = Fix("Add `letting`", False, (insertion(token.start, "letting "),))
        message = f"a name gets its value from a `letting`, as in `letting {token.text} = ...`"
        yield syntax_error(message, token.span, fix)


def _branching_without_brackets(site: Site) -> Proposals:
    if site.previous.kind == "on" and site.token.kind != END:
        span = Span(site.token.start, site.tokens[-2].end)
        fix = Fix("Add brackets", False, (insertion(span.start, "["), insertion(span.end, "]")))
        message = "`branching on` takes a list in square brackets, such as `[x, y]`"
        yield syntax_error(message, span, fix)


def _quantifier_head(site: Site) -> Proposals:
    token = site.token
    quantifier = site.latest(QUANTIFIERS)
    if token.kind == "in" and site.accepts(":"):
        yield _rewording(
            site, token, ":", "a domain is given after `:`, not `in`, as in `i : D`", safe=True
        )
    elif quantifier and token.kind == "," and site.at(2).kind in (":", ",", "in"):
        message = f"a quantifier has one domain; start a new {quantifier.quoted} for the next"
        yield _rewording(site, token, f". {quantifier.text}", message, safe=True)


def _missing_dot(site: Site) -> Proposals:
    if not site.accepts("."):
        return
    # A bar that has a partner opens an absolute value.
    bars = sum(token.kind == "|" for token in site.tokens[site.stuck.position :])
    if site.token.kind in (":", ",", ";", "..") or (site.token.kind == "|" and bars % 2):
        yield _rewording(site, site.token, ".", MISSING_DOT, safe=site.token.kind in (":", ","))
    yield adding(site.previous, " .", MISSING_DOT)
    # In `forAll i : D (x[i] > 0)` the body was read as the arguments of a call.
    for colon, (name, bracket) in zip(site.before, pairwise(site.before[1:]), strict=False):
        if colon.kind == ":" and name.is_name and bracket.kind == "(":
            yield adding(name, " .", MISSING_DOT)


def _letting_form(site: Site) -> Proposals:
    if site.tokens[0].kind != "letting":
        return
    if site.token.text == "is":
        yield replacing(site.token, "be", "a `letting` gives its value after `be` or `=`")
    elif site.previous.kind == "domain" and site.at(-2).kind == "=":
        yield _rewording(site, site.at(-2), "be", "write `be domain`, not `= domain`")
    elif site.token.kind == END and site.accepts("be"):
        for token in site.before:
            if token.kind == "=":
                message = "after a domain, a `letting` gives its value with `be`, not `=`"
                yield _rewording(site, token, "be", message)
                return


def _misspelt_keyword(site: Site) -> Proposals:
    for token in (site.token, site.previous):
        if token.kind == NAME:
            for close in get_close_matches(token.text.lower(), _KEYWORDS, n=1, cutoff=0.75):
                message = f"{token.quoted} is not a keyword. Did you mean `{_KEYWORDS[close]}`?"
                yield replacing(token, _KEYWORDS[close], message)


def _missing_punctuation(site: Site) -> Proposals:
    previous = site.previous
    if previous.kind == "such":
        yield adding(previous, " that", "`such` must be followed by `that`")
    elif site.token.kind == END or not site.stuck.position:
        return
    elif site.accepts(":") and not site.accepts("+") and site.at(1).kind not in (":", ","):
        yield adding(previous, " :", "a `:` is missing between the name and its domain")
    elif site.accepts(",") and ".." not in (previous.kind, site.token.kind):
        if open_brackets(site.before) or site.accepts(":"):
            yield adding(previous, ",", f"a comma is missing before {site.token.quoted}")
        elif site.is_constraint and site.starts_line:
            yield adding(previous, ",", "a comma is missing after this constraint")


def _trailing_comma(site: Site) -> Proposals:
    if site.previous.kind == "," and site.token.kind in (")", "]", "}", ":", ";", ","):
        yield replacing(site.previous, "", "this comma has no item after it")


def _unary_plus(site: Site) -> Proposals:
    if site.token.kind == "+" and site.previous.kind != "+":
        yield replacing(site.token, "", "`+` needs a term on each side")


def stray_character(site: Site) -> Proposals:
    token = site.token
    if token.kind == STRAY:
        message = f"the character {described(token.text)} is allowed only in a comment"
        if token.text == "_":
            message = "a name starts with a letter, not with `_`"
        yield syntax_error(message, token.span, replacement("Remove the character", token.span, ""))


class Trust(Enum):
    # The slip is plain, whatever follows it.
    SURE = auto()
    # A guess, which is withdrawn unless the whole chunk parses in the end.
    LIKELY = auto()
    # The same, but a constraint may just be unfinished, so it is not analysed further.
    DOUBTFUL = auto()


# The first proposal that helps is taken.
REPAIRS: tuple[tuple[Callable[[Site], Proposals], Trust], ...] = (
    (_header, Trust.SURE),
    (tailor_parameter, Trust.SURE),
    (_american_spelling, Trust.SURE),
    (habits.quantifier_call, Trust.SURE),
    (habits.python_comprehension, Trust.SURE),
    (habits.operator_word, Trust.SURE),
    (habits.bare_range, Trust.SURE),
    (_spare_comma, Trust.SURE),
    (_double_bar, Trust.LIKELY),
    (_quantifier_head, Trust.LIKELY),
    (habits.quantifier_condition, Trust.LIKELY),
    (_missing_dot, Trust.LIKELY),
    (_separator_after_statement, Trust.LIKELY),
    (_shared_keyword, Trust.LIKELY),
    (_bare_assignment, Trust.LIKELY),
    (_branching_without_brackets, Trust.LIKELY),
    (_letting_form, Trust.LIKELY),
    (_misspelt_keyword, Trust.LIKELY),
    (_missing_punctuation, Trust.LIKELY),
    (_trailing_comma, Trust.DOUBTFUL),
    (_unary_plus, Trust.DOUBTFUL),
    (stray_character, Trust.DOUBTFUL),
)
