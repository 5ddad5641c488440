"""What a job may use, and the ways in which it can fail to answer."""

import signal
from typing import NamedTuple


class Limits(NamedTuple):
    """Wall-clock time, and the resident memory of the process and all that it starts."""

    seconds: float | None = None
    megabytes: int | None = None


UNLIMITED = Limits()


class WorkerError(Exception):
    """A job did not answer. The message completes a sentence such as "Solving ..."."""


class TimedOut(WorkerError):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"did not finish within {seconds:g} s")


class OutOfMemory(WorkerError):
    def __init__(self, megabytes: int | None = None) -> None:
        super().__init__(
            "ran out of memory" if megabytes is None else f"needed over {megabytes} MB of memory"
        )


class Died(WorkerError):
    """`output` is the end of what the process printed."""

    def __init__(self, status: int, output: str) -> None:
        self.status = status
        self.output = output
        cause = f"exit status {status}"
        if status < 0:
            cause = signal.strsignal(-status) or f"signal {-status}"
        last_line = output.strip().rpartition("\n")[2]
        super().__init__(f"stopped unexpectedly ({cause})" + (last_line and f": {last_line}"))
