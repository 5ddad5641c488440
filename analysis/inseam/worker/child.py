"""The child's side: run each job that arrives, and answer."""

import logging
import os
import pickle
import threading
import traceback
from queue import SimpleQueue
from typing import IO

from inseam.worker.messages import Tag, receive, send
from inseam.worker.stdio import take_standard_streams

_cancel = threading.Event()
_sending = threading.Lock()
_replies: IO[bytes] | None = None


def cancel_requested() -> bool:
    """Whether the caller has given up on the running job. Cheap enough for inner loops."""
    return _cancel.is_set()


def report_progress(value: object) -> None:
    """Pass a picklable value to the caller's `on_progress`. Does nothing outside a worker."""
    if _replies is not None:
        _reply(Tag.PROGRESS, pickle.dumps(value))


def main() -> None:
    global _replies
    requests, _replies = take_standard_streams()
    logging.getLogger().addHandler(_LogForwarder())
    jobs: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    while True:
        _reply(*_outcome(jobs.get()))


def _listen(requests: IO[bytes], jobs: SimpleQueue[bytes]) -> None:
    for tag, payload in receive(requests):
        if tag is Tag.CANCEL:
            _cancel.set()
        else:
            _cancel.clear()
            jobs.put(payload)
    os._exit(0)


def _outcome(job: bytes) -> tuple[Tag, bytes]:
    try:
        function, arguments = pickle.loads(job)
        return Tag.RETURNED, pickle.dumps(function(*arguments))
    except MemoryError:
        pass  # Leaving the handler frees the job's data, which makes room for the answer.
    except Exception as error:
        return Tag.RAISED, _pickled_error(error)
    return Tag.RAISED, pickle.dumps(MemoryError())


def _pickled_error(error: Exception) -> bytes:
    origin = "In the worker process:\n" + "".join(traceback.format_exception(error))
    try:
        portable = pickle.loads(pickle.dumps(error))
    except Exception:
        portable = RuntimeError(f"{type(error).__name__}: {error}")
    portable.add_note(origin)
    return pickle.dumps(portable)


def _reply(tag: Tag, payload: bytes) -> None:
    assert _replies is not None
    # Solvers report progress from threads of their own.
    with _sending:
        send(_replies, tag, payload)


class _LogForwarder(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _reply(Tag.LOG, pickle.dumps((record.name, record.levelno, self.format(record))))
