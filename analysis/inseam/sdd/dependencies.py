"""Which `find` variables each constraint of a flat model depends on."""

from collections.abc import Iterator

from inseam.compile.flat import Constraint, FlatModel, Kind, Negated, Variable


def is_open(part: object) -> bool:
    """Whether it is a variable with a choice of values."""
    return isinstance(part, Variable) and part.domain.size > 1


def scopes_of(flat: FlatModel) -> list[frozenset[Variable]]:
    """One for each constraint, seen through the definitions of auxiliary variables."""
    beneath: dict[Variable, frozenset[Variable]] = {}
    scopes = []
    for constraint in flat.constraints:
        variables = list(_mentioned(constraint))
        scope = frozenset(v for v in variables if not v.is_auxiliary).union(
            *[beneath[v] for v in variables if v in beneath]
        )
        for variable in variables:
            if variable.is_auxiliary:
                beneath.setdefault(variable, scope)
        scopes.append(scope)
    return scopes


def _mentioned(constraint: Constraint) -> Iterator[Variable]:
    args = constraint.args[:1] if constraint.kind is Kind.TABLE else constraint.args
    pending = [constraint.result, *args]
    while pending:
        part = pending.pop()
        if isinstance(part, Negated | tuple):
            pending += part
        elif is_open(part):
            yield part
