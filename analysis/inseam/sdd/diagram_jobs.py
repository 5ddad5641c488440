"""The diagram's side of the race for a model. What it cannot do is left to enumeration."""

from collections.abc import Iterator
from contextlib import contextmanager

from inseam.compile.options import Options
from inseam.sdd.instance import count_instance
from inseam.sdd.operands import TooManyValues
from inseam.sdd.result import Count, OnProgress, Request
from inseam.worker import WorkerError


def count_diagram(
    model_text: str,
    parameter_text: str | None,
    options: Options,
    request: Request,
    on_progress: OnProgress,
) -> Count:
    with _giving_way():
        return count_instance(model_text, parameter_text, options, request, on_progress)


@contextmanager
def _giving_way() -> Iterator[None]:
    try:
        yield
    except TooManyValues as failure:
        raise WorkerError(f"gave up ({failure})") from None
