"""Timing whole processes, which take turns so that a change in the machine's load hits all."""

import json
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

INSEAM = str(Path(sys.executable).with_name("inseam"))

# A child's peak memory starts at its parent's, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:])
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print("\\n", [status, seconds, peak / (2**20 if sys.platform == "darwin" else 1024)])
"""


class Usage(NamedTuple):
    seconds: float  # by the wall clock
    megabytes: float  # at the peak
    output: str


def run(command, statuses=(0,)):
    done = subprocess.run(
        [sys.executable, "-S", "-c", _METER, *map(str, command)],
        check=True,
        capture_output=True,
        text=True,
        errors="replace",
    )
    output, _, figures = done.stdout.rstrip().rpartition("\n")
    status, seconds, megabytes = json.loads(figures)
    if status not in statuses:
        raise RuntimeError(f"{command} ended with status {status}: {output}{done.stderr}")
    return Usage(seconds, megabytes, output)


def in_turn(commands, runs, statuses=(0,)):
    """For each command, its median time and memory, and its last output."""
    rounds = [[run(command, statuses) for command in commands] for _ in range(runs)]
    return [
        Usage(
            median(usage.seconds for usage in usages),
            median(usage.megabytes for usage in usages),
            usages[-1].output,
        )
        for usages in zip(*rounds, strict=True)
    ]
