"""Printing results as Markdown."""

import operator
from typing import NamedTuple

_COMPARISONS = {"at least": operator.ge, "at most": operator.le}


class Result(NamedTuple):
    """A figure beside its target."""

    measure: str
    value: float
    relation: str
    target: float
    unit: str = ""

    def cells(self):
        met = _COMPARISONS[self.relation](self.value, self.target)
        return (
            self.measure,
            f"{self.relation} {self.target:g} {self.unit}".strip(),
            f"{figure(self.value)} {self.unit}".strip(),
            "met" if met else "**missed**",
        )


def figure(value):
    """Three significant digits, with no exponent."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def print_table(header, rows):
    print(f"\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
