"""How classes extend one another: their base types, and their subclasses."""

from __future__ import annotations

from consequent.ir.graphs import reachable
from consequent.semantics.memo import Memo
from consequent.semantics.notes import Notes, Rejected
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.types import ERROR, ClassType, Type, TypeParam, substitute, upper_bound
from consequent.semantics.written_types import WrittenTypes
from consequent.syntax import tree
from consequent.syntax.inspection import last_name


class Hierarchy:
    """The base types and the subclasses of a project's classes."""

    def __init__(self, types: WrittenTypes) -> None:
        self.types = types
        self.names = types.names
        self._bases: Memo[dict[ClassSymbol, Type]] = Memo()

    def symbol_of(self, type_: ClassType) -> ClassSymbol:
        symbol = self.names.files[type_.reference.path].symbols.by_key[type_.reference.key]
        assert isinstance(symbol, ClassSymbol)
        return symbol

    def this_type(self, symbol: ClassSymbol, notes: Notes) -> ClassType:
        """The class at its own type parameters."""
        return ClassType(symbol.reference, self.types.class_params(symbol, notes).all)

    def classes_of(self, type_: Type, notes: Notes) -> list[ClassSymbol]:
        """The classes that every value of the type is an instance of, in linearisation order."""
        type_ = upper_bound(type_)
        if not isinstance(type_, ClassType):
            return []
        return self.names.ancestors(self.symbol_of(type_), notes)

    def arguments(self, type_: ClassType, notes: Notes) -> dict[TypeParam, Type]:
        """What the type parameters of its class stand for."""
        params = self.types.class_params(self.symbol_of(type_), notes).all
        return dict(zip(params, type_.args, strict=True))

    def base_type(self, type_: Type, base: ClassSymbol, notes: Notes) -> Type | None:
        """The type as an instance of `base`: that of `Cons[Int]` at `List` is `List[Int]`."""
        type_ = upper_bound(type_)
        if not isinstance(type_, ClassType):
            return None
        if type_.reference == base.reference:
            return type_
        found = self._base_types(self.symbol_of(type_), notes).get(base)
        return substitute(found, self.arguments(type_, notes)) if found and found.args else found

    def _base_types(self, symbol: ClassSymbol, notes: Notes) -> dict[ClassSymbol, Type]:
        def compute(own: Notes) -> dict[ClassSymbol, Type]:
            found: dict[ClassSymbol, Type] = {symbol: self.this_type(symbol, own)}
            self._bases.entries[symbol] = found, own  # a class may extend itself
            own.files.add(symbol.scope.path)
            for parent in self.parent_types(symbol, own):
                arguments = self.arguments(parent, own)
                for base, type_ in list(self._base_types(self.symbol_of(parent), own).items()):
                    found.setdefault(base, substitute(type_, arguments))
            return found

        return self._bases.get(symbol, symbol.scope.path, notes, compute)

    def parent_types(self, symbol: ClassSymbol, notes: Notes) -> list[ClassType]:
        """The direct parents. An argument that cannot be read is ERROR."""
        found = []
        for parent in symbol.parents:
            target = self.names.parent_class(symbol, parent, notes)
            if target is not None and isinstance(parent.type, tree.NamedType):
                found.append(self._parent_type(symbol, target, parent.type.args, notes))
        if symbol.node.kind is tree.ClassKind.ENUM_CASE and symbol.owner and not found:
            params = self.types.class_params(symbol, notes).all
            count = len(symbol.owner.node.type_params)
            args = params if len(params) == count else (ERROR,) * count
            found.append(ClassType(symbol.owner.reference, args))
        return found

    def _parent_type(
        self, symbol: ClassSymbol, parent: ClassSymbol, written: tuple[tree.Type, ...], notes: Notes
    ) -> ClassType:
        params = self.types.class_params(parent, notes)
        if len(written) != len(params.written):
            return ClassType(parent.reference, (ERROR,) * len(params.all))
        scope = self.types.class_scope(symbol, symbol.scope, notes)
        args: list[Type] = []
        for param, node in zip(params.written, written, strict=True):
            try:
                is_nothing = last_name(node) == "Nothing"
                args.append(
                    params.hidden_for(param)
                    if is_nothing
                    else self.types.resolve(node, scope, notes)
                )
            except Rejected:
                args.append(ERROR)
        return ClassType(parent.reference, (*args, *params.hidden))

    def descendants(self, symbol: ClassSymbol, notes: Notes) -> list[ClassSymbol]:
        """The class, and those that extend it."""
        return reachable([symbol], lambda parent: self.children(parent, notes))

    def children(self, parent: ClassSymbol, notes: Notes) -> list[ClassSymbol]:
        """The classes that name it as a parent: in its file, or if it is open, in any file."""
        home, name = self.names.files[parent.scope.path], parent.name.text
        notes.names.add(name)
        files = [home]
        if parent.is_open and not home.is_library:
            others = (
                it for it in self.names.files.values() if not it.is_library and it is not home
            )
            files += sorted((it for it in others if it.contains(name)), key=lambda it: it.path)
        found = []
        for child in (it for file in files for it in file.symbols.children.get(name, ())):
            seen = Notes(child.scope.path)  # a namesake's files have nothing to do with this class
            if parent in self.names.parents(child, seen):
                found.append(child)
                notes.files |= seen.files
            notes.names |= seen.names
        notes.files.update(it.scope.path for it in (parent, *found))
        return found
