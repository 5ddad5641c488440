"""What a hover says, free of the protocol so that a worker can make it."""

from typing import NamedTuple

from inseam.source.spans import Span


class Description(NamedTuple):
    """`heading` is in our words alone. Whatever the user wrote goes into `code`."""

    heading: str
    code: str
    span: Span | None = None
