"""What a name or a selection stands for: a value, something to call, or a package or object."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.access import is_private
from consequent.semantics.bindings import Lookup, exported
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import (
    Callee,
    collection_callee,
    constructor_callee,
    copy_callee,
    extending,
    field_of,
    function_callee,
    may_construct,
)
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.operands import TypedOperand, typed
from consequent.semantics.inheritance import ClassMember, definitions, is_concrete
from consequent.semantics.name_errors import inaccessible, not_found
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.symbols import (
    OUTER,
    Builtin,
    ClassSymbol,
    Field,
    Foreign,
    FunctionSymbol,
    Inherited,
    Meanings,
    Namespace,
    Package,
    Selection,
    Symbol,
    reference_of,
)
from consequent.semantics.typed import Apply, Expr, Literal, Local, New, invalid, use
from consequent.semantics.types import ERROR, INT, ClassType, InferenceVariable, bounds
from consequent.semantics.variables import LocalFunction, LocalValue
from consequent.syntax import tree

_JAVA_BOUNDS = {"MIN_VALUE": -(2**31), "MAX_VALUE": 2**31 - 1}
_MOST_PARENTS_FOR_SUPER = 5  # with those that the compiler adds


@record
class StaticPath:
    """A package, an object, the name of a class, or something built in."""

    name: tree.Name
    meanings: Meanings

    @property
    def builtin(self) -> str | None:
        return self.meanings[0].name if isinstance(self.meanings[0], Builtin) else None

    @property
    def case(self) -> ClassSymbol | None:
        return next((m for m in self.meanings if isinstance(m, ClassSymbol) and m.is_case), None)


Denotation = TypedOperand | list[Callee] | StaticPath


def denote_name(body: Body, name: tree.Name) -> Denotation:
    found = body.names.lookup(body.scope, Namespace.TERM, name.text, body.notes)
    if not found:
        tables = (scope.table.terms for scope in body.scope.outwards())
        known = [*builtins.FORMS, *(word for table in tables for word in table)]
        raise not_found(name, Namespace.TERM, known=known) if name.text else Rejected()
    return denote(body, found, name, name)


def denote(body: Body, found: Meanings, name: tree.Name, at: Located) -> Denotation:
    first = found[0]
    if isinstance(first, LocalValue):
        if first.variable is None:
            raise error(name, f"`{name.text}` is used before it is defined")
        if not name.text.startswith("_$"):
            body.notes.use(name, first.reference)
        value: Expr = use(first.variable, name)
        if first.by_name:
            value = Apply(name, value.type.args[0], value, ())
        return typed(value, name)
    if isinstance(first, Selection):
        return _selected(body, denote(body, [first.value], _unwritten(name), at), first, name, at)
    if isinstance(first, LocalFunction):
        return [Callee(name, body.definitions[first].signature, first)]
    if isinstance(first, Inherited):
        members = body.inheritance.members(first.owner, first.name, name, body.notes)
        if not members and first.name == "copy":
            return [copy_callee(body, first.owner, name, instance_of(body, first.owner, name))]
        if not members:
            raise unsupported(name, f"`{name.text}`, which is no `def` or `val`,")
        members = _accessible(body, members, first.owner)
        if not members:
            raise inaccessible(name)
        return instance_members(body, members, instance_of(body, first.owner, name), name, at)
    functions = [m for m in found if isinstance(m, FunctionSymbol)]
    if functions:
        if len({symbol.scope.path for symbol in functions}) > 1:
            body.names.note(name, found, body.notes)
        if len(functions) == 1:
            body.notes.use(name, functions[0].reference)
        return [
            function_callee(
                body, symbol, name, _extended(body, symbol, name) if at is name else None
            )
            for symbol in functions
        ]
    if isinstance(first, Symbol) and isinstance(node := first.member.node, tree.UnsupportedDef):
        raise unsupported(name, f"`{name.text}`, which is {node.what},")
    body.names.note(name, found, body.notes)
    return StaticPath(name, found)


def _unwritten(name: tree.Name) -> tree.Name:
    """A name that stands in no text, so that an editor does not find it."""
    return tree.Name(name.start, name.start, name.text)


def _selected(
    body: Body, holder: Denotation, selection: Selection, name: tree.Name, at: Located
) -> Denotation:
    """The member that an import or an export takes from a value."""
    assert not isinstance(holder, StaticPath)
    if isinstance(holder, list):
        holder = typed(Application(body, holder[0], at.start).run((), None)[0], at)
    member = class_member(body, holder.expr, tree.Name(name.start, name.end, selection.name), at)
    if member is None:
        raise inaccessible(name)
    return member


def _exported_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    symbol = body.classes_of(receiver.type)[0]
    found = exported(body.names, symbol, Namespace.TERM, name.text, body.notes)
    match found:
        case [Selection(value=Inherited(name=field)) as selection]:
            members = body.inheritance.members(symbol, field, name, body.notes)
            if not members:
                raise unsupported(name, "an `export` from a value of an outer class")
            holder = instance_members(body, members, receiver, _unwritten(name), at)
            return _selected(body, holder, selection, name, at)
    if found and not isinstance(receiver, Local):  # it would not be evaluated
        raise unsupported(name, "an exported member of an object, on a computed value,")
    return denote(body, found, name, at) if found else None


def _extended(body: Body, callee: FunctionSymbol, at: Located) -> Expr | None:
    """The methods of one `extension` call each other on its parameter."""

    def extension_start(symbol: Symbol) -> tuple[str, int] | None:
        node = symbol.member.node
        if not isinstance(node, tree.FunctionDef) or node.extension is None:
            return None
        return symbol.scope.path, symbol.member.offset + node.extension.start

    if body.extended is None or extension_start(callee) != extension_start(body.symbol):
        return None
    return use(body.extended, at)


def instance_of(body: Body, owner: ClassSymbol, at: Located) -> Expr:
    """`this`, or the one instance of a case object."""
    inner, value = (body.this[0], use(body.this[1], at)) if body.this else (None, invalid(at))
    while inner is not owner and inner and inner.site and OUTER in inner.table.terms:
        value = field_of(body, value, inner, len(inner.fields) - 1, at)
        inner = inner.site.member.owner
    if inner is owner:
        return value
    if not owner.is_singleton or not owner.is_case:
        raise unsupported(at, f"using the instance of `{owner.name.text}` here")
    this = body.signatures.usable_class(owner, at, body.notes)
    return New(at, ClassType(owner.reference, tuple(InferenceVariable() for _ in this.args)), ())


def creation_callee(body: Body, symbol: ClassSymbol, name: tree.Name) -> Callee:
    """The constructor. That of a local class also gets the types and values that it captures."""
    callee, site = constructor_callee(body, symbol, name), symbol.site
    if site is None:
        return callee

    def captured(text: str) -> Expr:
        if text == OUTER and site.member.owner is not None:
            return instance_of(body, site.member.owner, name)
        found = body.names.lookup(body.scope, Namespace.TERM, text, body.notes)
        first = found[0] if found else None
        is_same = isinstance(first, LocalValue) and first.reference == site.references[text]
        if is_same or isinstance(first, Inherited):
            value = denote(body, found, tree.Name(name.start, name.start, text), name)
            if isinstance(value, TypedOperand):
                return value.expr
        raise unsupported(name, f"building a `{name.text}` where its `{text}` is hidden")

    types = body.types.captured_arguments(symbol, body.scope, name, body.notes)
    values = tuple(captured(param.name.text) for param in site.captured)
    return replace(callee, captured_types=types, captured=values)


def _accessible(
    body: Body, members: Sequence[ClassMember], receiver: ClassSymbol
) -> list[ClassMember]:
    allowed = body.names.accessible(members, body.scope, body.notes, receiver)
    return [member for member in members if member in allowed]


def instance_members(
    body: Body, members: Sequence[ClassMember], receiver: Expr, name: tree.Name, at: Located
) -> Denotation:
    first = members[0]
    if len(members) > 1 and any(isinstance(member, Field) for member in members):
        raise unsupported(name, f"overloading the field `{name.text}`")
    if len(members) == 1:
        body.notes.use(name, first.reference)
    if isinstance(first, Field):
        if first.owner.is_implicit_class:
            return typed(receiver, at)
        if receiver.type is ERROR:
            raise Rejected
        return typed(field_of(body, receiver, first.owner, first.position, at), at)
    methods = [member for member in members if isinstance(member, FunctionSymbol)]
    callees = [function_callee(body, method, name, receiver) for method in methods]
    if at is name and (subject := _extended(body, methods[0], name)) is not None:
        return [extending(it, subject) for it in callees]
    return callees


def static_member(
    body: Body, holder: StaticPath, name: tree.Name, at: Located
) -> Denotation | None:
    """A member of a package or an object. None if the holder is a value that may have it."""
    if body.observations is not None:
        body.observations.selections.append((name, holder.meanings))
    if holder.meanings[0] == Foreign("Integer") and name.text in _JAVA_BOUNDS:
        return typed(Literal(at, INT, _JAVA_BOUNDS[name.text]), at)
    if (builtin := holder.builtin) in builtins.TYPES:
        limits = bounds(builtins.TYPES[builtin])
        if limits is None or name.text not in ("MinValue", "MaxValue"):
            raise unsupported(at, f"`{builtin}.{name.text}`")
        value = limits[name.text == "MaxValue"]
        return typed(Literal(at, builtins.TYPES[builtin], value), at)
    if name.text == "apply" and (holder.case or _collection(holder)) and not _is_value(holder):
        return applicable(body, holder)
    found = body.names.select(holder.meanings, Namespace.TERM, name.text, body.notes)
    if allowed := body.names.accessible(found, body.scope, body.notes):
        return denote(body, allowed, name, at)
    if found:
        raise inaccessible(name)
    if _is_value(holder) or builtin:
        return None
    is_foreign = name.text in builtins.FOREIGN_MEMBERS | builtins.UNIVERSAL_MEMBERS | {"unapply"}
    is_foreign |= reference_of(holder.meanings[0]).key.startswith(builtins.PREDEF)
    if is_foreign or (name.text and _collection(holder) == "Array"):
        raise unsupported(name, f"`{holder.name.text}.{name.text}`")
    known = (
        word for it in holder.meanings if isinstance(it, ClassSymbol) for word in it.table.terms
    )
    raise not_found(name, Namespace.TERM, holder.name.text, known) if name.text else Rejected()


def _is_value(static: StaticPath) -> bool:
    return static.case is not None and static.case.is_singleton


def class_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    classes = body.classes_of(body.head(receiver, at))
    if not classes:
        return None
    members = body.inheritance.members(classes[0], name.text, name, body.notes)
    members = _accessible(body, members, classes[0])
    if members:
        return instance_members(body, members, receiver, name, at)
    if name.text == "copy" and classes[0].is_case and not classes[0].is_singleton:
        return [copy_callee(body, classes[0], name, receiver)]
    return _exported_member(body, receiver, name, at)


def super_member(body: Body, name: tree.Name, at: Located) -> Denotation:
    if body.this is None:
        raise unsupported(at, "`super` outside a class")
    owner, notes = body.this[0], body.notes
    inherited = definitions(body.names.ancestors(owner, notes)[1:], name.text, notes)
    # In a trait, the class of the instance says which definition runs: see the `dispatch` pass.
    is_stackable = "abstract" in body.symbol.modifiers.words
    usable = (it for it in inherited if (is_stackable or is_concrete(it)) and not is_private(it))
    found = body.inheritance.overloads(usable, owner, name, notes)
    methods = [member for member in found if isinstance(member, FunctionSymbol)]
    if not methods:
        raise error(name, f"no parent class implements `{name.text}`")
    if sum(map(is_concrete, inherited)) > 1 and _has_many_parents(body, owner):
        what = "`super` in a class with this many parents, which some compilers resolve wrongly,"
        raise unsupported(at, what)
    notes.use(name, methods[0].reference)
    this = instance_of(body, owner, at)
    return [replace(function_callee(body, it, name, this), is_super=True) for it in methods]


def _has_many_parents(body: Body, symbol: ClassSymbol) -> bool:
    """Whether `super` may skip a trait in Scala 3.3.3 and 3.4 (scala/scala3 issue 20284)."""
    if symbol.node.kind is tree.ClassKind.TRAIT:
        return False
    kinds = [it.node.kind for it in body.names.parents(symbol, body.notes)]
    added = int(kinds[:1] == [tree.ClassKind.TRAIT])  # `Object`
    if symbol.is_case:  # `Product` and `Serializable`, and for an object its mirror
        added += 2 + symbol.is_singleton
    return max(len(symbol.node.parents), len(kinds)) + added > _MOST_PARENTS_FOR_SUPER


def _collection(static: StaticPath) -> str | None:
    first = static.meanings[0]
    classes = first.with_companions if isinstance(first, ClassSymbol) else ()
    return next((symbol.name.text for symbol in classes if symbol.is_collection), None)


def is_scala_object(body: Body, static: StaticPath) -> bool:
    """Whether it is Scala's own `None` or `Nil`. Imported from Stainless, those are companions."""
    case = static.case
    if case is None or case.fields or not body.is_library(case):
        return False
    return (
        Lookup(body.names, Namespace.TERM, static.name.text, body.notes).binding(body.scope) is None
    )


