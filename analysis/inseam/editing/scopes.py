"""Where bound variables are visible, read from tokens so that the text need not parse."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.source.spans import Span
from inseam.syntax.lexer import Token
from inseam.syntax.words import CLOSING, QUANTIFIERS

_CLOSERS = frozenset(CLOSING.values())


class Binder(NamedTuple):
    """The `names` are visible in `scope`, apart from `head`: their generator and earlier ones."""

    names: list[Token]
    head: Span
    scope: Span


def partners(tokens: list[Token]) -> dict[int, int]:
    """For the position of each opening bracket, that of its partner, or else of the END token."""
    found = {}
    unclosed: list[int] = []
    for position, token in enumerate(tokens):
        if token.kind in CLOSING:
            unclosed.append(position)
        elif token.kind in _CLOSERS and unclosed:
            # A `)` that is missing must not take away the `]` of a comprehension around it.
            wanted = [CLOSING[tokens[each].kind] for each in unclosed[:-4:-1]]
            for _ in range(wanted.index(token.kind) + 1 if token.kind in wanted else 0):
                found[unclosed.pop()] = position
    return found | dict.fromkeys(unclosed, len(tokens) - 1)


def binders(tokens: list[Token], end: int) -> Iterator[Binder]:
    """The binders among the tokens of one chunk. A scope that nothing closes runs to `end`."""
    closing = partners(tokens)
    last = len(tokens) - 1

    def stop(position: int, limit: int, kinds: tuple[str, ...]) -> int:
        while position < limit and tokens[position].kind not in kinds:
            position = closing.get(position, position) + 1
        return min(position, limit)

    def offset(position: int) -> int:
        return end if position == last else tokens[position].start

    around: list[int] = []
    first_generators: dict[int, int] = {}
    quantified = False
    resume = 0
    for position, token in enumerate(tokens):
        while around and closing[around[-1]] <= position:
            around.pop()
        if token.kind in CLOSING:
            around.append(position)
        is_quantifier = token.kind in QUANTIFIERS
        if position < resume or not (is_quantifier or token.kind in ("|", ",")):
            continue
        names = _name_list(tokens, position + 1)
        resume = after = position + 2 * len(names)
        if not names or not (is_quantifier or tokens[after].kind == ":"):
            continue
        limit = closing[around[-1]] if around else last
        head_start = names[0].start
        # Brackets that are left open end where the one around them does.
        lists = [at for at in around if closing[at] == limit and tokens[at].kind == "["]
        if not is_quantifier and lists:
            head_start = first_generators.setdefault(lists[-1], head_start)
            head_end = stop(after, limit, (",", ";"))
            start = tokens[lists[-1]].end
        elif is_quantifier or quantified:
            quantified = True
            head_end = stop(after, limit, (".", ",")) if tokens[after].kind == ":" else after
            start = names[0].start
            # Outside brackets, a comma that is still in the chunk belongs to a faulty quantifier.
            limit = stop(head_end + 1, limit, (",", ";", "..")) if around else limit
        else:
            continue
        yield Binder(names, Span(head_start, offset(head_end)), Span(start, offset(limit)))


def _name_list(tokens: list[Token], position: int) -> list[Token]:
    names = []
    while tokens[position].is_name:
        names.append(tokens[position])
        if tokens[position + 1].kind != ",":
            break
        position += 2
    return names
