"""The verdict on a formula, in words."""

from collections.abc import Iterator

from inseam.lists.analysis import Analysis
from inseam.source.lines import LineTable


def summary(analysis: Analysis) -> str:
    if analysis.errors:
        return "No verdict: the formula has errors"
    if not analysis.core_literals:
        return "Satisfiable"
    size = len(analysis.core_literals)
    doubt = "" if analysis.core_is_minimal else ", perhaps not minimal"
    return f"Unsatisfiable: a core of {size:,} literal{'s' * (size != 1)}{doubt}"


def report_lines(analysis: Analysis) -> Iterator[str]:
    """The verdict, then the core with its steps, or the classes."""
    yield analysis.verdict
    if not analysis.core_literals:
        yield "Classes of equal terms:"
        yield from [f"  {{{terms}}}" for terms in analysis.class_texts()]
        return
    lines = LineTable(analysis.text)
    yield "Minimal core:" if analysis.core_is_minimal else "Core, perhaps not minimal:"
    for span in analysis.core:
        line, column = lines.position(span.start)
        yield f"  {line + 1}:{column + 1}: {' '.join(span.of(analysis.text).split())}"
    yield "Steps:"
    yield from (f"  {number}. {step}" for number, step in enumerate(analysis.steps, 1))
