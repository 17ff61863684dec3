"""Class hierarchies, each flattened to the constructors of one data type."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from functools import cache, partial
from typing import TypeVar

from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind, Sort
from consequent.records import record
from consequent.semantics.access import is_private
from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.inheritance import definitions
from consequent.semantics.memo import Memo
from consequent.semantics.mutability import Mutability
from consequent.semantics.notes import Fault, Notes, Rejected, error, unsupported
from consequent.semantics.symbols import (
    AliasSymbol,
    ClassSymbol,
    Field,
    FunctionSymbol,
    Namespace,
    Symbol,
    intrinsic_name,
)
from consequent.semantics.types import ERROR, NOTHING, Type, parts
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, last_name
from consequent.syntax.traversal import free_names

_Item = TypeVar("_Item")
_COLLECTIONS = {
    Kind.LIST: "stainless.collection",
    Kind.SET: "stainless.lang",
    Kind.BAG: "stainless.lang",
    Kind.MAP: "stainless.lang",
    Kind.ARRAY: "stainless.lang",
}


UNSEEN = "#unseen"


@record(frozen=False, eq=False)
class Family:
    """Classes that inheritance connects. One fault in it makes all of it unusable.

    An open class has a constructor of its own, which stands for its unseen subclasses.
    """

    root: ClassSymbol  # the first class without a parent
    kind: Kind
    classes: list[ClassSymbol]
    constructors: dict[str, ClassSymbol] = field(default_factory=dict)
    cases: dict[ClassSymbol, tuple[str, ...]] = field(default_factory=dict)
    # The root's type arguments, in terms of each class's own type parameters.
    passed: dict[ClassSymbol, tuple[Type, ...]] = field(default_factory=dict)
    # If a class passes on just its own parameters: the position among them of each of the root's.
    positions: dict[ClassSymbol, tuple[int, ...]] = field(default_factory=dict)
    faults: dict[ClassSymbol, Fault] = field(default_factory=dict)

    def in_root_order(self, symbol: ClassSymbol, items: tuple[_Item, ...]) -> tuple[_Item, ...]:
        """The items, with those for the class's type parameters in the root's order."""
        positions = self.positions.get(symbol, ())
        return (*(items[position] for position in positions), *items[len(positions) :])

    def sort(self, cases: Sequence[str], args: tuple[Sort, ...]) -> Sort:
        name = self.root.key if self.kind is Kind.DATA else ""
        narrowed = tuple(sorted(cases)) if len(cases) < len(self.constructors) else ()
        return Sort(self.kind, name, args, narrowed)

    def constructor_names(self, symbol: ClassSymbol) -> list[str]:
        own = symbol.name.text if self.kind is Kind.LIST else symbol.key
        return [own] * symbol.is_concrete + [symbol.key + UNSEEN] * symbol.is_open

    def stores_fields(self, symbol: ClassSymbol) -> bool:
        """Whether the class's unseen constructor has its fields, as recursion on them needs.

        Otherwise they are unknown functions, on which its laws and invariants can be instantiated.
        """
        names = {it.name.text for it in self.classes}
        members = (member for it in self.classes for member in it.members)
        return (
            any(names & free_names(it.type) for it in symbol.fields)
            and not any("var" in it.modifiers.words for it in symbol.fields)
            and not any(it.invariants for it in self.classes)
            and not any(annotated(it.modifiers, "law") for it in members)
        )

    @property
    def is_uniform(self) -> bool:
        """Whether no class fixes a type argument of the root, or has a type parameter to spare."""
        return len(self.positions) == len(self.classes)


class Families:
    """Finds the family of each class, and remembers it."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.mutability = Mutability(hierarchy)
        self.names = hierarchy.names
        self._families: Memo[Family] = Memo()

    def family(self, symbol: ClassSymbol, notes: Notes) -> Family:
        return self._families.get(symbol, symbol.scope.path, notes, partial(self._build, symbol))

    def family_of(self, sort: Sort, notes: Notes) -> Family | None:
        """The family whose instances are the values of the sort, if there is one."""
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

    def _build(self, start: ClassSymbol, notes: Notes) -> Family:
        @cache
        def children(parent: ClassSymbol) -> dict[ClassSymbol, None]:
            return dict.fromkeys(self.hierarchy.children(parent, notes))

        def relatives(symbol: ClassSymbol) -> list[ClassSymbol]:
            parents = self.names.parents(symbol, notes)
            return [*(it for it in parents if symbol in children(it)), *children(symbol)]

        in_source = sorted(
            reachable([start], relatives),
            key=lambda it: (it.scope.path, it.member.offset + it.name.start),
        )
        ancestors = {symbol: self.names.ancestors(symbol, notes) for symbol in in_source}
        classes = sorted(in_source, key=lambda symbol: len(ancestors[symbol]))
        root = classes[0]
        intrinsic = intrinsic_name(root) if self.names.files[root.scope.path].is_library else None
        family = Family(root, Kind(intrinsic) if intrinsic in _COLLECTIONS else Kind.DATA, classes)
        if family.kind in (Kind.DATA, Kind.LIST):
            named = [(name, it) for it in in_source for name in family.constructor_names(it)]
            family.constructors = dict(sorted(named, key=lambda pair: pair[0].endswith(UNSEEN)))
        cases: dict[ClassSymbol, list[str]] = {symbol: [] for symbol in classes}
        for name, symbol in family.constructors.items():
            for ancestor in ancestors[symbol]:
                cases.get(ancestor, []).append(name)
        family.cases = {symbol: tuple(names) for symbol, names in cases.items()}
        for symbol in classes:
            try:
                self._align(family, symbol, notes)
                if intrinsic is None:
                    self._check_class(family, symbol, notes)
            except Rejected as rejection:
                assert rejection.fault is not None
                family.faults[symbol] = rejection.fault
            self._families.entries[symbol] = family, notes
        return family

    def _align(self, family: Family, symbol: ClassSymbol, notes: Notes) -> None:
        """Finds the class's type arguments for the root. All its roots must get the same ones."""
        for parent in symbol.parents:
            self._check_parent(family, symbol, parent, notes)
        hierarchy, name = self.hierarchy, symbol.name
        params = hierarchy.types.class_params(symbol, notes)
        parents = hierarchy.parent_types(symbol, notes) or [hierarchy.this_type(symbol, notes)]
        bases = {
            base.args
            for parent in parents
            for top in hierarchy.classes_of(parent, notes)
            if not self.names.parents(top, notes)
            and (base := hierarchy.base_type(parent, top, notes))
        }
        declared = family.root.node.type_params
        passed = family.passed[symbol] = bases.pop() if bases else ()
        if bases or len(passed) != len(declared):
            raise unsupported(name, "joining hierarchies that have different type arguments")
        for arg, param in zip(passed, declared, strict=True):
            within = parts(arg)
            if (
                ERROR in within
                or NOTHING in within
                or (arg in params.hidden and param.variance != "+")
            ):
                raise unsupported(name, f"this type argument of a parent of `{symbol.shown_name}`")
        if len(passed) == len(params.all) and set(passed) == set(params.all):
            family.positions[symbol] = tuple(params.all.index(arg) for arg in passed)

    def _check_parent(
        self, family: Family, symbol: ClassSymbol, parent: tree.Parent, notes: Notes
    ) -> None:
        target = self.names.parent_class(symbol, parent, notes)
        if target is None or not isinstance(parent.type, tree.NamedType):
            if isinstance(parent.type, tree.NamedType):
                self.names.resolve(symbol.scope, Namespace.TYPE, parent.type.path, notes)
            raise unsupported(parent, f"extending `{last_name(parent.type) or 'this type'}`")
        if target.is_case:
            raise unsupported(parent, "extending a case class")
        if target.is_final:
            raise error(parent, f"`{target.name.text}` is final, and cannot be extended")
        if not target.is_open and target.scope.path != symbol.scope.path:
            raise error(parent, f"`{target.name.text}` is sealed: extend it in its own file")
        if symbol in self.names.ancestors(target, notes):
            raise error(parent, f"`{symbol.name.text}` extends itself")
        if target not in family.cases:
            raise unsupported(parent, f"extending the library's `{target.name.text}`")
        if target.site and (target.site.captured or target.site.captured_types):
            raise unsupported(parent, "extending a local class that uses the names around it")
        params = [param.name.text for param in target.node.type_params]
        if params and not parent.type.args and symbol.is_anonymous:
            raise unsupported(parent, f"inferring the type arguments of `{target.name.text}` here")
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
        strays = self.names.files[symbol.scope.path].symbols.strays
        if name.text in strays and not (symbol.is_final or symbol.is_open):
            where = "by another name or in unread code"
            raise unsupported(name, f"`{name.text}`, which is extended {where},")
        if not family.cases[symbol]:
            raise unsupported(name, f"`{name.text}`, a sealed class without cases,")
        for param in symbol.node.type_params:
            if param.unsupported or param.lower:
                what = param.unsupported.what if param.unsupported else "a lower bound in a class"
                raise unsupported(param, what)
        for param_field in symbol.fields:
            if param_field.repeated or param_field.by_name:
                raise unsupported(param_field, "a repeated or by-name field")
        for method in ("equals", "canEqual"):  # a case class's own `equals` asks `canEqual`
            notes.names.add(method)
            if method in symbol.table.terms:
                raise unsupported(name, f"the overridden `{method}` of `{name.text}`")
        for member in symbol.members:
            _check_member(symbol, member)
        for parent in self.names.ancestors(symbol, notes)[1:]:
            _check_overridden_parameters(symbol, parent, notes)
            for moved in sorted(symbol.site.moved_names) if symbol.site else ():
                if not all(map(is_private, definitions([parent], moved, notes))):
                    what = f"`{moved}`, a name from around this class that it also inherits,"
                    raise unsupported(name, what)


