"""Loading the protocol's 550 classes, which is half of the time that the server takes to start."""

from importlib import import_module
from typing import Any

import attrs

_define: Any = attrs.define


def load_protocol() -> None:
    """They share one `__eq__` and one `__repr__`, where attrs would compile a pair for each."""
    attrs.define = _define_quickly  # type: ignore[assignment]
    try:
        import_module("lsprotocol.types")
    finally:
        attrs.define = _define


def _define_quickly(cls: type | None = None, **options: Any) -> object:
    if cls is None or options:
        return _define(cls, **options)
    for name, method in (("__eq__", _equal), ("__repr__", _shown), ("__hash__", None)):
        if name not in vars(cls):
            setattr(cls, name, method)
    return _define(cls, eq=False, repr=False)


def _equal(one: attrs.AttrsInstance, other: attrs.AttrsInstance) -> bool:
    return type(one) is type(other) and _fields(one) == _fields(other)


def _shown(instance: attrs.AttrsInstance) -> str:
    fields = ", ".join(f"{name}={value!r}" for name, value in _fields(instance).items())
    return f"{type(instance).__name__}({fields})"


def _fields(instance: attrs.AttrsInstance) -> dict[str, object]:
    return attrs.asdict(instance, recurse=False)
