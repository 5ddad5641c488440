"""The core of a model, as the outcome of a job."""

from inseam.compile.pipeline import OnProgress
from inseam.diagnostics import Diagnostic
from inseam.semantics.wording import counted
from inseam.settings.options import options_from
from inseam.solve.cores.report import RULE, Core, core_diagnostics
from inseam.solve.cores.search import evident_core
from inseam_server.lsp.work.job import Instance, Outcome


def look_for_conflict(instance: Instance, on_progress: OnProgress) -> Outcome:
    if not instance.settings.enabled(RULE):
        return Outcome("")
    core = evident_core(*instance.texts, options_from(instance.settings), on_progress)
    return Outcome("", diagnostics=unmarked(core, instance) if core else ())


def core_summary(core: Core) -> str:
    if not core.members:
        return "No solution exists"
    size = counted(len(core.members), "constraint")
    caveat = "" if core.minimal else ", not shown to be minimal"
    return f"No solution exists: a core of {size}{caveat}"


def unmarked(core: Core, instance: Instance) -> tuple[Diagnostic, ...]:
    """The diagnostics of the core; none if the rule already marks it as the user types."""
    typed = instance.typed_findings(frozenset({RULE}))
    starts = [found.span.start for found in typed]
    starts += [place.span.start for found in typed for place in found.related]
    if all(any(m.span.start <= start < m.span.end for start in starts) for m in core.members):
        return ()
    return instance.shown(core_diagnostics(core))
