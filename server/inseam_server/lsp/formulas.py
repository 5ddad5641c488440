"""Checking list formulas after each pause in typing, and keeping their verdicts."""

import asyncio
from contextlib import nullcontext

from inseam.cancellation import Cancelled
from inseam.settings.advice import with_limit_advice
from inseam.source.kinds import FileKind
from inseam.worker import WorkerError
from inseam_server.lsp.activities import Activities, State
from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Event, logger
from inseam_server.lsp.findings import MOST_PUBLISHED
from inseam_server.lsp.session import PAUSE_SECONDS, Session
from inseam_server.lsp.work.formulas import Checked, check
from inseam_server.lsp.work.job import usual_limits

_LAYER = "formula"
_UNDECIDED = "Solve"


class Formulas:
    def __init__(self, session: Session, activities: Activities) -> None:
        self.changed = Event[Document]()
        self._session = session
        self._activities = activities
        session.opened.listen(self._start)
        session.changed.listen(lambda document: self._start(document, PAUSE_SECONDS))
        session.reconfigured.listen(self._start)
        session.closed.listen(lambda document: document.checks.cancel(_LAYER))

    def verdict(self, document: Document) -> str | None:
        """The title of a formula's lens. It never speaks of an earlier text."""
        return (document.verdict or _UNDECIDED) if document.kind is FileKind.LISTS else None

    def _start(self, document: Document, pause: float = 0.0) -> None:
        if document.kind is FileKind.LISTS:
            document.checks.start(_LAYER, self._check(document, pause))

    async def _check(self, document: Document, pause: float) -> None:
        """An edit cancels this task, so whatever it publishes is current."""
        snapshot = document.snapshot
        self._activities.announce(document, State.IDLE)
        await asyncio.sleep(pause)
        try:
            checked = await self._ask_worker(document)
        except (asyncio.CancelledError, Cancelled):
            if self._session.holds(snapshot):
                self._activities.announce(document, State.CANCELLED, "Cancelled")
                self.changed.fire(document)
            raise
        except WorkerError as failure:
            self._fail(document, with_limit_advice(str(failure)))
        except Exception:
            logger.exception("Checking %s failed", document.name)
            self._fail(document, "met an internal error; see the log")
        else:
            document.verdict = checked.summary
            self._show(document, checked)

    async def _ask_worker(self, document: Document) -> Checked:
        worker = self._session.analyser_for(document)
        large = worker is not self._session.analyser
        with self._activities.watch(document, "Checking") if large else nullcontext() as report:
            return await worker.run_async(
                check,
                document.snapshot.text,
                document.settings,
                MOST_PUBLISHED,
                limits=usual_limits(document.settings),
                on_progress=report or (lambda _: None),
            )

    def _fail(self, document: Document, cause: str) -> None:
        summary = f"Checking {document.name} {cause}"
        self._session.warn_once(summary)
        self._show(document, Checked(summary, failed=True, diagnostics=[], left_out=0))

    def _show(self, document: Document, checked: Checked) -> None:
        document.findings[_LAYER] = checked.diagnostics
        document.findings.left_out = checked.left_out
        self._session.publish(document)
        state = State.FAILED if checked.failed else State.DONE
        self._activities.announce(document, state, checked.summary)
        self.changed.fire(document)
