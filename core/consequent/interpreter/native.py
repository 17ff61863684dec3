"""A quick way to run code many times: each function becomes a Python function.

It is about ten times as fast as the machine, but it keeps no frames to show, remembers no results,
and gives up at a `forall` or a function without a body. So it only screens inputs and guesses, and
the machine runs whatever is reported. No text of the program is put in the generated source: names
and literals are entries of its namespace.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn, assert_never

from consequent import tuning
from consequent.interpreter.code import CheckFailed, InputRejected
from consequent.interpreter.machine import TICKS_PER_UNIT
from consequent.interpreter.primitives import meaning
from consequent.ir import expressions as e
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind, Expr, Op, Var
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import invariant_of
from consequent.ir.runs import Target
from consequent.ir.values import Data, FunctionValue, Table, Undecided, Value
from consequent.records import record

# Stands for a broken precondition of any callee, since a callee does not know where it was called.
SOME_PRECONDITION = Target("", -1, CheckKind.PRECONDITION)

_COMPARISONS = (Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST)


class OutOfFuel(Exception):
    """One run has had its work."""


@record(eq=False)
class _Lambda(FunctionValue):
    run: Callable[..., Value]

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        raise Undecided("it compares two functions")


class NativeCode:
    """The functions of one program, each translated when it is first called."""

    def __init__(self, program: Program, *, overflow_checks: bool) -> None:
        self.program = program
        self.overflow_checks = overflow_checks
        self._entries: dict[tuple[str, bool], str] = {}
        self._namespace: dict[str, Any] = {"fuel": 0, "OutOfFuel": OutOfFuel, "Data": Data}

    def call(self, function: str, args: Sequence[Value], budget: Budget, work: int) -> Value:
        """Raises `CheckFailed`, `InputRejected`, `Undecided`, or `OutOfFuel` after `work`."""
        namespace, fuel = self._namespace, work * TICKS_PER_UNIT
        namespace["fuel"] = fuel
        try:
            result: Value = namespace[self.entry(function, is_root=True)](*args)
        except RecursionError:
            raise Undecided("it recurses too deeply for Python's stack") from None
        finally:
            budget.spend(1 + (fuel - max(namespace["fuel"], 0)) // TICKS_PER_UNIT)
        return result

    def charge(self, ticks: int) -> None:
        self._namespace["fuel"] -= ticks
        if self._namespace["fuel"] < 0:
            raise OutOfFuel

    def constant(self, value: object) -> str:
        """A name by which generated code can refer to the value."""
        name = f"k{len(self._namespace)}"
        self._namespace[name] = value
        return name

    def entry(self, function: str, *, is_root: bool = False) -> str:
        """The name of a function. Where a run starts, a false precondition rejects the input."""
        if (function, is_root) not in self._entries:
            name = self._entries[function, is_root] = self.constant(None)
            self._namespace[name] = partial(self._first_call, function, name, is_root)
        return self._entries[function, is_root]

    def _first_call(self, name: str, entry: str, is_root: bool, *args: Value) -> Any:
        function = self.program.functions.get(name)
        self._namespace[entry] = _give_up
        if function is not None and function.body is not None:
            nodes = [*e.walk(*function.expressions())]
            primitives = sum(isinstance(node, e.Primitive) for node in nodes)
            ticks = primitives // 2 + len(nodes) // tuning.NATIVE_NODES_PER_TICK
            if len(nodes) <= tuning.LARGEST_NATIVE_FUNCTION:
                source = _Translator(self, function).definition(entry, ticks, is_root=is_root)
                try:
                    exec(source, self._namespace)
                except (SyntaxError, MemoryError):  # it is nested too deeply for Python's parser
                    return _give_up()
        return self._namespace[entry](*args)


class _Translator:
    """Writes each expression as one Python expression, with `:=` for its `val`s."""

    def __init__(self, code: NativeCode, function: Function) -> None:
        self._code = code
        self._function = function
        self._is_lemma = function.role in (Role.LEMMA, Role.FACT)
        self._claims = {id(claim) for claim in function.claims()} if self._is_lemma else set()

    def definition(self, entry: str, ticks: int, *, is_root: bool) -> str:
        function = self._function
        assert function.body is not None
        refuse = self._code.constant(_reject if is_root else partial(_raise, SOME_PRECONDITION))
        lines = [
            f"def {entry}({_names(function.params)}):",
            f"global fuel; fuel -= {tuning.NATIVE_CALL_TICKS + ticks}",
            "if fuel < 0: raise OutOfFuel",
            *(f"{self._text(it)} or {refuse}()" for it in function.preconditions),
            f"{_names([function.result])} = {self._text(function.body)}",
        ]
        if not (function.library or self._is_lemma):
            for claim in function.postconditions:
                lines.append(self._check(self._text(claim), claim.site, CheckKind.POSTCONDITION))
        return "\n ".join([*lines, f"return {_names([function.result])}"])

    def _text(self, node: Expr) -> str:
        text = self._unchecked(node)
        is_claim = id(node) in self._claims
        return self._check(text, node.site, CheckKind.POSTCONDITION) if is_claim else text

    def _unchecked(self, node: Expr) -> str:
        constant = self._code.constant
        match node:
            case e.Var():
                return _names([node])
            case e.Literal():
                return constant(node.value)
            case e.Primitive():
                return self._primitive(node, [self._text(arg) for arg in node.args])
            case e.Call():
                return f"{self._code.entry(node.function)}({self._row(node.args)})"
            case e.Construct():
                return self._construct(node)
            case e.Select():
                return f"{self._text(node.target)}.fields[{node.field}]"
            case e.Is():
                return f"({self._text(node.target)}.constructor == {constant(node.constructor)})"
            case e.Cond():
                arms = [f"{self._text(b.body)} if {self._text(b.test)} else" for b in node.branches]
                return f"({' '.join(arms)} {self._text(node.otherwise)})"
            case e.Fail():
                return self._check("False", node.site, node.kind)
            case e.Block():
                parts = [*map(self._step, node.steps), self._text(node.result)]
                return f"({', '.join(parts)},)[-1]"
            case e.Lambda():
                return f"{constant(_Lambda)}(lambda {_names(node.params)}: {self._text(node.body)})"
            case e.Apply():
                apply = constant(partial(_apply, self._code.charge))
                return f"{apply}({self._row(e.children(node))})"
            case e.Forall():
                return f"{constant(_give_up)}()"
            case _:
                assert_never(node)

    def _step(self, step: e.Step) -> str:
        match step:
            case e.Let():
                return f"({_names([step.variable])} := {self._text(step.value)})"
            case e.Check():
                return self._check(self._text(step.condition), step.condition.site, step.kind)
            case e.Unfold():
                return self._text(step.call)
            case e.Define():
                return "None"
            case _:
                assert_never(step)

    def _primitive(self, node: e.Primitive, args: list[str]) -> str:
        code, op = self._code, node.op
        if op in (Op.AND, Op.OR):
            return f"({(' and ' if op is Op.AND else ' or ').join(args)})"
        if op is Op.IMPLIES:
            return f"(not {args[0]} or {args[1]})"
        if op in _COMPARISONS:
            return f"({args[0]} {op} {args[1]})"
        run: Callable[..., Value] = partial(_filter, code.charge)
        if op is not Op.FILTER:
            fail = partial(_fail, self._function.name, node.site)
            run = meaning(node, code.charge, fail, overflow_checks=code.overflow_checks)
        return f"{code.constant(run)}({', '.join(args)})"

    def _construct(self, node: e.Construct) -> str:
        code, invariant = self._code, invariant_of(self._code.program, node)
        if invariant is None and not node.args:
            return code.constant(Data(node.constructor))
        text = f"Data({code.constant(node.constructor)}, ({self._row(node.args)}))"
        if invariant is None:
            return text
        holds = self._check(f"{code.entry(invariant)}(*it.fields)", node.site, CheckKind.INVARIANT)
        return f"(it := {text}, {holds})[0]"

    def _row(self, nodes: Sequence[Expr]) -> str:
        return "".join([f"{self._text(node)}, " for node in nodes])

    def _check(self, condition: str, site: int, kind: CheckKind) -> str:
        fail = self._code.constant(partial(_raise, Target(self._function.name, site, kind)))
        return f"({condition} or {fail}())"


def _names(variables: Sequence[Var]) -> str:
    return ", ".join(f"v{variable.index}".replace("-", "_") for variable in variables)


def _apply(charge: Callable[[int], None], function: Value, *args: Value) -> Value:
    charge(tuning.NATIVE_CALL_TICKS)
    if isinstance(function, _Lambda):
        return function.run(*args)
    if not isinstance(function, Table):
        raise Undecided("only the machine can run its own closures")
    charge(len(function.points))
    return next((result for point, result in function.points if point == args), function.default)


def _filter(charge: Callable[[int], None], whole: frozenset[Value], test: Value) -> Value:
    return frozenset([element for element in whole if _apply(charge, test, element)])


def _fail(function: str, site: int, kind: CheckKind) -> NoReturn:
    _raise(Target(function, site, kind))


def _raise(target: Target) -> NoReturn:
    raise CheckFailed(target)


def _reject() -> NoReturn:
    raise InputRejected("a precondition is false")


def _give_up(*_: Value) -> NoReturn:
    raise Undecided("only the machine can run it")
