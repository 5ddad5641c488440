"""Keeping the standard streams for a protocol."""

import os
from typing import IO


def take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Private copies of standard input and output.

    From now on all other code, C libraries and child processes included, reads nothing from
    standard input, and what it prints goes to standard error.
    """
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return streams
