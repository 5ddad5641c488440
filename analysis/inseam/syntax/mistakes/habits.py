"""Whole phrases of MiniZinc, Python and Essence. Like the repairs, each counts if it helps."""

from collections.abc import Iterator
from itertools import pairwise

from inseam.diagnostics import Diagnostic, Fix
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import replacing, spaced, syntax_error
from inseam.syntax.extents import (
    COMPARISONS,
    CONNECTIVES,
    DISJUNCTIONS,
    IMPLICATIONS,
    SEPARATORS,
    enclosing,
    holds,
    operand_end,
    operand_start,
    outermost,
    partner,
)
from inseam.syntax.lexer import NAME, Token
from inseam.syntax.mistakes.respellings import negation, non_membership
from inseam.syntax.mistakes.site import Site, open_brackets
from inseam.syntax.words import QUANTIFIERS

NO_CONDITION = "a quantifier takes no condition; put it in the body: `forAll i : D . i > 1 -> ...`"
BARE_RANGE = "a range stands inside a domain, as in `int(1..n)`"

_OPERATOR_WORDS = {
    "and": "/\\",
    "or": "\\/",
    "implies": "->",
    "iff": "<->",
    "mod": "%",
    "div": "/",
    "minus": "-",
}
# `mod` and `div` round differently in other languages.
_SAME_OPERATORS = ("and", "or", "implies", "iff")
_LOOSER_THAN_AND = IMPLICATIONS | DISJUNCTIONS | {"|", "^"}
_AFTER_RANGE = CONNECTIVES | COMPARISONS | {"union", "intersect", "be"}


def operator_word(site: Site) -> Iterator[Diagnostic]:
    token, at = site.token, site.stuck.position
    word = token.text.lower()
    # At the start of a line, `or(...)` is a call that lacks the comma before it.
    is_call = site.starts_line and site.at(1).kind == "(" and site.at(1).start == token.end
    if word in _OPERATOR_WORDS and site.accepts("+") and not is_call:
        spelling = _OPERATOR_WORDS[word]
        message = f"{token.quoted} is not an operator; write `{spelling}`"
        yield replacing(token, spelling, message, safe=word in _SAME_OPERATORS)
    elif word == "not" and site.at(1).kind == "in":
        error = non_membership(site.text, site.tokens, at, at + 1, "`not in`")
        if error.fixes:
            yield error
    elif site.previous.text.lower() == "not":
        message = f"{site.previous.quoted} is not an operator; write `!`"
        yield negation(site.text, site.tokens, at - 1, message, loose=False)


def bare_range(site: Site) -> Iterator[Diagnostic]:
    """`1..n`, `[1..n]` or `(1..n)` where a domain is wanted."""
    tokens = site.tokens
    at = site.stuck.position
    if site.token.kind != "..":
        return
    start = operand_start(tokens, at, ("in", "=", "union", "intersect"))
    end = operand_end(tokens, at + 1, _AFTER_RANGE)
    if not 0 < start < at < end - 1:
        return
    opener, outer = tokens[start - 1], tokens[max(0, start - 2)]
    brackets = open_brackets(tokens[:start])
    edits = enclosing(tokens, start, end, "int(")
    if opener.kind in ("[", "(") and outer.kind in (":", "in", "of", "domain", "int"):
        if partner(tokens, start - 1) != end:
            return
        edits = [Edit(opener.span, "(" if outer.kind == "int" else "int(")]
        edits.append(Edit(tokens[end].span, ")"))
    elif opener.kind == "(" and outer.text.lower() in ("int", "integer"):
        edits = [Edit(outer.span, "int")]
    elif opener.kind in ("[", "(", ","):
        if not brackets or tokens[tokens.index(brackets[-1]) - 1].kind not in ("by", "matrix"):
            return
    elif opener.kind == "=" and tokens[0].kind != "letting":
        return
    # In `forAll i : 1..n -x > 0` only the missing dot would tell where the range ends.
    is_closed = tokens[end].kind in SEPARATORS or tokens[end].kind == "."
    fix = Fix("Write `int(...)`", is_closed or tokens[end].text in CONNECTIVES, tuple(edits))
    yield syntax_error(BARE_RANGE, Span(tokens[start].start, tokens[end - 1].end), fix)


def quantifier_condition(site: Site) -> Iterator[Diagnostic]:
    """`forAll i : D, i > 1 . body`, or the same with `where`."""
    tokens, at = site.tokens, site.stuck.position
    quantifier = site.latest(QUANTIFIERS)
    if site.token.kind not in (",", "where") or not quantifier or not site.accepts("."):
        return
    dot = operand_end(tokens, at + 1)
    if tokens[dot].kind == "." and quantifier.kind != "sum":
        edits = [_word(site, at, "."), *_guarding(site, quantifier, at, dot)]
        end = operand_end(tokens, dot + 1)
        if holds(tokens, dot + 1, end, _looser(quantifier)):
            edits += enclosing(tokens, dot + 1, end)
        fix = Fix("Move the condition into the body", False, tuple(edits))
        yield syntax_error(NO_CONDITION, site.token.span, fix)


def _looser(quantifier: Token) -> frozenset[str]:
    return _LOOSER_THAN_AND if quantifier.kind == "exists" else IMPLICATIONS


def _guarding(site: Site, quantifier: Token, before: int, after: int) -> list[Edit]:
    """Join the condition between two tokens to the body, in place of the second token."""
    connective = _word(site, after, "/\\" if quantifier.kind == "exists" else "->")
    if holds(site.tokens, before + 1, after, _looser(quantifier) | set(QUANTIFIERS)):
        return [*enclosing(site.tokens, before + 1, after), connective]
    return [connective]


