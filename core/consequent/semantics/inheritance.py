"""Which members a class has, and which definition of each a case runs."""

from __future__ import annotations

import re
from collections.abc import Iterable

from consequent.ir import sorts
from consequent.ir.sorts import Sort
from consequent.semantics.declarations import SUPER
from consequent.semantics.notes import Located, Notes, Rejected, unsupported
from consequent.semantics.signatures import Signatures
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol

Member = Field | FunctionSymbol

OWN_BODY = "#own"
_QUALIFIED = re.compile(r"private\s*\[(?!\s*this\s*])")


class Inheritance:
    def __init__(self, signatures: Signatures) -> None:
        self.signatures = signatures
        self.hierarchy = signatures.hierarchy
        self.names = signatures.hierarchy.names

    def members(
        self, classes: Iterable[ClassSymbol], name: str, at: Located, notes: Notes
    ) -> list[Member]:
        """The first definition of each overload."""
        found = definitions(classes, name, notes)
        if len(found) < 2:
            return found
        overloads: dict[tuple[Sort, ...], Member] = {}
        for member in found:
            overloads.setdefault(self.parameter_key(member, at, notes), member)
        return list(overloads.values())

    def classes_of(self, sort: Sort, notes: Notes) -> list[ClassSymbol]:
        """Those that every value of the sort is an instance of, the most specific first."""
        family = self.hierarchy.family_of(sort, notes)
        if family is None:
            return []
        if not sort.cases and len(family.classes) == 1:
            return family.classes
        around = family.classes_around(family.cases_of(sort))
        return list(dict.fromkeys(self.names.ancestors(around[0], notes) + around))

    def parameter_key(self, member: Member, at: Located, notes: Notes) -> tuple[Sort, ...]:
        """Equal for a member and its overrides."""
        if isinstance(member, Field):
            return ()
        signature = self.signatures.of(member, at, notes)
        numbered = {n: sorts.type_variable(str(i)) for i, n in enumerate(signature.type_params)}
        return tuple(sorts.substitute(param.core_sort, numbered) for param in signature.params)

    def matching(
        self, classes: Iterable[ClassSymbol], method: FunctionSymbol, at: Located, notes: Notes
    ) -> list[Member]:
        """The definitions that have the method's name and parameters."""
        found = definitions(classes, method.name.text, notes)
        # A private method neither overrides nor is overridden.
        found = [m for m in found if m is method or not (_is_private(m) or _is_private(method))]
        if not found or found == [method]:
            return found
        key = self.parameter_key(method, at, notes)
        return [member for member in found if self.parameter_key(member, at, notes) == key]

    def implementations(
        self, method: FunctionSymbol, at: Located, notes: Notes
    ) -> dict[str, Member | None]:
        """For each constructor under the method's class."""
        assert method.owner is not None
        family = self.hierarchy.family(method.owner, notes)
        found = {}
        for case in family.cases[method.owner]:
            classes = self.names.ancestors(family.constructors[case], notes)
            for member in definitions(classes, method.name.text, notes):
                self._check_override(member, at, notes)
            found[case] = next(filter(is_concrete, self.matching(classes, method, at, notes)), None)
        return found

    def _check_override(self, member: Member, at: Located, notes: Notes) -> None:
        """Were it taken for an overload, calls would run the parent's definition instead."""
        if isinstance(member, FunctionSymbol) and "override" in member.modifiers.words:
            assert member.owner is not None
            parents = self.names.ancestors(member.owner, notes)[1:]
            name = member.name.text
            if definitions(parents, name, notes) and not self.matching(parents, member, at, notes):
                owner = member.owner.name.text
                raise unsupported(at, f"the override in `{owner}`, whose parameters differ,")

    def is_dispatched(self, method: FunctionSymbol, at: Located, notes: Notes) -> bool:
        """Whether its core function picks an implementation, while its own body is another."""
        owner = method.receiver
        if owner is None or owner.is_wrapper or method.is_statement:
            return False
        if owner.is_case and not method.is_abstract:
            return False
        return any(m is not method for m in self.implementations(method, at, notes).values())

    def own_cases(self, method: FunctionSymbol, at: Located, notes: Notes) -> list[str]:
        """Those on which the method's own body can run, by a call or through `super`."""
        assert method.owner is not None
        notes.names.add(SUPER)
        classes = self.hierarchy.family(method.owner, notes).classes
        has_super = any(SUPER in it.member.text for symbol in classes for it in symbol.members)
        found = self.implementations(method, at, notes)
        return sorted(case for case, member in found.items() if has_super or member is method)

    def body_name(self, method: FunctionSymbol, at: Located, notes: Notes) -> str:
        return method.key + OWN_BODY * self.is_dispatched(method, at, notes)

    def inherited_result(self, method: FunctionSymbol, notes: Notes) -> Sort | None:
        """An override without a result type has that of what it overrides."""
        if method.receiver is None:
            return None
        try:
            parents = self.names.ancestors(method.receiver, notes)[1:]
            for parent in self.matching(parents, method, method.name, notes):
                if isinstance(parent, FunctionSymbol):
                    theirs = self.signatures.of(parent, method.name, notes)
                    own = self.signatures.of(method, method.name, notes).type_params
                    if theirs.result is not None and len(own) == len(theirs.type_params):
                        renaming = zip(
                            theirs.type_params, map(sorts.type_variable, own), strict=True
                        )
                        return sorts.substitute(theirs.result, dict(renaming))
        except Rejected:  # it is reported where that signature is
            pass
        return None


def definitions(classes: Iterable[ClassSymbol], name: str, notes: Notes) -> list[Member]:
    notes.names.add(name)
    return [
        member
        for symbol in classes
        for member in symbol.table.terms.get(name, ())
        if isinstance(member, Field | FunctionSymbol)
    ]


def _is_private(member: Member) -> bool:
    """With a qualifier, as in `private[pkg]`, it can be overridden like any other."""
    if isinstance(member, Field) or "private" not in member.modifiers.words:
        return False
    return not _QUALIFIED.search(member.member.text, 0, member.name.start)


def is_concrete(member: Member) -> bool:
    return isinstance(member, Field) or not member.is_abstract
