"""Listeners and background tasks whose failure is logged, and does not end the server."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Hashable
from typing import Any, Generic, TypeVar

from inseam.cancellation import Cancelled

logger = logging.getLogger("inseam.server")

Subject = TypeVar("Subject")
Result = TypeVar("Result")


class Event(Generic[Subject]):
    """pygls allows one handler for each notification; an event lets several features listen."""

    def __init__(self) -> None:
        self._listeners: list[Callable[[Subject], object]] = []

    def listen(self, listener: Callable[[Subject], object]) -> None:
        self._listeners.append(listener)

    def fire(self, subject: Subject) -> None:
        for listener in self._listeners:
            try:
                listener(subject)
            except Exception:
                logger.exception("Internal error")


class Tasks:
    """Background work, at most one task for each key. A failure is logged."""

    def __init__(self) -> None:
        self._running: dict[Hashable, asyncio.Task[Any]] = {}

    def __bool__(self) -> bool:
        return bool(self._running)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._running

    def start(self, key: Hashable, work: Coroutine[Any, Any, Result]) -> asyncio.Task[Result]:
        self.cancel(key)
        self._running[key] = task = asyncio.create_task(work)
        task.add_done_callback(lambda _: self._finish(key, task))
        return task

    def cancel(self, key: Hashable) -> None:
        if task := self._running.pop(key, None):
            task.cancel()

    async def wait_for_one(self) -> None:
        """Until a task ends or is replaced. Cancelling the waiter leaves them all running."""
        await asyncio.wait(self._running.values(), return_when=asyncio.FIRST_COMPLETED)

    def _finish(self, key: Hashable, task: asyncio.Task[Any]) -> None:
        if self._running.get(key) is task:
            del self._running[key]
        failure = None if task.cancelled() else task.exception()
        if failure and not isinstance(failure, Cancelled):
            logger.error("Internal error", exc_info=failure)
