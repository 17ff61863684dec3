"""What a name or a selection stands for: a value, something to call, or a package or object."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from consequent.ir import sorts
from consequent.ir.expressions import Apply, Construct, Expr, Literal, Var
from consequent.ir.sorts import Sort
from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body, Typed, typed
from consequent.semantics.bodies.callees import (
    COLLECTIONS,
    Callee,
    collection_callee,
    constructor_callee,
    copy_callee,
    field_of,
    function_callee,
)
from consequent.semantics.drafts import site_of
from consequent.semantics.inference import ERROR
from consequent.semantics.inheritance import Member, definitions, is_concrete
from consequent.semantics.names import Meanings, not_found
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.symbols import (
    Builtin,
    ClassSymbol,
    Field,
    Foreign,
    FunctionSymbol,
    Inherited,
    LocalFunction,
    LocalValue,
    Package,
    Space,
    Symbol,
    reference_of,
)
from consequent.syntax import tree

_JAVA_BOUNDS = {"MIN_VALUE": -(2**31), "MAX_VALUE": 2**31 - 1}


@dataclass(frozen=True, slots=True)
class Static:
    """A package, an object, the name of a class, or something built in."""

    name: tree.Name
    meanings: Meanings

    @property
    def builtin(self) -> str | None:
        return self.meanings[0].name if isinstance(self.meanings[0], Builtin) else None

    @property
    def case(self) -> ClassSymbol | None:
        return next((m for m in self.meanings if isinstance(m, ClassSymbol) and m.is_case), None)


Denotation = Typed | list[Callee] | Static


def denote_name(body: Body, name: tree.Name) -> Denotation:
    found = body.names.lookup(body.scope, Space.TERM, name.text, body.notes)
    if not found:
        raise not_found(name, Space.TERM) if name.text else Rejected()
    return _denote(body, found, name, name)


def _denote(body: Body, found: Meanings, name: tree.Name, at: Located) -> Denotation:
    first = found[0]
    if isinstance(first, LocalValue):
        if first.variable is None:
            raise error(name, f"`{name.text}` is used before it is defined")
        if not name.text.startswith("_$"):
            body.notes.use(name, first.reference)
        value: Expr = Var(first.variable.index, first.variable.sort, site_of(name))
        if first.by_name:
            value = Apply(value, (), value.sort.args[0], value.site)
        return typed(value, name)
    if isinstance(first, LocalFunction):
        return [Callee(name, body.definitions[first.number].signature, first)]
    if isinstance(first, Inherited):
        classes = body.names.ancestors(first.owner, body.notes)
        members = body.inheritance.members(classes, name.text, name, body.notes)
        if not members and name.text == "copy":
            return [copy_callee(body, first.owner, name, instance_of(body, first.owner, name))]
        if not members:
            raise unsupported(name, f"`{name.text}`, which is no `def` or `val`,")
        return _instance_members(body, members, instance_of(body, first.owner, name), name, at)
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
    return Static(name, found)


def _extended(body: Body, callee: FunctionSymbol, at: Located) -> Expr | None:
    """The methods of one `extension` call each other on its parameter."""

    def extension_start(symbol: Symbol) -> tuple[str, int] | None:
        node = symbol.member.node
        if not isinstance(node, tree.FunctionDef) or node.extension is None:
            return None
        return symbol.scope.path, symbol.member.offset + node.extension.start

    if body.extended is None or extension_start(callee) != extension_start(body.symbol):
        return None
    return Var(body.extended.index, body.extended.sort, site_of(at))


def instance_of(body: Body, owner: ClassSymbol, at: Located) -> Expr:
    """`this`, or the one instance of a case object."""
    if body.this is not None and body.this[0] is owner:
        return Var(body.this[1].index, body.this[1].sort, site_of(at))
    if not owner.is_singleton or not owner.is_case:
        raise unsupported(at, f"using the instance of `{owner.name.text}` here")
    family = body.signatures.usable_family(owner, at, body.notes)
    unknowns = tuple(body.unknowns.fresh() for _ in family.variables(owner))
    return Construct(owner.key, (), family.sort(owner, unknowns), site_of(at))


def _instance_members(
    body: Body, members: Sequence[Member], receiver: Expr, name: tree.Name, at: Located
) -> Denotation:
    first = members[0]
    if len(members) == 1:
        body.notes.use(name, first.reference)
    if isinstance(first, Field):
        if first.owner.is_wrapper:
            return typed(receiver, at)
        if receiver.sort is ERROR:
            raise Rejected
        return typed(field_of(body, receiver, first.owner, first.position, site_of(at), name), at)
    methods = [member for member in members if isinstance(member, FunctionSymbol)]
    return [function_callee(body, method, name, receiver) for method in methods]


def static_member(body: Body, holder: Static, name: tree.Name, at: Located) -> Denotation | None:
    """None if the holder is a value too, which may have the member."""
    if body.observations is not None:
        body.observations.selections.append((name, holder.meanings))
    if holder.meanings[0] == Foreign("Integer") and name.text in _JAVA_BOUNDS:
        return typed(Literal(_JAVA_BOUNDS[name.text], sorts.INT, site_of(at)), at)
    if (builtin := holder.builtin) in builtins.TYPES:
        bounds = sorts.bounds(builtins.TYPES[builtin])
        if bounds is None or name.text not in ("MinValue", "MaxValue"):
            raise unsupported(at, f"`{builtin}.{name.text}`")
        value = bounds[name.text == "MaxValue"]
        return typed(Literal(value, builtins.TYPES[builtin], site_of(at)), at)
    if (
        name.text == "apply"
        and (holder.case or _collection(body, holder))
        and not _is_value(holder)
    ):
        return applicable(body, holder)
    found = body.names.select(holder.meanings, Space.TERM, name.text, body.notes)
    if found:
        return _denote(body, found, name, at)
    if _is_value(holder) or builtin:
        return None
    if name.text in builtins.FOREIGN_MEMBERS:
        raise unsupported(name, f"`{holder.name.text}.{name.text}`")
    raise not_found(name, Space.TERM, holder.name.text) if name.text else Rejected()


def _is_value(static: Static) -> bool:
    return static.case is not None and static.case.is_singleton


def class_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    sort = body.head(receiver, at)
    classes = body.inheritance.classes_of(sort, body.notes)
    members = body.inheritance.members(classes, name.text, name, body.notes)
    if members:
        return _instance_members(body, members, receiver, name, at)
    if name.text == "copy" and classes and classes[0].is_case and not classes[0].is_singleton:
        return [copy_callee(body, classes[0], name, receiver)]
    return None


def super_member(body: Body, name: tree.Name, at: Located) -> Denotation:
    if body.this is None:
        raise unsupported(at, "`super` outside a class")
    owner, notes = body.this[0], body.notes
    family = body.hierarchy.family(owner, notes)
    found = set()
    for case in family.cases[owner]:
        classes = body.names.ancestors(family.constructors[case], notes)
        above = definitions(classes[classes.index(owner) + 1 :], name.text, notes)
        overloads: dict[tuple[Sort, ...], Member] = {}
        for member in filter(is_concrete, above):
            overloads.setdefault(body.inheritance.parameter_key(member, name, notes), member)
        found.add(tuple(overloads.values()))
    if len(found) != 1:
        raise unsupported(at, "a `super` call whose target depends on the case")
    methods = [member for member in found.pop() if isinstance(member, FunctionSymbol)]
    if not methods:
        raise error(name, f"no parent class implements `{name.text}`")
    notes.use(name, methods[0].reference)
    this = instance_of(body, owner, at)
    return [
        replace(
            function_callee(body, method, name, this),
            core_name=body.inheritance.body_name(method, name, notes),
        )
        for method in methods
    ]


def _collection(body: Body, static: Static) -> str | None:
    first = static.meanings[0]
    is_collection = isinstance(first, ClassSymbol) and first.name.text in COLLECTIONS
    if is_collection and isinstance(first, ClassSymbol) and body.is_library(first):
        return first.name.text
    return None


def applicable(body: Body, static: Static) -> list[Callee]:
    """What `Name(…)` may call. An `apply` that the user wrote goes first, and so wins a tie."""
    name = static.name
    if collection := _collection(body, static):
        return [collection_callee(name, collection)]
    unnamed = tree.Name(name.end, name.end, name.text)
    found = body.names.select(static.meanings, Space.TERM, "apply", body.notes)
    callees = [function_callee(body, m, unnamed) for m in found if isinstance(m, FunctionSymbol)]
    if static.case is not None:
        callees.append(constructor_callee(body, static.case, name))
    return callees


def this_value(body: Body, node: tree.This) -> Denotation:
    for scope in body.scope.outwards():
        owner = scope.owner
        if owner is not None and (node.qualifier is None or node.qualifier.text == owner.name.text):
            if owner.is_wrapper:
                break
            if owner.has_instances:
                return typed(instance_of(body, owner, node), node)
            return Static(tree.Name(node.start, node.start, owner.name.text), [owner])
    raise unsupported(node, "`this` in this place")


def note_builtin(body: Body, name: tree.Name) -> None:
    body.notes.use(name, reference_of(Builtin(name.text)))


def may_be_static(body: Body, name: tree.Name) -> bool:
    found = body.names.lookup(body.scope, Space.TERM, name.text, body.notes)
    return bool(found) and isinstance(found[0], ClassSymbol | Package | Builtin | Foreign)
