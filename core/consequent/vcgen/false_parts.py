"""Which part of a condition is false in a failing run, down through the predicates it calls."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from consequent import tuning
from consequent.interpreter import Closure, Event, Failed, Interpreter, Returned
from consequent.interpreter.code import Frame
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import (
    Block,
    Call,
    CheckKind,
    Cond,
    Construct,
    Expr,
    Forall,
    Lambda,
    Let,
    Literal,
    Op,
    Primitive,
    Var,
    walk,
)
from consequent.ir.paths import locate
from consequent.ir.printing import show
from consequent.ir.program import Program
from consequent.ir.references import callee_of
from consequent.ir.runs import Place, Variable
from consequent.ir.sorts import BOOLEAN, Kind, Sort, erase, substitute
from consequent.ir.values import ArrayValue, Data, ListValue, Value
from consequent.records import record
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, FalsePart, Operand

_VALUE_LENGTH = 120


class _Values:
    """What one call has computed."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._variables = frame.values()
        self._nodes = {id(node): value for node, value in frame.nodes()}

    def of(self, node: Expr) -> Value | None:
        """None if the run did not evaluate it."""
        if isinstance(node, Literal):
            return node.value
        if isinstance(node, Var):
            return self._variables.get(node.index)
        return self._nodes.get(id(node))


@record
class _Found:
    node: Expr
    values: _Values


def false_parts(obligation: Obligation, run: Failed) -> tuple[FalsePart, ...]:
    """One for each function on the way down, the outermost first.

    Of the calls that a recursive predicate makes to itself, only the deepest is kept.
    """
    found: list[_Found] = []
    with suppress(OutOfBudget):
        for it in _Descent(obligation, run).parts():
            if len(found) > 1 and found[-1].values.frame.function is it.values.frame.function:
                found.pop()
            found.append(it)
    return tuple(_described(obligation, it) for it in found)


class _Descent:
    def __init__(self, obligation: Obligation, run: Failed) -> None:
        self._program = obligation.program
        self._run = run
        self._budget = Budget().portion(tuning.FALSE_PART_WORK)
        self._entered: Frame | None = None
        self._interpreter = Interpreter(
            self._program, overflow_checks=obligation.overflow_checks, observer=self._observe
        )

    def parts(self) -> Iterator[_Found]:
        found = self._condition()
        while found is not None:
            found = _Found(_innermost(found.node, found.values), found.values)
            yield found
            is_predicate = isinstance(found.node, Call) and found.node.sort == BOOLEAN
            found = self._inside(found.node, found.values) if is_predicate else None

    def _inside(self, call: Expr, caller: _Values) -> _Found | None:
        """The body of the predicate, or for the library's `forall`, of the lambda that it gets."""
        assert isinstance(call, Call)
        if not (
            self._program.functions[call.function].library and call.function.endswith(".forall")
        ):
            return self._body(call, caller)
        whole, predicate = caller.of(call.args[0]), caller.of(call.args[-1])
        if whole is None or not isinstance(predicate, Closure) or predicate.frame.function.library:
            return None
        sort, wanted = substitute(call.args[0].sort, caller.frame.types), predicate.sort.args[0]
        for element in _elements(self._program, whole, sort, erase(wanted)):
            result, frame = self._interpreter.apply(
                predicate, [element], self._budget, self._run.interpretation
            )
            if result == Returned(False):
                return _Found(predicate.node.body, _Values(frame))
        return None

    def _condition(self) -> _Found | None:
        """The condition that the target checks. It is in another function if that is called."""
        target, frame = self._run.target, self._run.frame
        if target.site == frame.function.result.site or target.kind is CheckKind.TERMINATION:
            return None
        path, is_stated = locate(frame.function, target)
        node, values = path[-1], _Values(frame)
        if is_stated:
            return _Found(node, values)
        if isinstance(node, Call) and target.kind is CheckKind.PRECONDITION:
            inside = self._call(node, values)
            if inside is not None:
                return _Found(inside.frame.function.preconditions[target.part], inside)
        return self._body(node, values) if isinstance(node, Construct) else None

    def _body(self, node: Expr, caller: _Values) -> _Found | None:
        inside = self._call(node, caller)
        body = None if inside is None else inside.frame.function.body
        if inside is None or body is None or inside.of(body) is not False:
            return None
        return _Found(body, inside)

    def _call(self, node: Expr, caller: _Values) -> _Values | None:
        """Makes the call again, to see inside it. The library's functions stay closed."""
        name = callee_of(self._program, node)
        if name is None or not isinstance(node, Call | Construct):
            return None
        args = [value for arg in node.args if (value := caller.of(arg)) is not None]
        if len(args) < len(node.args) or self._program.functions[name].library:
            return None
        written = node.type_args if isinstance(node, Call) else node.sort.args
        types = tuple(substitute(sort, caller.frame.types) for sort in written)
        self._entered = None
        self._interpreter.call(name, args, self._budget, types, self._run.interpretation)
        return self._entered and _Values(self._entered)

    def _observe(self, event: Event) -> None:
        if self._entered is None:
            self._entered = event.frame


