"""The first two tiers: syntax, names and types for each keystroke, and the rules after a pause."""

import asyncio
from collections.abc import Callable

from inseam.cancellation import Cancelled
from inseam.checking import Report
from inseam.diagnostics import Diagnostic
from inseam.source.kinds import FileKind
from inseam.suppression import visible
from inseam.worker import WorkerError
from inseam_server.lsp import jobs
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Tasks, logger
from inseam_server.lsp.retrying import run_again_if_killed
from inseam_server.lsp.session import PAUSE_SECONDS, Session

_QUICK = "quick"
_RULES = "rules"

_OnErrors = Callable[[list[Diagnostic]], None]


def register(session: Session) -> None:
    checks = _Checks(session)
    session.started.listen(lambda _: checks.warm_up())
    session.opened.listen(checks.start)
    session.changed.listen(lambda document: checks.start(document, PAUSE_SECONDS))
    session.reconfigured.listen(checks.start)
    session.closed.listen(lambda document: document.checks.cancel(_RULES))


class _Checks:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._tasks = Tasks()

    def warm_up(self) -> None:
        analyser = self._session.analyser
        self._tasks.start("warm up", analyser.run_async(jobs.warm_up, limits=jobs.LIMITS))

    def start(self, document: Document, pause: float = 0.0) -> None:
        # The task starts once no message is waiting, so a burst of edits is checked once.
        if document.kind is not FileKind.LISTS and self._session.holds(document.snapshot):
            document.checks.start(_RULES, self._check(document, pause))

    async def _check(self, document: Document, pause: float) -> None:
        """An edit cancels this task, so whatever it publishes is current."""
        findings, text = document.findings, document.snapshot.text
        quick: set[Diagnostic] = set()

        def show_errors(found: list[Diagnostic]) -> None:
            findings[_QUICK] = visible(found, text, document.settings)
            self._session.publish(document)
            quick.update(findings[_QUICK])

        found = await document.keystrokes.check(text)
        if found is not None:
            show_errors(found)
        await asyncio.sleep(pause)
        report = await self._analyse(document, show_errors if found is None else None)
        if report is None:
            findings[_QUICK], findings[_RULES], findings.refactorings = quick, (), ()
        else:
            # Apart, because the next keystroke renews one layer and carries the other along.
            findings[_QUICK] = (found for found in report.diagnostics if found in quick)
            findings[_RULES] = (found for found in report.diagnostics if found not in quick)
            findings.refactorings = tuple(report.refactorings)
        self._session.publish(document)

    async def _analyse(self, document: Document, on_errors: _OnErrors | None) -> Report | None:
        """`on_errors` gets those of syntax, names and types before the rules start."""
        job = jobs.analyse_in_stages if on_errors else jobs.analyse
        try:
            return await run_again_if_killed(
                self._session.analyser,
                job,
                document.snapshot.text,
                document.kind,
                document.settings,
                limits=jobs.LIMITS,
                on_progress=on_errors or (lambda _: None),
            )
        except WorkerError as failure:
            self._session.warn_once(f"checking {document.name} {failure}; findings may be missing")
        except Cancelled:
            raise
        except Exception:
            logger.exception("Checking %s failed", document.name)
        return None