def _check_overridden_parameters(symbol: ClassSymbol, parent: ClassSymbol, notes: Notes) -> None:
    """A constructor reads the argument that it was given, and all other code the override."""
    methods = [it for it in parent.members if isinstance(it, FunctionSymbol)]
    constructor = [it for it in methods if it.is_statement or it.is_strict_value]
    for position, param in enumerate(parent.fields):
        name = param.name.text
        if is_private(Field(parent, position)) or not definitions([symbol], name, notes):
            continue
        is_read = any(name in free_names(it.member.node) for it in constructor)
        if is_read and not _passes_on(symbol, parent, position):
            reader = f"the constructor of `{parent.name.text}`"
            raise unsupported(symbol.name, f"overriding `{name}`, which {reader} reads,")


def _passes_on(symbol: ClassSymbol, parent: ClassSymbol, position: int) -> bool:
    """Whether the class gives the parent's parameter its own parameter of that name."""
    name = parent.fields[position].name.text
    written = (it for it in symbol.parents if last_name(it.type) == parent.name.text)
    match [arg for it in written for args in it.arg_lists for arg in args][position:]:
        case [tree.Argument(name=None, value=tree.Name(text=text)), *_]:
            return text == name and any(it.name.text == name for it in symbol.fields)
    return False


def _check_member(owner: ClassSymbol, member: Symbol) -> None:
    node = member.member.node
    if isinstance(member, FunctionSymbol | AliasSymbol | ClassSymbol):
        return
    if isinstance(node, tree.UnsupportedDef):
        raise unsupported(owner.name, f"{node.what} in `{owner.name.text}`")
    if isinstance(node, tree.Invalid):  # it may have been an invariant or an override
        raise error(owner.name, f"`{owner.name.text}` has a syntax error")
