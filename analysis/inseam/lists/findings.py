"""The diagnostics of a list formula."""

from collections.abc import Callable, Iterator

from inseam.cancellation import never
from inseam.diagnostics import Diagnostic, Fix, Related, Severity
from inseam.lists.analysis import SATISFIABLE, Analysis
from inseam.lists.implied import implied_literals
from inseam.lists.removal import removal
from inseam.source.spans import Span

# Every member of a core names the others and repeats the steps, which must not grow quadratic.
_MOST_MEMBERS = 200
_MOST_LINKS = 20
_MOST_STEPS = 12


def diagnostics(analysis: Analysis, cancelled: Callable[[], bool] = never) -> list[Diagnostic]:
    """In the order of the text. Raises Cancelled when asked to."""
    found = [*analysis.errors, *uninterpreted(analysis), *_core(analysis)]
    if analysis.verdict == SATISFIABLE:
        found += [
            _implied(analysis.text, literal.span)
            for literal in implied_literals(analysis, cancelled)
        ]
    return sorted(found, key=lambda diagnostic: diagnostic.span.start)


def uninterpreted(analysis: Analysis) -> Iterator[Diagnostic]:
    for span in analysis.array_functions:
        message = f"`{span.of(analysis.text)}` is uninterpreted here: no axiom of arrays applies"
        yield Diagnostic("uninterpreted-function", Severity.WARNING, message, span)


def _implied(text: str, span: Span) -> Diagnostic:
    fix = Fix("Remove the implied literal", True, (removal(text, span),))
    message = "the formula means the same without this literal"
    return Diagnostic("implied-literal", Severity.WARNING, message, span, fixes=(fix,), faded=True)


def _core(analysis: Analysis) -> Iterator[Diagnostic]:
    core = analysis.core
    message = _core_message(analysis) if core else ""
    for index, span in enumerate(core[:_MOST_MEMBERS]):
        first = max(0, min(index - _MOST_LINKS // 2, len(core) - _MOST_LINKS - 1))
        near = core[first : first + _MOST_LINKS + 1]
        related = tuple(Related(other, "also in the core") for other in near if other != span)
        fix = Fix("Remove this literal of the core", False, (removal(analysis.text, span),))
        yield Diagnostic("unsatisfiable-core", Severity.WARNING, message, span, related, (fix,))


def _core_message(analysis: Analysis) -> str:
    size, steps = len(analysis.core_literals), analysis.steps
    if len(steps) > _MOST_STEPS + 1:
        half = _MOST_STEPS // 2
        steps = [*steps[:half], f"{len(steps) - _MOST_STEPS} more steps", *steps[-half:]]
    claim = "this literal can never hold"
    if size > 1:
        claim = f"this is one of {size} literals that cannot all hold"
    if not analysis.core_is_minimal:
        claim += " (the core may not be minimal)"
    return f"{claim}: {'; '.join(steps)}"
