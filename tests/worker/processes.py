"""Asking the system which processes run."""

import subprocess
import time


def _running():
    """Each process that is not a zombie, with its parent."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "stat="])
    rows = map(bytes.split, listing.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith(b"Z")}


def children_of(pid):
    return [child for child, parent in _running().items() if parent == pid]


def survivors(pids):
    """Those of `pids` that still run after ample time to die."""
    deadline = time.monotonic() + 10
    while (alive := set(pids) & set(_running())) and time.monotonic() < deadline:
        time.sleep(0.02)
    return alive
