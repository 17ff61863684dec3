"""What names can stand for, and the scopes that hold them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from enum import Enum
from functools import cached_property

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.notes import Reference
from consequent.semantics.variables import LocalFunction, LocalValue, TypeBinding
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, last_name

# The parameter of a local class that holds the instance of the class around it; also that class.
OUTER = "$outer"


class Namespace(Enum):
    """Scala keeps the names of values apart from those of types."""

    TERM = "value"
    TYPE = "type"

    __hash__ = object.__hash__  # `Enum` hashes the name, in Python, at every memo lookup


@record(frozen=False, eq=False)
class SymbolTable:
    """What each name that a package, class or block defines stands for."""

    terms: dict[str, list[Meaning]] = field(default_factory=dict)
    types: dict[str, list[Meaning]] = field(default_factory=dict)

    def of(self, space: Namespace) -> dict[str, list[Meaning]]:
        return self.terms if space is Namespace.TERM else self.types


@record(frozen=False, eq=False, slots=False)
class Scope:
    """A place where names are bound: a package, a class, an import or a block."""

    parent: Scope | None
    path: str
    table: SymbolTable
    key: int = 0  # a digest of the imports and headers around it
    package: str | None = None
    owner: ClassSymbol | None = None
    imported: tree.Import | None = None

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.parent

    @property
    def is_block(self) -> bool:
        return self.owner is None and self.imported is None and self.package is None

    @cached_property
    def is_in_block(self) -> bool:
        return self.is_block or (self.parent is not None and self.parent.is_in_block)

    @property
    def level(self) -> Scope:
        """The block, class or package that it belongs to: an import opens none of its own."""
        return next(scope for scope in self.outwards() if scope.imported is None)

    def nested(self, imported: tree.Import | None = None) -> Scope:
        return Scope(self, self.path, SymbolTable(), self.key, imported=imported)


@record(frozen=False, eq=False)
class Symbol:
    """A member of a file. This class itself is for imports, and for what cannot be read."""

    name: tree.Name
    key: str  # qualified, and unique in its file
    member: tree.Member
    scope: Scope  # around it
    owner: ClassSymbol | None
    modifiers: tree.Modifiers

    @property
    def reference(self) -> Reference:
        return Reference(self.scope.path, self.key)

    @property
    def siblings(self) -> SymbolTable:
        """The table that holds it."""
        return self.scope.level.table

    def part(self, name: str) -> Reference:
        return Reference(self.scope.path, self.key, name)

    def is_marked(self, annotation: str) -> bool:
        """Whether it, or anything around it, has the annotation."""
        symbol: Symbol | None = self
        while symbol is not None:
            if annotated(symbol.modifiers, annotation):
                return True
            site = symbol.site if isinstance(symbol, ClassSymbol) else None
            symbol = site.member if site else symbol.owner
        return False


@record(frozen=False, eq=False)
class FunctionSymbol(Symbol):
    """A `def`, one name of a `val`, or a statement of a class or object."""

    @property
    def is_statement(self) -> bool:
        return not isinstance(self.member.node, tree.FunctionDef | tree.ValDef)

    @property
    def is_abstract(self) -> bool:
        match self.member.node:
            case tree.FunctionDef(body=None) | tree.ValDef(value=None):
                return True
        return False

    @property
    def is_strict_value(self) -> bool:
        """Whether it is a `val` that is computed when its class or object is built."""
        node = self.member.node
        is_defined = isinstance(node, tree.ValDef) and node.value is not None
        return is_defined and "lazy" not in self.modifiers.words

    @property
    def is_initialiser(self) -> bool:
        """Whether it runs when its class or object is built."""
        return self.is_statement or self.is_strict_value

    @property
    def receiver(self) -> ClassSymbol | None:
        """The class of `this`."""
        return self.owner if self.owner is not None and self.owner.has_instances else None

    @property
    def is_extension(self) -> bool:
        node = self.member.node
        return isinstance(node, tree.FunctionDef) and node.extension is not None


@record(frozen=False, eq=False)
class AliasSymbol(Symbol):
    """A type alias that is a member of a file, an object or a class."""

    node: tree.TypeDef


@record
class LocalSite:
    """Where a local or anonymous class stands, and what it takes from there.

    Its first type parameters and its last parameter list are the captured ones.
    """

    member: Symbol
    captured_types: int
    captured: tuple[tree.Param, ...]
    references: Mapping[str, Reference]  # of what it captures, by the name of the class's part
    moved_names: frozenset[str]  # those in the code that it takes, which must keep their meaning
    is_exact: bool  # the code around it can hand it all the values that its invariant allows


@record(frozen=False, eq=False)
class ClassSymbol(Symbol):
    """A class, trait, enum, enum case or object."""

    node: tree.ClassDef
    table: SymbolTable = field(default_factory=SymbolTable)
    members: list[Symbol] = field(default_factory=list)
    exports: list[Scope] = field(default_factory=list)  # each binds names as an import would
    exception_parents: frozenset[str] = frozenset()  # those of the JVM that it names as parents
    site: LocalSite | None = None  # if it stands in a body

    def part(self, name: str) -> Reference:
        captured = self.site and self.site.references.get(name)
        return captured or Symbol.part(self, name)

    @property
    def is_object(self) -> bool:
        return self.node.kind is tree.ClassKind.OBJECT

    @property
    def is_collection(self) -> bool:
        """Whether it is the library's `List`, `Set`, `Bag` or `Map`."""
        return self.key in _COLLECTIONS

    @property
    def is_modelled_in_part(self) -> bool:
        """Whether on the JVM it has members, parents or subclasses that the library leaves out."""
        is_stainless = self.key in (builtins.EXCEPTION, "stainless.lang.~>")
        return is_stainless or self.key.startswith(builtins.PREDEF)

    @property
    def with_companions(self) -> list[ClassSymbol]:
        """Itself, and the class or object of the same name beside it."""
        table, name = self.siblings, self.name.text
        found = (self, *table.terms.get(name, ()), *table.types.get(name, ()))
        return [it for it in dict.fromkeys(found) if isinstance(it, ClassSymbol)]

    @property
    def is_implicit_class(self) -> bool:
        """An implicit class, whose instances are read as the value that they wrap."""
        return self.node.kind is tree.ClassKind.CLASS and "implicit" in self.modifiers.words

    @property
    def is_case(self) -> bool:
        """Whether it is a case class, an enum's case, or an object that is a value."""
        if self.node.kind is tree.ClassKind.ENUM_CASE or "case" in self.modifiers.words:
            return True
        return self.is_object and bool(self.parents)

    @property
    def is_plain(self) -> bool:
        """Whether `new` builds its instances, which Scala compares by reference."""
        words = self.modifiers.words
        is_class = self.node.kind is tree.ClassKind.CLASS and intrinsic_name(self) is None
        return is_class and words.isdisjoint(("case", "abstract", "implicit"))

    @property
    def is_concrete(self) -> bool:
        """Whether it has instances of its own, and so is a constructor of a data type."""
        return self.is_case or self.is_plain

    @property
    def is_final(self) -> bool:
        """Whether it has no subclasses. Extending a case class is not supported."""
        return self.is_case or "final" in self.modifiers.words

    @property
    def is_open(self) -> bool:
        """Whether it may have subclasses that we never see."""
        is_class = self.node.kind in (tree.ClassKind.CLASS, tree.ClassKind.TRAIT)
        is_closed = self.is_final or self.is_implicit_class or "sealed" in self.modifiers.words
        return is_class and not is_closed and intrinsic_name(self) is None

    @property
    def is_anonymous(self) -> bool:
        return not self.name.text and self.site is not None

    @property
    def shown_name(self) -> str:
        """Its name; for an anonymous class, that of its parent."""
        parents = self.node.parents if self.is_anonymous else ()
        return last_name(parents[0].type) if parents else self.name.text

    @property
    def is_singleton(self) -> bool:
        if self.node.kind is tree.ClassKind.ENUM_CASE:
            return not self.node.param_lists
        return self.is_object

    @property
    def has_instances(self) -> bool:
        return not self.is_object or self.is_case

    @property
    def parents(self) -> list[tree.Parent]:
        written = [p for p in self.node.parents if last_name(p.type) not in _MARKER_TRAITS]
        return [p for p in written if last_name(p.type) not in self.exception_parents]

    @property
    def fields(self) -> list[tree.Param]:
        return [param for params in self.node.param_lists for param in params.params]

    @property
    def pattern_fields(self) -> tuple[tree.Param, ...]:
        """The fields that a pattern takes apart, and `==` compares: the first list's."""
        lists = self.node.param_lists
        is_captured = self.site is not None and len(lists) == 1 and bool(self.site.captured)
        return lists[0].params if lists and not (lists[0].implicit or is_captured) else ()

    @property
    def invariants(self) -> list[FunctionSymbol]:
        """Its statements, such as `require(…)`, and its `@invariant` methods."""
        return [
            member
            for member in self.members
            if isinstance(member, FunctionSymbol)
            and (member.is_statement or annotated(member.modifiers, "invariant"))
        ]


