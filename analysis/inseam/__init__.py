"""Check, fix, format, compile, solve and count Essence Prime models.

The names in `__all__` are the public API, which docs/api.md describes. Every submodule is private.
"""

# Each command imports this file, so it imports nothing, not even `typing`, until a name is used.
TYPE_CHECKING = False

# None may be the name of a submodule, as `solve` is: importing that would replace it.
__all__ = [
    "CompileResult",
    "Diagnostic",
    "Fix",
    "InseamError",
    "Passage",
    "Position",
    "SolveResult",
    "check_model",
    "compile_model",
    "count_solutions",
    "fix_model",
    "format_model",
    "solve_model",
]

if TYPE_CHECKING:
    from inseam.api.functions import (
        check_model,
        compile_model,
        count_solutions,
        fix_model,
        format_model,
        solve_model,
    )
    from inseam.api.results import (
        CompileResult,
        Diagnostic,
        Fix,
        InseamError,
        Passage,
        Position,
        SolveResult,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from inseam.api import functions, results

        return getattr(results if name[0].isupper() else functions, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
