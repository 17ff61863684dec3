"""What a bare name means, by Scala's rules on the precedence of bindings.

A binding hides those of the same or a lower precedence in outer scopes, and those of a lower
precedence in its own. Where two remain, the name is ambiguous.
"""

from __future__ import annotations

from enum import IntEnum
from itertools import takewhile
from typing import Protocol

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.access import is_private
from consequent.semantics.files import LIBRARY_ROOTS
from consequent.semantics.notes import Notes
from consequent.semantics.symbols import (
    Ambiguous,
    Builtin,
    ClassSymbol,
    Foreign,
    FunctionSymbol,
    Inherited,
    Meanings,
    Namespace,
    Package,
    Scope,
    Symbol,
)
from consequent.syntax import tree


class Precedence(IntEnum):
    """How strongly a definition or an import binds a name. A higher one hides a lower."""

    OTHER_FILE = 1  # a member of a package around the name, defined in another file
    WILDCARD_IMPORT = 2
    NAMED_IMPORT = 3
    DEFINITION = 4


@record
class Binding:
    """What one scope binds a name to."""

    meanings: Meanings
    precedence: Precedence
    scope: Scope


class Members(Protocol):
    """What a lookup needs to know of `Names`."""

    def imported(
        self, scope: Scope, space: Namespace, name: str, notes: Notes
    ) -> Binding | None: ...

    def in_package(self, package: str, space: Namespace, name: str, notes: Notes) -> Meanings: ...

    def import_target(self, scope: Scope, notes: Notes) -> Meanings: ...

    def unseen_parent(self, symbol: ClassSymbol, notes: Notes) -> Foreign | None: ...

    def ancestors(self, symbol: ClassSymbol, notes: Notes) -> list[ClassSymbol]: ...


@record(frozen=False)
class Lookup:
    """The search for one name."""

    members: Members
    space: Namespace
    name: str
    notes: Notes

    def run(self, start: Scope) -> Meanings:
        found = self.binding(start)
        if found is None or _is_guess(found):
            return self._by_default(start, found.meanings if found else ())
        return found.meanings

    def binding(self, start: Scope) -> Binding | None:
        """The definition or the written import that binds the name."""
        best: Binding | None = None
        guess: Binding | None = None
        for scope in start.outwards():
            found = self._bound_in(scope)
            if found is None:
                continue
            if _is_guess(found):
                guess = guess or (found if best is None else None)
            elif best is None:
                best = found
            elif _are_rivals(found, best) and self._is_confirmed(best, scope):
                continue
            elif found.precedence > best.precedence or _are_rivals(found, best):
                is_hidden = found.precedence > best.precedence and _on_one_level(found, best)
                if not (is_hidden or _agree(found.meanings, best.meanings)):
                    level = best.scope.level  # its own definition hides all of a block's imports
                    if own := self._defined_in(level):
                        return Binding(own, Precedence.DEFINITION, level)
                    how = "defined" if found.precedence is Precedence.DEFINITION else "imported"
                    reason = f"it is {how} here or further out, and a later import binds it too"
                    return Binding((Ambiguous(reason),), Precedence.DEFINITION, scope)
                best = found
            if best is not None and best.precedence is Precedence.DEFINITION:
                return best
        # Unseen code may hide only what it would not make ambiguous.
        if guess is None or (best is not None and best.precedence > guess.precedence):
            return best
        if best is not None and best.precedence is guess.precedence and _on_one_level(best, guess):
            return best
        is_own = best is not None and best.precedence is Precedence.OTHER_FILE
        return best if is_own else guess

    def _is_confirmed(self, best: Binding, start: Scope) -> bool:
        """Whether an earlier import on its level, of a higher precedence, means the same."""
        imports = takewhile(lambda scope: scope.imported is not None, start.outwards())
        return any(
            it.precedence > best.precedence and _agree(it.meanings, best.meanings)
            for it in map(self._bound_in, imports)
            if it is not None and not _is_guess(it)
        )

    def _bound_in(self, scope: Scope) -> Binding | None:
        if scope.imported is not None:
            return self.members.imported(scope, self.space, self.name, self.notes)
        if found := self._defined_in(scope) or self._exported(scope.owner):
            return Binding(found, Precedence.DEFINITION, scope)
        if scope.package:
            found = self.members.in_package(scope.package, self.space, self.name, self.notes)
        return Binding(found, Precedence.OTHER_FILE, scope) if found else None

    def _exported(self, owner: ClassSymbol | None) -> Meanings:
        return exported(self.members, owner, self.space, self.name, self.notes) if owner else ()

    def _defined_in(self, scope: Scope) -> Meanings:
        owner, name = scope.owner, self.name
        found: Meanings = scope.table.of(self.space).get(name, ())
        if owner is None:
            return found
        if not owner.has_instances or self.space is Namespace.TYPE:
            return found or _enum_cases(owner, self.space, name)
        if found and isinstance(found[0], ClassSymbol):
            return found
        if name == "copy" and owner.is_case and not owner.is_singleton:
            return (Inherited(owner, name),)
        parent = declarer(self.members, owner, name, self.notes)
        if parent is None:
            return ()
        if parent is not owner and any(map(self._competes, owner.scope.outwards())):
            return (
                Ambiguous(f"it is defined further out, and inherited from `{parent.name.text}`"),
            )
        return (Inherited(owner, name),)

    def _competes(self, outer: Scope) -> bool:
        found = outer.table.terms.get(self.name, ())
        return any(isinstance(it, FunctionSymbol) and it.receiver is None for it in found)

    def _by_default(self, scope: Scope, guess: Meanings) -> Meanings:
        """What needs no import. Unseen code is taken not to hide what is built in."""
        name, space = self.name, self.space
        if name in (builtins.TERMS if space is Namespace.TERM else builtins.TYPES):
            return (Builtin(name),)
        if space is Namespace.TERM and (name in builtins.ROOT_ALIASES or name in LIBRARY_ROOTS):
            return (Package(builtins.ROOT_ALIASES.get(name, name)),)
        if name in ("scala", "java", "Math"):
            guess = ()
        # As in Scala, another file's definition wins over what was never imported.
        defaults = () if guess else builtins.OPEN_PACKAGES
        imports_all = any(
            Package("consequent") in self.members.import_target(around, self.notes)
            for around in scope.outwards()
            if around.imported is not None and around.imported.selectors[-1:]
            if around.imported.selectors[-1].name.text == "_"
        )
        for package in (*defaults, "") if imports_all else ("", *defaults):
            if found := self.members.in_package(package, space, name, self.notes):
                return found
        is_defined = not guess and f"scala.{name}" in builtins.PREDEF_NAMES
        if is_defined and (
            found := self.members.in_package(builtins.PREDEF, space, name, self.notes)
        ):
            return found
        if guess or name in builtins.FOREIGN_NAMES:
            return guess or (Foreign(name),)
        owners = (around.owner for around in scope.outwards() if around.owner is not None)
        parents = (self.members.unseen_parent(owner, self.notes) for owner in owners)
        return [Foreign(f"{it.name}.{name}", False, it.import_) for it in parents if it][:1]


