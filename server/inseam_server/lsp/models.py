"""Each document's typed model and names, worked out on request and away from the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from inseam.cancellation import Cancelled
from inseam.editing.names import Names
from inseam.semantics.analysis import analyse
from inseam.semantics.typed import Model
from inseam.source.kinds import FileKind
from inseam.source.spans import Span
from inseam_server.lsp.convert import Converter
from inseam_server.lsp.documents import Document, Snapshot
from inseam_server.lsp.session import Session

Result = TypeVar("Result")

# Scanning bulk data is one step, during which no other thread runs.
LONGEST_TEXT = 1_000_000
# A longer text waits for a pause in typing, since the next edit would waste its analysis.
_LONGEST_AT_ONCE = 20_000
_PAUSE_SECONDS = 0.25
_FURTHER_SECONDS_PER_CHARACTER = 1e-6

_thread = ThreadPoolExecutor(1, "inseam-models")
_latest: WeakKeyDictionary[Document, tuple[Snapshot, asyncio.Task[Names | None]]] = (
    WeakKeyDictionary()
)


async def off_loop(work: Callable[[], Result]) -> Result:
    """One piece of work runs at a time. If its request is cancelled first, it never starts."""
    return await asyncio.get_running_loop().run_in_executor(_thread, work)


async def names_of(session: Session, document: Document) -> Names | None:
    """The names of the current text, with the typed model as their `model`.

    None for a list formula, for a huge text, and if an edit comes before the answer.
    """
    snapshot = document.snapshot
    if document.kind is FileKind.LISTS or len(snapshot.text) > LONGEST_TEXT:
        return None
    if document not in _latest or _latest[document][0] is not snapshot:
        task = asyncio.create_task(_analyse(session, snapshot, document.kind))
        _latest[document] = snapshot, task
    names = await asyncio.shield(_latest[document][1])
    return names if session.holds(snapshot) else None


async def names_near(
    session: Session, document: Document, span: Span, in_full: Callable[[str], bool]
) -> Names | None:
    """Like `names_of`, but quick, because it may leave out what `QuickChecker.excerpt` does."""
    if document.kind is FileKind.LISTS:
        return None
    excerpt = document.keystrokes.excerpt(document.snapshot.text, span, in_full)
    return Names(excerpt) if excerpt else await names_of(session, document)


async def declarations_of(session: Session, document: Document) -> Model | None:
    """The model, perhaps without its constraints."""
    names = await names_near(session, document, Span(0, 0), lambda _: True)
    return names.model if names else None


async def _analyse(session: Session, snapshot: Snapshot, kind: FileKind) -> Names | None:
    def outdated() -> bool:
        return not session.holds(snapshot)

    def work() -> Names | None:
        with suppress(Cancelled):
            if not outdated():
                return Names(analyse(snapshot.text, kind, outdated), outdated)
        return None

    if len(snapshot.text) > _LONGEST_AT_ONCE:
        await asyncio.sleep(_PAUSE_SECONDS + len(snapshot.text) * _FURTHER_SECONDS_PER_CHARACTER)
    return await off_loop(work)


async def requested_names(session: Session, uri: str) -> tuple[Document, Names] | None:
    """Like `names_of`, but an edit fails the request, so the editor keeps what it shows."""
    document = session.documents.get(uri)
    if document is None:
        return None
    snapshot = document.snapshot
    names = await names_of(session, document)
    expect_current(session, snapshot)
    return (document, names) if names else None


async def answer_from_names(
    session: Session, uri: str, answer: Callable[[Names, Converter], Result]
) -> Result | None:
    """`answer` runs away from the event loop, and may raise `Cancelled` once the text changes."""
    if not (found := await requested_names(session, uri)):
        return None
    document, names = found
    converter = session.converter(document.snapshot)
    result = None
    with suppress(Cancelled):
        result = await off_loop(lambda: answer(names, converter))
    expect_current(session, converter.snapshot)
    return result


def expect_current(session: Session, *snapshots: Snapshot) -> None:
    if not all(each.version is None or session.holds(each) for each in snapshots):
        raise JsonRpcException("the text has changed", types.LSPErrorCodes.ContentModified.value)
