"""From the settings to the compiler's options."""

from inseam.compile.options import Options
from inseam.settings import Settings
from inseam.settings.advice import with_limit_advice

__all__ = ["options_from", "with_limit_advice"]


def options_from(settings: Settings) -> Options:
    return Options(
        cse=settings.cse,
        invariants=settings.invariants,
        most_iterations=settings.limits.iterations,
        most_terms=settings.limits.terms,
    )
