"""The symbols of one file. Nothing is resolved yet, so this is quick enough for every edit."""

from __future__ import annotations

import re
from collections.abc import Iterable

from consequent.ir.graphs import reachable
from consequent.semantics import builtins
from consequent.semantics.local_classes import MAY_HAVE_CLASSES, LocalClasses
from consequent.semantics.symbols import (
    AliasSymbol,
    ClassSymbol,
    Field,
    FunctionSymbol,
    LocalSite,
    Scope,
    Symbol,
    SymbolTable,
)
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, bound_names, last_name
from consequent.syntax.masking import mask
from consequent.syntax.traversal import free_names, has_unread_parts

# Stands among the names that were looked up when an implicit value or conversion was searched for.
IMPLICITS = "implicit"
SUPER = "super"  # likewise, for the members that may call a parent's definition

_EXTENDED = re.compile(r"\b(?:extends|with|new)\s+(?:[\w$]+\.)*`?([\w$]+)")


# All that other members can see of a definition: a name that finds it, its key, the key of its
# scope, and its text. It is a plain tuple because every edit makes one for each member.
Header = tuple[str, str, int, str]


class FileSymbols:
    """The symbols that one file declares, and the tables that hold them."""

    def __init__(
        self, path: str, source: tree.SourceFile, key_prefix: str, is_library: bool
    ) -> None:
        self.path = path
        self.strays: set[str] = set()  # the names of classes that may have cases that are not read
        self._is_library = is_library
        self._text = source.text
        self.by_key: dict[str, Symbol] = {}  # in the order of the source
        self.packages: dict[str, SymbolTable] = {"": SymbolTable()}
        self.children: dict[str, list[ClassSymbol]] = {}  # by the bare name of a parent
        self.headers: set[Header] = set()
        self.axioms: list[FunctionSymbol] = []
        self.local_classes: dict[Symbol, list[ClassSymbol]] = {}  # by the member that they stand in
        self.root = Scope(None, path, self.packages[""], package="")
        self._repeats: dict[str, int] = {}
        self._real_names: dict[str, list[str]] = {}  # of aliases and renamed imports
        self._declare_all(source.members, self.root, None, key_prefix)
        for name in reachable(
            [*self.children, *self.strays], lambda n: self._real_names.get(n, ())
        ):
            self.strays.update(self._real_names.get(name, ()))
        self.headers.update((name, "", 0, "stray") for name in self.strays)

    def _declare_all(
        self, members: Iterable[tree.Member], scope: Scope, owner: ClassSymbol | None, prefix: str
    ) -> None:
        table = scope.table
        for member in members:
            node = member.node
            if ("extends" in member.text or "new" in member.text) and not self._is_library:
                self._find_strays(member)
            if isinstance(node, tree.FunctionDef):
                self._function(node.name, node.modifiers, member, scope, owner, prefix, table)
            elif isinstance(node, tree.ValDef):
                blank = tree.Name(node.pattern.start, node.pattern.end, "_")
                for name in bound_names(node.pattern) or [blank]:
                    self._function(name, node.modifiers, member, scope, owner, prefix, table)
            elif isinstance(node, tree.ClassDef):
                self._class(node, member, scope, owner, prefix, table)
            elif isinstance(node, tree.PackageDef):
                self._package(node, member, scope, prefix)
            elif isinstance(node, tree.TypeDef):
                key = self._key(f"{prefix}{node.name.text}#type")
                alias = AliasSymbol(node.name, key, member, scope, owner, node.modifiers, node)
                table.types.setdefault(node.name.text, []).append(alias)
                self._add(alias, member.text)
                self._real_names.setdefault(node.name.text, []).append(last_name(node.alias))
            elif isinstance(node, tree.Import) and node.is_export:
                self._export(node, member, scope, owner, prefix)
            elif isinstance(node, tree.Import):
                self._add(self._nameless("import", member, scope, owner, prefix), "")
                for selector in node.selectors:
                    if selector.rename is not None:
                        self._real_names.setdefault(selector.rename.text, []).append(
                            selector.name.text
                        )
                scope = scope.nested(node)
                scope.key = hash((scope.key, member.text[node.start : node.end]))
            elif isinstance(node, tree.UnsupportedDef) and node.name is not None:
                key = self._key(prefix + (node.name.text or "_"))
                symbol = Symbol(node.name, key, member, scope, owner, node.modifiers)
                table.terms.setdefault(node.name.text, []).append(symbol)
                table.types.setdefault(node.name.text, []).append(symbol)
                self._add(symbol, node.what, shapes_owner=True)
            elif isinstance(node, tree.UnsupportedDef | tree.Invalid):
                symbol = self._nameless("unread", member, scope, owner, prefix)
                self._add(symbol, "", shapes_owner=True)
            else:
                name = tree.Name(node.start, node.end, owner.name.text if owner else "statement")
                key = self._key(f"{prefix[:-1] or name.text}#statement")
                statement = FunctionSymbol(name, key, member, scope, owner, tree.NO_MODIFIERS)
                self._add(statement, "", shapes_owner=True)
                self._declare_local_classes(statement)

    def _export(
        self,
        node: tree.Import,
        member: tree.Member,
        scope: Scope,
        owner: ClassSymbol | None,
        prefix: str,
    ) -> None:
        symbol = self._nameless("import", member, scope, owner, prefix)
        self._add(symbol, "")
        if owner is not None:
            owner.exports.append(scope.nested(node))
            self.headers.add((owner.name.text, symbol.key, scope.key, member.text))

    def _find_strays(self, member: tree.Member) -> None:
        """Code that is not read, or has a syntax error, may extend a sealed class."""
        is_code = not isinstance(member.node, tree.ClassDef | tree.PackageDef)
        if member.errors or (is_code and has_unread_parts(member.node)):
            self.strays.update(_EXTENDED.findall(mask(member.text).code))

    def _function(
        self,
        name: tree.Name,
        modifiers: tree.Modifiers,
        member: tree.Member,
        scope: Scope,
        owner: ClassSymbol | None,
        prefix: str,
        table: SymbolTable,
    ) -> None:
        symbol = FunctionSymbol(
            name, self._key(prefix + (name.text or "_")), member, scope, owner, modifiers
        )
        table.terms.setdefault(name.text, []).append(symbol)
        is_invariant = False
        if modifiers.annotations:
            is_invariant = annotated(modifiers, "invariant") or annotated(modifiers, "law")
            if annotated(modifiers, "axiom") or annotated(modifiers, "fact"):
                self.axioms.append(symbol)
        # The library's functions are parsed only once more than their names is read.
        header = member.text if self._is_library else _function_header(member)
        is_run = owner is not None and not self._is_library and symbol.is_strict_value
        may_be_state = (
            not self._is_library and symbol.is_abstract and isinstance(member.node, tree.ValDef)
        )
        self._add(symbol, header, shapes_owner=is_invariant or is_run or may_be_state)
        self._declare_local_classes(symbol)

    def _declare_local_classes(self, around: Symbol) -> None:
        member = around.member
        if self._is_library or member.errors or not MAY_HAVE_CLASSES.search(member.text):
            return

        def declare(node: tree.ClassDef, scope: Scope, site: LocalSite) -> ClassSymbol:
            local = tree.Member(member.offset, member.text, node)
            symbol = self._class(
                node, local, scope, None, f"{around.key}#new.", SymbolTable(), site
            )
            self.local_classes.setdefault(around, []).append(symbol)
            return symbol

        LocalClasses(around, self._text, declare).declare_all()

    def _class(
        self,
        node: tree.ClassDef,
        member: tree.Member,
        scope: Scope,
        owner: ClassSymbol | None,
        prefix: str,
        table: SymbolTable,
        site: LocalSite | None = None,
    ) -> ClassSymbol:
        symbol = ClassSymbol(node.name, "", member, scope, owner, node.modifiers, node, site=site)
        name = symbol.shown_name
        symbol.exception_parents = self._exception_parents(node)
        symbol.key = self._key(prefix + (name or "_") + ("" if symbol.has_instances else "#object"))
        if not symbol.is_singleton:
            table.types.setdefault(name, []).append(symbol)
        if symbol.is_concrete or symbol.is_object or node.kind is tree.ClassKind.ENUM:
            table.terms.setdefault(name, []).append(symbol)
        header = member.text[0 if site else node.start :].rstrip() + "!" * bool(member.errors)
        header += "?" * len(symbol.exception_parents)
        self._add(symbol, header)
        parents = [last_name(parent.type) for parent in symbol.parents]
        if node.kind is tree.ClassKind.ENUM_CASE and owner is not None:
            parents.append(owner.name.text)
        for parent in dict.fromkeys(parents):
            self.children.setdefault(parent, []).append(symbol)
            self.headers.add((parent, symbol.key, len(self.children[parent]), header))
        for position, param in enumerate(symbol.fields):
            symbol.table.terms.setdefault(param.name.text, []).append(Field(symbol, position))
            self.headers.add((param.name.text, symbol.key, scope.key, header))
        exports = (m for m in node.members if isinstance(m.node, tree.Import) and m.node.is_export)
        key = hash((scope.key, header, *(export.text for export in exports)))
        inside = Scope(scope, self.path, symbol.table, key, owner=symbol)
        self._declare_all(node.members, inside, symbol, f"{symbol.key if site else prefix + name}.")
        return symbol

    def _exception_parents(self, node: tree.ClassDef) -> frozenset[str]:
        """Names are not resolved yet, so the text must tell if the file has its own `Error`."""
        named = builtins.EXCEPTIONS.intersection(last_name(parent.type) for parent in node.parents)
        own = r"\b(?:class|trait|enum|type|import (?!stainless|java|scala).*)\s*\b{}\b"
        return frozenset(it for it in named if not re.search(own.format(it), self._text))

    def _package(
        self, node: tree.PackageDef, member: tree.Member, scope: Scope, prefix: str
    ) -> None:
        if member.errors:
            self._add(self._nameless("package", member, scope, None, prefix), "")
        name = next(s.package for s in scope.outwards() if s.package is not None)
        for part in node.path:
            name = f"{name}.{part.text}" if name else part.text
            prefix += f"{part.text}."
            self.packages.setdefault(name, SymbolTable())
            self.headers.add((part.text, name, 0, "package"))
        self.headers.add(("package " + name.rpartition(".")[2], name, len(node.members[:1]), ""))
        key = hash((scope.key, name))
        inside = Scope(scope, self.path, self.packages[name], key, package=name)
        self._declare_all(node.members, inside, None, prefix)

    def _nameless(
        self, what: str, member: tree.Member, scope: Scope, owner: ClassSymbol | None, prefix: str
    ) -> Symbol:
        name = tree.Name(member.node.start, member.node.start, "")
        key = self._key(f"{prefix}#{what}")
        return Symbol(name, key, member, scope, owner, tree.NO_MODIFIERS)

    def _key(self, wanted: str) -> str:
        if wanted not in self.by_key:
            return wanted
        self._repeats[wanted] = count = self._repeats.get(wanted, 1) + 1
        return f"{wanted}#{count}"

    def _add(self, symbol: Symbol, header: str, shapes_owner: bool = False) -> None:
        self.by_key[symbol.key] = symbol
        key, scope, owner = symbol.key, symbol.scope.key, symbol.owner
        self.headers.add((symbol.name.text, key, scope, header))
        if "implicit" in symbol.modifiers.words or (owner is not None and owner.is_implicit_class):
            self.headers.add((IMPLICITS, key, scope, header))
        if owner is not None:
            owner.members.append(symbol)
            if owner.has_instances and SUPER in symbol.member.text:
                self.headers.add((SUPER, key, scope, ""))
            if shapes_owner and owner.has_instances:
                self.headers.add((owner.name.text, key, scope, header))
            if owner.fields and not owner.is_final and not isinstance(symbol, ClassSymbol):
                self._add_constructor_reads(symbol, owner)

    def _add_constructor_reads(self, symbol: Symbol, owner: ClassSymbol) -> None:
        """A subclass may not override a parameter that a `val` or a statement reads."""
        if not isinstance(node := symbol.member.node, tree.FunctionDef):
            for name in free_names(node) & {it.name.text for it in owner.fields}:
                self.headers.add((name, symbol.key, symbol.scope.key, "read"))


def _function_header(member: tree.Member) -> str:
    """Up to the body, with what the body's shape says about the type."""
    node = member.node
    assert isinstance(node, tree.FunctionDef | tree.ValDef)
    body = node.body if isinstance(node, tree.FunctionDef) else node.value
    if body is None:
        return member.text + "!" * bool(member.errors)
    start = node.start
    if isinstance(node, tree.FunctionDef) and node.extension is not None:
        start = node.extension.start
    damaged = bool(member.errors) and any(e.start < body.start for e in member.errors)
    return member.text[start : body.start] + "!" * damaged + "?" * ends_in_holds(body)


def ends_in_holds(body: tree.Statement) -> bool:
    while isinstance(body, tree.Block) and body.statements:
        body = body.statements[-1]
    return isinstance(body, tree.Select) and body.name.text == "holds"
