"""Sealed hierarchies: their classes, their constructors, and how their type parameters line up."""

from __future__ import annotations

from dataclasses import dataclass, field

from consequent.ir import sorts
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.names import Memo, Names
from consequent.semantics.notes import Fault, Notes, Rejected, error, unsupported
from consequent.semantics.symbols import (
    AliasSymbol,
    ClassSymbol,
    FunctionSymbol,
    Space,
    Symbol,
    last_name,
)
from consequent.syntax import tree

_COLLECTIONS = {
    Kind.LIST: "stainless.collection",
    Kind.SET: "stainless.lang",
    Kind.BAG: "stainless.lang",
    Kind.MAP: "stainless.lang",
}


@dataclass(slots=True, eq=False)
class Family:
    """A root class with all that extends it. One fault in it makes all of it unusable."""

    root: ClassSymbol
    kind: Kind
    classes: list[ClassSymbol]
    constructors: dict[str, ClassSymbol] = field(default_factory=dict)
    cases: dict[ClassSymbol, tuple[str, ...]] = field(default_factory=dict)
    # For each type parameter of the root, the class's name for it; None if it passes `Nothing`.
    slots: dict[ClassSymbol, tuple[str | None, ...]] = field(default_factory=dict)
    faults: dict[ClassSymbol, Fault] = field(default_factory=dict)

    def variables(self, symbol: ClassSymbol) -> tuple[str, ...]:
        """The type parameters of the class's methods, in the order of the root's."""
        params = self.root.node.type_params
        slots = self.slots.get(symbol) or (None,) * len(params)
        return tuple(s or f"{p.name.text}''" for s, p in zip(slots, params, strict=True))

    def sort(self, symbol: ClassSymbol, args: tuple[Sort, ...] | None = None) -> Sort:
        if args is None:
            args = tuple(map(sorts.type_variable, self.variables(symbol)))
        cases = self.cases[symbol]
        name = self.root.key if self.kind is Kind.DATA else ""
        narrowed = tuple(sorted(cases)) if len(cases) < len(self.constructors) else ()
        return Sort(self.kind, name, args, narrowed)

    def cases_of(self, sort: Sort) -> tuple[str, ...]:
        return sort.cases or self.cases[self.root]

    def classes_around(self, cases: tuple[str, ...]) -> list[ClassSymbol]:
        """Those that hold all the cases, the most specific first."""
        wanted = set(cases)
        around = [c for c in reversed(self.classes) if wanted.issubset(self.cases[c])]
        return sorted(around, key=lambda symbol: len(self.cases[symbol]))

    def constructor_name(self, symbol: ClassSymbol) -> str:
        return symbol.name.text if self.kind is Kind.LIST else symbol.key


class Hierarchy:
    def __init__(self, names: Names) -> None:
        self.names = names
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
        notes.files.add(file.path)

        def children(parent: ClassSymbol) -> list[ClassSymbol]:
            notes.names.add(parent.name.text)
            named = file.symbols.children.get(parent.name.text, ())
            return [child for child in named if parent in self.names.parents(child, notes)]

        classes = reachable([root], children)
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
        own = [param.name.text for param in symbol.node.type_params]
        found: set[tuple[str | None, ...]] = set()
        if symbol is family.root:
            found.add(tuple(own))
        for parent in symbol.parents:
            found.add(self._slots_through(family, symbol, parent, notes))
        if not found:  # an enum case without `extends`
            inherited = family.slots.get(family.root, ())
            if symbol.is_singleton:
                inherited = (None,) * len(inherited)
            found.add(inherited)
        slots = found.pop()
        if symbol.node.kind is tree.ClassKind.ENUM_CASE and not own:
            own = list(dict.fromkeys(filter(None, slots)))
        if found or sorted(name for name in slots if name) != sorted(own):
            what = "a class whose type parameters are not those of its parent"
            raise unsupported(symbol.name, what)
        for slot, param in zip(slots, family.root.node.type_params, strict=True):
            if slot is None and param.variance != "+":
                raise unsupported(symbol.name, "a case that fixes a type argument of its parent")
        family.slots[symbol] = slots

    def _slots_through(
        self, family: Family, symbol: ClassSymbol, parent: tree.Parent, notes: Notes
    ) -> tuple[str | None, ...]:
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
        declared = symbol.node.type_params
        if not declared and symbol.node.kind is tree.ClassKind.ENUM_CASE:
            declared = () if symbol.is_singleton else family.root.node.type_params
        passed: dict[str | None, str | None] = {}
        for param, arg in zip(params, parent.type.args, strict=True):
            name = last_name(arg)
            if any(name == own.name.text for own in declared):
                passed[param] = name
            elif name != "Nothing":
                raise unsupported(arg, "a case that fixes a type argument of its parent")
        blank = (None,) * len(family.root.node.type_params)
        return tuple(passed.get(slot) for slot in family.slots.get(target, blank))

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


def intrinsic_name(symbol: Symbol) -> str | None:
    for annotation in symbol.modifiers.annotations:
        match annotation:
            case tree.Annotation(
                name=tree.Name(text="intrinsic"),
                args=[tree.Argument(value=tree.Literal(value=str() as name))],
            ):
                return name
    return None
