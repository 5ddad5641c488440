"""Ending with the editor, even if another process still holds its pipes open."""

import os
import sys
import threading
import time
from collections.abc import Callable

_POLL_SECONDS = 1.0
_SECONDS_TO_END = 5.0


def end_with(process: object, end: Callable[[], object]) -> None:
    """Call `end`, from another thread, once the process with this id is gone."""
    # In a container the editor's id means nothing. On Windows, `os.kill` would end the editor.
    if isinstance(process, int) and process > 0 and sys.platform != "win32" and _exists(process):
        threading.Thread(target=_watch, args=(process, end), daemon=True).start()


def _watch(process: int, end: Callable[[], object]) -> None:
    while _exists(process):
        time.sleep(_POLL_SECONDS)
    end()
    # The server may be stuck writing to a pipe that nobody reads. Its guards clear up after it.
    time.sleep(_SECONDS_TO_END)
    os._exit(1)


def _exists(process: int) -> bool:
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        pass  # It is another user's.
    return True
