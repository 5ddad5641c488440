"""The third tier: a model and a parameter file, checked against each other in the worker.

Each error lands in the file that is wrong, even if only the other one is open.
"""

import asyncio
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from inseam.checking import check_parameters
from inseam.project import model_for
from inseam.source.files import SourceError, read_source, real_path
from inseam.source.kinds import FileKind
from inseam.worker import Limits, WorkerError
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.findings import with_parameters
from inseam_server.lsp.retrying import run_again_if_killed
from inseam_server.lsp.session import PAUSE_SECONDS, Session

_LIMITS = Limits(seconds=60, megabytes=2048)


def register(session: Session) -> None:
    checks = _ParameterChecks(session)
    for event in (session.opened, session.saved, session.closed, session.reconfigured):
        event.listen(checks.review)
    session.picked.listen(checks.review)
    session.files_changed.listen(checks.review)
    session.changed.listen(checks.edited)


class _Pair(NamedTuple):
    """Also the key of the layer in which both documents keep what was found."""

    model: Document
    parameters: Document


class _ParameterChecks:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._unopened: dict[Path, Document] = {}
        # What each pair's latest check was given.
        self._pairs: dict[_Pair, object] = {}

    def review(self, _: object) -> None:
        """Find the pairs afresh, and check those that differ from when they were last checked."""
        unopened: dict[Path, Document] = {}
        pairs = dict.fromkeys(self._find_pairs(unopened))
        before, self._unopened = self._unopened, unopened
        for pair in [pair for pair in self._pairs if pair not in pairs]:
            pair.parameters.checks.cancel(pair)
            del self._pairs[pair]
            for document in pair:
                if document.findings[pair]:
                    document.findings[pair] = ()
                    if self._session.holds(document.snapshot) or document in before.values():
                        self._session.publish(document)
        for pair in pairs:
            if self._pairs.get(pair) != _inputs(pair):
                self._start(pair)

    def edited(self, document: Document) -> None:
        for pair in self._pairs:
            # An edit of the model waits for the save, unless it has overtaken a check or may be
            # the answer to an error that is on show.
            unsettled = pair in pair.parameters.checks or any(side.findings[pair] for side in pair)
            if document is pair.parameters or (document is pair.model and unsettled):
                self._start(pair, PAUSE_SECONDS)

    def _start(self, pair: _Pair, pause: float = 0.0) -> None:
        self._pairs[pair] = _inputs(pair)
        pair.parameters.checks.start(pair, self._check(pair, pause))

    async def _check(self, pair: _Pair, pause: float) -> None:
        """A change to either text cancels this task, so whatever it publishes is current."""
        await asyncio.sleep(pause)
        model, parameters = pair
        before = [document.findings[pair] for document in pair]
        try:
            report = await run_again_if_killed(
                self._session.heavy_worker,
                check_parameters,
                model.snapshot.text,
                parameters.snapshot.text,
                _owner(pair).settings,
                limits=_LIMITS,
            )
            model.findings[pair] = with_parameters(report.model, parameters.name)
            parameters.findings[pair] = report.parameters
        except WorkerError as failure:
            self._session.warn_once(f"checking {parameters.name} against {model.name} {failure}")
            model.findings[pair] = parameters.findings[pair] = ()
        for document, shown in zip(pair, before, strict=True):
            if shown or document.findings[pair]:
                self._session.publish(document)

    def _find_pairs(self, unopened: dict[Path, Document]) -> Iterator[_Pair]:
        for document in self._session.documents.values():
            if document.kind is FileKind.MODEL:
                path = self._session.parameter_file(document)
                if partner := path and self._document(path, FileKind.PARAMETERS, unopened):
                    yield _Pair(document, partner)
            elif document.kind is FileKind.PARAMETERS and document.path:
                path = model_for(document.path, document.settings)
                if partner := path and self._document(path, FileKind.MODEL, unopened):
                    yield _Pair(partner, document)

    def _document(
        self, path: Path, kind: FileKind, unopened: dict[Path, Document]
    ) -> Document | None:
        """The open buffer, else the file on disk, which is then entered in `unopened`."""
        identity = real_path(path)
        for document in (*self._session.documents.values(), *unopened.values()):
            if document.identity == identity:
                return document if document.kind is kind else None
        try:
            text = read_source(path).text
        except SourceError as failure:
            self._session.warn_once(str(failure))
            return None
        known = self._unopened.get(identity)
        if known is None or known.snapshot.text != text:
            known = Document(Snapshot(self._session.uri_of(path), None, text), kind, path)
        unopened[identity] = known
        return known


def _owner(pair: _Pair) -> Document:
    """The document whose settings apply. Only an open one has any."""
    return pair.parameters if pair.model.snapshot.version is None else pair.model


def _inputs(pair: _Pair) -> object:
    return pair.model.snapshot, pair.parameters.snapshot, _owner(pair).settings
