"""From the settings to the compiler's options."""

from inseam.compile.options import Options
from inseam.settings import Settings


def options_from(settings: Settings) -> Options:
    return Options(
        cse=settings.cse,
        invariants=settings.invariants,
        most_iterations=settings.limits.iterations,
        most_terms=settings.limits.terms,
    )
