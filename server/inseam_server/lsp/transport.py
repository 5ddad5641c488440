"""Reading the client's messages, and keeping to the protocol's life cycle.

pygls' own loop lets other tasks run between any two messages, so each keystroke of a burst would
be checked. It also leaves a malformed or untimely request without an answer.
"""

import asyncio
import json
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCProtocol

from inseam_server.lsp.events import logger
from inseam_server.lsp.lifeline import end_with


async def converse(protocol: JsonRPCProtocol, source: IO[bytes], sink: IO[bytes]) -> bool:
    """Handle messages until `exit`, or until the client is gone. True if it shut us down."""
    loop = asyncio.get_running_loop()
    inbox: asyncio.Queue[bytes | None] = asyncio.Queue()

    def deliver(body: bytes | None) -> None:
        with suppress(RuntimeError):  # The loop closes on `exit`, while input may go on.
            loop.call_soon_threadsafe(inbox.put_nowait, body)

    conversation = _Conversation(protocol, sink, lambda: deliver(None))
    threading.Thread(target=_read, args=(source, deliver), daemon=True).start()
    while (body := await inbox.get()) is not None:
        message = conversation.parse(body)
        if message is None:
            continue
        if message.get("method") == types.EXIT:
            break
        conversation.dispatch(message)
        if "id" in message:
            # The handler must see the document before the edits that follow its request.
            await asyncio.sleep(0)
    return conversation.shut_down


class _Conversation:
    def __init__(self, protocol: JsonRPCProtocol, sink: IO[bytes], end: Callable[[], None]) -> None:
        self._end = end
        self.shut_down = False
        self._initialised = False
        self._protocol = protocol
        self._sink = sink
        protocol.set_writer(self)

    def write(self, data: bytes) -> None:
        try:
            self._sink.write(data)
            self._sink.flush()
        except OSError:
            self._end()

    def close(self) -> None:
        self._sink.close()

    def parse(self, body: bytes) -> dict[str, Any] | None:
        try:
            message = json.loads(body.decode(errors="replace"))
        except (ValueError, RecursionError) as failure:
            self._refuse(None, types.ErrorCodes.ParseError, f"not valid JSON: {failure}")
            return None
        if isinstance(message, dict) and message.get("jsonrpc") == "2.0":
            return message
        self._refuse(None, types.ErrorCodes.InvalidRequest, "not a JSON-RPC 2.0 message")
        return None

    def dispatch(self, message: dict[str, Any]) -> None:
        method = message.get("method")
        if self.shut_down:
            self._decline(message, types.ErrorCodes.InvalidRequest, "the server is shut down")
        elif not self._initialised and method != types.INITIALIZE:
            self._decline(message, types.ErrorCodes.ServerNotInitialized, "`initialize` is first")
        else:
            try:
                structured = self._protocol.structure_message(message)
            except JsonRpcException:
                cause = f"the parameters of `{method}` do not follow the protocol"
                logger.warning("Ignored a message: %s", cause)
                self._decline(message, types.ErrorCodes.InvalidParams, cause)
                return
            if not self._initialised:
                end_with(getattr(structured.params, "process_id", None), self._end)
            self._initialised = True
            self.shut_down = method == types.SHUTDOWN
            self._protocol.handle_message(structured)

    def _decline(self, message: dict[str, Any], code: types.ErrorCodes, cause: str) -> None:
        if "id" in message and "method" in message:
            self._refuse(message["id"], code, cause)

    def _refuse(self, request: object, code: types.ErrorCodes, cause: str) -> None:
        error = {"code": code.value, "message": cause}
        self.write(_framed(json.dumps({"jsonrpc": "2.0", "id": request, "error": error})))


def notify(protocol: JsonRPCProtocol, method: str, params: str) -> None:
    """For parameters that are already written as JSON."""
    if protocol.writer:
        protocol.writer.write(_framed(f'{{"jsonrpc":"2.0","method":"{method}","params":{params}}}'))


def _framed(message: str) -> bytes:
    body = message.encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def _read(source: IO[bytes], deliver: Callable[[bytes | None], None]) -> None:
    try:
        # A socket in place of a pipe fails, and does not end, when its other side dies.
        with suppress(OSError):
            for body in _bodies(source):
                deliver(body)
    finally:
        deliver(None)


def _bodies(source: IO[bytes]) -> Iterator[bytes]:
    length = None
    for line in source:
        name, _, value = line.partition(b":")
        if name.lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
        elif length is not None and not line.strip():
            yield source.read(length)
            length = None
