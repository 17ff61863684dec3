"""Makes dynamic dispatch explicit.

The function of a method's name calls the implementation of the receiver's class. The method's own
body becomes another function, whose name ends in `OWN_BODY`. What unseen subclasses do is a third,
which has the method's contract and no body. A parameter of a parent class is read in the same way.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from consequent.ir.program import bare_name
from consequent.lowering.context import Context
from consequent.lowering.emission import in_core_order
from consequent.lowering.erasure import own_arguments
from consequent.lowering.families import UNSEEN
from consequent.lowering.nodes import CoreCall, IsCase, UnseenField
from consequent.lowering.overrides import (
    DISPATCHER,
    OWN_BODY,
    SUPER_OF_UNSEEN,
    Implementation,
    Unseen,
    implementations,
    is_dispatched,
)
from consequent.lowering.state.contracts import packed_type
from consequent.records import record
from consequent.semantics.bindings import exported
from consequent.semantics.bodies.callees import field_types
from consequent.semantics.bodies.definitions import ROLES
from consequent.semantics.classes import parent_arguments_name, parents_with_arguments
from consequent.semantics.declarations import SUPER
from consequent.semantics.inheritance import ClassMember
from consequent.semantics.laws import is_law
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol, Namespace
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Branch,
    Contract,
    Expr,
    FieldAccess,
    FunctionDef,
    If,
    Member,
    Node,
    OwnField,
    Retype,
    SuperCall,
    block,
    invalid,
    named,
    tuple_of,
    use,
)
from consequent.semantics.types import (
    BOOLEAN,
    ClassType,
    TupleType,
    Type,
    TypeParam,
    is_any,
    parts,
    peek,
    show,
    solved,
    substitute,
)
from consequent.semantics.variables import Variable
from consequent.syntax import tree


def run(member: Member, context: Context) -> Member:
    symbol, notes = context.body.symbol, context.notes
    try:
        if isinstance(symbol, ClassSymbol) and not symbol.is_final:
            fields = (Field(symbol, position) for position in range(len(symbol.fields)))
            accessors = (it for field in fields for it in _accessor(context, field))
            member = replace(member, functions=(*member.functions, *accessors))
        elif (
            isinstance(symbol, FunctionSymbol)
            and notes.first_fault() is None
            and is_dispatched(context, symbol, symbol.name)
        ):
            own, *defaults = member.functions
            member = replace(member, functions=(*_split(context, symbol, own), *defaults))
    except Rejected as rejection:
        notes.report(rejection)

    def is_inherited(part: Node) -> bool:
        return type(part) is FieldAccess and part.owner is not None and not part.owner.is_final

    def rule(part: Node) -> Node:
        if not (isinstance(part, FieldAccess) and part.owner and is_inherited(part)):
            return part
        owner, at = part.owner, part.origin
        types = in_core_order(context, owner, _seen_as(context, part.target, owner, at).args)
        name = _accessor_name(owner, part.position)
        call = CoreCall(at, part.type, name, types, (part.target,))
        family = context.families.family(owner, notes)
        if family.stores_fields(owner) and list(family.cases[owner]) == family.constructor_names(
            owner
        ):
            # In place, the read shows that recursion on the field is structural.
            statements: list[Node] = []
            choice = _Choice(context, name, at, [named(part.target, statements)], (), part.type)
            found = implementations(context, Field(owner, part.position), at)
            return block(statements, choice.among(found, call))
        return call

    nodes = walk(member) if len(member.functions) > 1 else context.nodes
    return context.rewrite(member, rule) if any(map(is_inherited, nodes)) else member


def resolve_super_calls(member: Member, context: Context) -> Member:
    """Makes a trait's `super.m` call the next definition in the instance's linearisation."""
    body, this = context.body, context.body.this

    def rule(part: Node) -> Node:
        if not (isinstance(part, SuperCall) and isinstance(part.target, FunctionSymbol) and this):
            return part
        target, at = part.target, part.origin
        if is_law(body.inheritance, target, body.notes):
            return part
        found = implementations(context, target, at, after=this[0])
        if all(it is target for it in found.values()):
            return part
        statements: list[Node] = []
        args = [named(arg, statements) for arg in part.args]
        own = part.type_args[len(_seen_as(context, args[0], target.owner, at).args) :]
        choice = _Choice(context, target.name.text, at, args, own, part.type, is_super=True)
        types = in_core_order(context, target, part.type_args)
        unseen = CoreCall(at, part.type, target.key + SUPER_OF_UNSEEN, types, tuple(args))
        return block(statements, choice.among(found, unseen))

    return context.rewrite(member, rule)


def _split(
    context: Context, method: FunctionSymbol, function: FunctionDef
) -> Iterator[FunctionDef]:
    for role in function.annotations.intersection(ROLES):
        raise unsupported(method.name, f"overriding a `@{role}`")
    found = implementations(context, method, method.name)
    for other in dict.fromkeys(found.values()):
        if other is not method and isinstance(other, FunctionSymbol | Field):
            _check_result(context, method, function, other)
    yield from _dispatcher(context, function, found)
    if method.is_abstract:
        return
    own = replace(function, identity=method.key + OWN_BODY)
    cases = _own_cases(context, method, found)
    if cases and (function.body is not None or method in found.values()):
        yield replace(own, receiver_cases=tuple(cases) if len(cases) < len(found) else ())
    else:  # nothing runs it, unless a `super` call reaches its `???`
        yield replace(own, body=None, annotations=own.annotations | {"library"})


def _check_result(
    context: Context, method: FunctionSymbol, function: FunctionDef, override: ClassMember
) -> None:
    """The result type of an override must be a subtype of the method's."""
    body, at, owner = context.body, method.name, override.owner
    assert owner is not None
    if method.owner not in body.names.ancestors(owner, body.notes):
        instance = _seen_as(context, use(function.params[0]), owner, at)
        if instance.args:
            return  # only a class that mixes both in says how their type arguments relate
    own: tuple[TypeParam, ...] = ()
    if isinstance(override, Field):
        found = body.types.fields(owner, at, body.notes)[override.position]
    else:
        theirs = body.signatures.of(override, at, body.notes)
        found, own = theirs.result or body.result_of(override, at, body.notes), theirs.written_types
    signature = body.signatures.of(method, at, body.notes)
    renaming = body.inheritance.renaming(method, signature, owner, body.notes, own)
    wanted = substitute(
        solved(function.result.args[0] if function.outputs else function.result), renaming
    )
    if not body.inference.fits(_unbounded(found), _unbounded(wanted)):
        where = f"`{show(found)}` in `{owner.shown_name}`"
        if any(map(is_any, parts(wanted))):
            raise unsupported(at, f"narrowing the result `{show(wanted)}` to {where}")
        raise error(at, f"expected `{at.text}` to be a `{show(wanted)}`, found {where}")


