"""Running a solver program on a temporary file, so that neither outlives us."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from inseam.solve.outcome import SolverError

# The last read returns when our process is gone, whichever signal ended it. A signal handler could
# not do this from a thread, nor after SIGKILL.
_GUARD = 'read solver; read end; [ -z "$solver" ] || kill -s KILL "$solver"; rm -rf -- "$1"'
_LINES_QUOTED = 5
_WIDTH_QUOTED = 200


class Finished(NamedTuple):
    timed_out: bool
    seconds: float


def find_program(name: str, how_to_get: str) -> str:
    """The absolute path of `name`. `how_to_get` is a sentence for the user who lacks it."""
    path = shutil.which(name)
    if path is None:
        raise SolverError(f"`{name}` is not on the PATH. {how_to_get}")
    return os.path.abspath(path)


def run_program(
    command: Sequence[str],
    text: str,
    suffix: str,
    on_line: Callable[[str], object],
    seconds: float | None = None,
) -> Finished:
    """Run `command` in a temporary folder, with a file of `text` as its last argument.

    `on_line` gets each whole line of standard output as it comes, without its line end. After
    `seconds` the program is killed. Raises SolverError if it cannot start or ends in failure.
    """
    name = Path(command[0]).name
    with _guarded_folder() as (folder, guard):
        source, complaints = folder / f"model{suffix}", folder / "stderr"
        try:
            source.write_text(text, encoding="utf-8", newline="\n")
            with complaints.open("wb") as stderr:
                start = time.perf_counter()
                process = subprocess.Popen(
                    [*command, source.name],
                    cwd=folder,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=stderr,
                    encoding="utf-8",
                    errors="replace",
                )
        except OSError as cause:
            raise SolverError(f"`{name}` could not be started: {cause}") from None
        last_lines: deque[str] = deque(maxlen=_LINES_QUOTED)
        with process, _limited(process, seconds) as expired:
            guard(process.pid)
            for line in process.stdout or ():
                # A program that is killed can leave half a line.
                if line.endswith("\n") or not (process.wait() or expired.is_set()):
                    last_lines.append(line)
                    on_line(line.removesuffix("\n"))
            status = process.wait()
        if status and not expired.is_set():
            said = complaints.read_text(encoding="utf-8", errors="replace").strip().splitlines()
            raise SolverError(_failure(name, status, said[:_LINES_QUOTED] or last_lines))
        return Finished(status != 0, time.perf_counter() - start)


def _failure(name: str, status: int, said: Iterable[str]) -> str:
    how = f"was ended by signal {-status}" if status < 0 else f"failed with exit status {status}"
    quoted = " ".join(line.strip()[:_WIDTH_QUOTED] for line in said).strip()
    return f"`{name}` {how}: {quoted}" if quoted else f"`{name}` {how}"


@contextmanager
def _limited(process: "subprocess.Popen[str]", seconds: float | None) -> Iterator[threading.Event]:
    """Kill `process` when the block ends, or sooner, with the event set, when the time is up."""
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        process.kill()

    timer = threading.Timer(min(seconds or 0, threading.TIMEOUT_MAX), expire)
    timer.daemon = True
    try:
        if seconds is not None:
            timer.start()
        yield expired
    finally:
        timer.cancel()
        process.kill()
        process.wait()


@contextmanager
def _guarded_folder() -> Iterator[tuple[Path, Callable[[int], object]]]:
    """A temporary folder, and a function that names a process to end with it should we die."""
    try:
        temporary = tempfile.TemporaryDirectory(prefix="inseam-", ignore_cleanup_errors=True)
    except OSError as cause:
        raise SolverError(f"There is no temporary folder for the solver's input: {cause}") from None
    with temporary as folder:
        if sys.platform == "win32":
            yield Path(folder), lambda pid: None
            return
        with subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "inseam-guard", folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            env={"PATH": os.defpath + os.pathsep + os.environ.get("PATH", "")},
            start_new_session=True,
        ) as guard:

            def watch(pid: int) -> None:
                assert guard.stdin
                with suppress(BrokenPipeError):
                    guard.stdin.write(b"%d\n" % pid)

            try:
                yield Path(folder), watch
            finally:
                guard.kill()
