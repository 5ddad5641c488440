"""Long work on a model, as the user sees it: progress, cancelling, and the status."""

import asyncio
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import StrEnum
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam_server.lsp.documents import Document
from inseam_server.lsp.events import Tasks
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.job import Outcome

STATUS = "inseam/status"


class State(StrEnum):
    IDLE = "idle"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


def verdict(outcomes: list[Outcome]) -> tuple[State, str]:
    """Work without an outcome was cancelled."""
    if not outcomes:
        return State.CANCELLED, "Cancelled"
    state = State.FAILED if any(each.failed for each in outcomes) else State.DONE
    return state, "; ".join(each.summary for each in outcomes if each.summary)


class _Activity:
    """The current task's work, with its progress bar."""

    def __init__(self, session: Session, document: Document, title: str) -> None:
        self.document = document
        self.title = f"{title} {document.name}"
        self.token = uuid.uuid4().hex
        self.task = asyncio.current_task()
        self.ended = asyncio.Event()
        self._bars = session.work_done_progress
        self._shown = False

    async def show(self) -> None:
        """Apart from the work, which need not wait for the client's answer."""
        with suppress(JsonRpcException):
            await self._bars.create_async(self.token)
            self._bars.begin(self.token, types.WorkDoneProgressBegin(self.title, cancellable=True))
            self._shown = True
            await self.ended.wait()
            self._bars.end(self.token, types.WorkDoneProgressEnd())

    def report(self, message: str) -> None:
        if self._shown and not self.ended.is_set():
            self._bars.report(self.token, types.WorkDoneProgressReport(message=message))

    def cancel(self) -> None:
        if self.task:
            self.task.cancel()


class Activities:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._bars = Tasks()
        self._running: dict[types.ProgressToken, _Activity] = {}
        self._sent: dict[Document, tuple[Path | None, State, str]] = {}
        session.closed.listen(self._close)
        # pygls would only cancel a future of its own, and warn of a token that has just ended.
        session.protocol.fm.builtin_features.pop(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)
        session.feature(types.WINDOW_WORK_DONE_PROGRESS_CANCEL)(
            lambda params: self._cancel(params.token)
        )

    @contextmanager
    def watch(self, document: Document, title: str) -> Iterator[Callable[[str], None]]:
        """Show the block's progress, and let the user cancel its task. `announce` must follow."""
        activity = _Activity(self._session, document, title)
        self._running[activity.token] = activity
        if self._session.supports("window.work_done_progress"):
            self._bars.start(activity, activity.show())
        self.announce(document, State.RUNNING, activity.title)
        try:
            yield activity.report
        finally:
            del self._running[activity.token]
            activity.ended.set()

    def abort(self, document: Document) -> None:
        for activity in self._of(document):
            activity.cancel()

    def announce(self, document: Document, state: State, summary: str = "") -> None:
        """Work that is still under way takes precedence."""
        if not self._session.holds(document.snapshot):
            return
        if running := self._of(document):
            state, summary = State.RUNNING, running[-1].title
        parameters = self._session.parameter_file(document)
        status = {
            "uri": document.snapshot.uri,
            "parameterFile": parameters and self._session.uri_of(parameters),
            "state": state.value,
            "summary": summary,
        }
        if self._sent.get(document) != (parameters, state, summary):
            self._sent[document] = parameters, state, summary
            self._session.protocol.notify(STATUS, status)

    def follow_parameter_file(self, document: Document) -> None:
        sent = self._sent.get(document)
        if sent and sent[0] != self._session.parameter_file(document):
            self.announce(document, State.IDLE)

    def _of(self, document: Document) -> list[_Activity]:
        return [activity for activity in self._running.values() if activity.document is document]

    def _cancel(self, token: types.ProgressToken) -> None:
        if activity := self._running.get(token):
            activity.cancel()

    def _close(self, document: Document) -> None:
        self.abort(document)
        self._sent.pop(document, None)
