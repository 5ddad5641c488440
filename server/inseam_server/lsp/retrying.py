"""Checks that nobody asked for, and that nobody could therefore ask for again."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, TypeVarTuple

from inseam.worker import Died, Limits, Worker

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")


async def run_again_if_killed(
    worker: Worker,
    job: Callable[[*Arguments], Result],
    *arguments: *Arguments,
    limits: Limits,
    on_progress: Callable[[Any], object] = lambda _: None,
) -> Result:
    """A death may be none of the job's doing, so it gets a second process."""
    with suppress(Died):
        return await worker.run_async(job, *arguments, limits=limits, on_progress=on_progress)
    return await worker.run_async(job, *arguments, limits=limits, on_progress=on_progress)
