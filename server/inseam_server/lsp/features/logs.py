"""The library's and the server's log records, sent to the client's log."""

import asyncio
import logging
from contextlib import suppress

from lsprotocol import types

from inseam_server.lsp.session import Session


def register(session: Session) -> None:
    session.started.listen(lambda _: logging.getLogger("inseam").addHandler(_ClientLog(session)))


class _ClientLog(logging.Handler):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._loop = asyncio.get_running_loop()

    def emit(self, record: logging.LogRecord) -> None:
        grave = record.levelno >= logging.ERROR
        level = types.MessageType.Error if grave else types.MessageType.Warning
        entry = types.LogMessageParams(level, self.format(record))
        # A worker's records arrive on another thread, perhaps after the loop has closed.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._session.window_log_message, entry)
