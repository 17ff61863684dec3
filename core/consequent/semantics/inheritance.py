"""Which members a class has, and which of them override which."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from consequent.semantics.access import is_private
from consequent.semantics.notes import Located, Notes, Rejected
from consequent.semantics.signatures import Signature, Signatures
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol
from consequent.semantics.types import ClassType, Type, TypeParam, substitute

ClassMember = Field | FunctionSymbol


class Inheritance:
    """Finds the members of a class, and the definitions that each overrides."""

    def __init__(self, signatures: Signatures) -> None:
        self.signatures = signatures
        self.hierarchy = signatures.hierarchy
        self.names = signatures.hierarchy.names

    def members(
        self, symbol: ClassSymbol, name: str, at: Located, notes: Notes
    ) -> list[ClassMember]:
        """The class's members of that name: of each overload, the first in the linearisation."""
        found = definitions(self.names.ancestors(symbol, notes), name, notes)
        found = [member for member in found if member.owner is symbol or not is_private(member)]
        return found if len(found) < 2 else self.overloads(found, symbol, at, notes)

    def overloads(
        self, members: Iterable[ClassMember], seen_from: ClassSymbol, at: Located, notes: Notes
    ) -> list[ClassMember]:
        """The members that no earlier one among them overrides."""
        first: dict[tuple[Type, ...], ClassMember] = {}
        for member in members:
            first.setdefault(self.parameter_key(member, at, notes, seen_from), member)
        return list(first.values())

    def parameter_key(
        self, member: ClassMember, at: Located, notes: Notes, seen_from: ClassSymbol | None = None
    ) -> tuple[Type, ...]:
        """The types of its parameters, in a form that is equal for a member and its overrides."""
        if isinstance(member, Field):
            return ()
        signature = self.signatures.of(member, at, notes)
        renaming = self.renaming(member, signature, seen_from, notes)
        return tuple(substitute(param.held, renaming) for param in signature.params)

    def renaming(
        self,
        method: FunctionSymbol,
        signature: Signature,
        seen_from: ClassSymbol | None,
        notes: Notes,
        own: Sequence[TypeParam] | None = None,
    ) -> dict[TypeParam, Type]:
        """The method's type parameters as a subclass sees them. Its own are `own`, or numbers."""
        found: dict[TypeParam, Type] = {
            param: TypeParam(f"#{number}") for number, param in enumerate(signature.type_params)
        }
        if seen_from is not None and method.receiver is not None:
            this = self.hierarchy.this_type(seen_from, notes)
            if isinstance(
                base := self.hierarchy.base_type(this, method.receiver, notes), ClassType
            ):
                found |= self.hierarchy.arguments(base, notes)
        numbered = [TypeParam(str(number)) for number in range(len(signature.written_types))]
        for param, name in zip(signature.written_types, own or numbered, strict=False):
            found[param] = name if own or param.lower is None else substitute(param.lower, found)
        return found

    def matching(
        self, symbol: ClassSymbol, method: FunctionSymbol, at: Located, notes: Notes
    ) -> list[ClassMember]:
        """The definitions in the class and its parents with the method's name and parameters."""
        found = definitions(self.names.ancestors(symbol, notes), method.name.text, notes)
        # A private method neither overrides nor is overridden.
        found = [m for m in found if m is method or not (is_private(m) or is_private(method))]
        if not found or found == [method]:
            return found
        key = self.parameter_key(method, at, notes, symbol)
        return [it for it in found if self.parameter_key(it, at, notes, symbol) == key]

    def overridden(self, method: FunctionSymbol, at: Located, notes: Notes) -> list[ClassMember]:
        """The parents' definitions that the method overrides or implements."""
        owner = method.receiver
        found = [] if owner is None else self.matching(owner, method, at, notes)
        return [member for member in found if member.owner is not owner]

    def inherited_result(self, method: FunctionSymbol, notes: Notes) -> Type | None:
        """An override without a result type has that of what it overrides."""
        try:
            for parent in self.overridden(method, method.name, notes):
                if isinstance(parent, FunctionSymbol):
                    theirs = self.signatures.of(parent, method.name, notes)
                    own = self.signatures.of(method, method.name, notes).written_types
                    if theirs.result is not None and len(own) == len(theirs.written_types):
                        renaming = self.renaming(parent, theirs, method.receiver, notes, own)
                        return substitute(theirs.result, renaming)
        except Rejected:  # it is reported where that signature is
            pass
        return None


def definitions(classes: Iterable[ClassSymbol], name: str, notes: Notes) -> list[ClassMember]:
    notes.names.add(name)
    return [
        member
        for symbol in classes
        for member in symbol.table.terms.get(name, ())
        if isinstance(member, Field | FunctionSymbol)
    ]


def is_concrete(member: ClassMember) -> bool:
    return isinstance(member, Field) or not member.is_abstract
