"""What can be called, and the node that a call of it is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import partial

from consequent.records import record
from consequent.semantics.access import allows
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.notes import Located, Reference, Rejected, error, unsupported
from consequent.semantics.signatures import Parameter, ParameterList, Signature
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import Apply, Call, Collection, Expr, FieldAccess, New, SuperCall
from consequent.semantics.types import BIG_INT, ClassType, TupleType, Type, TypeParam, substitute
from consequent.semantics.variables import LocalFunction
from consequent.semantics.written_types import check_type_arguments
from consequent.syntax import tree
from consequent.syntax.inspection import last_name


@record
class Argument:
    """One argument of a call, perhaps with its parameter's name."""

    value: Operand
    name: tree.Name | None = None
    spread: bool = False  # `xs*`


@record
class Arguments:
    """One list of arguments. Its range is that of the whole call so far."""

    start: int
    end: int
    args: tuple[Argument, ...]
    using: bool = False


@record
class TypeArguments:
    """The `[A, B]` of a call."""

    start: int
    end: int
    args: tuple[tree.Type, ...]


Suffix = Arguments | TypeArguments


@record
class Callee:
    """A function, constructor or function value, with its receiver, before any arguments.

    Without a `target`, the receiver is a function value. A collection's class builds a collection.
    """

    name: tree.Name
    signature: Signature
    target: FunctionSymbol | ClassSymbol | LocalFunction | None
    receiver: Expr | None = None
    is_super: bool = False
    type_args: tuple[Type | None, ...] = ()  # those that were written; None for `Nothing`
    copied: Expr | None = None  # for `copy`, where the missing fields come from
    instance: Expr | None = None  # of the class that declares an extension method
    captured_types: tuple[Type, ...] = ()  # the first type arguments of a local class
    captured: tuple[Expr, ...] = ()  # its last arguments
    # By the name of a parameter, the overridden method from which it inherits its default.
    defaults_from: Mapping[str, FunctionSymbol] = field(default_factory=dict)

    @property
    def reference(self) -> Reference | None:
        if self.target is None or self.copied is not None:
            return None
        return self.target.reference

    @property
    def owner(self) -> ClassSymbol | None:
        return self.target.owner if isinstance(self.target, FunctionSymbol) else None


def function_callee(
    body: Body, symbol: FunctionSymbol, name: tree.Name, receiver: Expr | None = None
) -> Callee:
    signature = body.signatures.of(symbol, name, body.notes)
    if symbol.is_extension and receiver is not None and symbol.receiver is None:
        return extending(Callee(name, signature, symbol), receiver)
    callee = Callee(name, signature, symbol, receiver)
    may_inherit = signature.lists and symbol.receiver and symbol.receiver.parents
    return _with_inherited_defaults(body, callee, symbol) if may_inherit else callee


def _with_inherited_defaults(body: Body, callee: Callee, method: FunctionSymbol) -> Callee:
    own = callee.signature
    sources: dict[str, FunctionSymbol] = {}
    for parent in body.inheritance.overridden(method, callee.name, body.notes):
        if isinstance(parent, FunctionSymbol):
            theirs = body.signatures.of(parent, callee.name, body.notes).params
            for param, inherited in zip(own.params, theirs, strict=False):
                if inherited.has_default and not param.has_default:
                    sources.setdefault(param.name, parent)
    if not sources:
        return callee

    def completed(param: Parameter) -> Parameter:
        return replace(param, has_default=True) if param.name in sources else param

    lists = tuple(replace(it, params=tuple(map(completed, it.params))) for it in own.lists)
    return replace(callee, signature=replace(own, lists=lists), defaults_from=sources)


def extending(method: Callee, subject: Expr) -> Callee:
    """An extension method as a member of the subject. Its receiver, if any, is the instance."""
    name, signature = method.name, method.signature
    if name.text.endswith(":") or not signature.lists or len(signature.lists[0].params) != 1:
        raise unsupported(name, "this kind of extension method")
    signature = replace(
        signature, receiver=signature.lists[0].params[0].held, lists=signature.lists[1:]
    )
    return replace(method, signature=signature, receiver=subject, instance=method.receiver)


def constructor_callee(body: Body, symbol: ClassSymbol, name: tree.Name) -> Callee:
    _require_constructor_access(body, symbol, name)
    return Callee(name, body.signatures.of_constructor(symbol, name, body.notes), symbol)


