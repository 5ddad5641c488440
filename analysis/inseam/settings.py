"""The user's choices: the nearest `inseam.toml`, with flags or editor settings laid over it.

A new key needs a field of `Settings` and an entry of `_KEYS`.
"""

import os
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple

from inseam.source.files import SourceError, read_source, real_path
from inseam.source.kinds import FileKind, kind_of
from inseam.source.lines import LineTable

SETTINGS_FILE = "inseam.toml"
ALL_RULES = "all"

Side = Literal["inside", "outside", "keep"]
SIDES: tuple[Side, ...] = ("inside", "outside", "keep")
INVARIANT_CASES = (
    "and-forall",
    "or-forall",
    "implies-forall",
    "and-exists",
    "or-exists",
    "implies-exists",
    "add-sum",
    "multiply-sum",
)


@dataclass(frozen=True)
class Settings:
    """An empty `select` enables every rule but names none. `parameters` holds real paths."""

    select: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()
    invariants: Mapping[str, Side] = field(default_factory=dict, hash=False)
    parameters: Mapping[Path, Path] = field(default_factory=dict, hash=False)

    def enabled(self, rule: str) -> bool:
        if rule in self.ignore or ALL_RULES in self.ignore:
            return False
        return not self.select or self.names(rule)

    def names(self, rule: str) -> bool:
        return rule in self.select or ALL_RULES in self.select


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
    candidates = (folder / SETTINGS_FILE for folder in (start, *start.parents))
    return next(filter(os.path.isfile, candidates), None)


def settings_for(path: Path, rules: Collection[str] | None = None) -> Settings:
    """The settings that govern `path`. Rule names are checked only if `rules` is given."""
    file = settings_file_for(path)
    if file is None:
        return Settings()
    import tomllib  # A run without a settings file need not pay for this import.

    try:
        text = read_source(file).text
        return _layered(Settings(), tomllib.loads(text), _Context(rules, file.parent))
    except SourceError as failure:
        raise SettingsError(str(failure), file) from failure
    except tomllib.TOMLDecodeError as failure:
        raise _syntax_error(str(failure), file, text) from failure
    except _Invalid as invalid:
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
        return _layered(settings, mapping, _Context(rules, folder))
    except _Invalid as invalid:
        raise SettingsError(invalid.cause) from None


def unknown_name(what: str, name: str, known: Collection[str]) -> str:
    """The message for a name that is not among `known`."""
    from difflib import get_close_matches

    if close := get_close_matches(name.lower(), known, n=1):
        return f"unknown {what} `{name}`; did you mean `{close[0]}`?"
    return f"unknown {what} `{name}`; choose from {', '.join(sorted(known))}"


class _Context(NamedTuple):
    rules: Collection[str] | None
    folder: Path


class _Invalid(Exception):
    """`trail` lists the keys, and perhaps the value, that lead to the fault."""

    def __init__(self, cause: str, *trail: str) -> None:
        self.cause = cause
        self.trail = trail


def _layered(settings: Settings, mapping: Mapping[str, object], context: _Context) -> Settings:
    for key in mapping:
        if key not in _KEYS:
            raise _Invalid(unknown_name("setting", key, _KEYS), key)
    for key, apply in _KEYS.items():
        if mapping.get(key) is not None:
            try:
                settings = apply(settings, mapping[key], context)
            except _Invalid as invalid:
                raise _Invalid(f"{key}: {invalid.cause}", key, *invalid.trail) from None
    return settings


def _select(settings: Settings, value: object, context: _Context) -> Settings:
    names = _rule_names(value, context)
    return replace(settings, select=names, ignore=frozenset()) if names else settings


def _ignore(settings: Settings, value: object, context: _Context) -> Settings:
    return replace(settings, ignore=settings.ignore | _rule_names(value, context))


def _invariants(settings: Settings, value: object, _: _Context) -> Settings:
    sides = dict(settings.invariants)
    for case, side in _table(value, 'implies-forall = "inside"').items():
        if case not in INVARIANT_CASES:
            raise _Invalid(unknown_name("case", case, INVARIANT_CASES), case)
        if side not in SIDES:
            raise _Invalid(unknown_name("side", side, SIDES), case, side)
        sides[case] = side
    return replace(settings, invariants=sides)


def _parameters(settings: Settings, value: object, context: _Context) -> Settings:
    pairs = dict(settings.parameters)
    for model, parameters in _table(value, '"queens.eprime" = "eight.param"').items():
        if "\0" in model or kind_of(Path(model)) is not FileKind.MODEL:
            raise _Invalid(f"`{model}` is not the name of a model (.eprime)", model)
        if "\0" in parameters or kind_of(Path(parameters)) is not FileKind.PARAMETERS:
            cause = f"`{parameters}` is not the name of a parameter file (.param, .eprime-param)"
            raise _Invalid(cause, model, parameters)
        pairs[real_path(context.folder / model)] = real_path(context.folder / parameters)
    return replace(settings, parameters=pairs)


# `select` comes before `ignore`, because it clears what earlier layers ignore.
_KEYS: dict[str, Callable[[Settings, object, _Context], Settings]] = {
    "select": _select,
    "ignore": _ignore,
    "invariants": _invariants,
    "parameters": _parameters,
}


def _rule_names(value: object, context: _Context) -> frozenset[str]:
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
        raise _Invalid('expected a list of rule names, such as ["weak-guard"]')
    if context.rules is not None:
        known = {ALL_RULES, *context.rules}
        for name in value:
            if name not in known:
                raise _Invalid(unknown_name("rule", name, known), name)
    return frozenset(value)


def _table(value: object, example: str) -> Mapping[str, str]:
    cause = f"expected a table with entries such as {example}"
    if not isinstance(value, Mapping):
        raise _Invalid(cause)
    for key, entry in value.items():
        if not isinstance(entry, str):
            raise _Invalid(cause, key)
    return value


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


def _position(text: str, offset: int) -> tuple[int, int]:
    line, column = LineTable(text).position(offset)
    return line + 1, column + 1
