"""What the check of a body records for an editor: types, scopes and calls."""

from __future__ import annotations

from dataclasses import field

from consequent.records import record
from consequent.semantics.bodies.local_definitions import LocalDefinition
from consequent.semantics.notes import (
    Located,
    Reference,
)
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import Meanings, Scope
from consequent.semantics.types import (
    Type,
)
from consequent.syntax import tree


@record
class ObservedCall:
    """One argument list of a call, for signature help."""

    at: Located  # from the start of the call to the end of one argument list
    name: str
    signature: Signature
    reference: Reference | None
    position: int  # of that list
    is_chosen: bool  # rather than one of the overloads


@record(frozen=False)
class Observations:
    """What an editor may ask about. They are collected only when it does."""

    expressions: list[tuple[Located, Scope, Type]] = field(default_factory=list)
    selections: list[tuple[tree.Name, Type | Meanings]] = field(default_factory=list)
    calls: list[ObservedCall] = field(default_factory=list)
    locals: dict[Reference, Type | LocalDefinition] = field(default_factory=dict)
