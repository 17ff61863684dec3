"""Settings, from `consequent.toml` and from whoever runs the checker."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from consequent.ir.budget import DEFAULT_SECONDS
from consequent.records import record

CONFIGURATION_NAME = "consequent.toml"
FORMATS = ("text", "json", "sarif", "github", "junit")
MOST_JOBS = 256
MOST_SECONDS = 86_400


class SettingsError(Exception):
    """The message says which setting is wrong, and what it may be."""


@record
class Shard:
    """Part `index` of `count`, from 1."""

    index: int
    count: int


@record
class Settings:
    timeout: float = DEFAULT_SECONDS  # for each obligation
    overflow_checks: bool = True
    termination_checks: bool = True
    cache: bool = True
    jobs: int | None = None  # by default, one for each core
    # The rest concern `check` alone.
    format: str = "text"
    only: tuple[str, ...] = ()
    shard: Shard | None = None
    watch: bool = False
    # This concerns every command. It is last because callers may give the others by position.
    lemma_search: bool = True
    slowest: int = 0  # how many of the dearest obligations to list


@dataclass(frozen=True, slots=True)
class Overrides:
    """Some of the settings, as flags, a `consequent.toml` or an editor give them."""

    timeout: float | None = None
    overflow_checks: bool | None = None
    termination_checks: bool | None = None
    cache: bool | None = None
    jobs: int | None = None
    format: str | None = None
    only: tuple[str, ...] | None = None
    shard: Shard | None = None
    watch: bool | None = None
    lemma_search: bool | None = None
    slowest: int | None = None

    def applied_to(self, settings: Settings) -> Settings:
        given: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(settings, **{key: it for key, it in given.items() if it is not None})


NO_OVERRIDES = Overrides()


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def _timeout(value: object) -> float:
    if type(value) not in (int, float) or not 0 < value <= MOST_SECONDS:  # type: ignore[operator]
        raise ValueError(f"a number of seconds above 0, and at most {MOST_SECONDS}")
    return float(value)  # type: ignore[arg-type]


def _jobs(value: object) -> int:
    if type(value) is not int or not 1 <= value <= MOST_JOBS:
        raise ValueError(f"a whole number from 1 to {MOST_JOBS}")
    return value


def _count(value: object) -> int:
    if type(value) is not int or value < 0:
        raise ValueError("a whole number, 0 or more")
    return value


def _format(value: object) -> str:
    if value not in FORMATS:
        raise ValueError("one of " + ", ".join(FORMATS))
    return str(value)


def _names(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list) else [value]
    if not all(isinstance(name, str) and name for name in names):
        raise ValueError("a name, or a list of names")
    return tuple(map(str, names))


def _shard(value: object) -> Shard:
    index, _, count = str(value).partition("/")
    if not (index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count)):
        raise ValueError("K/N with K from 1 to N, such as 2/4")
    return Shard(int(index), int(count))


_READERS: Mapping[str, Callable[[object], Any]] = {
    "timeout": _timeout,
    "overflow-checks": _switch,
    "termination-checks": _switch,
    "lemma-search": _switch,
    "cache": _switch,
    "jobs": _jobs,
    "format": _format,
    "only": _names,
    "shard": _shard,
    "watch": _switch,
    "slowest": _count,
}
SETTINGS = tuple(_READERS)


def read_overrides(table: Mapping[str, object], prefix: str = "") -> Overrides:
    """Keys are spelled as the flags are: `overflow-checks = false`, or `no-overflow-checks = true`.

    Raises `SettingsError`, whose message puts `prefix` before a key.
    """
    values: dict[str, Any] = {}
    for key, value in table.items():
        spelled = key.replace("_", "-")
        name = spelled.removeprefix("no-")
        reader = _READERS.get(name)
        if reader is None or (name != spelled and reader is not _switch):
            raise SettingsError(_unknown_key(key))
        field = name.replace("-", "_")
        if field in values:
            raise SettingsError(f"`{name}` is set twice")
        try:
            values[field] = reader(value) if name == spelled else not reader(value)
        except ValueError as expected:
            raise SettingsError(f"`{prefix}{key}` must be {expected}, not {value!r}") from None
    return Overrides(**values)


def _unknown_key(key: str) -> str:
    import difflib

    if close := difflib.get_close_matches(key, _READERS, n=1):
        return f"unknown setting `{key}`; did you mean `{close[0]}`?"
    return f"unknown setting `{key}`; the settings are " + ", ".join(_READERS)


def find_configuration(folder: str) -> str | None:
    """The nearest `consequent.toml`, in `folder` or above."""
    while not os.path.isfile(candidate := os.path.join(folder, CONFIGURATION_NAME)):
        folder, name = os.path.split(folder)
        if not name:
            return None
    return candidate


def load_settings(folder: str, defaults: Settings) -> Settings:
    """What holds for the files in `folder`, an absolute path. Raises `SettingsError`."""
    path = find_configuration(folder)
    if path is None:
        return defaults
    import tomllib

    try:
        with open(path, "rb") as file:
            data = file.read()
        # Windows PowerShell writes UTF-16, and Notepad a byte-order mark.
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return read_overrides(tomllib.loads(text)).applied_to(defaults)
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror}") from None
    except UnicodeError:
        raise SettingsError(f"{path}: not UTF-8 text; save it as UTF-8") from None
    except (ValueError, RecursionError, SettingsError) as error:
        raise SettingsError(f"{path}: {error}") from None