def _word(site: Site, position: int, words: str) -> Edit:
    span = site.tokens[position].span
    return Edit(span, spaced(site.text, span, words))


def quantifier_call(site: Site) -> Iterator[Diagnostic]:
    """MiniZinc's `forall(i in 1..n, j in D where i < j)(body)`."""
    tokens, stuck = site.tokens, site.stuck.position
    for at in range(stuck - 1, -1, -1):
        if tokens[at].kind not in QUANTIFIERS or tokens[at + 1].kind != "(":
            continue
        closing = partner(tokens, at + 1)
        if closing is None or closing + 1 < stuck:
            continue
        keyword = tokens[at]
        if tokens[closing + 1].kind in ("(", ".", NAME, "!", *QUANTIFIERS):
            if edits := _unbracketed(site, at, closing):
                message = f"a quantifier is written `{keyword.text} i : int(1..n) . ...`"
                fix = Fix("Rewrite the quantifier", _is_plain(tokens, at, closing), tuple(edits))
                yield syntax_error(message, Span(keyword.start, tokens[at + 1].end), fix)
                return
        elif keyword.kind != "sum" and at == stuck - 1:
            function = "or" if keyword.kind == "exists" else "and"
            message = f"{keyword.quoted} is not a function; for a matrix write `{function}(...)`"
            yield replacing(keyword, function, message)
            return


def _is_plain(tokens: list[Token], at: int, closing: int) -> bool:
    """Whether brackets show where the body ends, and no condition has to be moved."""
    return tokens[closing + 1].kind in ("(", ".") and not holds(tokens, at + 2, closing, ("where",))


def _unbracketed(site: Site, at: int, closing: int) -> list[Edit]:
    tokens = site.tokens
    keyword = tokens[at]
    outer = list(outermost(tokens, at + 2, closing))
    where = next((position for position in outer if tokens[position].kind == "where"), closing)
    commas = [position for position in outer if tokens[position].kind == "," and position < where]
    generators = _generators(site, [at + 1, *commas, where])
    if not generators:
        return []
    body_end = partner(tokens, closing + 1) if tokens[closing + 1].kind == "(" else None
    if keyword.kind == "sum" and where < closing:
        return _filtered_sum(site, at, where, closing, generators, body_end)
    is_spaced = keyword.end < tokens[at + 1].start
    edits = [Edit(tokens[at + 1].span, "" if is_spaced else " ")]
    for end, changes in generators:
        has_dot = end == closing and tokens[end + 1].kind == "."
        words = "." if end == where else f". {keyword.text}"
        edits += [*changes, Edit(tokens[end].span, "") if has_dot else _word(site, end, words)]
    if where < closing:
        edits += _guarding(site, keyword, where, closing)
    # Here the body runs on to the right, where MiniZinc's ends at its bracket.
    if body_end is not None and tokens[body_end + 1].kind not in SEPARATORS:
        opening, last = enclosing(tokens, at, body_end + 1)
        edits = [opening, *edits, last]
    return edits


def _generators(site: Site, separators: list[int]) -> list[tuple[int, list[Edit]]]:
    """For each `i in D`, where it ends and the edits that make it `i : D`."""
    tokens = site.tokens
    generators = []
    for before, end in pairwise(separators):
        if not tokens[before + 1].is_name:
            return []
        if end == before + 2 and end != separators[-1]:
            continue
        if tokens[before + 2].kind not in ("in", ":") or end <= before + 3:
            return []
        edits = [Edit(tokens[before + 2].span, ":")]
        if holds(tokens, before + 3, end, ("..",)):
            edits += enclosing(tokens, before + 3, end, "int(")
        generators.append((end, edits))
    return generators


def _filtered_sum(
    site: Site,
    at: int,
    where: int,
    closing: int,
    generators: list[tuple[int, list[Edit]]],
    body_end: int | None,
) -> list[Edit]:
    """Only a comprehension keeps the terms that fail the condition from being evaluated."""
    tokens = site.tokens
    if body_end is None:
        return []
    body = site.text[tokens[closing + 1].end : tokens[body_end].start]
    return [
        Edit(tokens[at + 1].span, f"([{body} | "),
        *[edit for _, edits in generators for edit in edits],
        insertion(tokens[where - 1].end, ","),
        Edit(Span(tokens[where].start, tokens[where + 1].start), ""),
        Edit(Span(tokens[closing].start, tokens[body_end].end), "])"),
    ]


def python_comprehension(site: Site) -> Iterator[Diagnostic]:
    """`[e for i in D if c]`, or the same as the only argument of a call."""
    tokens, at = site.tokens, site.stuck.position
    brackets = open_brackets(site.before) if site.token.text == "for" else []
    closing = partner(tokens, tokens.index(brackets[-1])) if brackets else None
    if closing is None:
        return
    edits = [Edit(site.token.span, "|")]
    is_binding = True
    for position in outermost(tokens, at + 1, closing):
        token = tokens[position]
        if token.text in ("for", "if") and tokens[position - 1].kind != "in":
            gap = Span(tokens[position - 1].end, token.start)
            edits.append(
                Edit(Span(gap.start if gap.of(site.text) == " " else gap.end, token.end), ",")
            )
            is_binding = token.text == "for"
        elif token.kind == "in" and is_binding:
            edits.append(Edit(token.span, ":"))
            is_binding = False
    if brackets[-1].kind == "(":
        edits += [Edit(brackets[-1].span, "(["), Edit(tokens[closing].span, "])")]
    message = "a comprehension is written `[e | i : D, condition]`"
    yield syntax_error(
        message, site.token.span, Fix("Rewrite the comprehension", True, tuple(edits))
    )
