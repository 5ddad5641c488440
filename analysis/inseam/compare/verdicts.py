"""Telling a difference in time from noise."""

from collections.abc import Sequence
from statistics import median

from inseam.compare.results import Verdict

_FEWEST_RUNS = 3
_LEAST_RATIO = 1.1
_LEAST_SECONDS = 0.01


def judge(original: Sequence[float], variant: Sequence[float]) -> Verdict:
    """A difference counts if the runs do not overlap, and the medians are well apart.

    >>> judge([1.0, 1.1, 1.2], [0.5, 0.6, 0.9]).value
    'faster'
    >>> judge([1.0, 1.1, 1.2], [0.5, 0.6, 1.0]).value
    'no measurable difference'
    """
    low, high = sorted(map(median, (original, variant)))
    if high < low * _LEAST_RATIO or high - low < _LEAST_SECONDS:
        return Verdict.NO_DIFFERENCE
    if min(len(original), len(variant)) < _FEWEST_RUNS:
        return Verdict.TOO_FEW_RUNS
    if max(variant) < min(original):
        return Verdict.FASTER
    if min(variant) > max(original):
        return Verdict.SLOWER
    return Verdict.NO_DIFFERENCE