def _dispatcher(
    context: Context, function: FunctionDef, found: Mapping[str, Implementation]
) -> Iterator[FunctionDef]:
    """The function that picks an implementation, then those of unseen subclasses, if any."""
    assert function.contract is not None
    at, args = function.name_origin, tuple(map(use, function.params))
    function = replace(function, contract=replace(function.contract, measure=()))
    name = f"{function.identity}{UNSEEN}"
    types = in_core_order(context, context.body.symbol, function.type_params)
    own = function.type_params[len(function.params[0].type.args) :]
    choice = _Choice(
        context, function.name, at, args, own, function.result, outputs=function.outputs
    )
    # An override is trusted only if it says so itself.
    is_trusted = all(
        isinstance(it, FunctionSymbol) and it.is_marked("library") for it in found.values()
    )
    yield replace(
        function,
        body=choice.among(found, CoreCall(at, function.result, name, types, args)),
        annotations=function.annotations - (set() if is_trusted else {"library"}) | {DISPATCHER},
    )
    if Unseen.OVERRIDE in found.values():
        unknown = replace(function, body=None, annotations=frozenset(), induct=())
        yield replace(unknown, identity=name)
        if _is_called_by_super(context):
            yield replace(unknown, identity=f"{function.identity}{SUPER_OF_UNSEEN}")


