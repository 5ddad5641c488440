"""The one rule that this package reports."""

from inseam.diagnostics import Diagnostic, Fix, error
from inseam.source.spans import Span


def syntax_error(message: str, span: Span, *fixes: Fix) -> Diagnostic:
    return error("syntax-error", message, span, *fixes)
