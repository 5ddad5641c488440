"""What the analysis process runs. It imports this module, so the protocol stays out of it."""

from inseam.checking import Report, check_model, check_text
from inseam.fixing import fix_text
from inseam.garbage import no_collection
from inseam.semantics import analysis
from inseam.settings import Settings
from inseam.source.kinds import FileKind
from inseam.source.spans import Edit
from inseam.worker import Limits, cancel_requested, report_progress
from inseam_server.lsp.differences import edits_between

LIMITS = Limits(seconds=60, megabytes=2048)

_WARM_UP = """language ESSENCE' 1.0
given n : int(1..)
find x : matrix indexed by [int(1..n)] of int(1..n)
such that forAll i, j : int(1..n) . i != j -> x[i] + i != x[j] + j
"""


def warm_up() -> None:
    """Load the parser, the rules and the prover while the editor is still starting."""
    check_text(_WARM_UP, FileKind.MODEL, Settings(), cancel_requested)


def analyse(text: str, kind: FileKind, settings: Settings) -> Report:
    return check_text(text, kind, settings, cancel_requested)


def analyse_in_stages(text: str, kind: FileKind, settings: Settings) -> Report:
    """A model's errors of syntax, names and types are reported as progress, before the rules."""
    if kind is not FileKind.MODEL:
        return analyse(text, kind, settings)
    with no_collection():
        model = analysis.analyse(text, kind, cancel_requested)
        report_progress(model.diagnostics)
        return check_model(model, kind, settings, cancel_requested)


def fix_all(text: str, kind: FileKind, settings: Settings) -> list[Edit]:
    fixed = fix_text(text, kind, settings, unsafe=False, cancelled=cancel_requested)
    return edits_between(text, fixed.text)
