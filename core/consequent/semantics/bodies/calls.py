"""Matches arguments to parameters, infers type arguments, and picks among overloads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from consequent.ir import sorts
from consequent.ir.expressions import Call, Expr, Lambda, Op, Primitive, Step, Var
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.bodies.body import (
    Body,
    ObservedCall,
    Operand,
    is_function_literal,
    typed,
    unwrapped,
    widening_steps,
)
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    TypeArguments,
    build_call,
    default_name,
    field_of,
    own_type_params,
    result_sort,
)
from consequent.semantics.display import count_of, show_sort
from consequent.semantics.drafts import block, site_of
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.signatures import Parameter, ParameterList
from consequent.semantics.symbols import (
    ClassSymbol,
    FunctionSymbol,
    LocalFunction,
    Symbol,
    last_name,
)
from consequent.semantics.types import check_type_arguments
from consequent.syntax import tree

FindImplicit = Callable[[Body, Sort, Located], Expr]

# For each parameter: its arguments, of which there are none if it takes its default.
_Assignment = list[list[Operand]]


class Application:
    """One call, from its receiver to its last argument list."""

    def __init__(self, body: Body, callee: Callee, start: int) -> None:
        self.body = body
        self.callee = callee
        self.range = Range(start, max(start, callee.name.end))
        self.types = {name: body.unknowns.fresh() for name in own_type_params(body, callee)}
        self.steps: list[Step] = []
        self.args: list[Expr] = []

    def instance(self, sort: Sort) -> Sort:
        return sorts.substitute(sort, self.types)

    def accepts_receiver(self) -> bool:
        receiver, sort = self.callee.receiver, self.callee.signature.receiver
        if receiver is None or sort is None:
            return True
        return self.body.unknowns.fits(receiver.sort, self.instance(sort))

    def run(
        self, suffixes: Sequence[Suffix], hint: Sort | None, find_implicit: FindImplicit
    ) -> tuple[Expr, Sequence[Suffix]]:
        """The call, and the suffixes that are left for its result."""
        body, callee = self.body, self.callee
        if suffixes and isinstance(suffixes[0], TypeArguments):
            self._take_types(suffixes[0])
            suffixes = suffixes[1:]
        if callee.receiver is not None:
            receiver = callee.receiver
            if not self.accepts_receiver() and callee.signature.receiver is not None:
                receiver = body.coerce(
                    receiver, self.instance(callee.signature.receiver), self.range
                )
            self.args.append(receiver)
        result = self.instance(result_sort(body, callee))
        given: list[Arguments | None] = []
        for params in callee.signature.lists:
            first = suffixes[0] if suffixes else None
            is_last = params is callee.signature.lists[-1]  # where Scala 2 needs no `using`
            if isinstance(first, Arguments) and (
                first.using == params.implicit or (params.implicit and is_last)
            ):
                given.append(first)
                suffixes = suffixes[1:]
            else:
                given.append(None)
        wanted = body.unknowns.peek(hint) if hint is not None and not suffixes else None
        wants_function = wanted is not None and wanted.kind is Kind.FUNCTION
        is_partial = [
            arguments is None
            and not params.implicit
            and bool(params.params or (wants_function and wanted and len(wanted.args) == 1))
            for params, arguments in zip(callee.signature.lists, given, strict=True)
        ]
        if wanted is not None and self.types and not any(is_partial):
            body.unknowns.fits(result, wanted, as_hint=True)
        lambdas: list[tuple[Var, ...]] = []
        for params, arguments, partial in zip(
            callee.signature.lists, given, is_partial, strict=True
        ):
            if arguments is not None:
                self.range = Range(arguments.start, arguments.end)
                self._take_arguments(params, arguments)
            elif partial:
                lambdas.append(self._leave_open(params, is_first=not lambdas))
            else:
                self.args += (self._implicit(param, find_implicit) for param in params.params)
        site = site_of(self.range)
        call = build_call(body, callee, tuple(self.types.values()), self.args, result, site)
        for variables in reversed(lambdas):
            sort = sorts.function_of(tuple(v.sort for v in variables), call.sort)
            call = Lambda(variables, call, sort, site)
        return block(self.steps, call), suffixes

    def _take_types(self, given: TypeArguments) -> None:
        body, written = self.body, self.callee.signature.written_types
        check_type_arguments(given, self.callee.name.text, given.args, len(written))
        self.range = Range(given.start, given.end)
        for node, variable in zip(given.args, written, strict=True):
            if last_name(node) != "Nothing":  # which fits every type
                sort, unknown = body.sort(node), self.instance(variable)
                if not (body.unknowns.fits(unknown, sort) and body.unknowns.fits(sort, unknown)):
                    raise body.mismatch(node, unknown, sort)

    def _leave_open(self, params: ParameterList, is_first: bool) -> tuple[Var, ...]:
        if any(param.repeated or param.by_name for param in params.params):
            raise unsupported(self.range, "a function with such parameters as a value")
        if is_first:
            self.args = [self.body.shared(arg, self.steps) for arg in self.args]
        site = site_of(self.range)
        variables = tuple(
            self.body.drafts.variable(self.instance(param.sort), site, param.name)
            for param in params.params
        )
        self.args += variables
        return variables

    def _implicit(self, param: Parameter, find_implicit: FindImplicit) -> Expr:
        value = find_implicit(self.body, self.instance(param.sort), self.range)
        return self.body.thunk(value) if param.by_name else value

    def _take_arguments(self, params: ParameterList, arguments: Arguments) -> None:
        body, callee = self.body, self.callee
        if body.observations is not None:
            position = next(i for i, own in enumerate(callee.signature.lists) if own is params)
            body.observations.calls.append(_observed(callee, arguments, position, is_chosen=True))
        try:
            assignment = assign(callee.name.text, params, arguments)
        except Rejected:
            check_anyway(body, [arguments])
            raise
        for argument in arguments.args:
            for param in params.params if argument.name else ():
                if argument.name and param.name == argument.name.text and param.reference:
                    body.notes.use(argument.name, param.reference)
        copied = None if callee.copied is None else body.named(callee.copied, self.steps)
        if not all(assignment) and not params.params[-1].repeated:
            self.args = [body.shared(arg, self.steps) for arg in self.args]
        values: dict[int, Expr] = {}
        order = list(range(len(assignment)))
        if self.types and len(order) > 1:
            order.sort(key=lambda position: _lateness(assignment[position]))
        for position in order:
            param, operands = params.params[position], assignment[position]
            sort = self.instance(param.sort)
            if param.repeated:
                elements = tuple([body.check(operand, sort) for operand in operands])
                value: Expr = Primitive(Op.LIST, elements, sorts.list_of(sort), site_of(arguments))
            elif operands:
                value = body.check(operands[0], sort)
            else:
                value = body.coerce(self._default(param, position, copied), sort, arguments)
            values[position] = body.thunk(value) if param.by_name else value
        self.args += (values[position] for position in range(len(assignment)))

    def _default(self, param: Parameter, position: int, copied: Expr | None) -> Expr:
        body, target, site = self.body, self.callee.target, site_of(self.range)
        if copied is not None:
            assert isinstance(target, ClassSymbol)
            return field_of(body, copied, target, position, site, self.range)
        sort = self.instance(param.sort)
        if isinstance(target, LocalFunction):
            assert param.node is not None and param.node.default is not None
            if self.args or self.types or not isinstance(unwrapped(param.node.default), _CLOSED):
                raise unsupported(self.range, "this default argument of a local function")
            with body.inside(body.definitions[target.number].scope):
                return body.check(param.node.default, sort)
        assert isinstance(target, Symbol)
        body.notes.files.add(target.scope.path)
        is_method = isinstance(target, FunctionSymbol) and target.receiver is not None
        name = default_name(target.key, len(self.args) - is_method + position)
        return Call(name, tuple(self.types.values()), tuple(self.args), sort, site)


_CLOSED = tree.Literal | tree.Name | tree.Apply | tree.Select | tree.TypeApply | tree.Tuple


def _observed(
    callee: Callee, at: Located, position: int = 0, is_chosen: bool = False
) -> ObservedCall:
    return ObservedCall(
        at, callee.name.text, callee.signature, callee.reference, position, is_chosen
    )


def _lateness(operands: list[Operand]) -> int:
    """Arguments that say most about the unknowns go first."""
    if not operands:
        return 1
    if is_function_literal(operands[0]):
        return 2
    return int(isinstance(operands[0], tree.Literal))


def assign(name: str, params: ParameterList, arguments: Arguments) -> _Assignment:
    args, count = arguments.args, len(params.params)
    is_variadic = count > 0 and params.params[-1].repeated
    if count == 1 and not is_variadic and len(args) != 1 and not params.params[0].has_default:
        parts = tuple(a.value for a in args if a.name is None and isinstance(a.value, tree.Node))
        sort = params.params[0].sort
        takes_tuple = sort.kind is Kind.TUPLE and len(sort.args) == len(args)
        if len(parts) == len(args) and (takes_tuple or (parts and sort.kind is Kind.VARIABLE)):
            start, end = (parts[0].start, parts[-1].end) if parts else (arguments.end,) * 2
            return [[tree.Tuple(start, end, parts)]]
    assignment: _Assignment = [[] for _ in params.params]
    for position, argument in enumerate(args):
        if argument.name is not None:
            names = [param.name for param in params.params]
            if argument.name.text not in names:
                raise error(argument.name, f"`{name}` has no parameter `{argument.name.text}`")
            position = names.index(argument.name.text)
        elif position >= count:
            if not is_variadic:
                raise error(
                    arguments, f"`{name}` takes {count_of(count, 'argument')}, not {len(args)}"
                )
            position = count - 1
        if assignment[position] and not params.params[position].repeated:
            raise error(argument.value, f"`{params.params[position].name}` is given twice")
        assignment[position].append(argument.value)
    for param, operands in zip(params.params, assignment, strict=True):
        if not (operands or param.has_default or param.repeated):
            missing = f"{param.name}: {show_sort(param.sort)}"
            raise error(arguments, f"`{name}` needs an argument for `{missing}`")
    return assignment


def check_anyway(body: Body, suffixes: Sequence[Suffix]) -> None:
    """The arguments of a call that has failed may have faults and names of their own."""
    for suffix in suffixes:
        for argument in suffix.args if isinstance(suffix, Arguments) else ():
            body.infer(argument.value, ERROR)


def choose_overload(
    body: Body, callees: Sequence[Callee], suffixes: Sequence[Suffix], hint: Sort | None
) -> tuple[Callee, Sequence[Suffix]]:
    """Arguments are checked once, and come back in the suffixes."""
    if len(callees) == 1:
        return callees[0], suffixes
    name = callees[0].name
    viable = list(callees)
    position = 0
    if suffixes and isinstance(types := suffixes[0], TypeArguments):
        viable = [c for c in viable if len(c.signature.written_types) == len(types.args)]
        position = 1
    arguments = suffixes[position] if position < len(suffixes) else None
    if isinstance(arguments, Arguments):
        if body.observations is not None:
            body.observations.calls += (_observed(callee, arguments) for callee in callees)
        viable = [callee for callee in viable if _has_shape(callee, arguments)] or [
            callee for callee in viable if not callee.signature.lists
        ]
        if len(viable) > 1:
            arguments = replace(arguments, args=tuple(_checked(body, a) for a in arguments.args))
            suffixes = [*suffixes[:position], arguments, *suffixes[position + 1 :]]
            viable = _cheapest(body, viable, arguments)
    else:
        wanted = body.unknowns.peek(hint) if hint is not None else sorts.UNIT
        if wanted.kind is Kind.FUNCTION:
            site = site_of(name)
            values = (typed(Var(0, sort, site), name) for sort in wanted.args[:-1])
            probe = Arguments(name.start, name.end, tuple(map(Argument, values)))
            viable = _cheapest(body, [c for c in viable if _has_shape(c, probe)], probe)
        else:
            viable = [callee for callee in viable if not callee.signature.params]
    if len(viable) > 1:
        viable = [c for c in viable if all(_is_as_specific(body, c, o) for o in viable)][
            :1
        ] or viable
    if len(viable) == 1:
        return viable[0], suffixes
    check_anyway(body, suffixes)
    shapes = " or ".join(
        f"({', '.join(show_sort(p.sort) for p in c.signature.params)})" for c in viable or callees
    )
    problem = "is ambiguous here: it" if viable else "does not fit these arguments: it"
    raise error(name, f"`{name.text}` {problem} takes {shapes}")


def _checked(body: Body, argument: Argument) -> Argument:
    inner = unwrapped(argument.value)
    if isinstance(inner, tree.CaseLambda) or (
        isinstance(inner, tree.Lambda) and not all(param.type for param in inner.params)
    ):
        return argument
    return Argument(typed(body.infer(argument.value), argument.value), argument.name)


def _has_shape(callee: Callee, arguments: Arguments) -> bool:
    if not callee.signature.lists:
        return False
    params = callee.signature.lists[0]
    try:
        assign("", params, arguments)
    except Rejected:
        return False
    return len(arguments.args) <= len(params.params) or params.params[-1].repeated


def _cheapest(body: Body, callees: list[Callee], arguments: Arguments) -> list[Callee]:
    costs = [_cost(body, callee, arguments) for callee in callees]
    best = min((cost for cost in costs if cost is not None), default=-1)
    return [callee for callee, cost in zip(callees, costs, strict=True) if cost == best]


def _cost(body: Body, callee: Callee, arguments: Arguments) -> int | None:
    """How much converting the arguments need; None if they do not fit."""
    if not callee.signature.lists:
        return None
    unknowns, params = body.unknowns, callee.signature.lists[0]
    mark = unknowns.mark()
    try:
        trial = Application(body, callee, arguments.start)
        trial.accepts_receiver()
        assignment = assign("", params, arguments)
        cost = int(not all(assignment))
        for param, operands in zip(params.params, assignment, strict=True):
            sort = trial.instance(param.sort)
            for operand in operands:
                if isinstance(operand, tree.Node):
                    inner, wanted = unwrapped(operand), unknowns.peek(sort)
                    if wanted.kind is not Kind.FUNCTION and not unknowns.is_unknown(wanted):
                        return None
                    if isinstance(inner, tree.Lambda):
                        cost += len(inner.params) != len(wanted.args) - 1
                elif not unknowns.fits(operand.expr.sort, sort):
                    steps = widening_steps(unknowns.peek(operand.expr.sort), unknowns.peek(sort))
                    if not steps:
                        return None
                    cost += steps
        return cost
    finally:
        unknowns.undo(mark)


def _is_as_specific(body: Body, callee: Callee, other: Callee) -> bool:
    if not callee.signature.lists or not other.signature.lists:
        return not callee.signature.lists
    name = callee.name
    types = {t.name: sorts.type_variable(f"{t.name} ") for t in callee.signature.written_types}
    mark = body.unknowns.mark()
    own = Application(body, callee, name.start)
    own.accepts_receiver()
    values = (
        typed(Var(0, own.instance(sorts.substitute(param.sort, types)), 0), name)
        for param in callee.signature.lists[0].params
    )
    probe = Arguments(name.start, name.end, tuple(map(Argument, values)))
    fits = _has_shape(other, probe) and _cost(body, other, probe) is not None
    body.unknowns.undo(mark)
    return fits
