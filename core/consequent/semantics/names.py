"""What packages, objects and classes hold under a name. See `bindings` for a bare name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from consequent.semantics import builtins, unseen
from consequent.semantics.access import is_accessible, is_private
from consequent.semantics.bindings import Binding, Lookup, Precedence, declarer, exported
from consequent.semantics.files import LIBRARY_ROOTS, File, distinct_names
from consequent.semantics.implicit_index import ImplicitIndex
from consequent.semantics.memo import Memo
from consequent.semantics.name_errors import inaccessible, not_found
from consequent.semantics.notes import Notes, Rejected, error, unsupported
from consequent.semantics.packages import Packages
from consequent.semantics.problems import Severity
from consequent.semantics.symbols import (
    Ambiguous,
    Builtin,
    ClassSymbol,
    Field,
    Foreign,
    Inherited,
    Meaning,
    Meanings,
    Namespace,
    Package,
    Scope,
    Selection,
    Symbol,
    reference_of,
)
from consequent.semantics.types import ClassType, peek
from consequent.semantics.variables import LocalValue
from consequent.syntax import tree
from consequent.syntax.inspection import last_name


class Names(Packages):
    """Resolves names in one version of the project, and those that differ only inside bodies."""

    def __init__(self, files: Mapping[str, File]) -> None:
        self.implicits = ImplicitIndex()
        self.scopes_with_implicits: Memo[Sequence[Scope]] = Memo()  # see `bodies.implicit_scope`
        self._lookups: Memo[Meanings] = Memo()
        self._parents: Memo[list[ClassSymbol]] = Memo()
        self._ancestors: Memo[list[ClassSymbol]] = Memo()
        super().__init__(files)

    def move_to(self, files: Mapping[str, File]) -> None:
        super().move_to(files)
        self._bindings: Memo[Binding | None] = Memo()
        self._targets: Memo[Meanings] = Memo()

    def lookup(self, scope: Scope, space: Namespace, name: str, notes: Notes) -> Meanings:
        """What a bare name means in the scope."""
        notes.names.add(name)
        while scope.parent is not None and scope.is_block:
            if found := scope.table.of(space).get(name):
                return found
            scope = scope.parent
        if scope.is_in_block:  # a block's table still changes, so nothing is remembered
            return Lookup(self, space, name, notes).run(scope)

        def compute(own: Notes) -> Meanings:
            return Lookup(self, space, name, own).run(scope)

        return self._lookups.get((notes.path, scope, space, name), notes.path, notes, compute)

    def imported(self, scope: Scope, space: Namespace, name: str, notes: Notes) -> Binding | None:
        """What the scope's own import binds the name to."""

        def compute(own: Notes) -> Binding | None:
            assert scope.imported is not None
            own.names.add(name)
            target, is_hidden = self.import_target(scope, own), False
            for selector in scope.imported.selectors:
                if (selector.rename or selector.name).text == name and (
                    found := self.select(target, space, selector.name.text, own)
                ):
                    return Binding(found, Precedence.NAMED_IMPORT, scope)
                is_hidden |= selector.name.text == name
                if selector.name.text == "given" and not is_hidden:
                    members = self._defined_in(target, space, name, own)
                    found = [
                        it
                        for it in members
                        if isinstance(it, Symbol) and "given" in it.modifiers.words
                    ]
                    if found:
                        return Binding(found, Precedence.WILDCARD_IMPORT, scope)
                if selector.name.text == "_" and not is_hidden:
                    found = self.accessible(self._wildcard(target, space, name, own), scope, own)
                    return Binding(found, Precedence.WILDCARD_IMPORT, scope) if found else None
            return None

        return self._bindings.get((scope, space, name), scope.path, notes, compute)

    def _wildcard(self, target: Meanings, space: Namespace, name: str, notes: Notes) -> Meanings:
        match target:
            case [Foreign(name=prefix, import_=import_)]:
                if f"{prefix}.{name}" in builtins.PREDEF_NAMES:
                    return self._in_package(builtins.PREDEF, space, name, notes)
                is_harmless = prefix.startswith(builtins.HARMLESS_IMPORTS)
                return () if is_harmless else (Foreign(f"{prefix}.{name}", False, import_),)
            case [Package(name=prefix)] if name in builtins.PACKAGE_MEMBERS.get(prefix, ()):
                if space is Namespace.TERM or name[0].isupper():
                    return self.select(target, space, name, notes)
        return self._defined_in(target, space, name, notes)

    def accessible(
        self, found: Meanings, scope: Scope, notes: Notes, receiver: ClassSymbol | None = None
    ) -> Meanings:
        """Those of the members that code in the scope may use."""
        ancestors = partial(self.ancestors, notes=notes)
        return [member for member in found if is_accessible(member, scope, ancestors, receiver)]

    def _is_library(self, target: Meanings) -> bool:
        match target:
            case [Package(name=name)]:
                return name.partition(".")[0] in LIBRARY_ROOTS
            case [Symbol(scope=scope), *_]:
                return self.files[scope.path].is_library
        return False

    def import_target(self, scope: Scope, notes: Notes) -> Meanings:
        """What the path of the scope's import stands for."""

        def compute(own: Notes) -> Meanings:
            assert scope.imported is not None and scope.parent is not None
            if not scope.imported.path:
                return (Package(""),)
            self._targets.entries[scope] = (), own  # the path of an `export` may come back here
            try:
                found = self.resolve(scope.parent, Namespace.TERM, scope.imported.path, own)
            except Rejected as rejection:
                if rejection.fault is None or rejection.fault.severity is not Severity.UNSUPPORTED:
                    return ()
                return (
                    unseen.target(self.files[scope.path], scope.imported, rejection.fault.cause),
                )
            if has_static_members(found) or self.class_of_value(found[0], own):
                return found
            return (unseen.target(self.files[scope.path], scope.imported, None),)

        return self._targets.get(scope, scope.path, notes, compute)

    def unseen_parent(self, symbol: ClassSymbol, notes: Notes) -> Foreign | None:
        """A class that it extends, and whose members we do not know."""
        return unseen.parent_among(self.ancestors(symbol, notes), self.resolve)

    def class_of_value(self, value: Meaning, notes: Notes) -> ClassSymbol | None:
        """The class of a parameter, a field or a `val` whose type is written."""
        if isinstance(value, LocalValue):
            type_ = value.variable and peek(value.variable.type)
            if not isinstance(type_, ClassType):
                return None
            symbol = self.files[type_.reference.path].symbols.by_key.get(type_.reference.key)
            return symbol if isinstance(symbol, ClassSymbol) else None
        if isinstance(value, Inherited):
            owner = declarer(self, value.owner, value.name, notes)
            value = owner.table.terms[value.name][0] if owner else value
        match value:
            case Field(param=tree.Param(type=tree.NamedType(path=path))):
                scope = value.owner.scope
            case Symbol(member=tree.Member(node=tree.ValDef(type=tree.NamedType(path=path)))):
                scope = value.scope
            case _:
                return None
        try:
            found = self.resolve(scope, Namespace.TYPE, path, notes)[0]
        except Rejected:
            return None
        return found if isinstance(found, ClassSymbol) else None

    def resolve(
        self, scope: Scope, space: Namespace, path: Sequence[tree.Name], notes: Notes
    ) -> Meanings:
        """A path through packages and objects."""
        found: Meanings = ()
        for position, name in enumerate(path):
            wanted, holder = space if position == len(path) - 1 else Namespace.TERM, found
            if position == 0:
                found = self.lookup(scope, wanted, name.text, notes)
            elif has_static_members(found):
                members = self.select(found, wanted, name.text, notes)
                found = self.accessible(members, scope, notes)
                if members and not found:
                    raise inaccessible(name)
            else:
                raise unsupported(name, "a path through a value")
            if not found and wanted is Namespace.TERM:
                unseen.refuse_package(path[: position + 1], holder)
            if not found:
                raise not_found(name, wanted, path[position - 1].text if position else None)
            self.note(name, found, notes)
        return found

    def note(self, name: tree.Name, found: Meanings, notes: Notes) -> None:
        first = found[0]
        if isinstance(first, Foreign) and first.import_ is not None:
            raise unseen.use_of(name, first)
        if isinstance(first, Ambiguous):
            raise error(name, f"`{name.text}` is ambiguous: {first.reason}")
        if isinstance(first, Symbol) and any(
            isinstance(other, Symbol) and other.scope.path != first.scope.path for other in found
        ):
            paths = distinct_names(sorted({m.scope.path for m in found if isinstance(m, Symbol)}))
            raise error(name, f"`{name.text}` is defined in several files: {', '.join(paths)}")
        notes.use(name, reference_of(first))

    def select(self, target: Meanings, space: Namespace, name: str, notes: Notes) -> Meanings:
        """A member of a package or an object."""
        is_builtin = name in (builtins.TERMS if space is Namespace.TERM else builtins.TYPES)
        match target:
            case [Foreign(name=prefix, import_=import_)]:
                if is_builtin and prefix in builtins.SCALA_PREFIXES:
                    return (Builtin(name),)
                is_defined = f"{prefix}.{name}" in builtins.PREDEF_NAMES
                found = self._in_package(builtins.PREDEF, space, name, notes) if is_defined else ()
                return found or (Foreign(f"{prefix}.{name}", import_=import_),)
            case [Package(name=prefix)] if self._is_library(target):
                if is_builtin:
                    return (Builtin(name),)
                found = self._defined_in(target, space, name, notes)
                return found or (Foreign(f"{prefix}.{name}"),)
            case [Package(name="")] if name in ("scala", "java"):
                return (Foreign(name),)
        return self._defined_in(target, space, name, notes)

    def _defined_in(self, target: Meanings, space: Namespace, name: str, notes: Notes) -> Meanings:
        notes.names.add(name)
        found: list[Meaning] = []
        for holder in target:
            if isinstance(holder, Package):
                found += self._in_package(holder.name, space, name, notes)
            elif isinstance(holder, ClassSymbol) and not holder.has_instances:
                notes.names.add(holder.name.text)  # which changes with its exports
                found += holder.table.of(space).get(name) or exported(
                    self, holder, space, name, notes
                )
            elif isinstance(holder, ClassSymbol):
                members = holder.table.of(space).get(name, ())
                nested = [m for m in members if isinstance(m, ClassSymbol)]
                if nested or space is Namespace.TYPE:
                    found += members if holder.is_object else nested
                elif holder.is_singleton and declarer(self, holder, name, notes):
                    found.append(Inherited(holder, name))
            elif space is Namespace.TERM and (symbol := self.class_of_value(holder, notes)):
                owner = declarer(self, symbol, name, notes)
                own = (
                    owner.table.terms[name] if owner else exported(self, symbol, space, name, notes)
                )
                public = [member for member in own if not is_private(member)]
                found += (Selection(holder, name, reference_of(it)) for it in public[:1])
        return found

    def parents(self, symbol: ClassSymbol, notes: Notes) -> list[ClassSymbol]:
        """The direct parents of the class, but for those that do not resolve to classes."""

        def compute(own: Notes) -> list[ClassSymbol]:
            self._parents.entries[symbol] = [], own  # resolving them may come back here
            found = [self.parent_class(symbol, parent, own) for parent in symbol.parents]
            if symbol.node.kind is tree.ClassKind.ENUM_CASE:
                found.insert(0, symbol.owner)
            return [parent for parent in dict.fromkeys(found) if parent is not None]

        return self._parents.get(symbol, symbol.scope.path, notes, compute)

    def parent_class(
        self, symbol: ClassSymbol, parent: tree.Parent, notes: Notes
    ) -> ClassSymbol | None:
        if not isinstance(parent.type, tree.NamedType):
            return None
        try:
            found = self.resolve(symbol.scope, Namespace.TYPE, parent.type.path, notes)[0]
        except Rejected:
            return None
        # Subclasses are found by the name that they write, so a renamed parent does not count.
        is_class = isinstance(found, ClassSymbol) and found.name.text == last_name(parent.type)
        return found if is_class and isinstance(found, ClassSymbol) else None

    def ancestors(self, symbol: ClassSymbol, notes: Notes) -> list[ClassSymbol]:
        """Scala's linearization: the class itself first."""

        def compute(own: Notes) -> list[ClassSymbol]:
            self._ancestors.entries[symbol] = [symbol], own  # a class may extend itself
            own.names.add(symbol.name.text)
            order: dict[ClassSymbol, None] = {}
            for parent in self.parents(symbol, own):
                order.update(dict.fromkeys(reversed(self.ancestors(parent, own))))
            order.pop(symbol, None)
            return [symbol, *reversed(order)]

        return self._ancestors.get(symbol, symbol.scope.path, notes, compute)


def has_static_members(found: Meanings) -> bool:
    """Whether it is a package or an object, rather than a value."""
    return any(isinstance(it, Package | Foreign | ClassSymbol) for it in found)
