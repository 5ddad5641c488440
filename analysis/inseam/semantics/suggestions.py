"""Messages for unknown names, with what the modeller may have meant."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from heapq import nsmallest
from itertools import islice

from inseam.diagnostics import Diagnostic, Related, error, replacement
from inseam.semantics.builtins import BUILTINS
from inseam.semantics.context import Context
from inseam.source.spans import Span

# These two limits keep a keystroke quick in a file with thousands of names.
_SHORTLIST = 12
_MOST_SEARCHES = 12

_LIKENESS = 0.65
_KEYWORDS = ("true", "false", "bool", "int")
_LINE_END = re.compile(r"[ \t]*+(?:[\r\n]|\Z)")


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """Case counts for nothing, so that `N` finds `n`."""
    folded = name.lower()
    letters = set(folded)
    spellings = {candidate.lower(): candidate for candidate in candidates}

    def distance(other: str) -> int:
        return len(letters.symmetric_difference(other)) + abs(len(other) - len(folded))

    if folded in spellings:
        return spellings[folded]
    matches = get_close_matches(folded, nsmallest(_SHORTLIST, spellings, distance), 1, _LIKENESS)
    return spellings[matches[0]] if matches else None


def unknown_name(message: str, span: Span, meant: str | None) -> Diagnostic:
    if meant is None:
        return error("unknown-name", message, span)
    fix = replacement(f"Change to `{meant}`", span, meant)
    return error("unknown-name", f"{message}; did you mean `{meant}`?", span, fix)


def explain_unresolved(context: Context) -> list[Diagnostic]:
    diagnostics = []
    searches: dict[str, str | None] = {}
    choose = cache(closest)
    for name, span, bound, declared in context.unresolved:
        later = context.symbols.get(name)
        if later is not None:
            message = f"`{name}` is used before it is declared"
            related = (Related(later.span, f"`{name}` is declared here"),)
            diagnostics.append(error("unknown-name", message, span)._replace(related=related))
        elif name.lower() in _KEYWORDS and name.lower() not in _folded(context, bound):
            message = f"`{name}` is not declared; the keyword is `{name.lower()}`"
            fix = replacement(f"Change to `{name.lower()}`", span, name.lower(), safe=True)
            diagnostics.append(error("unknown-name", message, span, fix))
        elif name in BUILTINS:
            message = f"`{name}` is not declared; the function is `{BUILTINS[name][0].usage}`"
            diagnostics.append(error("unknown-name", message, span))
        else:
            if name not in searches and len(searches) < _MOST_SEARCHES:
                searches[name] = closest(name, [*_KEYWORDS, *islice(context.symbols, declared)])
            top_level = searches.get(name)
            meant = choose(name, (top_level, *bound) if top_level else bound)
            remark = None if meant else _percent_comment(context.text, span)
            diagnostics.append(remark or unknown_name(f"`{name}` is not declared", span, meant))
    return diagnostics


def _folded(context: Context, bound: tuple[str, ...]) -> set[str]:
    return {name.lower() for name in (*context.symbols, *bound)}


def _percent_comment(text: str, name: Span) -> Diagnostic | None:
    """A comment of one word after `%` parses as a remainder."""
    start = name.start - 1 - text.endswith(" ", 0, name.start)
    if text[start : start + 1] != "%" or not _LINE_END.match(text, name.end):
        return None
    sign = Span(start, start + 1)
    message = f"`{name.of(text)}` is not declared; if it is a comment, start it with `$`, not `%`"
    return error("unknown-name", message, sign, replacement("Replace with `$`", sign, "$"))
