"""Calls, applications of function values, and constructors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.state import elements
from consequent.lowering.state.effects import Invocation
from consequent.lowering.state.functions import translate_lambda
from consequent.lowering.state.generics import (
    has_unmarked_parameter,
    holds_functions,
    require_agreement,
    require_field_agreement,
    require_mutable_parents,
    require_no_hidden_reader,
)
from consequent.lowering.state.parts import field_step, has_elements
from consequent.lowering.state.places import Field, Place, Pointer, Root, Step
from consequent.lowering.state.sharing import Region, Share
from consequent.lowering.state.store import Value
from consequent.lowering.state.summary import RESULT, Summary, changing, sharing
from consequent.lowering.state.translator import Translator
from consequent.semantics.notes import error, unsupported
from consequent.semantics.specs import Unfold
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.typed import (
    Apply,
    Call,
    DefaultArgument,
    Expr,
    FieldAccess,
    Lambda,
    Local,
    New,
    Node,
    block,
    named,
    use,
)
from consequent.semantics.types import (
    UNIT,
    ClassType,
    FunctionType,
    Type,
    TypeParam,
    peek,
)
from consequent.semantics.variables import LocalFunction, Variable

# The library's functions that make a new object, and put each value into it at most once.
_BUILDERS = ("updated", "clone", "duplicate", "fill", "tabulate", "withDefaultValue", "empty")
_HOLDERS = ("Array", "MutableMap")


def declared_types(context: Context, call: Call) -> tuple[Type, ...]:
    """The types of the callee's parameters, then of its result, at its own type parameters."""
    body, target = context.body, call.target
    assert isinstance(target, FunctionSymbol)
    signature = body.signatures.of(target, call.origin, context.notes)
    receiver = [] if signature.receiver is None else [signature.receiver]
    result = signature.result or body.result_of(target, call.origin, context.notes)
    return (*receiver, *(param.held for param in signature.params), result)


def needs_summary(context: Context, call: Call) -> bool:
    """Whether the callee is a member that knows of mutable objects."""
    target = call.target
    if not isinstance(target, FunctionSymbol) or _is_built_in(context, target):
        return False
    has_state = any(map(context.is_mutable, declared_types(context, call)))
    return has_state and not context.is_plainly_pure(target)


def _is_built_in(context: Context, target: FunctionSymbol) -> bool:
    is_holder = target.owner is not None and target.owner.name.text in _HOLDERS
    is_known = target.name.text in (*_BUILDERS, "apply", "update", "length", "size")
    return is_holder and is_known and context.body.is_library(target)


def translate_call(t: Translator, node: Call, is_revealed: bool = False) -> Value:
    target, args, at = node.target, node.args, node.origin
    if _is_written_first(node) and not is_revealed:
        statements: list[Node] = []
        ordered = replace(node, args=(args[0], named(args[1], statements), *args[2:]))
        return t.evaluate(block(statements, ordered))
    if isinstance(target, LocalFunction):
        declared, summary = t.declared[target], t.facts.summaries.get(target) or Summary()
        call = _Call(t, node, declared, summary, t.facts.passed.get(target, ()))
        node = replace(node, target=t.renamed[target])
    elif target.key in elements.SELECTORS and t.is_mutable(node.type):
        return elements.translate_selector(t, node, target.key)
    elif (name := target.name.text) in ("apply", "update") and args and has_elements(args[0].type):
        if _is_built_in(t.context, target) and target.receiver is not None:
            return (elements.translate_element if name == "apply" else elements.translate_update)(
                t, node
            )
        call = _member_call(t, node, target)
    else:
        call = _member_call(t, node, target)

    def build(values: tuple[Expr, ...], type_: Type) -> Expr:
        if is_revealed:
            values = tuple(map(t.settle, values))
            t.statements.append(Unfold(at, UNIT, replace(node, args=values, type=type_), False))
        return replace(node, args=values, type=type_)

    return call.run(build)


def _is_written_first(node: Call) -> bool:
    """Whether it is `argument +: receiver`, where Scala evaluates the argument first."""
    if not isinstance(node.target, FunctionSymbol) or not node.target.name.text.endswith(":"):
        return False
    match node.args:
        case (_, Lambda() | Local(variable=Variable(is_var=False)), *_):
            return False
        case (receiver, argument, *_):
            return argument.origin.start < receiver.origin.start
    return False