def applicable(body: Body, static: StaticPath) -> list[Callee]:
    """What `Name(…)` may call. An `apply` that the user wrote goes first, and so wins a tie."""
    name = static.name
    if collection := _collection(static):
        return [collection_callee(body, name, collection)]
    unnamed = tree.Name(name.end, name.end, name.text)
    found = body.names.select(static.meanings, Namespace.TERM, "apply", body.notes)
    allowed = body.names.accessible(found, body.scope, body.notes)
    if static.case is not None and len(allowed) < len(found):  # it may replace the class's own
        raise unsupported(name, f"a call that may mean a private `apply` of `{name.text}`")
    callees = [function_callee(body, m, unnamed) for m in allowed if isinstance(m, FunctionSymbol)]
    if static.case is not None and (not callees or may_construct(body, static.case)):
        callees.append(creation_callee(body, static.case, name))
    plain = [it for it in static.meanings if isinstance(it, ClassSymbol) and it.is_plain]
    if plain and not callees:  # Scala 3 lets `new` be left out
        callees.append(creation_callee(body, plain[0], name))
    return callees


def this_value(body: Body, node: tree.This) -> Denotation:
    for scope in body.scope.outwards():
        owner = scope.owner
        if owner is not None and (node.qualifier is None or node.qualifier.text == owner.name.text):
            if owner.is_implicit_class:
                break
            if owner.has_instances:
                return typed(instance_of(body, owner, node), node)
            return StaticPath(tree.Name(node.start, node.start, owner.name.text), [owner])
    raise unsupported(node, "`this` in this place")


def note_builtin(body: Body, name: tree.Name) -> None:
    body.notes.use(name, reference_of(Builtin(name.text)))


def may_be_static(body: Body, name: tree.Name) -> bool:
    found = body.names.lookup(body.scope, Namespace.TERM, name.text, body.notes)
    return bool(found) and isinstance(found[0], ClassSymbol | Package | Builtin | Foreign)