def declarer(members: Members, symbol: ClassSymbol, name: str, notes: Notes) -> ClassSymbol | None:
    """The first class in the linearisation from which the class has a term of that name."""
    for parent in members.ancestors(symbol, notes):
        found = parent.table.terms.get(name)
        if found and (parent is symbol or not all(map(is_private, found))):
            return parent
    return None


def exported(
    members: Members, symbol: ClassSymbol, space: Namespace, name: str, notes: Notes
) -> Meanings:
    """What the `export`s of the class, or of its parents, bind the name to."""
    classes = members.ancestors(symbol, notes) if symbol.node.parents else (symbol,)
    for scope in (scope for parent in classes for scope in parent.exports):
        if (found := members.imported(scope, space, name, notes)) and not _is_guess(found):
            return found.meanings
    return ()


def _is_guess(binding: Binding) -> bool:
    return isinstance(first := binding.meanings[0], Foreign) and not first.is_certain


def _on_one_level(first: Binding, second: Binding) -> bool:
    return first.scope.level is second.scope.level


def _are_rivals(first: Binding, second: Binding) -> bool:
    return first.precedence is second.precedence and _on_one_level(first, second)


def _agree(first: Meanings, second: Meanings) -> bool:
    """Whether both mean one thing. Imported extension methods of one name do not clash either."""
    if any(meaning in second for meaning in first):
        return True
    if all(isinstance(it, Builtin | Foreign) for it in (*first, *second)):
        return True
    return all(isinstance(it, FunctionSymbol) and it.is_extension for it in (*first, *second))


def _enum_cases(companion: ClassSymbol, space: Namespace, name: str) -> list[Symbol]:
    """The cases of an enum are members of its companion object."""
    return [
        case
        for enum in companion.siblings.types.get(companion.name.text, ())
        if isinstance(enum, ClassSymbol) and enum.node.kind is tree.ClassKind.ENUM
        for case in enum.table.of(space).get(name, ())
        if isinstance(case, ClassSymbol)
    ]
