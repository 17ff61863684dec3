"""Matches arguments to parameters, and infers type arguments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent.semantics import builtins
from consequent.semantics.bodies.adaptations import thunk
from consequent.semantics.bodies.arguments import Assignment, assign, check_anyway
from consequent.semantics.bodies.body import Body, NoImplicit
from consequent.semantics.bodies.callees import (
    Arguments,
    Callee,
    Suffix,
    build_call,
    field_of,
    own_type_params,
    result_type,
)
from consequent.semantics.bodies.observations import ObservedCall
from consequent.semantics.bodies.operands import (
    Operand,
    TypedOperand,
    is_function_literal,
    unwrapped,
)
from consequent.semantics.bodies.predef import spread_elements
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.signatures import Parameter, ParameterList
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import (
    Collection,
    DefaultArgument,
    EnumValue,
    Expr,
    Lambda,
    Literal,
    New,
    Node,
    block,
    named,
    shared,
    use,
)
from consequent.semantics.types import (
    ANY,
    BIG_INT,
    ERROR,
    INT,
    UNIT,
    ClassType,
    FunctionType,
    InferenceVariable,
    Type,
    TypeParam,
    bounds,
    function_type,
    is_list,
    is_number,
    is_open_number,
    is_settled,
    is_unsolved,
    peek,
    show,
    substitute,
    widens,
)
from consequent.semantics.variables import LocalFunction, Variable
from consequent.syntax import tree


class Application:
    """The check of one call, from its receiver to its last argument list."""

    def __init__(self, body: Body, callee: Callee, start: int) -> None:
        self.body = body
        self.callee = callee
        self.range = Range(start, max(start, callee.name.end))
        self.types: dict[TypeParam, Type] = {
            it: InferenceVariable() for it in own_type_params(callee)
        }
        self.type_args = tuple(self.types.values())
        for param in callee.signature.written_types:
            if param.lower is not None:  # for `[B >: T]`, the receiver is widened to `B`
                self.types[param] = self.instance(param.lower)
        for param, given in zip(callee.signature.written_types, callee.type_args, strict=False):
            if given is not None:  # and `Nothing` fits every type
                body.inference.fits(self.types[param], given)
        for unknown, captured in zip(self.type_args, callee.captured_types, strict=False):
            body.inference.fits(unknown, captured)
        self.statements: list[Node] = []
        self.args: list[Expr] = []
        if callee.instance is not None and callee.owner is not None:
            declarer = body.hierarchy.this_type(callee.owner, body.notes)
            body.inference.fits(callee.instance.type, self.instance(declarer))
            self.args.append(callee.instance)
        self.fixed: set[Type] = set()  # the type arguments that the receiver has given

    def instance(self, type_: Type) -> Type:
        return substitute(type_, self.types)

    def accepts_receiver(self) -> bool:
        receiver, type_ = self.callee.receiver, self.callee.signature.receiver
        if receiver is None or type_ is None:
            return True
        return self.body.inference.fits(receiver.type, self.instance(type_))

    def run(self, suffixes: Sequence[Suffix], hint: Type | None) -> tuple[Expr, Sequence[Suffix]]:
        """The call, and the suffixes that are left for its result."""
        body, callee = self.body, self.callee
        if callee.receiver is not None:
            receiver = callee.receiver
            if not self.accepts_receiver() and callee.signature.receiver is not None:
                receiver = body.coerce(
                    receiver, self.instance(callee.signature.receiver), self.range
                )
            self.args.append(receiver)
            self.fixed = {it for it in self.type_args if not is_unsolved(it)}
        result = self.instance(result_type(body, callee))
        given: list[Arguments | None] = []
        for params in callee.signature.lists:
            first = suffixes[0] if suffixes else None
            is_last = params is callee.signature.lists[-1]  # where Scala 2 needs no `using`
            if isinstance(first, Arguments) and (
                first.using == params.implicit or (params.implicit and is_last and not params.using)
            ):
                given.append(first)
                suffixes = suffixes[1:]
            elif isinstance(first, Arguments) and first.using:
                raise unsupported(first, "`using` for parameters that are not implicit")
            else:
                given.append(None)
        wanted = peek(hint) if hint is not None and not suffixes else None
        wants_function = isinstance(wanted, FunctionType)
        is_partial = [
            arguments is None
            and not params.implicit
            and bool(params.params or (wants_function and wanted and len(wanted.args) == 1))
            for params, arguments in zip(callee.signature.lists, given, strict=True)
        ]
        is_expected = hint is not None and wanted != UNIT and not is_open_number(hint)
        if wanted is not None and is_expected and self.types and not any(is_partial):
            body.inference.fits(result, wanted, as_hint=True)
        lambdas: list[tuple[Variable, ...]] = []
        for params, arguments, partial in zip(
            callee.signature.lists, given, is_partial, strict=True
        ):
            if arguments is not None:
                self.range = Range(arguments.start, arguments.end)
                self._take_arguments(params, arguments)
            elif partial:
                lambdas.append(self._leave_open(params, None if lambdas else wanted or ANY))
            elif params.implicit:
                self.take_implicits(params)
            elif hint is not ERROR and self._needs_parentheses():
                name = callee.name.text
                raise error(self.range, f"`{name}` is defined with `()`: write `{name}()`")
        for param in callee.signature.written_types:
            given_type, bound = self.types[param], self.instance(param.upper or ANY)
            if not body.inference.fits(given_type, bound):
                raise body.mismatch(self.range, bound, given_type)
        call = build_call(callee, self.type_args, self.args, result, self.range)
        if len(lambdas) == 1 and isinstance(wanted, FunctionType):
            goal = body.as_hint(wanted.args[-1]) or ERROR
            call = body.discard(call) if goal == UNIT else body.towards(call, goal)
        for variables in reversed(lambdas):
            type_ = function_type(tuple(it.type for it in variables), call.type)
            call = Lambda(self.range, type_, variables, call)
        call = block(self.statements, call)
        return call if suffixes else self._as_enum(call, wanted), suffixes

    def _needs_parentheses(self) -> bool:
        """Scala 3 lets a call leave out `()` only for the methods of Java and of Scala 2."""
        target = self.callee.target
        if not isinstance(target, FunctionSymbol):
            return isinstance(target, LocalFunction)
        is_scalas = target.key.startswith((builtins.PREDEF, builtins.ARRAY))
        return not (is_scalas or target.name.text in builtins.JAVA_METHODS)

    def _as_enum(self, call: Expr, wanted: Type | None) -> Expr:
        case, body = self.callee.target, self.body
        if not (isinstance(case, ClassSymbol) and case.node.kind is tree.ClassKind.ENUM_CASE):
            return call
        if case.is_singleton or not case.owner or not isinstance(call.type, ClassType):
            return call
        enum = body.hierarchy.base_type(call.type, case.owner, body.notes)
        if enum is None or (wanted is not None and not body.would_fit(enum, wanted)):
            return call
        return EnumValue(call.origin, enum, call)

    def _leave_open(self, params: ParameterList, wanted: Type | None) -> tuple[Variable, ...]:
        """The parameters of the function that the rest is. Only the first list has a `wanted`."""
        if any(param.repeated or param.by_name for param in params.params):
            raise unsupported(self.range, "a function with such parameters as a value")
        if wanted is not None:
            self.args = [shared(arg, self.statements) for arg in self.args]
        offered = iter(wanted.args[:-1] if isinstance(wanted, FunctionType) else ())
        variables = []
        for param in params.params:
            type_, given = self.instance(param.type), peek(next(offered, ANY))
            is_widened = widens(given, peek(type_))
            variables.append(Variable(param.name, given if is_widened else type_, self.range))
            value = use(variables[-1])
            self.args.append(self.body.adapt(value, peek(type_)) if is_widened else value)
        return tuple(variables)

    def take_implicits(self, params: ParameterList) -> None:
        body, values = self.body, []
        for position, param in enumerate(params.params):
            type_ = self.instance(param.type)
            if not body.implicit_depth:  # the arguments decide the types that the search is for
                body.inference.narrow(type_)
                body.inexact.require_exact(type_, self.range)
                body.inference.close(type_)
            try:
                value = body.find_implicit(type_, self.range)
            except NoImplicit:
                if not param.has_default:
                    raise
                self.args = [shared(arg, self.statements) for arg in self.args]
                value = self._default(param, position, None)
            values.append(thunk(value) if param.by_name else value)
        self.args += values

    def _take_arguments(self, params: ParameterList, arguments: Arguments) -> None:
        body, callee = self.body, self.callee
        if body.observations is not None:
            position = next(i for i, own in enumerate(callee.signature.lists) if own is params)
            body.observations.calls.append(observed(callee, arguments, position, is_chosen=True))
        try:
            # After `using`, the arguments that are left out are searched for.
            optional = (replace(it, has_default=True) for it in params.params)
            taken = replace(params, params=tuple(optional)) if arguments.using else params
            assignment = assign(callee.name.text, taken, arguments)
        except Rejected:
            check_anyway(body, [arguments])
            raise
        for argument in arguments.args:
            for param in params.params if argument.name else ():
                if argument.name and param.name == argument.name.text and param.reference:
                    body.notes.use(argument.name, param.reference)
        copied = None if callee.copied is None else named(callee.copied, self.statements)
        written = [id(argument.value) for argument in arguments.args]
        given = [
            i for i, operands in enumerate(assignment) if operands and id(operands[0]) in written
        ]
        in_order = sorted(given, key=lambda position: written.index(id(assignment[position][0])))
        if in_order != given or (not all(assignment) and not params.params[-1].repeated):
            self.args = [shared(arg, self.statements) for arg in self.args]
        values: dict[int, Expr] = {}
        for position, is_postponed in self._order_of_checking(params, assignment):
            param, operands = params.params[position], assignment[position]
            type_ = self.instance(param.type)
            if param.repeated:
                value = self._repeated(param, operands, arguments)
            elif operands:
                if is_postponed:
                    self._require_no_later_type(operands[0], type_)
                value = self._argument(operands[0], type_)
            elif not param.has_default:
                value = body.find_implicit(type_, arguments)
            else:
                value = body.coerce(self._default(param, position, copied), type_, arguments)
            values[position] = thunk(value) if param.by_name else value
        for position in in_order if in_order != given else ():  # named ones run as they are written
            if not isinstance(values[position], Lambda):
                values[position] = shared(values[position], self.statements)
        self.args += (values[position] for position in range(len(assignment)))

    def _order_of_checking(
        self, params: ParameterList, assignment: Assignment
    ) -> Iterator[tuple[int, bool]]:
        """The positions, each with whether it is a literal that had to wait for the others.

        The arguments that say most about the unknowns go first, and function literals last.
        """
        later: list[tuple[int, bool]] = []
        functions: list[tuple[int, bool]] = []
        for position, (param, operands) in enumerate(zip(params.params, assignment, strict=True)):
            if not self.types or len(assignment) == 1:
                yield position, False
            elif not operands:
                later.append((position, False))
            elif is_function_literal(operands[0]):
                functions.append((position, False))
            elif isinstance(operands[0], tree.Literal) and is_unsolved(self.instance(param.type)):
                later.append((position, True))
            else:
                yield position, False
        yield from (*later, *functions)

    def _require_no_later_type(self, literal: Operand, expected: Type) -> None:
        """Refuses a literal whose type only a later argument asks for, as in `Cons(1, bigInts)`.

        Scala has taken `1` for an `Int` before it sees the list.
        """
        if not (is_settled(expected) and is_number(wanted := peek(expected))):
            return
        found = self.body.infer(literal).type
        if is_number(found) and found is not wanted:
            text = self.body.symbol.member.text[literal.start : literal.end]
            better = f"BigInt({text})" if wanted is BIG_INT else f"({text}: {show(wanted)})"
            what = f"`{text}` as a `{show(wanted)}` for the sake of a later argument"
            raise unsupported(literal, f"{what} (write `{better}`)")

    def _repeated(self, param: Parameter, operands: list[Operand], arguments: Arguments) -> Expr:
        """A function takes its repeated arguments as a `Seq`, and a collection as a list."""
        body, type_, held = self.body, self.instance(param.type), self.instance(param.held)
        listed = body.signatures.library_type("List", (type_,), body.notes)
        if operands and arguments.args[-1].spread:
            elements = body.coerce(spread_elements(body, operands[0]), listed, operands[0])
        else:
            given = self._elements(operands, type_)
            elements = Collection(arguments, listed, given)
        return elements if is_list(held) else New(arguments, held, (elements,))

    def _elements(self, operands: list[Operand], expected: Type) -> tuple[Expr, ...]:
        """The repeated arguments. Scala adapts `Int` literals to the type of the others."""
        values: list[Expr] = []
        for operand in operands:
            others = peek(expected)
            is_harmonised = is_open_number(expected) and bounds(others) is not None
            if is_harmonised and _is_int(operand) and any(it.type is others for it in values):
                # One that does not fit stays an `Int`, which makes the type a union.
                literal = self.body.adapt(self.body.infer(operand), others)
                fits = literal.type is others
                values.append(literal if fits else self.body.coerce(literal, expected, operand))
            else:
                values.append(self._argument(operand, expected))
        return tuple(values)

    def _argument(self, operand: Operand, expected: Type) -> Expr:
        body = self.body
        value = body.infer(operand, body.as_hint(expected))
        if body.inference.fits(value.type, expected):
            return value
        if any(param.lower for param in self.callee.signature.written_types):
            with body.speculate():
                if body.inference.comparable(value.type, expected):
                    raise unsupported(operand, "an argument that is wider than its lower bound")
        # The receiver's own type argument may be open too, as in `List(1).contains(x)`.
        is_inferred = isinstance(expected, InferenceVariable) and isinstance(
            expected.solution, InferenceVariable
        )
        is_final = expected in self.fixed and not (is_inferred or is_open_number(expected))
        return body.coerce(value, peek(expected) if is_final else expected, operand)

    def _default(self, param: Parameter, position: int, copied: Expr | None) -> Expr:
        body, target = self.body, self.callee.target
        if copied is not None:
            assert isinstance(target, ClassSymbol)
            return field_of(body, copied, target, position, self.range)
        type_ = self.instance(param.type)
        if isinstance(target, LocalFunction):
            assert param.node is not None and param.node.default is not None
            if self.args or self.types or not isinstance(unwrapped(param.node.default), _CLOSED):
                raise unsupported(self.range, "this default argument of a local function")
            with body.inside(body.definitions[target].scope):
                return body.check(param.node.default, type_)
        type_args, parent = self.type_args, self.callee.defaults_from.get(param.name)
        if parent is not None and parent.owner is not None and self.callee.signature.receiver:
            this = self.instance(self.callee.signature.receiver)
            base = body.hierarchy.base_type(this, parent.owner, body.notes) or this
            target, type_args = parent, (*base.args, *type_args[len(this.args) :])
        assert target is not None
        body.notes.files.add(target.scope.path)
        is_method = isinstance(target, FunctionSymbol) and target.receiver is not None
        position += len(self.args) - is_method
        return DefaultArgument(self.range, type_, target, position, type_args, tuple(self.args))


_CLOSED = tree.Literal | tree.Name | tree.Apply | tree.Select | tree.TypeApply | tree.Tuple


def observed(
    callee: Callee, at: Located, position: int = 0, is_chosen: bool = False
) -> ObservedCall:
    return ObservedCall(
        at, callee.name.text, callee.signature, callee.reference, position, is_chosen
    )


def _is_int(operand: Operand) -> bool:
    if isinstance(operand, TypedOperand):
        return isinstance(operand.expr, Literal) and operand.expr.type is INT
    return (
        isinstance(inner := unwrapped(operand), tree.Literal) and inner.kind is tree.LiteralKind.INT
    )
