"""Shrinking a set of facts that conflict until each one is needed."""

from collections.abc import Callable, Container, Sequence
from typing import TypeVar

from inseam.cancellation import never

T = TypeVar("T")


def shrink(
    candidates: Sequence[T],
    conflicting: Callable[[Sequence[T]], bool],
    out_of_time: Callable[[], bool] = never,
    needed: Container[T] = (),
) -> tuple[list[T], bool]:
    """A part of `candidates` that still conflicts, in their order, and whether it is minimal.

    The candidates must conflict, and so must every superset of a set that does. Those in
    `needed` are known to be in every such set, and cost no test. The others cost about one test
    each if they stay, and far less if they go, since ever longer runs are dropped at once.
    """
    kept = {index for index, candidate in enumerate(candidates) if candidate in needed}
    untried = [index for index in range(len(candidates)) if index not in kept]

    def with_kept(indices: list[int]) -> list[T]:
        return [candidates[index] for index in sorted([*kept, *indices])]

    run = 1
    while untried and not out_of_time():
        run = min(run, len(untried))
        if conflicting(with_kept(untried[:-run])):
            del untried[-run:]
            run *= 2
        elif run == 1:
            kept.add(untried.pop())
        else:
            run //= 2
    return with_kept(untried), not untried
