"""A flat model as input for Minion, in its format 3."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from inseam.compile.flat import FlatModel, Kind, Variable
from inseam.compile.targets import Written
from inseam.compile.writers.minion_constraints import BeyondRange, Translator, checked
from inseam.evaluation.errors import EvaluationError
from inseam.evaluation.values import Matrix
from inseam.source.spans import Span

NATIVE = frozenset({Kind.ALL_DIFFERENT, Kind.TABLE, Kind.LEX, Kind.CARDINALITY})

# A DISCRETE variable costs memory for each value. That is worth more where holes are propagated.
_WIDEST_DISCRETE = 1_000
_WIDEST_WITH_HOLES = 20_000
_MAKE_HOLES = frozenset({Kind.ALL_DIFFERENT, Kind.TABLE, Kind.CARDINALITY, Kind.ELEMENT})


def write(flat: FlatModel) -> Written:
    """Raises EvaluationError for a value beyond Minion's range."""
    return write_printing(flat, [each for each in flat.variables if not each.is_auxiliary])


def write_printing(flat: FlatModel, printed: Sequence[Variable]) -> Written:
    """The same, where each solution is one line with the values of `printed`."""
    names, prefix = _names(flat)
    bounded = _bounded(flat)
    translator = Translator(names, bounded, prefix)
    declarations = list(_declarations(flat, translator))
    lines = translator.lines
    by_statement: Counter[Span] = Counter()
    translations = translator.by_kind
    for kind, args, result, origin in flat.constraints:
        before = len(lines)
        try:
            translations[kind](result, *args)
        except BeyondRange as fault:
            raise EvaluationError(f"this constraint {fault}", origin.site.span) from None
        by_statement[origin.site.statement] += len(lines) - before
    text = [
        "MINION 3",
        "**VARIABLES**",
        *declarations,
        *[f"BOOL {name}" for name in translator.booleans],
        "**SEARCH**",
        *_search(flat, translator),
        f"PRINT [{translator.vector(printed)}]" if printed else "PRINT NONE",
        *(["**TUPLELIST**", *translator.tuple_lists] if translator.tuple_lists else []),
        "**CONSTRAINTS**",
        *lines,
        "**EOF**\n",
    ]
    auxiliary = flat.auxiliary_variables + len(translator.booleans)
    return Written("\n".join(text), len(lines), auxiliary, dict(by_statement))


def _names(flat: FlatModel) -> tuple[dict[Variable, str], str]:
    """A name for each variable, and a prefix that the name of no find has."""
    names: dict[Variable, str] = {}
    taken: set[str] = set()
    # Single variables come first, so that `x_1` keeps its name and `x[1]` gives way.
    for find in sorted(flat.finds, key=lambda find: isinstance(find.cells, Matrix)):
        stem = re.sub(r"^(?![A-Za-z])", "v", re.sub(r"[^A-Za-z0-9_]", "_", find.name))
        for name, variable in _cells(stem, find.cells):
            while name in taken:
                name += "_"
            taken.add(name)
            names[variable] = name
    prefix = "aux"
    while any(name.startswith(prefix) for name in taken):
        prefix += "_"
    return {each: names.get(each) or f"{prefix}{each.number}" for each in flat.variables}, prefix


def _cells(name: str, cells: Variable | Matrix) -> Iterator[tuple[str, Variable]]:
    """The cell `m[2, -1]` is called `m_2_n1`."""
    if isinstance(cells, Variable):
        yield name, cells
        return
    for index, item in zip(cells.index, cells.items, strict=False):
        yield from _cells(f"{name}_{index:d}".replace("-", "n"), item)


def _bounded(flat: FlatModel) -> set[Variable]:
    """The variables of which Minion is to keep the bounds alone."""
    widths = {each: each.domain.highest - each.domain.lowest for each in flat.variables}
    bounded = {each for each, width in widths.items() if width >= _WIDEST_DISCRETE}
    if bounded:
        for kind, args, result, _ in flat.constraints:
            if kind in _MAKE_HOLES:
                operands = (args[0], *args[1], result) if kind is Kind.ELEMENT else args[0]
                for each in bounded.intersection(operands):
                    if widths[each] < _WIDEST_WITH_HOLES:
                        bounded.remove(each)
    return bounded


def _declarations(flat: FlatModel, translator: Translator) -> Iterator[str]:
    """Also posts the constraints that take the holes out of domains."""
    for variable in flat.variables:
        domain, name = variable.domain, translator.names[variable]
        low, high = domain.lowest, domain.highest
        try:
            checked(max(high, -low))
        except BeyondRange as fault:
            subject = "an expression here" if variable.is_auxiliary else "this variable"
            raise EvaluationError(f"{subject} {fault}", variable.span) from None
        if variable.is_bool or (low, high) == (0, 1):
            yield f"BOOL {name}"
            is_whole = low != high
        else:
            storage = "BOUND" if variable in translator.bounded else "DISCRETE"
            yield f"{storage} {name} {{{low}..{high}}}"
            is_whole = len(domain.ranges) == 1
        if not is_whole:
            translator.member(None, variable, domain)


def _search(flat: FlatModel, translator: Translator) -> Iterator[str]:
    """All finds are branched on. They fix the rest, which Minion appends as auxiliary itself."""
    asked = flat.branched or len(flat.search)
    if flat.search:
        order = (flat.heuristic or "static").upper()
        yield f"VARORDER {order} {translator.vector(flat.search[:asked])}"
    if rest := flat.search[asked:]:
        yield f"VARORDER STATIC {translator.vector(rest)}"
    if flat.objective:
        direction = "MAXIMISING" if flat.objective.maximise else "MINIMISING"
        yield f"{direction} {translator.names[flat.objective.goal]}"
