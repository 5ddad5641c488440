"""The user's choices: the nearest `inseam.toml`, with flags or editor settings laid over it.

`inseam.settings.options` turns them into the compiler's options.
"""

from inseam.settings.choices import (
    ALL_RULES,
    INVARIANT_CASES,
    SIDES,
    SOLVER_NAMES,
    TARGETS,
    Settings,
    Side,
    WorkLimits,
)
from inseam.settings.keys import LONGEST_SECONDS, unknown_name
from inseam.settings.loading import (
    SETTINGS_FILE,
    SettingsError,
    overridden,
    settings_file_for,
    settings_for,
)

__all__ = [
    "ALL_RULES",
    "INVARIANT_CASES",
    "LONGEST_SECONDS",
    "SETTINGS_FILE",
    "SIDES",
    "SOLVER_NAMES",
    "TARGETS",
    "Settings",
    "SettingsError",
    "Side",
    "WorkLimits",
    "overridden",
    "settings_file_for",
    "settings_for",
    "unknown_name",
]
