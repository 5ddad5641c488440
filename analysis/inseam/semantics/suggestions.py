"""Messages for unknown names, with what the modeller may have meant."""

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
        elif name in BUILTINS:
            message = f"`{name}` is not declared; the function is `{BUILTINS[name][0].usage}`"
            diagnostics.append(error("unknown-name", message, span))
        else:
            if name not in searches and len(searches) < _MOST_SEARCHES:
                searches[name] = closest(name, [*_KEYWORDS, *islice(context.symbols, declared)])
            top_level = searches.get(name)
            meant = choose(name, (top_level, *bound) if top_level else bound)
            diagnostics.append(unknown_name(f"`{name}` is not declared", span, meant))
    return diagnostics
