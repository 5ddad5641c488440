"""The reformulations that can be tried on a model."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from inseam.compile.invariants import move_invariants
from inseam.compile.options import CSE_LEVELS, Options
from inseam.fixing import fix_text
from inseam.semantics.analysis import analyse
from inseam.settings import INVARIANT_CASES, Settings, Side
from inseam.source.kinds import FileKind

_RULES = {"stronger guards": "weak-guard", "allDiff": "use-alldiff"}
_SIDES: tuple[Side, ...] = ("inside", "outside")


class Variant(NamedTuple):
    name: str
    text: str
    options: Options


def original(text: str, options: Options) -> Variant:
    """The model as it is written, whichever side the options prefer for invariants."""
    return Variant("original", text, replace(options, invariants={}))


def reformulations(base: Variant) -> Iterator[Variant]:
    """Each makes one change to `base`. One that does not apply has the same text and options."""
    for name, rule in _RULES.items():
        fixed = fix_text(base.text, FileKind.MODEL, Settings(select=frozenset({rule})))
        yield Variant(name, fixed.text, base.options)
    model = analyse(base.text)
    for side in _SIDES:
        moved = move_invariants(model, dict.fromkeys(INVARIANT_CASES, side))
        yield Variant(f"invariants {side}", moved.model.text, base.options)
    for level in CSE_LEVELS:
        if level != base.options.cse:
            yield Variant(f"cse {level}", base.text, replace(base.options, cse=level))
