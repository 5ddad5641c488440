"""A core in the terms of the source, and its wording."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from inseam.compile.flat import Origin
from inseam.diagnostics import Diagnostic, Related, Severity
from inseam.evaluation.values import Matrix
from inseam.semantics.typed import Form, Model
from inseam.solve.solutions import JsonValue, as_json
from inseam.source.spans import Span

RULE = "unsatisfiable-core"
NOT_MINIMAL = "not shown to be minimal, so some of it may be needless"

_MOST_VALUES = 6
_MOST_RELATED = 20


class Member(NamedTuple):
    """A statement, with those of its ground constraints that are in the core."""

    span: Span
    form: Form
    origins: list[Origin]


class Core(NamedTuple):
    """If `minimal`, no member can go, and then no ground constraint of those that stay."""

    members: list[Member]
    minimal: bool


class Place(NamedTuple):
    """A part of a member. `values` words those of its bound variables, if it has any."""

    span: Span
    subject: str
    values: str

    def __str__(self) -> str:
        return f"{self.subject}, at {self.values}" if self.values else self.subject


def core_of(model: Model, origins: Iterable[Origin], minimal: bool) -> Core:
    forms = {statement.span: statement.form for statement in model.statements}
    grouped: dict[Span, list[Origin]] = {}
    for origin in origins:
        grouped.setdefault(origin.site.statement, []).append(origin)
    return Core([Member(span, forms[span], grouped[span]) for span in sorted(grouped)], minimal)


def values_of(origin: Origin) -> dict[str, JsonValue]:
    """An inner variable hides an outer one of the same name."""
    values: dict[str, int | Matrix] = dict(zip(origin.site.names, origin.values, strict=True))
    return as_json(values)


def places(core: Core) -> list[Place]:
    found = []
    for member in core.members:
        parts: dict[Span, list[Origin]] = {}
        for origin in member.origins:
            parts.setdefault(origin.site.span, []).append(origin)
        subject = _subject(member.form)
        found += [Place(span, subject, _values(parts[span])) for span in sorted(parts)]
    return found


def core_diagnostics(core: Core) -> list[Diagnostic]:
    """One for each place, linked to the others."""
    marked = places(core)
    links = [Related(place.span, f"conflicts with {place}") for place in marked]
    company = f"{len(marked) - 1} other constraints" if len(marked) > 2 else "another constraint"
    verdict = f"conflicts with {company}" if len(marked) > 1 else "cannot be satisfied"
    caveat = "" if core.minimal else f" (this core is {NOT_MINIMAL})"
    return [
        Diagnostic(
            RULE,
            Severity.WARNING,
            f"no solution: {place}{',' * bool(place.values)} {verdict}{caveat}",
            place.span,
            tuple(islice((link for link in links if link.span != place.span), _MOST_RELATED)),
        )
        for place in marked
    ]


def _subject(form: Form) -> str:
    if form is Form.CONSTRAINT:
        return "this constraint"
    return "this empty domain" if form is Form.FIND else "the need for this objective to be defined"


def _values(origins: list[Origin]) -> str:
    shown = [
        ", ".join(f"{name} = {str(value).lower()}" for name, value in values_of(origin).items())
        for origin in origins[:_MOST_VALUES]
    ]
    if hidden := len(origins) - len(shown):
        shown.append(f"and {hidden:,} more")
    return "; ".join(shown)
