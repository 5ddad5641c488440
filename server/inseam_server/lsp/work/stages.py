"""What runs on save, in order. A stage that fails ends the run."""

from collections import Counter

from inseam.compile import undefined
from inseam.compile.pipeline import OnProgress
from inseam.compile.targets import SUFFIXES, compile_to
from inseam.diagnostics import Diagnostic
from inseam.semantics.typed import Form
from inseam.settings import Settings
from inseam.settings.options import options_from
from inseam.source.files import SourceError
from inseam_server.lsp.work.cores import look_for_conflict
from inseam_server.lsp.work.counting import COUNTING_ON_SAVE
from inseam_server.lsp.work.job import Instance, Job, Outcome

# Each request converts every lens while typing waits, so only the largest constraints get one.
_MOST_LENSES = 500


def compile_model(instance: Instance, on_progress: OnProgress) -> Outcome:
    target = instance.settings.target
    options = options_from(instance.settings)
    compiled, written = compile_to(target, *instance.texts, options, on_progress)
    summary = (
        f"{_counted(written.constraints, 'flat constraint')}, "
        f"{_counted(written.auxiliary_variables, 'auxiliary variable')}"
    )
    if instance.parameter_path:
        summary += f" with {instance.parameter_path.name}"
    output = None
    try:
        output = instance.write(SUFFIXES[target], written.text)
    except SourceError as failure:
        summary += f" ({failure})"
    sizes = Counter({statement.span: 0 for statement in compiled.model.of(Form.CONSTRAINT)})
    sizes.update(written.by_statement)
    largest = sorted(sizes.most_common(_MOST_LENSES))
    lenses = tuple((span, _counted(size, "flat constraint")) for span, size in largest)
    found = _undefined_operations(compiled.findings.model, instance)
    return Outcome(summary, diagnostics=found, lenses=lenses, output=output)


def _undefined_operations(findings: list[Diagnostic], instance: Instance) -> tuple[Diagnostic, ...]:
    """Without those that the rules prove for all parameters, as the user types."""
    rules = frozenset(undefined.RULES.values())
    found = [each for each in findings if each.rule in rules]
    typed = {each.span for each in instance.typed_findings(rules)} if found else set()
    return instance.shown(each for each in found if each.span not in typed)


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


STAGES = (Job("Compiling", compile_model), Job("Looking for conflicts in", look_for_conflict))


def stages_for(settings: Settings) -> tuple[Job, ...]:
    """Without `compile-on-save`, they run only to show the flat model."""
    if not settings.compile_on_save:
        return STAGES[:1]
    return (*STAGES, COUNTING_ON_SAVE) if settings.count_on_save else STAGES
