"""Symbols of other notations, which are wrong wherever they stand."""

import unicodedata
from collections.abc import Iterator, Sequence

from inseam.diagnostics import Diagnostic, Fix, replacement
from inseam.source.spans import Edit, Span, insertion
from inseam.syntax.errors import described, spaced, syntax_error
from inseam.syntax.extents import (
    BINDERS,
    CLOSERS,
    COMPARISONS,
    CONNECTIVES,
    enclosing,
    holds,
    operand_end,
    operand_start,
)
from inseam.syntax.lexer import INTEGER, STRAY, Token
from inseam.syntax.symbols import CERTAIN, LIKELY, with_foreign
from inseam.syntax.words import CLOSING

_NEAR = 50
# Finding the operand of one of these may take a pass over the chunk, so a long chunk gets few.
_NEGATIONS = ("¬", "~", "∉")
_SEARCHED_TOKENS = 300_000
_RANGE_SIGNS = with_foreign("..")
_DOTS = frozenset("·⋅∙•")
_SUPERSCRIPTS = frozenset("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ")
_LIGATURES = frozenset("ﬀﬁﬂﬃﬄﬅﬆ")


def respelled(text: str, token: Token, spelling: str, *, safe: bool) -> Diagnostic:
    message = f"Essence Prime has no {described(token.text)}; write `{spelling}`"
    return syntax_error(message, token.span, _respelling(text, token, spelling, safe=safe))


def _respelling(text: str, token: Token, spelling: str, *, safe: bool = False) -> Fix:
    # Without a space, `x≤lexi` would become `x <=lex i`.
    may_merge = (
        spelling[-1].isalpha() or spelling in (":", ".") or text.startswith("lex", token.end)
    )
    padded = spaced(text, token.span, spelling) if may_merge else spelling
    return replacement(f"Replace with `{spelling}`", token.span, padded, safe=safe)


def negation(text: str, tokens: list[Token], at: int, message: str, *, loose: bool) -> Diagnostic:
    """`!` binds tighter than a comparison. With `loose`, the other notation surely does not."""
    token, following = tokens[at : at + 2]
    gap = text[token.end : following.start]
    sign = Span(token.start, token.end if gap.strip(" ") else following.start)
    end = at + 1 if following.text == token.text else operand_end(tokens, at + 1, CONNECTIVES)
    if following.text in BINDERS or not holds(tokens, at + 1, end, COMPARISONS):
        fix = replacement("Replace with `!`", sign, "!", safe=token.text != "~")
    else:
        edits = (Edit(sign, "!("), insertion(tokens[end - 1].end, ")"))
        safe = loose and not holds(tokens, at + 1, end, ("^",))
        fix = Fix("Negate the comparison with `!(...)`", safe, edits)
    return syntax_error(message, token.span, fix)


def non_membership(text: str, tokens: list[Token], at: int, last: int, wrong: str) -> Diagnostic:
    """The operator is made of the tokens from `at` to `last`."""
    span = Span(tokens[at].start, tokens[last].end)
    start = operand_start(tokens, at, CONNECTIVES)
    for bar in range(start, at - 2):
        start = bar + 2 if tokens[bar].kind == tokens[bar + 1].kind == "|" else start
    end = operand_end(tokens, last + 1, CONNECTIVES)
    message = f"Essence Prime has no {wrong}; write `!(x in D)`"
    if start == at or end == last + 1:
        return syntax_error(message, span)
    opening, closing = enclosing(tokens, start, end, "!(")
    edits = (opening, Edit(span, spaced(text, span, "in")), closing)
    # A bar or a caret may be a connective, at which the operand would have ended.
    is_plain = tokens[start - 1].kind != "|" and not holds(tokens, start, end, ("^", "|"))
    fix = Fix("Write `!(... in ...)`", is_plain, edits)
    return syntax_error(message, span, fix)


def respellings(text: str, tokens: list[Token]) -> Iterator[Diagnostic]:
    """An error for each such token. Its first fix is also how parsing goes on."""
    if STRAY not in [token.kind for token in tokens]:
        return
    brackets: list[int] = []
    # The depths at which a quantifier still waits for its dot.
    heads: list[int] = []
    done = 0
    searches = _SEARCHED_TOKENS // len(tokens) + 1
    for at, token in enumerate(tokens):
        in_head = heads[-1:] == [len(brackets)]
        searches -= token.text in _NEGATIONS
        if searches < 0 and token.text in _NEGATIONS:
            # Its fix comes once the earlier ones are mended.
            yield syntax_error(f"Essence Prime has no {described(token.text)}", token.span)
        elif token.kind == STRAY and token.start >= done:
            opening = brackets[-1] if brackets else None
            if error := _respell(text, tokens, at, opening, in_head=in_head):
                done = error.span.end
                yield error
        if token.kind in CLOSING:
            brackets.append(at)
        elif token.kind in CLOSERS and brackets:
            brackets.pop()
        elif token.text in BINDERS and tokens[at + 1].is_name:
            heads.append(len(brackets))
        elif in_head and (token.kind == "." or token.text in _DOTS or _ends_head(tokens, at)):
            heads.pop()


def _ends_head(tokens: list[Token], at: int) -> bool:
    """In `∀ i ∈ D : ...` the colon stands for the dot."""
    return tokens[at].kind == ":" and (tokens[at - 1].kind in CLOSERS or tokens[at - 2].text == "∈")


