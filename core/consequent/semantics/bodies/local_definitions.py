"""Local `def`s and `lazy val`s, whose bodies are checked when they are first needed."""

from __future__ import annotations

from collections.abc import Callable

from consequent.records import record
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import Scope
from consequent.semantics.typed import (
    FunctionDef,
)
from consequent.semantics.types import (
    ERROR,
    Type,
)
from consequent.syntax import tree


@record(frozen=False, eq=False)
class LocalDefinition:
    """A local `def` or `lazy val`. Its body is checked early if a caller needs its type."""

    name: tree.Name
    signature: Signature
    scope: Scope
    check: Callable[[], FunctionDef]
    is_started: bool = False
    checked: FunctionDef | None = None

    def force(self) -> FunctionDef | None:
        """The checked definition; None while it is being checked."""
        if not self.is_started:
            self.is_started = True
            self.checked = self.check()
        return self.checked

    @property
    def result(self) -> Type:
        return self.checked.result if self.checked else self.signature.result or ERROR
