"""What differs between two texts."""

from collections.abc import Callable

from inseam.source.spans import Edit, Span


def change_between(old: str, new: str) -> Edit:
    """The one edit that turns `old` into `new`, and leaves their common start and end alone."""
    shorter = min(len(old), len(new))
    head = _longest(shorter, lambda known, tried: old[known:tried] == new[known:tried])
    tail = _longest(
        shorter - head,
        lambda known, tried: (
            old[len(old) - tried : len(old) - known] == new[len(new) - tried : len(new) - known]
        ),
    )
    return Edit(Span(head, len(old) - tail), new[head : len(new) - tail])


def _longest(limit: int, agree_between: Callable[[int, int], bool]) -> int:
    known = 0
    while known < limit:
        tried = (known + limit + 1) // 2
        known, limit = (tried, limit) if agree_between(known, tried) else (known, tried - 1)
    return known