def _member_call(t: Translator, node: Call, target: FunctionSymbol) -> _Call:
    context = t.context
    summary = context.summary(target) if needs_summary(context, node) else Summary()
    call = _Call(t, node, declared_types(context, node), summary)
    call.is_builder = _is_built_in(context, target)
    return call


class _Call:
    """Adds to a summary what the callee cannot know: that a type argument is mutable."""

    def __init__(
        self,
        t: Translator,
        node: Call | DefaultArgument | Apply,
        declared: Sequence[Type],
        summary: Summary,
        passed: Sequence[Variable] = (),
    ) -> None:
        self._t, self._node, self._declared = t, node, declared
        self._summary, self._passed = summary, passed
        self.is_builder = False

    def run(self, build: Callable[[tuple[Expr, ...], Type], Expr]) -> Value:
        t, node, summary = self._t, self._node, self._summary
        args = [node.function, *node.args] if isinstance(node, Apply) else list(node.args)
        require_agreement(t, self._declared[-1], node.type, node.origin, is_taken=True)
        require_mutable_parents(t, node.type, node.origin)
        captures, handed_out = t.state.hazards.captures, list[Place[Root]]()
        values = arguments(t, args, self._declared, handed_out)
        literals = {it.function for it in t.state.hazards.captures if it not in captures}
        for variable in self._passed:
            if variable not in t.state.pointers:
                raise error(node.origin, f"this needs `{variable.name}`, which is defined later")
            args.append(use(variable, node.origin))
            values.append(t.state.pointers[variable])
        summary = self._generalised(values, bool(handed_out))
        kept = [node.type, *(args[it].type for it in summary.outputs)]
        may_keep = bool(literals or summary.captures) and any(
            holds_functions(t, it, node.origin) for it in kept
        )
        if not may_keep:
            summary = replace(summary, captures=False)
        result = Invocation(t, node, args, values, summary, may_keep).run(build)
        for value in (result, *(values[it] for it in summary.outputs)):
            for target in value.targets if isinstance(value, Pointer) else ():
                for place in handed_out:
                    t.share(Region(target.place, self.is_builder), Pointer.at(place), node.origin)
        if literals and not may_keep:  # the callee is done with them
            hazards = t.state.hazards
            left = (it for it in hazards.captures if it in captures or it.function not in args)
            t.set_hazards(replace(hazards, captures=tuple(left)))
        return result

    def _generalised(self, values: Sequence[Value], hands_out: bool) -> Summary:
        """A value of an unmarked type parameter may end up anywhere, and more than once."""
        t, node, summary = self._t, self._node, self._summary
        if isinstance(node, Apply) or not any(map(t.is_mutable, node.type_args)):
            return summary
        hidden = [has_unmarked_parameter(it) for it in self._declared]
        sources = [
            i
            for i, it in enumerate(values[: len(hidden) - 1])
            if hidden[i] and isinstance(it, Pointer)
        ]
        for type_ in (
            it for it, is_hidden in zip(self._declared, hidden, strict=True) if is_hidden
        ):
            if heir := t.context.families.mutability.specialisation(type_, t.context.notes):
                what = f"this call, since `{heir.shown_name}` may pass its parent a mutable type"
                raise unsupported(node.origin, f"{what} for a parameter without `@mutable`,")
        # Without a function to combine them, a result of type `T` is just one of the values given.
        only_picks = not any(holds_functions(t, arg.type, arg.origin) for arg in node.args)
        shares = list(summary.shares)
        for copy in (*summary.outputs, RESULT):
            if copy < len(hidden) and hidden[copy]:
                is_once = (self.is_builder and not hands_out) or (
                    only_picks and isinstance(self._declared[copy], TypeParam)
                )
                others = [it for it in sources if it != copy]
                shares += sharing(copy, others if is_once else [*others, copy], self.is_builder)
        captures = summary.captures or (any(hidden) and not self.is_builder)
        return replace(summary, shares=tuple(shares), captures=captures)


