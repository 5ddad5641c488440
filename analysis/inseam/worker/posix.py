"""A process and its descendants on Linux and macOS: a process group."""

import mmap
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

assert sys.platform != "win32"

# The read returns when the only writer, our process, is gone. A thread in the child could not do
# this job, since it would never run while a C library holds the interpreter's lock.
_GUARD = 'read line; kill -s KILL -- "-$1"'


class Family:
    def __init__(self, leader: int) -> None:
        self._leader = leader
        self._strangers: set[str] = set()
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "inseam-guard", str(leader)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def kill(self) -> None:
        # macOS denies permission when only zombies are left.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._leader, signal.SIGKILL)
        self._guard.kill()
        self._guard.communicate()

    def memory(self) -> int:
        """Resident bytes. A limit on address space would punish threads, which reserve much."""
        return self._memory_from_proc() if sys.platform == "linux" else self._memory_from_ps()

    def _memory_from_proc(self) -> int:
        processes = {name for name in os.listdir("/proc") if name.isdigit()}
        self._strangers &= processes
        pages = 0
        for process in processes - self._strangers:
            with suppress(OSError, IndexError):
                # The fields after the command's name; see proc_pid_stat(5).
                fields = Path("/proc", process, "stat").read_bytes().rpartition(b")")[2].split()
                if int(fields[2]) == self._leader:
                    pages += int(fields[21])
                else:
                    self._strangers.add(process)
        return pages * mmap.PAGESIZE

    def _memory_from_ps(self) -> int:
        listing = subprocess.check_output(
            ["/bin/ps", "-A", "-o", "pgid=", "-o", "rss="], stdin=subprocess.DEVNULL
        )
        rows = map(bytes.split, listing.splitlines())
        return 1024 * sum(int(size) for group, size in rows if int(group) == self._leader)
