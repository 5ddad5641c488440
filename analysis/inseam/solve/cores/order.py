"""A guess at which ground constraints are in a core."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from inseam.compile.unroll import GroundModel
from inseam.terms.term import VARIABLE, Term, subterms


def likeliest_first(
    ground: GroundModel, numbers: Sequence[int], out_of_time: Callable[[], bool]
) -> Sequence[int]:
    """A large family of constraints tends to fail at the variables that small ones single out."""
    sizes = Counter(ground.constraints[number][1].site.statement for number in numbers)
    variables: dict[int, list[Term]] = {}
    attention: dict[Term, float] = defaultdict(float)
    for number in numbers:
        if out_of_time():
            return numbers
        value, origin = ground.constraints[number]
        variables[number] = [term for term in subterms(value) if term.op is VARIABLE]
        for variable in variables[number]:
            attention[variable] += 1 / sizes[origin.site.statement]
    return sorted(numbers, key=lambda n: -min(map(attention.__getitem__, variables[n]), default=0))