_COLLECTIONS = {
    "stainless.collection.List",
    *(f"stainless.lang.{n}" for n in ("Set", "Bag", "Map", "Array")),
}
_MARKER_TRAITS = ("AnyVal", "AnyRef", "Product", "Serializable", "App")


@record
class Field:
    """A parameter of a class."""

    owner: ClassSymbol
    position: int

    @property
    def param(self) -> tree.Param:
        return self.owner.fields[self.position]

    @property
    def modifiers(self) -> tree.Modifiers:
        return self.param.modifiers

    @property
    def reference(self) -> Reference:
        return self.owner.part(self.param.name.text)


@record
class Package:
    """A package, by its qualified name."""

    name: str


@record
class Builtin:
    """A type or spec form that the checker itself knows."""

    name: str


@record
class Foreign:
    """Something of Scala's or Stainless's that has no counterpart here."""

    name: str
    is_certain: bool = True  # not so if a wildcard import from unseen code only may bind it
    import_: Reference | None = None  # where it is reported that we cannot see its library


@record
class Inherited:
    """A member of `this`, which is an instance of `owner`. An import may have renamed it."""

    owner: ClassSymbol
    name: str


@record
class Selection:
    """The member `name` of a value, as `import value._` or `export value._` binds it."""

    value: Meaning
    name: str
    reference: Reference


@record
class Ambiguous:
    """A name that two definitions or imports bind, of which neither hides the other."""

    reason: str


Meaning = (
    Symbol
    | Field
    | Package
    | Builtin
    | Foreign
    | Inherited
    | Selection
    | Ambiguous
    | TypeBinding
    | LocalValue
    | LocalFunction
)
Meanings = Sequence[Meaning]  # the overloads of a name, or a class with its companion


def reference_of(meaning: Meaning) -> Reference:
    match meaning:
        case Package():
            return Reference("", meaning.name, "package")
        case Builtin() | Foreign():
            return Reference("", meaning.name)
        case Ambiguous():
            return Reference("", "")
        case Inherited():
            return meaning.owner.reference
        case _:
            return meaning.reference


def intrinsic_name(symbol: Symbol) -> str | None:
    """The argument of its `@intrinsic`, with which the library names a part of the core."""
    for annotation in symbol.modifiers.annotations:
        match annotation:
            case tree.Annotation(
                name=tree.Name(text="intrinsic"),
                args=[tree.Argument(value=tree.Literal(value=str() as name))],
            ):
                return name
    return None
