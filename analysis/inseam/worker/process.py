"""The parent's handle on one child process."""

import os
import subprocess
import sys
import tempfile
import threading
from contextlib import ExitStack, suppress
from queue import Empty, Queue
from typing import IO

from inseam.worker.limits import Died
from inseam.worker.messages import Tag, receive, send
from inseam.worker.scratch import Scratch

if sys.platform == "win32":
    from inseam.worker.windows import Family
else:
    from inseam.worker.posix import Family

# Not `multiprocessing`: forking is unsafe with threads, and its spawning runs the main module again
# and shares the standard streams.
_START = "import sys; sys.path[:] = sys.argv[1:]; from inseam.worker.child import main; main()"
_OUTPUT_KEPT = 4096
_SECONDS_TO_EXIT = 1.0


class ChildProcess:
    """Raises OSError if the system will not start it."""

    def __init__(self) -> None:
        with ExitStack() as owned:
            self._output = owned.enter_context(_output_file())
            environment = dict(os.environ)
            # A killed job cannot remove its temporary files. On a full disk it has none.
            with suppress(OSError):
                scratch = Scratch()
                owned.callback(scratch.remove)
                environment["TMPDIR"] = str(scratch.path)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._output,
                env=environment,
                start_new_session=True,
            )
            assert self._process.stdin is not None
            self._requests = self._process.stdin
            owned.callback(self._end)
            self._family = Family(self._process.pid)
            owned.callback(self._family.kill)
            self._owned = owned.pop_all()
        # A `SimpleQueue` waits for ever if the thread is held up past its timeout.
        self._replies: Queue[tuple[Tag, bytes] | None] = Queue()
        threading.Thread(target=self._listen, args=(self._process.stdout,), daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def memory(self) -> int:
        return self._family.memory()

    def send(self, tag: Tag, payload: bytes = b"") -> None:
        # If the child is dead, `receive` says so.
        with suppress(OSError):
            send(self._requests, tag, payload)

    def receive(self, seconds: float) -> tuple[Tag, bytes] | None:
        """The next message, or None if there is none within `seconds`. Raises `Died`."""
        try:
            message = self._replies.get(timeout=seconds)
        except Empty:
            # A fork of the child can hold the pipe open after the child's death.
            if self.alive:
                return None
            message = None
        if message is None:
            raise self._death()
        return message

    def kill(self) -> None:
        self._owned.close()

    def _end(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._requests.close()

    def _listen(self, replies: IO[bytes]) -> None:
        with replies, suppress(OSError, ValueError):
            for message in receive(replies):
                self._replies.put(message)
        self._replies.put(None)

    def _death(self) -> Died:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_EXIT)
        self._process.kill()
        status = self._process.wait()
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - _OUTPUT_KEPT))
        return Died(status, self._output.read().decode(errors="replace"))


def _output_file() -> IO[bytes]:
    try:
        return tempfile.TemporaryFile()
    except OSError:
        # A full disk should cost only the explanation of a death.
        return open(os.devnull, "r+b")
