"""`@record`: a dataclass that costs little to define and to build.

`dataclass` compiles six methods for each frozen class, which for our hundreds of classes takes
longer than checking a small file. A record compiles each method when it is first used. Only mypy
checks that it is frozen, since a guard at run time triples the cost of building one.

`msgspec.Struct` is not used: `isinstance` and `match` take twice as long on its classes, and its
hashes differ between processes, which would make the order of sets differ between workers.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from functools import partial
from reprlib import recursive_repr
from typing import Any, TypeVar, dataclass_transform, overload

_Class = TypeVar("_Class")
_Definition = tuple[str, dict[str, object]]  # the source of `method`, and the names that it reads

_ORDERINGS = {"__lt__": "<", "__le__": "<=", "__gt__": ">", "__ge__": ">="}


@overload
def record(cls: type[_Class], /) -> type[_Class]: ...
@overload
def record(
    *, frozen: bool = True, eq: bool = True, order: bool = False, slots: bool = True
) -> Callable[[type[_Class]], type[_Class]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(
    cls: Any = None,
    /,
    *,
    frozen: bool = True,
    eq: bool = True,
    order: bool = False,
    slots: bool = True,
) -> Any:
    """Like `dataclass`, but frozen and with slots unless told otherwise."""
    if cls is None:
        return partial(record, frozen=frozen, eq=eq, order=order, slots=slots)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` computes one, slowly
    cls = dataclass(init=False, repr=False, eq=False, slots=slots)(cls)
    methods: dict[str, object] = {"__init__": _Deferred(cls, "__init__", _initialiser)}
    if eq:
        methods["__eq__"] = _Deferred(cls, "__eq__", partial(_comparison, "=="))
        methods["__hash__"] = _Deferred(cls, "__hash__", _hash) if frozen else None
        methods["__repr__"] = _repr
    for name, operator in _ORDERINGS.items() if order else ():
        methods[name] = _Deferred(cls, name, partial(_comparison, operator))
    for name, method in methods.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


class _Deferred:
    """Stands in a class for a method, until its first use compiles it."""

    def __init__(self, cls: type, name: str, define: Callable[[Any], _Definition]) -> None:
        self._cls, self._name, self._define = cls, name, define

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        source, names = self._define(self._cls)
        exec(source, names)
        method: Any = names["method"]
        method.__name__ = self._name
        method.__qualname__ = f"{self._cls.__qualname__}.{self._name}"
        setattr(self._cls, self._name, method)
        return method.__get__(instance, owner)


def _initialiser(cls: Any) -> _Definition:
    names: dict[str, object] = {"_MISSING": MISSING}
    positional, keywords, body = ["self"], list[str](), []
    for it in fields(cls):
        parameter = value = it.name
        default = f"_default_{it.name}"
        if it.default is not MISSING:
            names[default] = it.default
            parameter += f"={default}"
            value = value if it.init else default
        elif it.default_factory is not MISSING:
            names[default] = it.default_factory
            parameter += "=_MISSING"
            value = (
                f"{default}() if {value} is _MISSING else {value}" if it.init else f"{default}()"
            )
        elif not it.init:
            continue
        if it.init:
            (keywords if it.kw_only else positional).append(parameter)
        body.append(f"self.{it.name} = {value}")
    if hasattr(cls, "__post_init__"):
        body.append("self.__post_init__()")
    parameters = [*positional, "*", *keywords] if keywords else positional
    return f"def method({', '.join(parameters)}): {'; '.join(body) or 'pass'}", names


def _comparison(operator: str, cls: Any) -> _Definition:
    result = f"{_compared(cls, 'self')} {operator} {_compared(cls, 'other')}"
    is_alike = "other.__class__ is self.__class__"
    return f"def method(self, other): return {result} if {is_alike} else NotImplemented", {}


def _hash(cls: Any) -> _Definition:
    return f"def method(self): return hash({_compared(cls, 'self')})", {}


def _compared(cls: Any, instance: str) -> str:
    """The source of a tuple of the fields that count in comparisons."""
    return f"({''.join(f'{instance}.{it.name}, ' for it in fields(cls) if it.compare)})"


@recursive_repr()
def _repr(self: Any) -> str:
    shown = (f"{it.name}={getattr(self, it.name)!r}" for it in fields(self) if it.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
