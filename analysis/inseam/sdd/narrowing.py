"""Narrowing domains by the bounds of required sums. Generous domains cost a diagram dearly."""

from collections.abc import Iterator

from inseam.compile.flat import Constraint, FlatModel, Kind, Variable
from inseam.evaluation.values import OPEN_ABOVE, OPEN_BELOW

# A cycle of inequalities may lose only one value in each round.
_MOST_ROUNDS = 8

AtMost = tuple[list[tuple[int, Variable]], int]


def narrow(flat: FlatModel) -> None:
    """Changes domains in place, and keeps every solution."""
    inequalities = [each for constraint in flat.constraints for each in _inequalities(constraint)]
    for _ in range(_MOST_ROUNDS):
        if not sum([_narrow_by(*inequality) for inequality in inequalities]):
            return


def _inequalities(constraint: Constraint) -> Iterator[AtMost]:
    kind, args, result, _ = constraint
    if kind is Kind.SUM:
        terms, bound = list(zip(args[0], args[1], strict=True)), -args[2]
        if isinstance(result, Variable):
            terms.append((-1, result))
        else:
            bound += result
    elif result is None and kind in (Kind.EQUAL, Kind.AT_MOST):
        terms, bound = list(zip(args[0], args[1], strict=True)), args[2]
    else:
        return
    yield terms, bound
    if kind is not Kind.AT_MOST:
        yield [(-weight, variable) for weight, variable in terms], -bound


def _narrow_by(terms: list[tuple[int, Variable]], bound: int) -> bool:
    """Whether a domain changed. None becomes empty: the diagram finds any contradiction."""
    cheapest = [v.domain.lowest if weight > 0 else v.domain.highest for weight, v in terms]
    least = sum([weight * value for (weight, _), value in zip(terms, cheapest, strict=True)])
    slack, changed = max(bound - least, 0), False
    for (weight, variable), value in zip(terms, cheapest, strict=True):
        domain, reach = variable.domain, slack // abs(weight)
        if reach < domain.highest - domain.lowest:
            ends = (OPEN_BELOW, value + reach) if weight > 0 else (value - reach, OPEN_ABOVE)
            variable.domain = domain.between(*ends) or domain
            changed = True
    return changed
