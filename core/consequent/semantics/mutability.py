"""Which types have values that can change."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir.graphs import reachable
from consequent.semantics.builtins import ARRAY
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.memo import Memo
from consequent.semantics.notes import Notes, Rejected
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.types import ClassType, FunctionType, Type, TypeParam, parts, peek
from consequent.syntax import tree
from consequent.syntax.inspection import annotated

MUTABLE_MAP = "stainless.lang.MutableMap"


class Mutability:
    """Tells which types are mutable, in one version of the project."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        self._classes: Memo[bool] = Memo()

    def of(self, type_: Type, notes: Notes) -> bool:
        """Whether a value of the type may be, or hold, a mutable object."""
        return any(
            self._of_class(self._hierarchy.symbol_of(part), notes)
            if isinstance(part, ClassType)
            else isinstance(part, TypeParam) and part.is_mutable
            for part in _held(type_)
        )

    def occurs_in(self, type_: Type, notes: Notes) -> bool:
        """Whether any part of the type is mutable, or is a class that allows for that."""
        for part in parts(type_):
            if isinstance(part, ClassType):
                symbol = self._hierarchy.symbol_of(part)
                is_marked = (annotated(it.modifiers, "mutable") for it in symbol.node.type_params)
                if self._of_class(symbol, notes) or any(is_marked):
                    return True
            elif isinstance(part, TypeParam) and self.of(part, notes):
                return True
        return False

    def changed_by(self, function: Type, notes: Notes) -> tuple[int, ...]:
        """The positions of the parameters that a function value of this type may change."""
        return tuple(i for i, it in enumerate(peek(function).args[:-1]) if self.of(it, notes))

    def specialisation(self, type_: Type, notes: Notes) -> ClassSymbol | None:
        """A class within the type whose methods may see the objects behind a parent's plain `T`."""
        hierarchy = self._hierarchy
        named = (hierarchy.symbol_of(it) for it in parts(type_) if isinstance(it, ClassType))
        generic = [it for it in named if it.node.type_params]
        for symbol in reachable(generic, lambda it: self._within(it, notes)):
            for parent in hierarchy.names.ancestors(symbol, notes):
                base = hierarchy.base_type(hierarchy.this_type(symbol, notes), parent, notes)
                arguments = hierarchy.arguments(base, notes) if isinstance(base, ClassType) else {}
                for param, arg in arguments.items():
                    is_built = any(isinstance(it, TypeParam) for it in parts(arg) if it is not arg)
                    if not param.is_mutable and (is_built or self.of(arg, notes)):
                        return symbol
        return None

    def _of_class(self, symbol: ClassSymbol, notes: Notes) -> bool:
        def compute(own: Notes) -> bool:
            classes = reachable([symbol], lambda it: self._within(it, own))
            names = self._hierarchy.names
            return any(_declares_state(it) for c in classes for it in names.ancestors(c, own))

        return self._classes.get(symbol, symbol.scope.path, notes, compute)

    def _within(self, symbol: ClassSymbol, notes: Notes) -> list[ClassSymbol]:
        """The subclasses of the class, and the classes of its fields."""
        hierarchy = self._hierarchy
        notes.names.add(symbol.name.text)
        try:
            fields = (
                *hierarchy.types.fields(symbol, symbol.name, notes),
                *self._abstract_values(symbol, notes),
            )
        except Rejected:  # no value of the class can be used
            fields = ()
        held = (part for field in fields for part in _held(field) if isinstance(part, ClassType))
        return [*hierarchy.descendants(symbol, notes), *map(hierarchy.symbol_of, held)]

    def _abstract_values(self, symbol: ClassSymbol, notes: Notes) -> Iterator[Type]:
        types = self._hierarchy.types
        for owner in self._hierarchy.names.ancestors(symbol, notes):
            for member in owner.members:
                node = member.member.node
                if isinstance(node, tree.ValDef) and node.value is None and node.type is not None:
                    yield types.resolve(node.type, types.scope_around(member, notes), notes)


def _held(type_: Type) -> Iterator[Type]:
    """The type and its arguments. A function value holds nothing that can change."""
    type_ = peek(type_)
    if not isinstance(type_, FunctionType):
        yield type_
        if isinstance(type_, TypeParam) and type_.upper is not None:
            yield peek(type_.upper)
        for arg in type_.args:
            yield from _held(arg)


def _declares_state(symbol: ClassSymbol) -> bool:
    modifiers = [it.modifiers for it in symbol.fields] + [it.modifiers for it in symbol.members]
    is_marked = symbol.key == ARRAY or annotated(symbol.modifiers, "mutable")
    return is_marked or any("var" in it.words for it in modifiers)
