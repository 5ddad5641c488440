"""A line of progress on standard error, if that is a terminal."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from inseam.compile.pipeline import OnProgress, Progress, quiet

if TYPE_CHECKING:
    import rich.progress

# A command that is done sooner shows nothing, and does not pay for importing rich.
_DELAY_SECONDS = 0.3
_REFRESH_SECONDS = 0.1


@contextmanager
def shown_progress() -> Iterator[OnProgress]:
    """The line is gone when the block ends, so print results after it."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield quiet
        return
    latest = Progress("start")
    ended = threading.Event()

    def note(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def show() -> None:
        if ended.wait(_DELAY_SECONDS):
            return
        with _display() as display:
            task = display.add_task("", total=None, latest="")
            while not ended.is_set():
                display.update(task, latest=_wording(latest), refresh=True)
                ended.wait(_REFRESH_SECONDS)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        ended.set()
        thread.join()


def _wording(progress: Progress) -> str:
    if progress.total:
        return f"{progress.phase} ({progress.done} of {progress.total} done)"
    return f"{progress.phase} ({progress.done} found)" if progress.done else progress.phase


def _display() -> "rich.progress.Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[latest]}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