def _is_called_by_super(context: Context) -> bool:
    """Whether a trait below the member's class may call it by `super`."""
    symbol = context.body.symbol
    if not isinstance(symbol, FunctionSymbol) or symbol.owner is None:
        return False
    context.notes.names.add(SUPER)
    classes = context.families.family(symbol.owner, context.notes).classes
    traits = (it for it in classes if it.node.kind is tree.ClassKind.TRAIT)
    return any(SUPER in it.member.text for trait in traits for it in trait.members)


def _own_cases(
    context: Context, method: FunctionSymbol, found: Mapping[str, Implementation]
) -> list[str]:
    """The constructors on which the method's own body runs: called, by `super`, or as a `val`."""
    assert method.owner is not None
    context.notes.names.add(SUPER)
    classes = context.families.family(method.owner, context.notes).classes
    has_super = any(SUPER in it.member.text for symbol in classes for it in symbol.members)
    runs_on_all = has_super or method.is_strict_value
    return sorted(
        case for case, it in found.items() if runs_on_all or it is method or it is Unseen.OVERRIDE
    )


def _accessor_name(owner: ClassSymbol, position: int) -> str:
    return f"{owner.key}#field.{owner.fields[position].name.text}"


def _accessor(context: Context, field: Field) -> list[FunctionDef]:
    body, owner, position = context.body, field.owner, field.position
    at, type_ = field.param.name, body.hierarchy.this_type(owner, body.notes)
    params = body.types.class_params(owner, body.notes).all
    result, this = field_types(body, type_, owner, at)[position], Variable("this", type_, at)
    header = field.param, at.text, at, _accessor_name(owner, position), params
    function = FunctionDef(*header, (this,), result, None, contract=Contract(at))
    try:
        return list(_dispatcher(context, function, implementations(context, field, at)))
    except Rejected as rejection:
        body.notes.report(rejection)
        return [replace(function, body=invalid(at))]


def parent_arguments_call(
    context: Context,
    value: Expr,
    heir: ClassSymbol,
    parent: ClassSymbol,
    position: int,
    at: Located,
) -> Expr:
    """The tuple of the arguments that `heir` gives a parent, if the value is an instance of it."""
    instance = _seen_as(context, value, heir, at)
    row = TupleType(field_types(context.body, instance, parent, at))
    name, types = parent_arguments_name(heir, position), in_core_order(context, heir, instance.args)
    return CoreCall(at, row, name, types, (Retype(at, instance, value),))


def _seen_as(context: Context, value: Expr, owner: ClassSymbol | None, at: Located) -> ClassType:
    """The type of the value, supposing that it is an instance of the class."""
    assert owner is not None
    hierarchy, notes = context.body.hierarchy, context.notes
    if isinstance(base := hierarchy.base_type(peek(value.type), owner, notes), ClassType):
        return base
    own = own_arguments(context.families, owner, context.sort(value.type, at).args, at, notes)
    return ClassType(owner.reference, tuple(own.values()))


