"""Turns a function into segments of operations. Nothing here recurses on Python's stack."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from functools import partial
from typing import Any, NoReturn, assert_never

from consequent.interpreter import operations
from consequent.interpreter.code import (
    FIRST_PARAMETER,
    CheckFailed,
    Closure,
    EventKind,
    Exit,
    Operation,
    Procedure,
    Segment,
)
from consequent.interpreter.primitives import meaning
from consequent.interpreter.runtime import Runtime
from consequent.ir import expressions as e
from consequent.ir.expressions import CheckKind, Expr, Op, Var
from consequent.ir.program import Function, Role
from consequent.ir.quantifier_bounds import bounds_of
from consequent.ir.references import invariant_of
from consequent.ir.runs import Place, Target
from consequent.ir.sorts import Sort, type_variable
from consequent.ir.values import Data

# Yields each subexpression, is sent its register, and returns the register of its own value.
_Task = Generator[Expr, int, int]


class Compiler:
    def __init__(self, runtime: Runtime, function: Function) -> None:
        self._runtime = runtime
        self._function = function
        self._procedure = Procedure(function)
        self._segment = self._procedure.start
        for position, param in enumerate(function.params):
            self._procedure.variables[param.index] = (param, FIRST_PARAMETER + position)
        self._is_lemma = function.role in (Role.LEMMA, Role.FACT) and function.body is not None
        self._claims = {id(claim) for claim in function.claims()} if self._is_lemma else set()
        self._remembered = runtime.worth_remembering(function)
        self._true, self._false = self._register(True), self._register(False)

    def compile(self) -> Procedure:
        function, runtime = self._function, self._runtime
        result = self._variable(function.result)
        self._observe(EventKind.ENTER, function.result.site, function.params)
        if (check := runtime.entry_check(function)) is not None:
            self._emit(check)
        for part, condition in enumerate(function.preconditions):
            self._emit(partial(runtime.require, part, self._expression(condition)))
        if runtime.needs_measure(function):
            self._emit(partial(runtime.measure, [self._expression(m) for m in function.measure]))
        if function.body is None:
            self._emit(operations.store(result, runtime.oracle.interpret))
        else:
            self._emit(operations.move(result, self._expression(function.body)))
        self._observe(EventKind.RETURN, (function.body or function.result).site, (function.result,))
        if function.body is None:
            self._return(result)
            self._segment = self._procedure.contract
        # The library's postconditions are trusted, and would make its linear functions quadratic.
        if function.body is None or not (function.library or self._is_lemma):
            for claim in function.postconditions:
                self._check(self._expression(claim), claim.site, CheckKind.POSTCONDITION)
        self._return(result)
        return self._procedure

    def _expression(self, root: Expr) -> int:
        tasks = [(root, self._task(root))]
        sent: Any = None
        while True:
            node, task = tasks[-1]
            try:
                child = task.send(sent)
            except StopIteration as done:
                register: int = done.value
                is_safe = isinstance(node, e.Primitive) and node.is_safe
                if not (isinstance(node, e.Literal) or is_safe) and node.site >= 0:
                    self._procedure.nodes.append((node, register))
                if id(node) in self._claims:
                    self._check(register, node.site, CheckKind.POSTCONDITION)
                tasks.pop()
                if not tasks:
                    return register
                sent = register
            else:
                tasks.append((child, self._task(child)))
                sent = None

    def _task(self, node: Expr) -> _Task:
        match node:
            case e.Var():
                return self._variable(node)
            case e.Literal():
                return self._register(node.value)
            case e.Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
                return (yield from self._connective(node))
            case e.Cond():
                return (yield from self._cond(node))
            case e.Block():
                return (yield from self._block(node))
            case e.Lambda() | e.Forall():
                return (yield from self._binder(node))
            case e.Fail():
                self._check(self._false, node.site, node.kind)
                return self._register()
            case _:
                args = []
                for child in e.children(node):
                    args.append((yield child))
                into = self._register()
                self._strict(node, args, into)
                return into

    def _strict(
        self,
        node: e.Primitive | e.Call | e.Construct | e.Select | e.Is | e.Apply,
        args: list[int],
        into: int,
    ) -> None:
        """A node whose operands have all been evaluated."""
        charge = self._runtime.machine.charge
        match node:
            case e.Primitive(op=Op.FILTER):
                self._filter(args[0], args[1], into)
            case e.Primitive():
                fail = partial(_fail, self._function.name, node.site)
                function = meaning(
                    node, charge, fail, overflow_checks=self._runtime.overflow_checks
                )
                self._emit(operations.compute(into, function, args), 1 + len(args) // 2)
            case e.Call():
                self._source_call(node, args, into)
            case e.Apply():
                self._call(operations.apply(args[0], args[1:], charge), into)
            case e.Construct(constructor=name):
                self._emit(operations.compute(into, lambda *row: Data(name, row), args), 8)
                invariant = invariant_of(self._runtime.program, node)
                if invariant is not None:
                    holds = self._register()
                    self._call(self._entry(invariant, node.sort.args, args), holds)
                    self._check(holds, node.site, CheckKind.INVARIANT)
            case e.Select():
                self._emit(operations.select(into, args[0], node.field))
            case e.Is(constructor=name):
                self._emit(operations.compute(into, lambda data: data.constructor == name, args))
            case _:
                assert_never(node)

    def _source_call(self, node: e.Call, args: list[int], into: int) -> None:
        memory, key, end = self._runtime.machine.memory, self._register(), Segment()
        is_remembered = node.function in self._remembered
        if is_remembered:
            callee, unknown = (node.function, node.type_args, self._function.type_params), Segment()
            self._emit(memory.recall(callee, args, key, into), 8)
            self._branch(key, unknown, end)
            self._segment = unknown
        self._segment.place = Place(self._function.name, node.site)
        self._call(self._entry(node.function, node.type_args, args), into)
        if is_remembered:
            self._emit(memory.keep(args, key, into), 8)
            self._jump(end)

    def _connective(self, node: e.Primitive) -> _Task:
        into, cut_short, end = self._register(), Segment(), Segment()
        for operand in node.args[:-1]:
            test, onward = (yield operand), Segment()
            ways = (cut_short, onward) if node.op is Op.OR else (onward, cut_short)
            self._branch(test, *ways)
            self._segment = onward
        self._deliver(into, (yield node.args[-1]), end)
        self._segment = cut_short
        self._deliver(into, self._false if node.op is Op.AND else self._true, end)
        return into

    def _cond(self, node: e.Cond) -> _Task:
        into, end = self._register(), Segment()
        for branch in node.branches:
            taken, passed = Segment(), Segment()
            self._branch((yield branch.test), taken, passed)
            self._segment = taken
            self._note_branch(branch.body)
            self._deliver(into, (yield branch.body), end)
            self._segment = passed
        self._note_branch(node.otherwise)
        self._deliver(into, (yield node.otherwise), end)
        return into

    def _note_branch(self, body: Expr) -> None:
        if body.site < 0 or isinstance(body, e.Fail):
            return
        self._observe(EventKind.BRANCH, body.site, ())
        if self._runtime.is_targeted(self._function):
            flag = self._register()
            self._procedure.branches.append((body.site, flag))
            self._emit(operations.move(flag, self._true))

    def _block(self, node: e.Block) -> _Task:
        for step in node.steps:
            match step:
                case e.Let(variable=variable):
                    value = yield step.value
                    self._emit(operations.move(self._variable(variable), value))
                    self._observe(EventKind.BIND, variable.site, (variable,))
                case e.Check():
                    self._check((yield step.condition), step.condition.site, step.kind)
                case e.Unfold():
                    yield step.call
                case e.Define():
                    self._define(step)
                case _:
                    assert_never(step)
        return (yield node.result)

    def _define(self, step: e.Define) -> None:
        scope = self._runtime.scope_of(step.function, None)
        if scope is None:
            return
        is_choice = self._runtime.program.functions[step.function].role is Role.CHOICE
        onward = self._fork_if_leading(is_local=not is_choice)
        self._emit(lambda _: self._runtime.entered.append(scope))
        args = [self._variable(variable) for variable in step.captured]
        for param in scope.params:
            args.append(self._register())
            self._emit(operations.store(args[-1], self._runtime.supplier(step.function, param)))
        type_params = self._runtime.program.functions[step.function].type_params
        entry = self._entry(step.function, tuple(map(type_variable, type_params)), args)
        self._segment.exit, self._segment.enter = Exit.REPLACE, entry
        self._segment = onward

    def _binder(self, node: e.Lambda | e.Forall) -> _Task:
        """The body is code of its own, which runs in a copy of the frame."""
        runtime, name = self._runtime, self._function.name
        parameters = tuple(self._variable(param) for param in node.params)
        start = yield from self._apart(node.body)
        scope = runtime.scope_of(name, node)
        if scope is not None and not scope.is_in_result:
            onward = self._fork_if_leading()
            self._emit(lambda _: runtime.entered.append(scope))
            for param, register in zip(node.params, parameters, strict=True):
                self._emit(operations.store(register, runtime.supplier(name, param)))
            self._observe(EventKind.ENTER, node.site, node.params)
            self._jump(start)
            self._segment = onward
        into = self._register()
        if isinstance(node, e.Lambda):
            self._emit(operations.store(into, partial(Closure, node, start, parameters)), 4)
        else:
            limits = []
            for bounds in bounds_of(node) or ():
                limits.append(
                    ((yield from self._apart(bounds.low)), (yield from self._apart(bounds.high)))
                )
            self._emit(operations.store(into, partial(runtime.oracle.forall, node, start, limits)))
        return into

    def _apart(self, node: Expr) -> Generator[Expr, int, Segment]:
        """Code of its own, which returns the node's value."""
        outer, start = self._segment, Segment()
        self._segment = start
        self._return((yield node))
        self._segment = outer
        return start

    def _filter(self, source: int, predicate: int, into: int) -> None:
        left, kept, element, verdict = (self._register() for _ in range(4))
        test, turn, end = Segment(), Segment(), Segment()
        self._emit(operations.compute(left, list, [source]))
        self._emit(operations.compute(kept, list, []))
        self._jump(test)
        self._branch(left, turn, end)
        self._segment = turn
        self._emit(operations.compute(element, list.pop, [left]))
        self._call(operations.apply(predicate, [element], self._runtime.machine.charge), verdict)
        self._emit(lambda r: r[kept].append(r[element]) if r[verdict] else None)
        self._jump(test)
        self._segment = end
        self._emit(operations.compute(into, frozenset, [kept]))

    def _fork_if_leading(self, *, is_local: bool = False) -> Segment:
        """Goes on with what the run's first frame does. Returns where the other frames go on."""
        stack, oracle = self._runtime.machine.stack, self._runtime.oracle

        def leads() -> bool:
            return not stack and (not is_local or oracle.given.enters_locals)

        leading, first, others = self._register(), Segment(), Segment()
        self._emit(operations.compute(leading, leads, []))
        self._branch(leading, first, others)
        self._segment = first
        return others

    def _register(self, initial: object = None) -> int:
        self._procedure.blank.append(initial)
        return FIRST_PARAMETER + len(self._function.params) + len(self._procedure.blank) - 1

    def _variable(self, variable: Var) -> int:
        if variable.index not in self._procedure.variables:
            self._procedure.variables[variable.index] = (variable, self._register())
        return self._procedure.variables[variable.index][1]

    def _emit(self, operation: Operation, cost: int = 1) -> None:
        self._segment.operations.append(operation)
        self._segment.cost += cost

    def _observe(self, kind: EventKind, site: int, variables: tuple[Var, ...]) -> None:
        if self._runtime.observer is not None and not self._function.library:
            self._emit(partial(self._runtime.observe, kind, site, variables))

    def _check(self, condition: int, site: int, kind: CheckKind) -> None:
        self._emit(operations.check(condition, Target(self._function.name, site, kind)))

    def _entry(self, name: str, types: tuple[Sort, ...], args: Sequence[int]) -> operations.Entry:
        callee = partial(self._runtime.procedure, name)
        return operations.call(callee, self._function.type_params, types, args)

    def _call(self, entry: operations.Entry, into: int) -> None:
        segment, self._segment = self._segment, Segment()
        segment.exit, segment.enter, segment.register = Exit.CALL, entry, into
        segment.then = self._segment

    def _branch(self, test: int, then: Segment, otherwise: Segment) -> None:
        segment = self._segment
        segment.exit, segment.register = Exit.BRANCH, test
        segment.then, segment.otherwise = then, otherwise

    def _jump(self, to: Segment) -> None:
        self._segment.exit, self._segment.then = Exit.JUMP, to
        self._segment = to

    def _deliver(self, into: int, value: int, end: Segment) -> None:
        self._emit(operations.move(into, value))
        self._jump(end)

    def _return(self, value: int) -> None:
        self._segment.exit, self._segment.register = Exit.RETURN, value


def _fail(function: str, site: int, kind: CheckKind) -> NoReturn:
    raise CheckFailed(Target(function, site, kind))
