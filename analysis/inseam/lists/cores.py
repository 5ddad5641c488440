"""From the literals of one refutation to a minimal core."""

from collections.abc import Callable

from inseam.congruence.minimal import shrink
from inseam.congruence.saturation import Saturation
from inseam.lists.literals import Literal
from inseam.lists.theory import Terms, Trials

# In terms and literals handled, so that the result does not depend on the machine.
_BUDGET = 500_000
_BUDGET_PER_LITERAL = 10


def minimal_core(
    terms: Terms, refuted: list[Literal], cancelled: Callable[[], bool]
) -> tuple[list[Literal], bool]:
    """The core, and whether it was shown to be minimal within the budget."""
    trials = Trials(terms, _BUDGET + _BUDGET_PER_LITERAL * len(refuted), cancelled)
    saturation = Saturation()
    trials.run(refuted, saturation)
    needed = {refuted[number] for number in saturation.needed()}
    return shrink(refuted, trials.conflicting, trials.exhausted, needed)
