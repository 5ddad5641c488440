"""Quick fixes, refactorings and suppressions.

Nothing is taken from the diagnostics that the client sends back: they may be old, and some clients
return them with columns in another encoding.
"""

from collections.abc import Iterator, Sequence

from lsprotocol import types
from lsprotocol.types import CodeAction, CodeActionKind

from inseam.diagnostics import Diagnostic, Fix, Severity
from inseam.source.spans import Span
from inseam.suppression import suppression_fix
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.documents import Document
from inseam_server.lsp.features import fix_all, skeletons
from inseam_server.lsp.findings import MOST_PUBLISHED, gravest_first
from inseam_server.lsp.session import Session

_KINDS = (CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, *fix_all.KINDS)


def register(session: Session) -> None:
    options = types.CodeActionOptions(code_action_kinds=list(_KINDS), resolve_provider=True)
    session.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(_code_actions)
    session.feature(types.CODE_ACTION_RESOLVE)(fix_all.resolve)


async def _code_actions(session: Session, params: types.CodeActionParams) -> list[CodeAction]:
    document = session.documents.get(params.text_document.uri)
    if document is None:
        return []
    snapshot, only = document.snapshot, params.context.only
    converter = session.converter(snapshot)
    span = converter.span(params.range)
    actions: list[CodeAction] = []
    if _wanted(CodeActionKind.QuickFix, only) or _wanted(CodeActionKind.RefactorRewrite, only):
        while session.holds(snapshot) and document.checks:
            await document.checks.wait_for_one()
        if not session.holds(snapshot):
            return []
        offered = _at(span, document, converter)
        offered += await skeletons.offer(session, document, span)
        actions += [action for action in offered if _wanted(action.kind or "", only)]
    if not only:
        actions += fix_all.offer(session, document)
    elif kind := next((kind for kind in fix_all.KINDS if _wanted(kind, only)), None):
        actions += await fix_all.compute(session, document, kind)
    return actions if session.holds(snapshot) else []


def _wanted(kind: str, only: Sequence[str] | None) -> bool:
    return not only or any(asked in ("", kind) or kind.startswith(asked + ".") for asked in only)


def _at(span: Span, document: Document, converter: Converter) -> list[CodeAction]:
    findings = document.findings
    here = gravest_first([found for found in findings.diagnostics() if found.span.touches(span)])
    del here[MOST_PUBLISHED:]
    actions: dict[Fix, CodeAction] = {}

    def offer(fix: Fix, kind: CodeActionKind) -> CodeAction:
        if fix not in actions:
            actions[fix] = CodeAction(fix.title, kind, edit=converter.workspace_edit(fix.edits))
        return actions[fix]

    for diagnostic, fix, preferred in _quick_fixes(here, document):
        action = offer(fix, CodeActionKind.QuickFix)
        action.diagnostics = [*(action.diagnostics or ()), converter.diagnostic(diagnostic)]
        action.is_preferred = action.is_preferred or preferred
    for refactoring in findings.refactorings:
        if refactoring.span.touches(span):
            offer(refactoring.fix, CodeActionKind.RefactorRewrite)
    return list(actions.values())


def _quick_fixes(
    diagnostics: list[Diagnostic], document: Document
) -> Iterator[tuple[Diagnostic, Fix, bool]]:
    """Each fix with its diagnostic and whether it is preferred."""
    for diagnostic in diagnostics:
        best = next((fix for fix in diagnostic.fixes if fix.safe), None)
        yield from ((diagnostic, fix, fix is best) for fix in diagnostic.fixes)
    # One suppression for each rule, since more would have the same title.
    suppressed = set()
    for diagnostic in diagnostics:
        if diagnostic.severity is not Severity.ERROR and diagnostic.rule not in suppressed:
            suppressed.add(diagnostic.rule)
            yield (
                diagnostic,
                suppression_fix(document.snapshot.text, diagnostic, document.kind),
                False,
            )
