"""Where a `private` or `protected` member may be used."""

from __future__ import annotations

from collections.abc import Callable

from consequent.semantics.symbols import ClassSymbol, Field, Meaning, Scope, Symbol
from consequent.syntax import tree

Ancestors = Callable[[ClassSymbol], list[ClassSymbol]]


def is_private(member: Meaning) -> bool:
    """Whether subclasses do not inherit it. With a qualifier, as in `private[p]`, they do."""
    if isinstance(member, Field) and not member.owner.is_case:
        return member.modifiers.words.isdisjoint(("val", "var")) or _is_private(member.modifiers)
    return isinstance(member, Symbol | Field) and _is_private(member.modifiers)


def _is_private(modifiers: tree.Modifiers) -> bool:
    return "private" in modifiers.words and modifiers.qualifier in (None, "this")


def is_accessible(
    member: Meaning, scope: Scope, ancestors: Ancestors, receiver: ClassSymbol | None = None
) -> bool:
    """Whether code in `scope` may select the member. `receiver` is the class of the target."""
    if not isinstance(member, Symbol | Field):
        return True
    home = member.scope if isinstance(member, Symbol) else member.owner.scope
    if is_private(member) and member.owner is not None:
        return _is_inside(scope, member.owner)
    return allows(member.modifiers, member.owner, home, scope, ancestors, receiver)


def allows(
    modifiers: tree.Modifiers,
    owner: ClassSymbol | None,
    home: Scope,
    scope: Scope,
    ancestors: Ancestors,
    receiver: ClassSymbol | None = None,
) -> bool:
    """Whether the modifiers of a member of `owner`, which stands in `home`, let `scope` use it."""
    if modifiers.words.isdisjoint(("private", "protected")):
        return True
    if modifiers.qualifier not in (None, "this"):
        for around in (owner, *(it.owner for it in home.outwards())):
            if around is not None and around.name.text == modifiers.qualifier:
                if _is_inside(scope, around):
                    return True
                break
        else:
            words = _package_of(home).split(".")
            while words and words[-1] != modifiers.qualifier:
                words.pop()
            if words and _is_in_package(scope, ".".join(words)):
                return True
    if owner is None:
        return modifiers.qualifier is None and _is_in_package(scope, _package_of(home))
    if _is_inside(scope, owner):
        return True
    return "protected" in modifiers.words and any(
        owner in ancestors(heir) and (receiver is None or heir in ancestors(receiver))
        for around in scope.outwards()
        if around.owner is not None
        for heir in around.owner.with_companions
    )


def _is_inside(scope: Scope, owner: ClassSymbol) -> bool:
    """A class and its companion see each other's private members."""
    group = owner.with_companions
    return any(around.owner in group for around in scope.outwards())


def _package_of(scope: Scope) -> str:
    return next(around.package for around in scope.outwards() if around.package is not None)


def _is_in_package(scope: Scope, package: str) -> bool:
    return not package or f"{_package_of(scope)}.".startswith(f"{package}.")
