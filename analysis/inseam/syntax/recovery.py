"""What becomes of a chunk that does not parse: it is repaired and analysed, or left BROKEN."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.diagnostics import Diagnostic
from inseam.syntax.broken import broken
from inseam.syntax.complaints import complaint
from inseam.syntax.driver import Parsed
from inseam.syntax.repairs import REPAIRS, Trust
from inseam.syntax.respellings import respellings
from inseam.syntax.site import Site, attempt, edited

# Each trial parses the chunk again, so a long chunk gets fewer of them.
_MOST_TRIALS = 60
_TRIAL_TOKENS = 100_000


class _Step(NamedTuple):
    error: Diagnostic
    trust: Trust
    outcome: Parsed | Site


def recover(site: Site) -> Parsed:
    errors = list(respellings(site.text, site.tokens))
    tokens = edited(site.tokens, [edit for error in errors for edit in error.fixes[0].edits])
    outcome = attempt(site.text, tokens, site.is_constraint) if errors else site
    trials = iter(range(min(_MOST_TRIALS, 1 + _TRIAL_TOKENS // len(tokens))))
    guesses: list[_Step] = []
    unexplained = outcome
    while isinstance(outcome, Site) and (step := _repair(outcome, trials)):
        outcome = step.outcome
        if guesses or step.trust is not Trust.SURE:
            guesses.append(step)
        else:
            errors.append(step.error)
            unexplained = outcome
    if isinstance(outcome, Site):
        assert isinstance(unexplained, Site)
        last = _too_many(guesses, trials) or complaint(unexplained)
        return Parsed([broken(unexplained.tokens, site.is_constraint)], [*errors, last])
    errors += [step.error for step in guesses]
    if site.is_constraint and any(step.trust is Trust.DOUBTFUL for step in guesses):
        return Parsed([broken(site.tokens, True)], errors)
    return Parsed(outcome.nodes, errors + outcome.errors)


def _too_many(guesses: list[_Step], trials: Iterator[int]) -> Diagnostic | None:
    """Guesses that only ran out of trials were not refuted, so the first one stands."""
    return guesses[0].error if guesses and next(trials, None) is None else None


def _repair(site: Site, trials: Iterator[int]) -> _Step | None:
    for propose, trust in REPAIRS:
        for error in propose(site):
            if next(trials, None) is None:
                return None
            tokens = edited(site.tokens, error.fixes[0].edits)
            outcome = attempt(site.text, tokens, site.is_constraint)
            if isinstance(outcome, Parsed) or _advances(site, outcome, error):
                return _Step(error, trust, outcome)
    return None


def _advances(site: Site, outcome: Site, error: Diagnostic) -> bool:
    """Whether parsing now gets past both the offending token and the repair."""
    return outcome.remaining < site.remaining and outcome.token.start >= error.span.end
