"""Terms and refutations in words."""

from collections.abc import Sequence

from inseam.congruence.closure import Closure
from inseam.congruence.forest import Step
from inseam.lists.literals import Kind, Literal
from inseam.lists.theory import Terms

# Written out in full, the subterms of a deep term would take quadratic space.
_LONGEST_TERM = 200


def term_texts(terms: Terms) -> list[str]:
    """By node. A very long term is cut short, and ends with an ellipsis."""
    texts: list[str] = []
    text_of = texts.__getitem__
    for function, args in terms:
        if len(args) == 1:
            text = f"{function}({texts[args[0]]})"
        elif len(args) == 2:
            text = f"{function}({texts[args[0]]}, {texts[args[1]]})"
        else:
            text = f"{function}({', '.join(map(text_of, args))})" if args else str(function)
        texts.append(text if len(text) <= _LONGEST_TERM else text[:_LONGEST_TERM] + "…")
    return texts


def reasoning(closure: Closure, literals: Sequence[Literal]) -> list[str]:
    """One sentence for each step to the conflict that `literals` caused in `closure`."""
    assert closure.conflict
    left, right, *numbers = closure.conflict
    texts = term_texts(closure.terms)

    def sentence(step: Step) -> str:
        equation = f"`{texts[step.left]} = {texts[step.right]}`"
        if step.by_congruence:
            pairs = zip(closure.terms[step.left][1], closure.terms[step.right][1], strict=True)
            causes = " and ".join(f"`{texts[a]} = {texts[b]}`" for a, b in pairs if a != b)
            if closure.terms[step.left][0] in predicates:
                equation = f"`{texts[step.left]}` and `{texts[step.right]}` agree"
            return f"{equation}, because {causes}"
        if step.literal is None:
            return f"{equation}, by the definition of `{closure.terms[step.left][0]}`"
        if literals[step.literal].kind is Kind.ATOM:
            return f"{equation}, because `{texts[step.left]}` is no atom"
        return f"{equation} is given"

    def claim(node: int, number: int | None) -> str:
        if number is None:
            return f"`{texts[node]}` is a `cons`, which is no atom"
        if literals[number].kind is Kind.ATOM:
            return f"`{texts[node]}` is {'an' if literals[number].positive else 'no'} atom"
        return f"`{texts[node]}` is {'true' if literals[number].positive else 'false'}"

    kind = Kind.ATOM if numbers[0] is None else literals[numbers[0]].kind
    predicates = [closure.terms[left][0]] if kind is Kind.PREDICATE else []
    sentences = [sentence(step) for step in closure.steps(left, right)]
    equation = f"`{texts[left]} = {texts[right]}`"
    if kind is Kind.EQUAL:
        opening = f"so {equation}" if sentences else f"{equation} always holds"
        return [*sentences, f"{opening}, but the formula says that they differ"]
    opening = f"so {equation}, but " if kind is Kind.ATOM else "but "
    claims = f"{claim(left, numbers[0])} and {claim(right, numbers[1])}"
    return [*sentences, opening + claims if sentences else claims]
