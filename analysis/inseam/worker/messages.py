"""What parent and child say to each other.

Payloads travel as bytes and are unpickled by whoever runs or awaits the job, so that one which
cannot be unpickled fails that job alone.
"""

import struct
from collections.abc import Iterator
from enum import IntEnum, auto
from typing import IO

_HEADER = struct.Struct("!BQ")


class Tag(IntEnum):
    JOB = auto()
    CANCEL = auto()
    PROGRESS = auto()
    LOG = auto()
    RETURNED = auto()
    RAISED = auto()


def send(stream: IO[bytes], tag: Tag, payload: bytes = b"") -> None:
    stream.write(_HEADER.pack(tag, len(payload)))
    stream.write(payload)
    stream.flush()


def receive(stream: IO[bytes]) -> Iterator[tuple[Tag, bytes]]:
    """Every whole message until the other side is gone."""
    while len(header := stream.read(_HEADER.size)) == _HEADER.size:
        number, size = _HEADER.unpack(header)
        tag = Tag(number)
        payload = stream.read(size)
        if len(payload) < size:
            return
        yield tag, payload