def _respell(
    text: str, tokens: list[Token], at: int, opening: int | None, *, in_head: bool
) -> Diagnostic | None:
    """`opening` is the position of the innermost open bracket."""
    token = tokens[at]
    symbol = token.text
    spelling = CERTAIN.get(symbol)
    if symbol in ("¬", "~"):
        message = f"Essence Prime has no {described(symbol)}; write `!`"
        return negation(text, tokens, at, message, loose=symbol == "¬")
    if symbol == "∉":
        return non_membership(text, tokens, at, at, described(symbol))
    if symbol == "^":
        return _caret(text, tokens, at)
    if symbol in _LIGATURES:
        return _ligature(text, tokens, at)
    if symbol in _DOTS:
        return respelled(text, token, "." if in_head else "*", safe=symbol != "•" or in_head)
    if spelling == "in" and _follows_new_names(tokens, at, opening, in_head=in_head):
        return respelled(text, token, ":", safe=True)
    if spelling == ".." and at and tokens[at - 1].kind == tokens[at + 1].kind == ",":
        return _ellipsis(text, tokens, at, opening)
    if symbol in "–—" and _may_be_range(tokens, at, opening):
        message = f"Essence Prime has no {described(symbol)}; a range is `..`, a minus is `-`"
        readings = ("..", "-") if tokens[at - 1].kind == INTEGER else ("-", "..")
        fixes = [_respelling(text, token, reading) for reading in readings]
        return syntax_error(message, token.span, *fixes)
    if symbol in "²³" and _SUPERSCRIPTS & {tokens[at - 1].text, tokens[at + 1].text}:
        message = f"Essence Prime has no {described(symbol)}; a power is written `a ** b`"
        return syntax_error(message, token.span)
    if spelling := spelling or LIKELY.get(symbol):
        return respelled(text, token, spelling, safe=symbol in CERTAIN)
    return None


def _caret(text: str, tokens: list[Token], at: int) -> Diagnostic:
    """Between two comparisons it cannot be a power."""
    token = tokens[at]
    readings = ["**", "xor", "/\\"]
    before, after = _around(tokens, at)
    start = operand_start(before, len(before), CONNECTIVES)
    end = operand_end(after, 0, CONNECTIVES)
    is_compared = holds(before, start, len(before), COMPARISONS) and tokens[0].kind != "letting"
    if is_compared and holds(after, 0, end, COMPARISONS) and not holds(after, 0, end, BINDERS):
        readings = [*readings[1:], "**"]
    return caret_error(text, token.span, readings)


def caret_error(text: str, span: Span, readings: Sequence[str]) -> Diagnostic:
    token = Token(STRAY, "^", *span)
    message = "Essence Prime has no `^`; write `**` for a power, or else `xor` or `/\\`"
    return syntax_error(message, span, *[_respelling(text, token, each) for each in readings])


def _follows_new_names(tokens: list[Token], at: int, opening: int | None, *, in_head: bool) -> bool:
    if not at or not tokens[at - 1].is_name:
        return False
    if in_head and tokens[at - 2].kind == ",":
        return True
    at -= 2
    while at > 0 and tokens[at].kind == "," and tokens[at - 1].is_name:
        at -= 2
    if at < 0:
        return False
    opener = tokens[at]
    if opener.kind == "|":
        return opening is not None and tokens[opening].kind == "["
    return opener.text in BINDERS or opener.kind in ("find", "given")


def _opens_domain(tokens: list[Token], opening: int | None) -> bool:
    return opening is not None and (
        tokens[opening].kind == "{" or tokens[opening - 1].kind == "int"
    )


def _may_be_range(tokens: list[Token], at: int, opening: int | None) -> bool:
    """Whether the dash is in an item of a domain that has no `..`, as in `int(1–9)`."""
    if not _opens_domain(tokens, opening):
        return False
    before, after = _around(tokens, at)
    item = before[operand_start(before, len(before), ()) :] + after[: operand_end(after, 0)]
    return not any(token.text in _RANGE_SIGNS for token in item)


def _around(tokens: list[Token], at: int) -> tuple[list[Token], list[Token]]:
    """Only the nearest tokens, so that a long line of slips does not take quadratic time."""
    return tokens[max(0, at - _NEAR) : at], [*tokens[at + 1 : at + _NEAR], tokens[-1]]


def _ellipsis(text: str, tokens: list[Token], at: int, opening: int | None) -> Diagnostic:
    """`{1, …, n}`. After a second item, the step may not be 1."""
    span = Span(tokens[at - 1].start, tokens[at + 1].end)
    span = Span(span.start, span.end + text.startswith(" ", span.end))
    wrong = f"Essence Prime has no {described(tokens[at].text)}"
    if opening is None or not _opens_domain(tokens, opening) or "$" in span.of(text):
        return syntax_error(f"{wrong}; list every item, or use a comprehension", tokens[at].span)
    safe = not holds(tokens, opening + 1, at - 1, (",",))
    fix = replacement("Replace with `..`", span, "..", safe=safe)
    return syntax_error(f"{wrong}; a range is written `1..n`", tokens[at].span, fix)


def _ligature(text: str, tokens: list[Token], at: int) -> Diagnostic:
    """The fix takes the whole word, which the ligature has cut into several tokens."""

    def joins(left: Token, right: Token) -> bool:
        return left.end == right.start and (left.text + right.text).replace("_", "a").isalnum()

    first = last = at
    while first and joins(tokens[first - 1], tokens[first]):
        first -= 1
    while last + 2 < len(tokens) and joins(tokens[last], tokens[last + 1]):
        last += 1
    span = Span(tokens[first].start, tokens[last].end)
    word = "".join(
        unicodedata.normalize("NFKC", letter) if letter in _LIGATURES else letter
        for letter in span.of(text)
    )
    fix = replacement(f"Replace with `{word}`", span, word, safe=True)
    return syntax_error(
        f"Essence Prime has no {described(tokens[at].text)}; write `{word}`", span, fix
    )
