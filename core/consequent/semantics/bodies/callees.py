"""What can be called, and the core expression that a call of it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from consequent.ir import sorts
from consequent.ir.expressions import (
    Apply,
    Block,
    Branch,
    Call,
    Cond,
    Construct,
    Expr,
    Is,
    Lambda,
    Let,
    Op,
    Primitive,
    Select,
    Step,
    walk,
)
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.bodies.body import Body, Operand
from consequent.semantics.drafts import block, local_name, select
from consequent.semantics.hierarchy import intrinsic_name
from consequent.semantics.notes import Located, Reference, error, unsupported
from consequent.semantics.signatures import Parameter, ParameterList, Signature
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, LocalFunction
from consequent.syntax import tree

COLLECTIONS = {"List": Op.LIST, "Set": Op.SET, "Bag": Op.BAG, "Map": Op.MAP}


# The library's methods with a by-name fallback: the case that needs none, and if it is opened.
_FALLBACKS = {
    "stainless.lang.Option.getOrElse": ("stainless.lang.Some", True),
    "stainless.lang.Option.orElse": ("stainless.lang.Some", False),
    "stainless.lang.Either.getOrElse": ("stainless.lang.Left", True),
    "stainless.lang.Either.orElse": ("stainless.lang.Right", False),
}
_MAX_LAZY_NODES = 100


@dataclass(frozen=True, slots=True)
class Argument:
    value: Operand
    name: tree.Name | None = None


@dataclass(frozen=True, slots=True)
class Arguments:
    """One list of them. The range is that of the whole call so far."""

    start: int
    end: int
    args: tuple[Argument, ...]
    using: bool = False


@dataclass(frozen=True, slots=True)
class TypeArguments:
    start: int
    end: int
    args: tuple[tree.Type, ...]


Suffix = Arguments | TypeArguments


@dataclass(frozen=True, slots=True)
class Callee:
    """Without a `target`, the receiver is a function value. An `Op` builds a collection."""

    name: tree.Name
    signature: Signature
    target: FunctionSymbol | ClassSymbol | LocalFunction | Op | None
    receiver: Expr | None = None
    core_name: str = ""  # if it is not the target's key
    copied: Expr | None = None  # for `copy`, where the missing fields come from

    @property
    def reference(self) -> Reference | None:
        if self.target is None or isinstance(self.target, Op) or self.copied is not None:
            return None
        return self.target.reference


def function_callee(
    body: Body, symbol: FunctionSymbol, name: tree.Name, receiver: Expr | None = None
) -> Callee:
    signature = body.signatures.of(symbol, name, body.notes)
    if symbol.is_extension and receiver is not None:
        if name.text.endswith(":") or not signature.lists or len(signature.lists[0].params) != 1:
            raise unsupported(name, "this kind of extension method")
        first = signature.lists[0].params[0]
        signature = replace(signature, receiver=first.core_sort, lists=signature.lists[1:])
    return Callee(name, signature, symbol, receiver)


def constructor_callee(body: Body, symbol: ClassSymbol, name: tree.Name) -> Callee:
    return Callee(name, body.signatures.of_constructor(symbol, name, body.notes), symbol)


def copy_callee(body: Body, symbol: ClassSymbol, name: tree.Name, original: Expr) -> Callee:
    signature = body.signatures.of_constructor(symbol, name, body.notes)
    params = ParameterList(tuple(replace(p, has_default=True) for p in signature.params))
    return Callee(name, replace(signature, lists=(params,)), symbol, copied=original)


def value_callee(function: Expr, sort: Sort, at: Located) -> Callee:
    params = tuple(Parameter(f"x{i}", arg) for i, arg in enumerate(sort.args[:-1], 1))
    signature = Signature((), (), None, (ParameterList(params),), sort.args[-1])
    return Callee(tree.Name(at.end, at.end, "apply"), signature, None, function)


def collection_callee(name: tree.Name, collection: str) -> Callee:
    names = ("K", "V") if collection == "Map" else ("T",)
    variables = tuple(map(sorts.type_variable, names))
    element = {
        "Map": sorts.tuple_of(*variables),
        "Bag": sorts.tuple_of(variables[0], sorts.BIG_INT),
    }.get(collection, variables[0])
    params = ParameterList((Parameter("elements", element, repeated=True),))
    result = Sort(Kind(collection), "", variables)
    return Callee(
        name, Signature(names, variables, None, (params,), result), COLLECTIONS[collection]
    )


def result_sort(body: Body, callee: Callee) -> Sort:
    if callee.signature.result is not None:
        return callee.signature.result
    if isinstance(callee.target, FunctionSymbol):
        return body.result_of(callee.target, callee.name, body.notes)
    assert isinstance(callee.target, LocalFunction)
    definition = body.definitions[callee.target.number]
    if not definition.is_started:
        definition.check()
    if not definition.is_checked:
        raise error(callee.name, f"the recursive function `{callee.name.text}` needs a result type")
    return definition.draft.result


def own_type_params(body: Body, callee: Callee) -> tuple[str, ...]:
    """Those that a call instantiates."""
    params = callee.signature.type_params
    if isinstance(callee.target, LocalFunction):
        return params[body.definitions[callee.target.number].draft.inherited_types :]
    return params


def build_call(
    body: Body,
    callee: Callee,
    type_args: tuple[Sort, ...],
    args: Sequence[Expr],
    sort: Sort,
    site: int,
) -> Expr:
    """`args` start with the receiver."""
    target = callee.target
    if isinstance(target, FunctionSymbol):
        intrinsic = intrinsic_name(target) if target.modifiers.annotations else None
        if target.key in _FALLBACKS:
            return _with_fallback(body, *_FALLBACKS[target.key], args, sort, site)
        if intrinsic is None or not body.is_library(target):
            return Call(callee.core_name or target.key, type_args, tuple(args), sort, site)
        op = Op[intrinsic]
        return Primitive(op, tuple(reversed(args) if op is Op.CONS else args), sort, site)
    if isinstance(target, ClassSymbol):
        if sort.kind is Kind.LIST:
            return Primitive(Op.CONS if args else Op.LIST, tuple(args), sort, site)
        return Construct(target.key, tuple(args), sort, site)
    if isinstance(target, LocalFunction):
        if (value := _lazy_value(body, target.number)) is not None:
            return Block((), value, sort, site)
        body.local_calls.append(target.number)
        return Call(local_name(target.number), type_args, tuple(args), sort, site)
    if target is None:
        return Apply(args[0], tuple(args[1:]), sort, site)
    assert isinstance(args[0], Primitive)
    if target in (Op.LIST, Op.SET):
        return Primitive(target, args[0].args, sort, site)
    steps: list[Step] = []
    flat: list[Expr] = []
    for pair in args[0].args:
        if isinstance(pair, Construct):
            flat += pair.args
        else:
            variable = body.named(pair, steps)
            parts = (sort.args[0], sort.args[1] if target is Op.MAP else sorts.BIG_INT)
            flat += (Select(sorts.TUPLE, i, variable, part, site) for i, part in enumerate(parts))
    return block(steps, Primitive(target, tuple(flat), sort, site))


def _with_fallback(
    body: Body, case: str, unwraps: bool, args: Sequence[Expr], sort: Sort, site: int
) -> Expr:
    """As a choice, so that the fallback is checked only for when it is evaluated."""
    steps: list[Step] = []
    receiver, fallback = body.named(args[0], steps), args[1]
    assert isinstance(fallback, Lambda)
    value = Select(case, 0, receiver, sort, site) if unwraps else receiver
    branch = Branch(Is(case, receiver, sorts.BOOLEAN, site), value)
    return block(steps, Cond((branch,), fallback.body, sort, site))


def _lazy_value(body: Body, number: int) -> Expr | None:
    """A small `lazy val` stands at each use, where more is known than at its definition."""
    definition = body.definitions[number]
    if not definition.is_lazy:
        return None
    if not definition.is_started:
        definition.check()
    value = definition.draft.body
    if value is None or not definition.is_checked or definition.calls:
        return None
    for count, node in enumerate(walk(value)):
        steps = node.steps if isinstance(node, Block) else ()
        if count > _MAX_LAZY_NODES or not all(isinstance(step, Let) for step in steps):
            return None
    return value


def default_name(key: str, position: int) -> str:
    return f"{key}#default{position + 1}"


def field_of(
    body: Body, target: Expr, owner: ClassSymbol, position: int, site: int, at: Located
) -> Expr:
    """The target is known to be an instance of the case class `owner`."""
    declared = body.data.fields(owner, at, body.notes)[position]
    family = body.hierarchy.family(owner, body.notes)
    types = dict(zip(family.variables(owner), body.unknowns.head(target.sort).args, strict=True))
    sort = sorts.substitute(declared, types)
    return select(target, family.kind, family.constructor_name(owner), position, sort, site)
