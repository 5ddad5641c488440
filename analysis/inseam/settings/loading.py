"""Reading the nearest `inseam.toml`, and laying flags or editor settings over it."""

import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from inseam.settings.choices import Settings
from inseam.settings.keys import Context, Invalid, layered
from inseam.source.files import SourceError, read_source
from inseam.source.lines import LineTable

SETTINGS_FILE = "inseam.toml"
# Windows and macOS find these by the usual name.
_SPELLINGS = (SETTINGS_FILE, "inseam.TOML", "INSEAM.TOML", "Inseam.toml")


class SettingsError(Exception):
    """`position` is a line and a column, counted from 1. Flags and editors have no `file`."""

    def __init__(
        self, cause: str, file: Path | None = None, position: tuple[int, int] | None = None
    ) -> None:
        super().__init__(cause, file, position)
        self.cause = cause
        self.file = file
        self.position = position

    def __str__(self) -> str:
        if self.file is None or self.position is None:
            return self.cause
        return f"{self.file}:{self.position[0]}:{self.position[1]}: {self.cause}"


def settings_file_for(path: Path) -> Path | None:
    """The nearest settings file in the folder `path`, or in the folders above `path`."""
    start = Path(os.path.abspath(path))
    candidates = (folder / name for folder in (start, *start.parents) for name in _SPELLINGS)
    return next(filter(os.path.isfile, candidates), None)


def settings_for(path: Path, rules: Collection[str] | None = None) -> Settings:
    """The settings that govern `path`. Rule names are checked only if `rules` is given."""
    file = settings_file_for(path)
    if file is None:
        return Settings()
    import tomllib  # A run without a settings file need not pay for this import.

    try:
        # TOML does not know a carriage return alone as a line end.
        text = re.sub(r"\r\n?", "\n", read_source(file).text)
        return layered(Settings(), tomllib.loads(text), Context(rules, file.parent))
    except SourceError as failure:
        raise SettingsError(str(failure), file) from failure
    except tomllib.TOMLDecodeError as failure:
        raise _syntax_error(str(failure), file, text) from failure
    except RecursionError:
        cause = "this is nested too deeply"
        raise SettingsError(cause, file, _longest(r"(?:[\[{][^\[\]{}]*)+", text)) from None
    except ValueError:
        # tomllib lets Python's limit on the digits of an integer through.
        raise SettingsError("this number is too long", file, _longest(r"[\d_]+", text)) from None
    except Invalid as invalid:
        raise SettingsError(invalid.cause, file, _locate(invalid.trail, text)) from None


def overridden(
    settings: Settings,
    mapping: Mapping[str, object],
    rules: Collection[str] | None = None,
    folder: Path = Path(),
) -> Settings:
    """Lay `mapping`, shaped like the settings file, over `settings`. Paths start at `folder`.

    `None`, an empty list and an empty table change nothing. `select` starts the choice of rules
    afresh, `ignore` adds to what is ignored, and tables are merged entry by entry.
    """
    try:
        return layered(settings, mapping, Context(rules, folder))
    except Invalid as invalid:
        raise SettingsError(invalid.cause) from None


def _syntax_error(message: str, file: Path, text: str) -> SettingsError:
    # Before Python 3.14, tomllib gives the position only as part of its message.
    cause, _, place = message.rpartition(" (at ")
    numbers = re.findall(r"\d+", place)
    position = (int(numbers[0]), int(numbers[1])) if numbers else _position(text, len(text))
    return SettingsError(f"not valid TOML: {cause}", file, position)


def _locate(trail: tuple[str, ...], text: str) -> tuple[int, int]:
    """tomllib keeps no positions, so each word is sought after the last, outside comments."""
    found = resume = 0
    for word in trail:
        pattern = re.compile(rf"(?<![\w-])({re.escape(word)})(?![\w-])|#.*")
        if match := next((hit for hit in pattern.finditer(text, resume) if hit[1]), None):
            found, resume = match.span()
    return _position(text, found)


def _longest(pattern: str, text: str) -> tuple[int, int]:
    found = max(re.finditer(pattern, text), key=lambda match: len(match[0]), default=None)
    return _position(text, found.start() if found else 0)


def _position(text: str, offset: int) -> tuple[int, int]:
    line, column = LineTable(text).position(offset)
    return line + 1, column + 1