@record
class _Choice:
    """One call, to be made of whichever implementation the receiver has."""

    context: Context
    name: str
    at: Located
    args: Sequence[Expr]  # variables, the receiver first
    type_args: tuple[Type, ...]  # for the method's own type parameters
    result: Type
    is_super: bool = False
    outputs: tuple[int, ...] = ()  # the positions of the arguments that the method changes

    def among(self, found: Mapping[str, Implementation], unseen: Expr) -> Expr:
        at = self.at
        cases: dict[object, tuple[Expr, list[str]]] = {}
        for case, member in found.items():
            if member is None:
                raise self._missing(case)
            # Each class has its own way to compute a parameter of its parent.
            key = (member, case) if isinstance(member, Field) else member
            if key not in cases:
                if isinstance(member, Unseen):
                    value = unseen
                elif isinstance(member, Field):
                    value = Retype(
                        at, self.result, self._with_outputs(self._read(member, case), ())
                    )
                else:
                    value = Retype(at, self.result, self._call(member))
                cases[key] = value, []
            cases[key][1].append(case)
        *branches, last = (
            Branch(at, IsCase(at, BOOLEAN, self.args[0], tuple(names)), value)
            for value, names in cases.values()
        )
        return If(at, self.result, tuple(branches), last.body) if branches else last.body

    def _missing(self, case: str) -> Rejected:
        body, at = self.context.body, self.at
        family = self.context.families.family(body.classes_of(self.args[0].type)[0], body.notes)
        symbol = family.constructors[case]
        if self.name in ("toString", "hashCode") or exported(
            body.names, symbol, Namespace.TERM, self.name, body.notes
        ):
            return unsupported(at, f"the `{self.name}` that Scala writes for `{bare_name(case)}`")
        if "abstract" in symbol.node.modifiers.words:
            return unsupported(at, "an abstract member of an abstract case class")
        return error(at, f"`{bare_name(case)}` does not implement `{self.name}`")

    def _read(self, field: Field, case: str) -> Expr:
        context, at, owner = self.context, self.at, field.owner
        body, notes = context.body, context.notes
        symbol = context.families.family(owner, notes).constructors[case]
        if symbol is owner:
            instance = _seen_as(context, self.args[0], owner, at)
            type_ = field_types(body, instance, owner, at)[field.position]
            read = UnseenField if case.endswith(UNSEEN) else OwnField
            return read(at, type_, Retype(at, instance, self.args[0]), owner, field.position)
        for heir in body.names.ancestors(symbol, notes):
            for target, position in parents_with_arguments(body, heir):
                if target is owner:
                    call = parent_arguments_call(context, self.args[0], heir, owner, position, at)
                    return FieldAccess(
                        at, call.type.args[field.position], call, None, field.position
                    )
        raise error(at, f"`{symbol.shown_name}` gives `{owner.name.text}` no arguments")

    def _call(self, method: FunctionSymbol) -> Expr:
        body, at = self.context.body, self.at
        instance = _seen_as(self.context, self.args[0], method.owner, at)
        signature = body.signatures.of(method, at, body.notes)
        type_args = (*instance.args, *self.type_args)
        if len(type_args) != len(signature.type_params):
            raise error(at, f"an override of `{self.name}` has other type parameters")
        if method is body.symbol and not self.is_super:
            return SuperCall(at, self.result, method, type_args, tuple(self.args))
        if not self.is_super and any(param.has_default for param in signature.params):
            raise unsupported(at, f"a default argument in an override of `{self.name}`")
        types = dict(zip(signature.type_params, type_args, strict=True))
        result = signature.result or body.result_of(method, at, body.notes)
        wanted = [instance, *(substitute(_unbounded(it.held), types) for it in signature.params)]
        args = tuple(Retype(at, *pair) for pair in zip(wanted, self.args, strict=True))
        is_lowered = not self.is_super and any(map(self.context.is_mutable, wanted))
        own = self.context.summary(method).outputs if is_lowered else ()
        result = packed_type(substitute(_unbounded(result), types), wanted, own)
        return self._with_outputs(SuperCall(at, result, method, type_args, args), own)

    def _with_outputs(self, value: Expr, own: tuple[int, ...]) -> Expr:
        """An implementation may change fewer arguments than the method, and so return fewer."""
        if own == self.outputs:
            return value
        at, statements = self.at, list[Node]()
        whole = named(value, statements)
        result, *changed = (
            [FieldAccess(at, it, whole, None, i) for i, it in enumerate(whole.type.args)]
            if own
            else [whole]
        )
        new = dict(zip(own, changed, strict=True))
        parts = [result, *(new.get(it, self.args[it]) for it in self.outputs)]
        return block(statements, tuple_of(at, parts) if self.outputs else result)


def _unbounded(type_: Type) -> Type:
    """The type with `T` for each `B >: T`, as a call instantiates them."""
    bounded = (part for part in parts(type_) if isinstance(part, TypeParam))
    return substitute(solved(type_), {it: it.lower for it in bounded if it.lower is not None})
