"""Frozen dataclasses to JSON values and back, guided by their annotations."""

from __future__ import annotations

import dataclasses
import types
import typing
from collections.abc import Callable
from enum import Enum
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")


def to_json(value: Any) -> Any:
    """Fields that have their default value are left out."""
    if dataclasses.is_dataclass(value):
        return {
            field.name: to_json(part)
            for field in dataclasses.fields(value)
            if (part := getattr(value, field.name)) != field.default
        }
    if isinstance(value, tuple):
        return [to_json(part) for part in value]
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, bool | int | float | str):
        return value
    raise TypeError(f"no JSON form for {type(value).__name__}")


def from_json(kind: type[T], data: Any) -> T:
    """Raises `ValueError` unless `data` is what `to_json` gives for some `kind`."""
    try:
        return typing.cast(T, _reader(typing.cast(Any, kind))(data))
    except (TypeError, KeyError) as error:
        raise ValueError(f"not a {kind.__name__}: {error}") from None


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    origin, args = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        (present,) = (arg for arg in args if arg is not types.NoneType)
        return lambda data: None if data is None else _reader(present)(data)
    if origin is tuple and args[-1] is Ellipsis:
        return lambda data: tuple(map(_reader(args[0]), _expect(list, data)))
    if origin is tuple:
        return lambda data: _read_each(args, data)
    if dataclasses.is_dataclass(kind) and isinstance(kind, type):
        hints = typing.get_type_hints(kind)
        return lambda data: kind(
            **{name: _reader(hints[name])(part) for name, part in _expect(dict, data).items()}
        )
    if issubclass(kind, tuple):
        parts = tuple(typing.get_type_hints(kind).values())
        return lambda data: kind(*_read_each(parts, data))
    if issubclass(kind, Enum):
        return typing.cast(Callable[[Any], Any], kind)
    return lambda data: _expect(kind, data)


def _read_each(kinds: tuple[Any, ...], data: Any) -> tuple[Any, ...]:
    return tuple(_reader(kind)(part) for kind, part in zip(kinds, _expect(list, data), strict=True))


def _expect(kind: type[T], data: Any) -> T:
    if not isinstance(data, kind):
        raise TypeError(f"expected {kind.__name__}")
    return data
