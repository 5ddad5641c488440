"""Waiting for a job while holding it to its limits."""

import logging
import math
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self, TypeVar, TypeVarTuple, cast

from inseam.cancellation import Cancelled, never
from inseam.worker.limits import UNLIMITED, Limits, OutOfMemory, TimedOut, WorkerError
from inseam.worker.messages import Tag
from inseam.worker.process import ChildProcess

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")
OnProgress = Callable[[Any], object]

_POLL_SECONDS = 0.02
_MEMORY_POLL_SECONDS = 0.1


def _ignore(progress: object) -> None:
    pass


class Worker:
    """A process that runs jobs one after another, started whenever one is needed.

    A cancelled job has `grace` seconds to notice `cancel_requested()` and end, which saves the
    process. After that, or past a limit, the process is killed.
    """

    def __init__(self, grace: float = 0.0) -> None:
        self._grace = grace
        self._child: ChildProcess | None = None
        self._closed = False
        self._turn = threading.Lock()
        self._waiter = ThreadPoolExecutor(1, "inseam-worker")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Cancel all jobs. The process is gone when this returns."""
        self._closed = True
        self._waiter.shutdown(wait=False, cancel_futures=True)
        with self._turn:
            self._kill()

    def run(
        self,
        function: Callable[[*Arguments], Result],
        *arguments: *Arguments,
        limits: Limits = UNLIMITED,
        on_progress: OnProgress = _ignore,
        cancelled: Callable[[], bool] = never,
    ) -> Result:
        """Raises a `WorkerError`, `Cancelled`, or whatever the job raised."""
        job = pickle.dumps((function, arguments))
        with self._turn:
            if self._closed or cancelled():
                raise Cancelled
            try:
                tag, payload = self._await_answer(self._start(job), limits, on_progress, cancelled)
            except BaseException:
                self._kill()
                raise
            if cancelled():
                raise Cancelled
            answer = pickle.loads(payload)
            if tag is Tag.RETURNED:
                return cast(Result, answer)
            if isinstance(answer, MemoryError):
                self._kill()
                raise OutOfMemory
            raise answer

    async def run_async(
        self,
        function: Callable[[*Arguments], Result],
        *arguments: *Arguments,
        limits: Limits = UNLIMITED,
        on_progress: OnProgress = _ignore,
    ) -> Result:
        """Like `run`. Cancelling the task cancels the job; `on_progress` runs on the loop."""
        import asyncio  # The command line never needs it.

        loop = asyncio.get_running_loop()
        abandoned = threading.Event()

        def deliver(progress: object) -> None:
            if not abandoned.is_set():
                on_progress(progress)

        def wait() -> Result:
            return self.run(
                function,
                *arguments,
                limits=limits,
                on_progress=lambda progress: loop.call_soon_threadsafe(deliver, progress),
                cancelled=abandoned.is_set,
            )

        if self._closed:
            raise Cancelled
        try:
            return await loop.run_in_executor(self._waiter, wait)
        finally:
            abandoned.set()

    def _start(self, job: bytes) -> ChildProcess:
        if self._child is None or not self._child.alive:
            self._kill()
            try:
                self._child = ChildProcess()
            except OSError as failure:
                raise WorkerError(f"could not start: {failure.strerror or failure}") from failure
        self._child.send(Tag.JOB, job)
        return self._child

    def _await_answer(
        self,
        child: ChildProcess,
        limits: Limits,
        on_progress: OnProgress,
        cancelled: Callable[[], bool],
    ) -> tuple[Tag, bytes]:
        started = measured = time.monotonic()
        kill_at = math.inf
        while True:
            match child.receive(_POLL_SECONDS):
                case Tag.PROGRESS, payload:
                    on_progress(pickle.loads(payload))
                case Tag.LOG, payload:
                    name, level, text = pickle.loads(payload)
                    logging.getLogger(name).log(level, "%s", text)
                case tag, payload:
                    return tag, payload
            now = time.monotonic()
            if kill_at == math.inf and cancelled():
                child.send(Tag.CANCEL)
                kill_at = now + self._grace
            if self._closed or now >= kill_at:
                raise Cancelled
            if limits.seconds is not None and now - started > limits.seconds:
                raise TimedOut(limits.seconds)
            if limits.megabytes is not None and now - measured > _MEMORY_POLL_SECONDS:
                measured = now
                if child.memory() > limits.megabytes * 2**20:
                    raise OutOfMemory(limits.megabytes)

    def _kill(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()


def run(
    function: Callable[[*Arguments], Result],
    *arguments: *Arguments,
    limits: Limits = UNLIMITED,
    on_progress: OnProgress = _ignore,
    cancelled: Callable[[], bool] = never,
) -> Result:
    """`Worker.run` in a process of the job's own."""
    with Worker() as worker:
        return worker.run(
            function, *arguments, limits=limits, on_progress=on_progress, cancelled=cancelled
        )


async def run_async(
    function: Callable[[*Arguments], Result],
    *arguments: *Arguments,
    limits: Limits = UNLIMITED,
    on_progress: OnProgress = _ignore,
) -> Result:
    """`Worker.run_async` in a process of the job's own."""
    worker = Worker()
    try:
        return await worker.run_async(function, *arguments, limits=limits, on_progress=on_progress)
    finally:
        # A large process takes a while to die.
        import asyncio

        await asyncio.shield(asyncio.get_running_loop().run_in_executor(None, worker.close))