def _elements(program: Program, whole: Value, sort: Sort, wanted: Sort) -> Iterator[Value]:
    """The values of one sort in a collection, which may be a class around a list."""
    parts: list[tuple[Value, Sort]] = []
    if isinstance(whole, ListValue | frozenset | ArrayValue) and sort.args:
        items = whole.values if isinstance(whole, ArrayValue) else whole
        ordered = sorted(items, key=repr) if isinstance(whole, frozenset) else items
        parts = [(it, sort.args[0]) for it in ordered]
    elif isinstance(whole, Data) and sort.kind is Kind.DATA:
        case = next(it for it in program.constructors(sort) if it.name == whole.constructor)
        parts = list(zip(whole.fields, case.fields, strict=True))
    for part, of in parts:
        yield from [part] if erase(of) == wanted else _elements(program, part, of, wanted)


def _innermost(node: Expr, values: _Values) -> Expr:
    """The smallest part of a false formula that makes it false by itself."""
    while (inner := _cause(node, values)) is not None:
        node = inner
    return node


def _cause(node: Expr, values: _Values) -> Expr | None:
    match node:
        case Block():
            return node.result
        case Cond():
            taken = (branch.body for branch in node.branches if values.of(branch.test))
            return next(taken, node.otherwise)
        case Primitive(op=Op.AND):
            return next((arg for arg in node.args if values.of(arg) is False), None)
        case Forall() if values.of(node.body) is False:
            return node.body
        case Primitive(op=Op.IMPLIES):
            return node.args[-1]
        case Var():
            function = values.frame.function
            if node.index == function.result.index:
                return function.body
            blocks = (it for it in walk(*function.expressions()) if isinstance(it, Block))
            lets = (step for block in blocks for step in block.steps if isinstance(step, Let))
            bound = (let.value for let in lets if let.variable.index == node.index)
            return next((value for value in bound if values.of(value) is False), None)
    return None


def _described(obligation: Obligation, found: _Found) -> FalsePart:
    node, frame = found.node, found.values.frame
    function = frame.function

    def texts(nodes: tuple[Expr, ...]) -> Iterator[tuple[Expr, str]]:
        for part in nodes:
            if (value := found.values.of(part)) is not None:
                sort = substitute(part.sort, frame.types)
                yield part, show(value, sort, obligation.program, _VALUE_LENGTH)

    # A bare `false` mentions nothing, and the arguments say why it was reached.
    mentioned = function.params if isinstance(node, Literal) else tuple(walk(node))
    variables = {
        Binding(Variable(function.name, part.index), text): None
        for part, text in texts(tuple(it for it in mentioned if isinstance(it, Var)))
        if isinstance(part, Var)
    }
    relation = node.args[0] if isinstance(node, Primitive) and node.op is Op.NOT else node
    sides = relation.args if isinstance(relation, Primitive | Call) else ()
    if isinstance(relation, Primitive) and relation.op in (Op.AND, Op.OR):
        sides = ()  # their values follow from that of the whole
    # The parameter of a lambda such as `_ > 0` has no name, so it is shown as an operand.
    lambdas = (it for it in walk(*function.expressions()) if isinstance(it, Lambda))
    bound = {param.index for it in lambdas for param in it.params}
    computed = tuple(
        it
        for it in sides
        if (it.index in bound if isinstance(it, Var) else any(map(_is_variable, walk(it))))
    )
    operands = (Operand(part.site, text) for part, text in texts(computed) if text != "<lambda>")
    return FalsePart(Place(function.name, node.site), tuple(variables), tuple(operands))


def _is_variable(node: Expr) -> bool:
    return isinstance(node, Var)
