"""What the rules that make code pure share. They call one another through `evaluate`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import field, replace

from consequent.lowering.context import Context
from consequent.lowering.state.heap import Heap
from consequent.lowering.state.places import Place, Pointer, Root
from consequent.lowering.state.store import State, Value
from consequent.lowering.state.summary import Summary
from consequent.records import record
from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.notes import Located, Rejected, unsupported
from consequent.semantics.specs import Ensuring
from consequent.semantics.state import While
from consequent.semantics.typed import Block, Expr, Node, block, map_result, shared
from consequent.semantics.types import ERROR, UNIT, Type, TypeParam, peek
from consequent.semantics.variables import LocalFunction, Variable


class Jump(Exception):
    """Raised where the code does not go on. `code` returns or fails on every branch."""

    def __init__(self, code: Expr) -> None:
        self.code = code

    def typed(self, type_: Type) -> Expr:
        return map_result(self.code, lambda it: replace(it, type=type_), type_)


@record(frozen=False)
class BranchResult:
    """How a piece of code that was translated aside has ended."""

    statements: list[Node]
    value: Value | Jump
    state: State

    def code(self, type_: Type, at: Located | None = None) -> Expr:
        last = self.value.typed(type_) if isinstance(self.value, Jump) else self.value
        assert isinstance(last, Expr)
        return block(self.statements, last, at)


@record(frozen=False)
class Activation:
    """The function or lambda whose body is being translated."""

    type_params: tuple[TypeParam, ...]
    params: tuple[Variable, ...]
    roots: dict[int, Root]  # of the mutable parameters, by position
    outputs: tuple[int, ...]
    result: Type  # as the source has it
    packed: Type  # with the outputs
    entry: State
    first_serial: int
    may_return: bool = True
    summary: Summary | None = None  # of the exits so far, without the writes
    outer_sources: list[Place[Root]] = field(default_factory=list)  # captured, and handed out
    claims: list[tuple[Ensuring, State]] = field(default_factory=list)  # with the state before each
    # The loops around the current point, each with what its function returns for a `return`.
    loops: list[tuple[While, Callable[[Expr], Expr]]] = field(default_factory=list)


@record(frozen=False)
class LocalFacts:
    """What is known of the local functions. The member is translated again until it is stable."""

    free: dict[object, dict[Variable, None]]  # the variables that each uses from outside
    passed: dict[object, tuple[Variable, ...]] = field(
        default_factory=dict
    )  # `var`s, and what changes
    summaries: dict[object, Summary] = field(default_factory=dict)


class Translator(Heap, ABC):
    """The state of the translation of one function to pure code."""

    def __init__(self, context: Context, facts: LocalFacts) -> None:
        super().__init__(context)
        self.facts = facts
        self.activation = Activation((), (), {}, (), UNIT, UNIT, self.state, 0)  # outside them all
        self.refusals: list[Rejected] = []
        self.returns = 0  # how many `return`s have been met
        self.is_needed = False  # whether the pure code differs in meaning from the source
        self.has_captured = False
        self.renamed: dict[str | LocalFunction, LocalFunction] = {}
        self.declared: dict[LocalFunction, tuple[Type, ...]] = {}  # parameters, then the result
        self.copies: set[Variable] = set()  # the `val`s that come from `old` or `snapshot`
        self.loop_depth = 0

    @abstractmethod
    def translate(self, expr: Expr) -> Value:
        """Adds the statements for the expression's effects, and gives what is left of it."""

    @abstractmethod
    def statement(self, node: Node) -> None: ...

    @abstractmethod
    def statements_of(self, code: Block) -> None:
        """Translates all of the block but its result."""

    def evaluate(self, expr: Expr) -> Value:
        """A pointer if the type is mutable. Code without effects stays one expression."""
        if peek(expr.type) is ERROR:
            raise Rejected  # its fault has been reported
        count, before, returns = len(self.statements), self.state, self.returns
        value = self.translate(expr)
        if self.is_mutable(expr.type):
            return value if isinstance(value, Pointer) else Pointer.to(self.allocate(value))
        value = self.read(value, expr.type, expr.origin)
        if len(self.statements) == count or returns != self.returns:
            return value
        if before.changed_roots(self.state) or before.changed_holders(self.state):
            return value
        value = block(self.statements[count:], value, expr.origin)
        del self.statements[count:]
        self.state = replace(before, hazards=self.state.hazards)
        return value

    def value(self, expr: Expr) -> Expr:
        return ascribed(self.read(self.evaluate(expr), expr.type, expr.origin), expr.type)

    def operands(
        self, exprs: Sequence[Expr], each: Callable[[int, Expr], Value] | None = None
    ) -> list[Value]:
        """Evaluates them from left to right, so that the effects of one come after those before."""
        values: list[Expr | Variable] = []
        for position, expr in enumerate(exprs):
            count, goes_on = len(self.statements), False
            try:
                value = each(position, expr) if each else self.evaluate(expr)
                goes_on = True
            finally:
                if len(self.statements) > count or not goes_on:
                    earlier: list[Node] = []
                    values = [shared(it, earlier) if isinstance(it, Expr) else it for it in values]
                    self.statements[count:count] = earlier
            if isinstance(value, Pointer):  # a later operand may move its object
                self.point(holder := Variable(None, expr.type, expr.origin), value)
            values.append(holder if isinstance(value, Pointer) else value)
        found = [it if isinstance(it, Expr) else self.state.pointers[it] for it in values]
        self.forget([it for it in values if isinstance(it, Variable)])
        return found

    def branch(self, run: Callable[[], Value], state: State | None = None) -> BranchResult:
        """Translates code that may or may not run, and leaves the current state as it is."""
        with self.aside(state) as statements:
            try:
                value: Value | Jump = run()
            except Jump as jump:
                value = jump
            return BranchResult(statements, value, self.state)

    def specification(self, expr: Expr, what: str, params: Iterable[Variable] = ()) -> Expr:
        """The expression as one that is pure. `what` names it, in case it has effects."""

        def run() -> Expr:
            self.enter(params)
            return self.value(expr)

        return self.without_effects(run, expr.type, what, expr.origin)

    def without_effects(self, run: Callable[[], Expr], type_: Type, what: str, at: Located) -> Expr:
        returns = self.returns
        with self.read_only(what):
            code = self.branch(run).code(type_)
        if self.returns != returns:
            raise unsupported(at, f"`return` in {what}")
        return code

    def enter(self, params: Iterable[Variable]) -> None:
        """Brings parameters into scope, each with an object of its own."""
        for param in params:
            if self.is_mutable(param.type):
                self.point(param, Pointer.to(self.adopt(param)))
