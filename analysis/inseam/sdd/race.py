"""Two ways to the same answer, each in a worker of its own. The first to arrive wins."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from inseam.sdd.result import Progress
from inseam.worker import Limits, TimedOut, WorkerError, run

Result = TypeVar("Result")

# A signal does not end a wait on every system.
_POLL_SECONDS = 0.05


class Attempt(Generic[Result]):
    """A picklable job, and how far it got. `partial` is its last report that was no `Progress`."""

    def __init__(self, job: Callable[[], Result]) -> None:
        self.job = job
        self.progress: Progress | None = None
        self.peak_size = 0
        self.partial: object = None
        self.failure: WorkerError | None = None

    def note(self, report: object) -> None:
        if isinstance(report, Progress):
            self.progress = report
            self.peak_size = max(self.peak_size, report.size)
        else:
            self.partial = report


def race(
    first: Attempt[Result],
    second: Attempt[Result],
    head_start: float,
    limits: Limits,
    on_tick: Callable[[], object],
) -> Result | None:
    """None if both fail. No process is left when this ends, even if `on_tick` raises.

    `second` starts after `head_start` seconds, or when `first` fails, and never once `first` has a
    partial result. They share the time, and each has the memory.
    """
    started = time.monotonic()
    ended = threading.Event()
    running: dict[Future[Result], Attempt[Result]] = {}
    waiting = [first, second]

    def work(attempt: Attempt[Result]) -> Result:
        seconds = limits.seconds and limits.seconds - (time.monotonic() - started)
        left = limits._replace(seconds=seconds)
        try:
            return run(attempt.job, limits=left, on_progress=attempt.note, cancelled=ended.is_set)
        except TimedOut:
            raise TimedOut(limits.seconds or 0) from None

    def next_is_due() -> bool:
        if not waiting or first.partial is not None or isinstance(first.failure, TimedOut):
            return False
        return not running or time.monotonic() - started > head_start

    with ThreadPoolExecutor(2) as threads:
        try:
            while (due := next_is_due()) or running:
                if due:
                    attempt = waiting.pop(0)
                    running[threads.submit(work, attempt)] = attempt
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    attempt = running.pop(future)
                    try:
                        return future.result()
                    except WorkerError as failure:
                        attempt.failure = failure
                on_tick()
        finally:
            ended.set()
    return None
