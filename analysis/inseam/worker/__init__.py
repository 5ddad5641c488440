"""Jobs in a child process that can be killed.

A job is a module-level function and its arguments; they and the result must be picklable.
`run` and `run_async` give a job a process of its own, and a `Worker` keeps one for many jobs.

>>> run(pow, 2, 10, limits=Limits(seconds=60))
1024

What a job raises is raised again in the caller, and what it logs is logged there. What it prints
is kept only to explain its death. Programs that it starts and its temporary files end with its
process, and that ends with the caller's.
"""

from inseam.worker.child import cancel_requested, report_progress
from inseam.worker.limits import Died, Limits, OutOfMemory, TimedOut, WorkerError
from inseam.worker.runner import Worker, run, run_async

__all__ = [
    "Died",
    "Limits",
    "OutOfMemory",
    "TimedOut",
    "Worker",
    "WorkerError",
    "cancel_requested",
    "report_progress",
    "run",
    "run_async",
]