def arguments(
    t: Translator, args: Sequence[Expr], declared: Sequence[Type], handed_out: list[Place[Root]]
) -> list[Value]:
    """Evaluates them. A function is made to return the outputs that its declared type has."""

    def each(position: int, arg: Expr) -> Value:
        wanted, type_ = peek(declared[position]), peek(arg.type)
        if not (isinstance(wanted, FunctionType) and isinstance(type_, FunctionType)):
            require_agreement(t, wanted, type_, arg.origin)
            return t.evaluate(arg)
        for inner, actual in zip(wanted.args, type_.args, strict=True):
            require_agreement(t, inner, actual, arg.origin)
        require_no_hidden_reader(t, wanted, type_, arg.origin)
        outputs = t.context.changed_by(wanted)
        if not isinstance(arg, Lambda):
            hides_result = t.is_mutable(type_.args[-1]) and not t.is_mutable(wanted.args[-1])
            if outputs == t.context.changed_by(type_) and not (outputs and hides_result):
                return t.evaluate(arg)
            arg = _expanded(t.settle(t.value(arg)), type_)
        function, sources = translate_lambda(t, arg, outputs, not t.is_mutable(wanted.args[-1]))
        handed_out.extend(sources)
        return function

    order = _order_of_evaluation(args)
    values = t.operands([args[it] for it in order], lambda step, arg: each(order[step], arg))
    return [values[order.index(position)] for position in range(len(args))]


def _order_of_evaluation(args: Sequence[Expr]) -> list[int]:
    """A default runs after the written arguments of its list. Its origin is that whole list."""

    def turn(position: int) -> tuple[int, bool]:
        own = args[position].origin
        later = ((i, args[i].origin) for i in range(position + 1, len(args)))
        written = [i for i, it in later if own.start < it.start and it.end <= own.end]
        return max(written, default=position), bool(written)

    return sorted(range(len(args)), key=turn)


def _expanded(function: Expr, type_: Type) -> Lambda:
    at = function.origin
    params = tuple(Variable(None, it, at) for it in type_.args[:-1])
    return Lambda(at, type_, params, Apply(at, type_.args[-1], function, tuple(map(use, params))))


def translate_apply(t: Translator, node: Apply) -> Value:
    """A function value may change all its mutable arguments, and return a part of one."""
    type_ = peek(node.function.type)
    changed = [position + 1 for position in t.context.changed_by(type_)]
    captures = bool(changed) or t.is_mutable(node.type)
    summary = Summary(changing(changed), sharing(RESULT, changed), captures=captures)
    call = _Call(t, node, (type_, *type_.args), summary)
    return call.run(lambda args, result: Apply(node.origin, result, args[0], args[1:]))


def translate_default(t: Translator, node: DefaultArgument) -> Value:
    """A default is translated without outputs, and may return a part of an earlier argument."""
    summary = Summary(shares=sharing(RESULT, range(len(node.args))), captures=True)
    call = _Call(t, node, (*(arg.type for arg in node.args), node.type), summary)
    return call.run(lambda args, _: replace(node, args=args))


def translate_new(t: Translator, node: New) -> Value:
    type_, at = peek(node.type), node.origin
    owner = t.context.body.hierarchy.symbol_of(type_) if isinstance(type_, ClassType) else None
    declared = [arg.type for arg in node.args]
    if owner is not None and node.args:
        declared = list(t.context.body.types.fields(owner, at, t.context.notes))
    for arg in (
        node.args[len(node.args) - len(owner.site.captured) :] if owner and owner.site else ()
    ):
        if isinstance(arg, Local) and arg.variable.is_var:
            raise unsupported(at, f"a local class that uses the `var` `{arg.variable.name}`")
    handed_out: list[Place[Root]] = []
    values = arguments(t, node.args, declared, handed_out)
    if handed_out:
        raise unsupported(at, "storing a function that returns a mutable value from outside it")
    args = tuple(
        t.read(it, arg.type, arg.origin) for it, arg in zip(values, node.args, strict=True)
    )
    if not t.is_mutable(type_):
        return replace(node, args=args)
    require_mutable_parents(t, type_, at)
    root = t.allocate(replace(node, args=args))
    held: dict[Step, Pointer] = {
        Field(owner.reference if owner else None, position): value
        for position, value in enumerate(values)
        if isinstance(value, Pointer)
    }
    if has_elements(type_) and held:  # every key that has no entry has the one default
        whole = Region(Place(root), only_inside=True)
        t.add_shares([Share(whole, whole)])
        for pointer in held.values():
            t.share(whole, pointer, at)
    else:
        t.construct(root, held, at)
    return Pointer.to(root)


def translate_field(t: Translator, node: FieldAccess) -> Value:
    require_field_agreement(t, node)
    whole = t.evaluate(node.target)
    if isinstance(whole, Pointer):
        return t.select(whole, field_step(node))
    if not t.is_mutable(node.type):
        return replace(node, target=whole)
    # The class hands its parent an object that is in none of its own fields.
    root = t.allocate(replace(node, target=whole))
    t.share(Region(Place(root)), Pointer.to(t.constants), node.origin)
    return Pointer.to(root)
