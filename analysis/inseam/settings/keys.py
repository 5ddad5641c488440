"""How each key is checked and laid over earlier settings."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar, get_args

from inseam.settings.choices import (
    ALL_RULES,
    INVARIANT_CASES,
    ORDER_NAMES,
    SIDES,
    SOLVER_NAMES,
    TARGETS,
    CseLevel,
    Settings,
    WorkLimits,
)
from inseam.source.files import real_path
from inseam.source.kinds import FileKind, kind_of

# Solvers and timers hold milliseconds in 32 bits.
LONGEST_SECONDS = 2_000_000
_LARGEST_LIMIT = 10**12
_LIMIT_FIELDS = {field.replace("_", "-"): field for field in WorkLimits._fields}

_Name = TypeVar("_Name", bound=str)


def unknown_name(what: str, name: str, known: Collection[str]) -> str:
    """The message for a name that is not among `known`."""
    from difflib import get_close_matches

    if close := get_close_matches(name.lower(), known, n=1):
        return f"unknown {what} `{name}`; did you mean `{close[0]}`?"
    return f"unknown {what} `{name}`; choose from {', '.join(sorted(known))}"


class Context(NamedTuple):
    rules: Collection[str] | None
    folder: Path


class Invalid(Exception):
    """`trail` lists the keys, and perhaps the value, that lead to the fault."""

    def __init__(self, cause: str, *trail: str) -> None:
        self.cause = cause
        self.trail = trail


def layered(settings: Settings, mapping: Mapping[str, object], context: Context) -> Settings:
    for key in mapping:
        if key not in KEYS:
            raise Invalid(unknown_name("setting", key, KEYS), key)
    for key, apply in KEYS.items():
        if mapping.get(key) is not None:
            try:
                settings = apply(settings, mapping[key], context)
            except Invalid as invalid:
                raise Invalid(f"{key}: {invalid.cause}", key, *invalid.trail) from None
    return settings


def _select(settings: Settings, value: object, context: Context) -> Settings:
    names = _rule_names(value, context)
    return replace(settings, select=names, ignore=frozenset()) if names else settings


def _ignore(settings: Settings, value: object, context: Context) -> Settings:
    return replace(settings, ignore=settings.ignore | _rule_names(value, context))


def _invariants(settings: Settings, value: object, _: Context) -> Settings:
    if isinstance(value, str):
        value = dict.fromkeys(INVARIANT_CASES, _one_of("side", value, SIDES))
    sides = dict(settings.invariants)
    for case, side in _table(value, 'implies-forall = "inside"').items():
        if case not in INVARIANT_CASES:
            raise Invalid(unknown_name("case", case, INVARIANT_CASES), case)
        if side not in SIDES:
            raise Invalid(unknown_name("side", side, SIDES), case, side)
        sides[case] = side
    return replace(settings, invariants=sides)


def _parameters(settings: Settings, value: object, context: Context) -> Settings:
    pairs = dict(settings.parameters)
    for model, parameters in _table(value, '"queens.eprime" = "eight.param"').items():
        if "\0" in model or kind_of(Path(model)) is not FileKind.MODEL:
            raise Invalid(f"`{model}` is not the name of a model (.eprime)", model)
        if "\0" in parameters or kind_of(Path(parameters)) is not FileKind.PARAMETERS:
            cause = f"`{parameters}` is not the name of a parameter file (.param, .eprime-param)"
            raise Invalid(cause, model, parameters)
        pairs[real_path(context.folder / model)] = real_path(context.folder / parameters)
    return replace(settings, parameters=pairs)


def _target(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, target=_one_of("target", value, TARGETS))


def _solver(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, solver=_one_of("solver", value, SOLVER_NAMES))


def _cse(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, cse=_one_of("level", value, get_args(CseLevel)))


def _order(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, order=_one_of("order", value, ORDER_NAMES))


def _compile_on_save(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, compile_on_save=_switch(value))


def _count_on_save(settings: Settings, value: object, _: Context) -> Settings:
    return replace(settings, count_on_save=_switch(value))


def _limits(settings: Settings, value: object, _: Context) -> Settings:
    if not isinstance(value, Mapping):
        raise Invalid("expected a table with entries such as seconds = 120")
    chosen = {name: amount for name, amount in value.items() if amount is not None}
    for name, amount in chosen.items():
        if name not in _LIMIT_FIELDS:
            raise Invalid(unknown_name("limit", name, _LIMIT_FIELDS), name)
        is_time = name.endswith("seconds")
        types, noun = ((int, float), "number") if is_time else ((int,), "whole number")
        most = LONGEST_SECONDS if is_time else _LARGEST_LIMIT
        if type(amount) not in types or not 0 < amount <= most:
            raise Invalid(f"`{name}` must be a {noun} above 0 and at most {most:,}", name)
    fields = {_LIMIT_FIELDS[name]: amount for name, amount in chosen.items()}
    return replace(settings, limits=settings.limits._replace(**fields))


# `select` comes before `ignore`, because it clears what earlier layers ignore.
KEYS: dict[str, Callable[[Settings, object, Context], Settings]] = {
    "select": _select,
    "ignore": _ignore,
    "invariants": _invariants,
    "parameters": _parameters,
    "target": _target,
    "solver": _solver,
    "cse": _cse,
    "order": _order,
    "compile-on-save": _compile_on_save,
    "count-on-save": _count_on_save,
    "limits": _limits,
}


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise Invalid("expected true or false")
    return value


def _one_of(what: str, value: object, known: Collection[_Name]) -> _Name:
    if not isinstance(value, str):
        raise Invalid(f"expected one of {', '.join(known)}, in quotes")
    for name in known:
        if name == value:
            return name
    raise Invalid(unknown_name(what, value, known), value)


def _rule_names(value: object, context: Context) -> frozenset[str]:
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
        raise Invalid('expected a list of rule names, such as ["weak-guard"]')
    if context.rules is not None:
        known = {ALL_RULES, *context.rules}
        for name in value:
            if name not in known:
                raise Invalid(unknown_name("rule", name, known), name)
    return frozenset(value)


def _table(value: object, example: str) -> Mapping[str, str]:
    cause = f"expected a table with entries such as {example}"
    if not isinstance(value, Mapping):
        raise Invalid(cause)
    for key, entry in value.items():
        if not isinstance(entry, str):
            raise Invalid(cause, key)
    return value
