"""What becomes of a chunk that does not parse: it is repaired and analysed, or left BROKEN."""

from collections.abc import Iterator
from typing import NamedTuple

from inseam.diagnostics import Diagnostic, Fix
from inseam.source.spans import insertion
from inseam.syntax.driver import Parsed
from inseam.syntax.errors import syntax_error
from inseam.syntax.lexer import Token
from inseam.syntax.mistakes.broken import broken
from inseam.syntax.mistakes.complaints import complaint
from inseam.syntax.mistakes.repairs import REPAIRS, Trust
from inseam.syntax.mistakes.respellings import respellings
from inseam.syntax.mistakes.site import Site, attempt, edited
from inseam.syntax.mistakes.terminators import terminators
from inseam.syntax.tree import Kind, Node

# Each trial parses the chunk again, so a long chunk gets fewer of them.
_MOST_TRIALS = 60
_TRIAL_TOKENS = 100_000


class _Step(NamedTuple):
    error: Diagnostic
    trust: Trust
    outcome: Parsed | Site


def recover(site: Site) -> Parsed:
    errors = [
        *respellings(site.text, site.tokens),
        *terminators(site.text, site.tokens, site.is_constraint),
    ]
    if any(not error.fixes for error in errors):
        return Parsed([broken(site.tokens, site.is_constraint)], errors)
    tokens = edited(site.tokens, [edit for error in errors for edit in error.fixes[0].edits])
    outcome = attempt(site.text, tokens, site.is_constraint) if errors else site
    trials = iter(range(min(_MOST_TRIALS, 1 + _TRIAL_TOKENS // len(tokens))))
    guesses: list[_Step] = []
    unexplained = outcome
    while isinstance(outcome, Site) and (step := _repair(outcome, trials)):
        outcome = step.outcome
        step = step._replace(error=_graded(step.error, guesses))
        if guesses or step.trust is not Trust.SURE:
            guesses.append(step)
        else:
            errors.append(step.error)
            unexplained = outcome
    if isinstance(outcome, Site):
        assert isinstance(unexplained, Site)
        if rest := _constraints_without_such_that(unexplained, site.tokens):
            start = unexplained.token.start
            return Parsed(rest.nodes, [e for e in errors if e.span.start < start] + rest.errors)
        last = _too_many(guesses, trials) or complaint(unexplained)
        return Parsed([broken(unexplained.tokens, site.is_constraint)], [*errors, last])
    errors += [step.error for step in guesses]
    if site.is_constraint and any(step.trust is Trust.DOUBTFUL for step in guesses):
        return Parsed([broken(site.tokens, True)], errors)
    return Parsed(outcome.nodes, errors + outcome.errors)


def _constraints_without_such_that(site: Site, written: list[Token]) -> Parsed | None:
    """Whole statements, and from the next line on whole constraints."""
    if site.is_constraint or not (
        site.stuck.position and site.starts_line and site.accepts("find")
    ):
        return None
    # One word alone is more likely a keyword that is being typed.
    if site.remaining <= 2:
        return None
    start = site.token.start
    head = attempt(site.text, [*site.before, site.tokens[-1]], False)
    rest = attempt(site.text, [token for token in written if token.start >= start], True)
    rest = recover(rest) if isinstance(rest, Site) else rest
    if isinstance(head, Site) or not rest.nodes or rest.nodes[0].kind is Kind.BROKEN:
        return None
    fix = Fix("Add `such that`", False, (insertion(start, "such that "),))
    error = syntax_error("`such that` is missing before the first constraint", site.span, fix)
    nodes = [*head.nodes, Node(Kind.SUCH_THAT, start, start), *rest.nodes]
    return Parsed(nodes, [*head.errors, error, *rest.errors])


def _graded(error: Diagnostic, guesses: list[_Step]) -> Diagnostic:
    """A fix that builds on the text of a guess is a guess too."""
    earlier = [step.error.fixes[0] for step in guesses]
    guessed = [edit.span for fix in earlier if not fix.safe for edit in fix.edits]
    if any(edit.span.touches(span) for edit in error.fixes[0].edits for span in guessed):
        return error._replace(fixes=tuple(fix._replace(safe=False) for fix in error.fixes))
    return error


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
    is_further = outcome.remaining < site.remaining or outcome.token.start > site.token.start
    return is_further and outcome.token.start >= error.span.end
