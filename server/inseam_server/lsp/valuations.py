"""The values of each model's constants under its parameters, kept until either changes."""

import asyncio
from typing import NamedTuple
from weakref import WeakKeyDictionary

from inseam.cancellation import Cancelled
from inseam.editing.valuation import Valuation
from inseam.source.kinds import FileKind
from inseam.worker import Limits, WorkerError
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.events import logger
from inseam_server.lsp.models import LONGEST_TEXT
from inseam_server.lsp.retrying import run_again_if_killed
from inseam_server.lsp.session import Session
from inseam_server.lsp.work.valuing import StoredFile, value_constants

_LIMITS = Limits(seconds=20, megabytes=2048)


class _Inputs(NamedTuple):
    model: Snapshot
    parameters: Snapshot | StoredFile | None


_latest: WeakKeyDictionary[Document, tuple[_Inputs, asyncio.Task[Valuation | None]]] = (
    WeakKeyDictionary()
)


def inputs_of(session: Session, model: Document) -> _Inputs:
    """Equal for as long as the values stay the same."""
    path = session.parameter_file(model)
    if path is None:
        return _Inputs(model.snapshot, None)
    if buffer := session.document_at(path):
        return _Inputs(model.snapshot, buffer.snapshot)
    try:
        status = path.stat()
    except OSError:
        return _Inputs(model.snapshot, None)
    return _Inputs(model.snapshot, StoredFile(path, (status.st_mtime_ns, status.st_size)))


async def valuation_of(
    session: Session, model: Document, patience: float | None = None
) -> Valuation | None:
    """None if it is out of date, or takes over `patience` seconds; the work then goes on.

    Without any patience, no work is started.
    """
    if model.kind is not FileKind.MODEL or len(model.snapshot.text) > LONGEST_TEXT:
        return None
    inputs = inputs_of(session, model)
    if model not in _latest or _latest[model][0] != inputs:
        if patience == 0:
            return None
        abandon(model)
        _latest[model] = inputs, asyncio.create_task(_evaluate(session, model, inputs))
    task = _latest[model][1]
    await asyncio.wait([task], timeout=patience)
    is_ready = task.done() and not task.cancelled() and session.holds(inputs.model)
    return task.result() if is_ready else None


def abandon(model: Document) -> None:
    """Stop the work on values that nobody will want."""
    if latest := _latest.pop(model, None):
        latest[1].cancel()


async def _evaluate(session: Session, model: Document, inputs: _Inputs) -> Valuation | None:
    source = inputs.parameters
    parameters = source.text if isinstance(source, Snapshot) else source
    try:
        return await run_again_if_killed(
            session.evaluator, value_constants, inputs.model.text, parameters, limits=_LIMITS
        )
    except (WorkerError, Cancelled):
        return None
    except Exception:
        logger.exception("Evaluating the constants of %s failed", model.name)
        return None
