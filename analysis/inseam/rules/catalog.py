"""Every rule's name and explanation."""

from collections.abc import Callable, Iterable
from importlib import import_module
from inspect import cleandoc
from typing import TYPE_CHECKING

from inseam.diagnostics import Diagnostic, Refactoring
from inseam.lists import explanations
from inseam.rules import front_end

if TYPE_CHECKING:
    from inseam.rules.support.context import Context

Check = Callable[["Context"], Iterable[Diagnostic | Refactoring]]

EXPLANATIONS = front_end.EXPLANATIONS | explanations.EXPLANATIONS

# Each has a module of its name with a `check`. The module's docstring is the explanation.
MODEL_RULES = (
    "unsatisfiable-core",
    "index-out-of-range",
    "division-by-zero",
    "dead-guard",
    "constant-constraint",
    "surprising-precedence",
    "duplicate-constraint",
    "weak-guard",
    "use-alldiff",
    "loop-invariant",
    "common-subexpression",
    "unconstrained-variable",
    "unused-name",
)


def rule_names() -> list[str]:
    return sorted({*MODEL_RULES, *EXPLANATIONS})


def explanation(name: str) -> str:
    """Markdown. Raises KeyError if there is no such rule."""
    text = import_module(_module(name)).__doc__ if name in MODEL_RULES else EXPLANATIONS[name]
    return cleandoc(text or "")


def check_of(name: str) -> Check:
    check: Check = import_module(_module(name)).check
    return check


def _module(name: str) -> str:
    return f"inseam.rules.{name.replace('-', '_')}"
