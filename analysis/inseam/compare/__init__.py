"""Measuring what each reformulation of a model buys, on one instance and one solver."""

from inseam.compare.comparing import DEFAULT_RUNS, DEFAULT_SECONDS, compare_instance
from inseam.compare.results import Comparison, Result, Row, Verdict

__all__ = [
    "DEFAULT_RUNS",
    "DEFAULT_SECONDS",
    "Comparison",
    "Result",
    "Row",
    "Verdict",
    "compare_instance",
]
