"""The first two tiers: syntax, names and types for each keystroke, and the rules after a pause."""

import asyncio
import time

from inseam.cancellation import Cancelled
from inseam.checking import Report
from inseam.semantics.incremental import QuickChecker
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

# The quick check holds up the loop, so longer texts wait for the analysis process.
LONGEST_QUICK_TEXT = 200_000
# So do shorter ones for which it proves slow several times running, until they have halved.
_SLOW_SECONDS = 0.1
_SLOW_CHECKS_ALLOWED = 3


def register(session: Session) -> None:
    checks = _Checks(session)
    session.started.listen(lambda _: checks.warm_up())
    session.opened.listen(checks.open)
    session.changed.listen(lambda document: checks.start(document, PAUSE_SECONDS))
    session.reconfigured.listen(checks.start)
    session.closed.listen(checks.close)


class _QuickTier:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._checker = QuickChecker(document.kind)
        self._longest = LONGEST_QUICK_TEXT
        self._slow_checks = 0

    def check(self) -> bool:
        """Renew the quick layer of findings, unless that would take too long."""
        document, text = self._document, self._document.snapshot.text
        if len(text) > self._longest:
            return False
        started = time.thread_time()
        try:
            document.findings[_QUICK] = visible(self._checker.check(text), text, document.settings)
        except Exception:
            logger.exception("Checking %s failed", document.name)
            self._checker = QuickChecker(document.kind)
            return False
        slow = time.thread_time() - started > _SLOW_SECONDS
        self._slow_checks = self._slow_checks + 1 if slow else 0
        if self._slow_checks >= _SLOW_CHECKS_ALLOWED:
            self._longest = len(text) // 2
        return True


class _Checks:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._tasks = Tasks()
        self._quick: dict[Document, _QuickTier] = {}

    def warm_up(self) -> None:
        analyser = self._session.analyser
        self._tasks.start("warm up", analyser.run_async(jobs.warm_up, limits=jobs.LIMITS))

    def open(self, document: Document) -> None:
        if document.kind is not FileKind.LISTS:
            self._quick[document] = _QuickTier(document)
            self.start(document)

    def close(self, document: Document) -> None:
        document.checks.cancel(_RULES)
        self._quick.pop(document, None)

    def start(self, document: Document, pause: float = 0.0) -> None:
        # The task starts once no message is waiting, so a burst of edits is checked once.
        if document in self._quick:
            document.checks.start(_RULES, self._check(document, pause))

    async def _check(self, document: Document, pause: float) -> None:
        """An edit cancels this task, so whatever it publishes is current."""
        findings = document.findings
        checked = self._quick[document].check()
        if checked:
            self._session.publish(document)
        await asyncio.sleep(pause)
        report = await self._analyse(document)
        quick = set(findings[_QUICK] if checked else ())
        if report is None:
            findings[_QUICK], findings[_RULES], findings.refactorings = quick, (), ()
        else:
            # Apart, because the next keystroke renews one layer and carries the other along.
            findings[_QUICK] = (found for found in report.diagnostics if found in quick)
            findings[_RULES] = (found for found in report.diagnostics if found not in quick)
            findings.refactorings = tuple(report.refactorings)
        self._session.publish(document)

    async def _analyse(self, document: Document) -> Report | None:
        try:
            return await self._ask_analyser(document)
        except WorkerError as failure:
            self._session.warn_once(f"checking {document.name} {failure}; findings may be missing")
        except Cancelled:
            raise
        except Exception:
            logger.exception("Checking %s failed", document.name)
        return None

    async def _ask_analyser(self, document: Document) -> Report:
        arguments = document.snapshot.text, document.kind, document.settings
        return await run_again_if_killed(
            self._session.analyser, jobs.analyse, *arguments, limits=jobs.LIMITS
        )
