"""Code that is never run, because Stainless's `StaticChecks` is imported.

Its `require`, `assert` and `ensuring` do not evaluate their conditions. Those conditions,
`ghost { … }` and `@ghost` functions then exist only in the proof, where values have no identity.
"""

from __future__ import annotations

from consequent.semantics.bindings import Lookup
from consequent.semantics.bodies.body import Body
from consequent.semantics.builtins import STATIC_CHECKS
from consequent.semantics.notes import Located, Range
from consequent.semantics.symbols import Namespace, Package


def may_have_ghost_code(text: str) -> bool:
    return "StaticChecks" in text


def note_ghost_code(body: Body, code: Located, name: str = "require") -> None:
    """Notes that the code is never run, if `name` is bound by an import of `StaticChecks`."""
    imports = (scope.imported for scope in body.scope.outwards() if scope.imported)
    if not any(it.path and STATIC_CHECKS.endswith(it.path[-1].text) for it in imports):
        return
    binding = Lookup(body.names, Namespace.TERM, name, body.notes).binding(body.scope)
    if binding is None or binding.scope.imported is None:
        return
    if Package(STATIC_CHECKS) in body.names.import_target(binding.scope, body.notes):
        body.ghost_code.append(Range(code.start, code.end))