def copy_callee(body: Body, symbol: ClassSymbol, name: tree.Name, original: Expr) -> Callee:
    _require_constructor_access(body, symbol, name)
    if len(symbol.pattern_fields) < len(symbol.fields) or (
        symbol.site and symbol.site.captured_types
    ):
        raise unsupported(name, "`copy` of a class with more than one list of parameters")
    signature = body.signatures.of_constructor(symbol, name, body.notes)
    params = ParameterList(tuple(replace(p, has_default=True) for p in signature.params))
    return Callee(name, replace(signature, lists=(params,)), symbol, copied=original)


def may_construct(body: Body, symbol: ClassSymbol) -> bool:
    """A case class's `apply` and `copy` are as private as its constructor."""
    ancestors = partial(body.names.ancestors, notes=body.notes)
    return allows(symbol.node.constructor, symbol, symbol.scope, body.scope, ancestors)


def _require_constructor_access(body: Body, symbol: ClassSymbol, name: tree.Name) -> None:
    if not may_construct(body, symbol):
        raise error(name, f"the constructor of `{symbol.name.text}` is private")


def value_callee(function: Expr, type_: Type, at: Located) -> Callee:
    params = tuple(Parameter(f"x{i}", arg, arg) for i, arg in enumerate(type_.args[:-1], 1))
    signature = Signature((), (), None, (ParameterList(params),), type_.args[-1])
    return Callee(tree.Name(at.end, at.end, "apply"), signature, None, function)


def collection_callee(body: Body, name: tree.Name, collection: str) -> Callee:
    params = tuple(map(TypeParam, ("K", "V") if collection == "Map" else ("T",)))
    entries = {"Map": TupleType(params), "Bag": TupleType((params[0], BIG_INT))}
    element = entries.get(collection, params[0])
    held = body.signatures.library_type("List", (element,), body.notes)
    elements = ParameterList((Parameter("elements", element, held, repeated=True),))
    result = body.signatures.library_type(collection, params, body.notes)
    signature = Signature(params, params, None, (elements,), result)
    return Callee(name, signature, body.hierarchy.symbol_of(result))


def with_type_arguments(body: Body, callee: Callee, given: TypeArguments) -> Callee:
    node = callee.target.member.node if isinstance(callee.target, FunctionSymbol) else None
    extension = node.extension if isinstance(node, tree.FunctionDef) else None
    if extension and extension.type_params and callee.receiver is None:
        raise unsupported(given, "giving the type arguments of an `extension`")
    check_type_arguments(given, callee.name.text, given.args, len(callee.signature.written_types))
    types = (None if last_name(it) == "Nothing" else body.read_type(it) for it in given.args)
    return replace(callee, type_args=tuple(types))


def result_type(body: Body, callee: Callee) -> Type:
    if callee.signature.result is not None:
        return callee.signature.result
    if isinstance(callee.target, FunctionSymbol):
        return body.result_of(callee.target, callee.name, body.notes)
    assert isinstance(callee.target, LocalFunction)
    definition = body.definitions[callee.target].force()
    if definition is None:
        raise error(callee.name, f"the recursive function `{callee.name.text}` needs a result type")
    return definition.result


def own_type_params(callee: Callee) -> tuple[TypeParam, ...]:
    """The type parameters that a call instantiates."""
    outer = callee.target.outer_types if isinstance(callee.target, LocalFunction) else ()
    return callee.signature.type_params[len(outer) :]


def build_call(
    callee: Callee, type_args: tuple[Type, ...], args: Sequence[Expr], type_: Type, at: Located
) -> Expr:
    """`args` start with the receiver."""
    target = callee.target
    if target is None:
        return Apply(at, type_, args[0], tuple(args[1:]))
    if not isinstance(target, ClassSymbol):
        return (SuperCall if callee.is_super else Call)(at, type_, target, type_args, tuple(args))
    if target.is_collection:
        if not isinstance(args[0], Collection):  # a sequence has been spread
            if target.name.text != "List":
                raise unsupported(at, f"`{target.name.text}(…*)`")
            return args[0]
        return Collection(at, type_, args[0].args)
    return New(at, type_, (*args, *callee.captured))


def field_types(body: Body, instance: Type, owner: ClassSymbol, at: Located) -> tuple[Type, ...]:
    """The types of the fields of `owner`, in an instance of that case class."""
    base = body.hierarchy.base_type(body.inference.head(instance), owner, body.notes)
    if not isinstance(base, ClassType):
        raise Rejected
    arguments = body.hierarchy.arguments(base, body.notes)
    return tuple(substitute(it, arguments) for it in body.types.fields(owner, at, body.notes))


def field_of(body: Body, target: Expr, owner: ClassSymbol, position: int, at: Located) -> Expr:
    type_ = field_types(body, target.type, owner, at)[position]
    return FieldAccess(at, type_, target, owner, position)
