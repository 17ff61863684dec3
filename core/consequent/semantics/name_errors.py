"""The errors for a name that cannot be found, or may not be used."""

from __future__ import annotations

from collections.abc import Iterable

from consequent.semantics.notes import Rejected, error
from consequent.semantics.spelling import closest
from consequent.semantics.symbols import Namespace
from consequent.syntax import tree


def not_found(
    name: tree.Name, space: Namespace, holder: str | None = None, known: Iterable[str] = ()
) -> Rejected:
    """The error for an unknown name. It suggests one of the `known` names, if one is near."""
    meant = closest(name.text, known)
    if holder is not None:
        return error(name, f"`{holder}` has no member `{name.text}`", meant)
    return error(name, f"cannot find the {space.value} `{name.text}`", meant)


def inaccessible(name: tree.Name) -> Rejected:
    return error(name, f"`{name.text}` is private or protected, and cannot be used here")
