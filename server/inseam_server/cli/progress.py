"""A line of progress on standard error, if that is a terminal."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import rich.progress

# A command that is done sooner shows nothing, and does not pay for importing rich.
_DELAY_SECONDS = 0.3
_REFRESH_SECONDS = 0.1


class Progress(Protocol):
    @property
    def phase(self) -> str: ...
    @property
    def done(self) -> int: ...
    @property
    def total(self) -> int: ...


@contextmanager
def shown_progress(*, bar: bool = False) -> Iterator[Callable[[Progress], None]]:
    """The line is gone when the block ends, so print results after it."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield lambda progress: None
        return
    latest: Progress | None = None
    ended = threading.Event()

    def note(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def show() -> None:
        if ended.wait(_DELAY_SECONDS):
            return
        with _display(bar) as display:
            task = display.add_task("", total=1, latest="start")
            while not ended.is_set():
                if now := latest:
                    # Rich stops the clock for good when a task reaches its total.
                    share = min(now.done / now.total, 0.99) if now.total else 0
                    display.update(task, completed=share, latest=_wording(now))
                display.refresh()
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


def _display(bar: bool) -> "rich.progress.Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TimeElapsedColumn(),
        *[progress.BarColumn(20)] * bar,
        progress.TextColumn("{task.fields[latest]}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
