"""The verdict on a formula, in words."""

from collections.abc import Callable, Iterator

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


def report_text(analysis: Analysis, quote: Callable[[str], str] = str) -> str:
    """The verdict, then the core with its steps, or the classes. `quote` gets source text."""
    if analysis.core_literals:
        return "\n".join([analysis.verdict, *map(quote, _core_lines(analysis)), ""])
    classes = "}\n  {".join(analysis.class_texts())
    listing = f"  {{{classes}}}\n" if classes else ""
    return f"{analysis.verdict}\nClasses of equal terms:\n{listing}"


def _core_lines(analysis: Analysis) -> Iterator[str]:
    lines = LineTable(analysis.text)
    yield "Minimal core:" if analysis.core_is_minimal else "Core, perhaps not minimal:"
    for span in analysis.core:
        line, column = lines.position(span.start)
        yield f"  {line + 1}:{column + 1}: {' '.join(span.of(analysis.text).split())}"
    yield "Steps:"
    yield from (f"  {number}. {step}" for number, step in enumerate(analysis.steps, 1))
