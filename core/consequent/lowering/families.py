"""Sealed hierarchies, each flattened to the constructors of one data type."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar

from consequent.ir.sorts import Kind, Sort
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.names import Memo
from consequent.semantics.notes import Fault, Notes, Rejected, error, unsupported
from consequent.semantics.symbols import (
    AliasSymbol,
    ClassSymbol,
    FunctionSymbol,
    Space,
    Symbol,
    intrinsic_name,
    last_name,
)
from consequent.syntax import tree

_Item = TypeVar("_Item")
_COLLECTIONS = {
    Kind.LIST: "stainless.collection",
    Kind.SET: "stainless.lang",
    Kind.BAG: "stainless.lang",
    Kind.MAP: "stainless.lang",
    Kind.ARRAY: "stainless.lang",
}


@dataclass(slots=True, eq=False)
class Family:
    """A root class with all that extends it. One fault in it makes all of it unusable."""

    root: ClassSymbol
    kind: Kind
    classes: list[ClassSymbol]
    constructors: dict[str, ClassSymbol] = field(default_factory=dict)
    cases: dict[ClassSymbol, tuple[str, ...]] = field(default_factory=dict)
    # For each type parameter of the root, its position among the class's own.
    positions: dict[ClassSymbol, tuple[int, ...]] = field(default_factory=dict)
    faults: dict[ClassSymbol, Fault] = field(default_factory=dict)

    def in_root_order(self, symbol: ClassSymbol, items: tuple[_Item, ...]) -> tuple[_Item, ...]:
        """The items, with those for the class's type parameters in the root's order."""
        positions = self.positions.get(symbol, ())
        return (*(items[position] for position in positions), *items[len(positions) :])

    def sort(self, symbol: ClassSymbol, args: tuple[Sort, ...]) -> Sort:
        cases = self.cases[symbol]
        name = self.root.key if self.kind is Kind.DATA else ""
        narrowed = tuple(sorted(cases)) if len(cases) < len(self.constructors) else ()
        return Sort(self.kind, name, args, narrowed)

    def constructor_name(self, symbol: ClassSymbol) -> str:
        return symbol.name.text if self.kind is Kind.LIST else symbol.key


class Families:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.names = hierarchy.names
        self._families: Memo[Family] = Memo()

    def family(self, symbol: ClassSymbol, notes: Notes) -> Family:
        root = self.names.ancestors(symbol, notes)[-1]
        if root.scope.path != symbol.scope.path:
            root = symbol
        family = self._families.get(root, root.scope.path, notes, lambda n: self._build(root, n))
        if symbol in family.cases:
            return family
        return self._families.get(symbol, root.scope.path, notes, lambda n: self._build(symbol, n))

    def family_of(self, sort: Sort, notes: Notes) -> Family | None:
        """None unless values of the sort are instances of a class."""
        if sort.kind in _COLLECTIONS:
            package = _COLLECTIONS[sort.kind]
            return self.family(self.names.library_class(package, sort.kind.value, notes), notes)
        if sort.kind is Kind.DATA:
            # Two files may use one name; a sort comes from a file that has been consulted.
            for path in (notes.path, *sorted(notes.files)):
                root = self.names.files[path].symbols.by_key.get(sort.name)
                if isinstance(root, ClassSymbol):
                    return self.family(root, notes)
        return None

    def _build(self, root: ClassSymbol, notes: Notes) -> Family:
        file = self.names.files[root.scope.path]
        classes = self.hierarchy.descendants(root, notes)
        ancestors = {symbol: self.names.ancestors(symbol, notes) for symbol in classes}
        classes.sort(key=lambda symbol: len(ancestors[symbol]))
        intrinsic = intrinsic_name(root) if file.is_library else None
        family = Family(root, Kind(intrinsic) if intrinsic in _COLLECTIONS else Kind.DATA, classes)
        cases: dict[ClassSymbol, list[str]] = {symbol: [] for symbol in classes}
        if family.kind in (Kind.DATA, Kind.LIST):
            for symbol in sorted(classes, key=lambda s: s.member.offset + s.name.start):
                if symbol.is_case:
                    family.constructors[family.constructor_name(symbol)] = symbol
                    for ancestor in ancestors[symbol]:
                        cases.get(ancestor, []).append(family.constructor_name(symbol))
        family.cases = {symbol: tuple(names) for symbol, names in cases.items()}
        for symbol in classes:
            try:
                self._align(family, symbol, notes)
                if intrinsic is None:
                    self._check_class(family, symbol, notes)
            except Rejected as rejection:
                assert rejection.fault is not None
                family.faults[symbol] = rejection.fault
        return family

    def _align(self, family: Family, symbol: ClassSymbol, notes: Notes) -> None:
        """Each class must pass all of its type parameters on to the root, and nothing else."""
        for parent in symbol.parents:
            self._check_parent(family, symbol, parent, notes)
        hierarchy, root = self.hierarchy, family.root
        params = hierarchy.types.class_params(symbol, notes)
        parents = hierarchy.parent_types(symbol, notes) or [hierarchy.this_type(symbol, notes)]
        bases = {hierarchy.base_type(parent, root, notes) for parent in parents}
        passed = base.args if (base := bases.pop()) else ()
        for arg, param in zip(passed, root.node.type_params, strict=False):
            if arg not in params.written and (arg not in params.hidden or param.variance != "+"):
                raise unsupported(symbol.name, "a case that fixes a type argument of its parent")
        if bases or len(passed) != len(params.all) or set(passed) != set(params.all):
            what = "a class whose type parameters are not those of its parent"
            raise unsupported(symbol.name, what)
        family.positions[symbol] = tuple(params.all.index(arg) for arg in passed)

    def _check_parent(
        self, family: Family, symbol: ClassSymbol, parent: tree.Parent, notes: Notes
    ) -> None:
        target = self.names.parent_class(symbol, parent, notes)
        if target is None or not isinstance(parent.type, tree.NamedType):
            if isinstance(parent.type, tree.NamedType):
                self.names.resolve(symbol.scope, Space.TYPE, parent.type.path, notes)
            raise unsupported(parent, f"extending `{last_name(parent.type) or 'this type'}`")
        if target.is_case:
            raise unsupported(parent, "extending a case class")
        if not _is_sealed(target):
            raise unsupported(parent, f"extending the open class `{target.name.text}`")
        if target.scope.path != symbol.scope.path:
            raise error(parent, f"`{target.name.text}` is sealed: extend it in its own file")
        if symbol in self.names.ancestors(target, notes) or symbol is family.root:
            raise error(parent, f"`{symbol.name.text}` extends itself")
        if target not in family.cases:
            raise unsupported(parent, "a class with parents in two hierarchies")
        if any(parent.arg_lists):
            raise unsupported(parent, "passing arguments to a parent class")
        params = [param.name.text for param in target.node.type_params]
        if len(params) != len(parent.type.args):
            raise error(parent, f"`{target.name.text}` needs {len(params)} type argument(s)")

    def _check_class(self, family: Family, symbol: ClassSymbol, notes: Notes) -> None:
        name = symbol.name
        if symbol.member.errors:
            raise error(name, f"`{name.text}` has a syntax error")
        if symbol.is_marked("ignore"):
            raise unsupported(name, "using an `@ignore` class")
        outer = symbol.owner
        if outer and not outer.is_object and outer.node.kind is not tree.ClassKind.ENUM:
            raise unsupported(name, "a class inside a class")
        if not symbol.is_case:
            if not _is_sealed(symbol):
                is_open = symbol.node.kind is tree.ClassKind.TRAIT or _is_abstract(symbol)
                what = (
                    "the open class `{}` (it is not `sealed`)"
                    if is_open
                    else "the plain class `{}`"
                )
                raise unsupported(name, what.format(name.text))
            if symbol.node.kind is tree.ClassKind.CLASS and not _is_abstract(symbol):
                raise unsupported(name, f"the plain class `{name.text}`")
            if symbol.fields:
                raise unsupported(symbol.fields[0], "a parameter of a parent class")
            if name.text in self.names.files[symbol.scope.path].symbols.strays:
                where = "in a body, by another name or in unread code"
                raise unsupported(name, f"`{name.text}`, which is extended {where},")
            if not family.cases[symbol]:
                raise unsupported(name, f"`{name.text}`, a sealed class without cases,")
        if len(symbol.node.param_lists) > 1:
            raise unsupported(symbol.node.param_lists[1], "a class with several parameter lists")
        for param in symbol.node.type_params:
            if param.unsupported or param.lower or param.upper:
                what = param.unsupported.what if param.unsupported else "a type bound"
                raise unsupported(param, what)
        for param_field in symbol.fields:
            if "var" in param_field.modifiers.words:
                raise unsupported(param_field, "a `var` field")
            if param_field.repeated or param_field.by_name:
                raise unsupported(param_field, "a repeated or by-name field")
        for method in ("equals", "canEqual"):  # a case class's own `equals` asks `canEqual`
            notes.names.add(method)
            if method in symbol.table.terms:
                raise unsupported(name, f"the overridden `{method}` of `{name.text}`")
        for member in symbol.members:
            _check_member(symbol, member)


def _check_member(owner: ClassSymbol, member: Symbol) -> None:
    node = member.member.node
    if isinstance(member, FunctionSymbol | AliasSymbol | ClassSymbol):
        return
    if isinstance(node, tree.UnsupportedDef):
        raise unsupported(owner.name, f"{node.what} in `{owner.name.text}`")
    if isinstance(node, tree.Invalid):  # it may have been an invariant or an override
        raise error(owner.name, f"`{owner.name.text}` has a syntax error")


def _is_sealed(symbol: ClassSymbol) -> bool:
    return "sealed" in symbol.modifiers.words or symbol.node.kind is tree.ClassKind.ENUM


def _is_abstract(symbol: ClassSymbol) -> bool:
    return "abstract" in symbol.modifiers.words
