"""The editor's settings, in its section `consequent`."""

from __future__ import annotations

from dataclasses import field
from typing import Any

from consequent.records import record
from consequent.workspace.settings import Overrides, SettingsError, read_overrides

SECTION = "consequent"

# By the editor's name, the name in `consequent.toml`.
_CHECKER_KEYS = {
    "timeout": "timeout",
    "overflowChecks": "overflow-checks",
    "terminationChecks": "termination-checks",
    "lemmaSearch": "lemma-search",
    "jobs": "jobs",
    "cache": "cache",
}


@record
class EditorSettings:
    # What changes verdicts yields to `consequent.toml`, so that the editor and CI agree.
    defaults: Overrides = field(default_factory=Overrides)
    overrides: Overrides = field(default_factory=Overrides)
    inlay_hints: bool = True
    code_lens: bool = True
    dim_unneeded: bool = True
    check_on_save: bool = False  # and not as the user types
    complaints: tuple[str, ...] = ()  # about values that were left out


def section_of(settings: object) -> dict[str, Any]:
    """The keys that are set, whether they stand alone or under the section's name."""
    if not isinstance(settings, dict):
        return {}
    if SECTION in settings:
        return section_of(settings[SECTION])
    return {key: value for key, value in settings.items() if value is not None}


def concerns_us(settings: object) -> bool:
    ours = {SECTION, *_CHECKER_KEYS, "inlayHints", "codeLens", "dimUnneeded", "checkOn"}
    return isinstance(settings, dict) and not ours.isdisjoint(settings)


def read_settings(section: dict[str, Any]) -> EditorSettings:
    """A wrong value counts as unset. Unknown keys are the client's own."""
    complaints: list[str] = []

    def checker_settings(*keys: str) -> Overrides:
        valid = {}
        for key in filter(section.__contains__, keys):
            entry = {_CHECKER_KEYS[key]: section[key]}
            try:
                read_overrides(entry)
                valid.update(entry)
            except SettingsError as error:
                complaints.append(str(error).replace(_CHECKER_KEYS[key], f"{SECTION}.{key}", 1))
        return read_overrides(valid)

    def switch(key: str) -> bool:
        value = section.get(key, True)
        if not isinstance(value, bool):
            complaints.append(f"`{SECTION}.{key}` must be true or false, not {value!r}")
        return value is not False

    check_on = section.get("checkOn", "type")
    if check_on not in ("type", "save"):
        complaints.append(f'`{SECTION}.checkOn` must be "type" or "save", not {check_on!r}')

    return EditorSettings(
        defaults=checker_settings("timeout", "overflowChecks", "terminationChecks", "lemmaSearch"),
        overrides=checker_settings("jobs", "cache"),
        inlay_hints=switch("inlayHints"),
        code_lens=switch("codeLens"),
        dim_unneeded=switch("dimUnneeded"),
        check_on_save=check_on == "save",
        complaints=tuple(complaints),
    )
