"""Keeping the garbage collector away from a compilation's millions of terms."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from inseam.garbage import no_collection


@contextmanager
def never_collected() -> Iterator[list[object]]:
    """What the block leaves in cycles, or in the list, is not freed even when the process ends."""
    kept: list[object] = []
    kept.append(kept)
    with no_collection():
        try:
            yield kept
        finally:
            gc.freeze()
