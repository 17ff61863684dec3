"""The state that compiled code runs against, and the checks that span two frames."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from consequent.interpreter.code import (
    FIRST_PARAMETER,
    MEASURE,
    PROCEDURE,
    TYPES,
    CheckFailed,
    Event,
    EventKind,
    Frame,
    InputRejected,
    Operation,
    Procedure,
    Registers,
)
from consequent.interpreter.machine import Machine
from consequent.interpreter.measures import descends, ranks
from consequent.interpreter.oracle import ForallDecider, Oracle
from consequent.interpreter.scopes import EnclosingScope, scopes_around
from consequent.ir.budget import Budget
from consequent.ir.expressions import (
    Call,
    CheckKind,
    Expr,
    Fail,
    Forall,
    Lambda,
    Op,
    Primitive,
    Var,
    walk,
)
from consequent.ir.program import Function, Program, Role, bare_name
from consequent.ir.runs import Input, Place, Target, Variable
from consequent.ir.values import Undecided, Value

_PARTIAL = (Op.DIVIDE, Op.REMAINDER, Op.MODULO, Op.HEAD, Op.TAIL, Op.LOOKUP, Op.ELEMENT)


class Runtime:
    def __init__(
        self,
        program: Program,
        target: Target | None,
        cycle: Sequence[str],
        axioms: Sequence[str],
        overflow_checks: bool,
        decide_forall: ForallDecider | None,
        observer: Callable[[Event], None] | None,
        compile_function: Callable[[Function], Procedure],
    ) -> None:
        self._compile = compile_function
        self.program = program
        self.overflow_checks = overflow_checks
        self.observer = observer
        self.machine = Machine()
        self.oracle = Oracle(program, self.machine, self.procedure, target, axioms, decide_forall)
        self.scopes = [] if target is None else scopes_around(program, target)
        self.entered: list[EnclosingScope] = []  # those that the run has given the input's values
        self._target = target
        self._procedures: dict[str, Procedure] = {}
        self._open_calls: dict[tuple[object, ...], tuple[int, Registers]] = {}
        self._cycle: frozenset[str] = frozenset()
        self._by_measure = False
        if target is not None and target.kind is CheckKind.TERMINATION:
            self._cycle = frozenset((target.function, *cycle))
            self._by_measure = target.site != program.functions[target.function].result.site

    def reset(self, given: Input, budget: Budget) -> None:
        self.machine.reset(budget)
        self.oracle.reset(given)
        self._open_calls.clear()
        self.entered = self.scopes[:1]

    def procedure(self, name: str) -> Procedure:
        if name not in self._procedures:
            function = self.program.functions.get(name)
            if function is None or function.broken:
                raise Undecided(f"`{bare_name(name)}` cannot be run")
            self._procedures[name] = self._compile(function)
        return self._procedures[name]

    def is_targeted(self, function: Function) -> bool:
        return self._target is not None and self._target.function == function.name

    def scope_of(self, function: str, binder: Lambda | Forall | None) -> EnclosingScope | None:
        return next((s for s in self.scopes if s.function == function and s.binder is binder), None)

    def supplier(self, function: str, param: Var) -> Callable[[Registers], Value]:
        variable = Variable(function, param.index)
        return lambda _: self.oracle.given.values[variable]

    def entry_check(self, function: Function) -> Operation | None:
        """What a run toward a termination target does as it enters the function."""
        if function.name not in self._cycle:
            return None
        return self._refuse_unmeasured if self._by_measure else self._detect_loop

    def worth_remembering(self, function: Function) -> set[str]:
        """Its callees, if it makes several calls; but none whose termination is being checked."""
        functions = self.program.functions
        calls = (node for node in walk(*function.expressions()) if isinstance(node, Call))
        names = [c.function for c in calls if c.function in functions]
        names = [name for name in names if not functions[name].library]
        return set(names) - self._cycle if len(names) > 1 else set()

    def needs_measure(self, function: Function) -> bool:
        """A measure changes no result, so a run skips one unless it asks whether that fails."""
        if self._by_measure and function.name in self._cycle:
            return True
        target = self._target
        if target is None:
            return any(map(self._is_partial, walk(*function.measure)))
        if target.function != function.name:
            return False
        return any(node.site == target.site for node in walk(*function.measure))

    def _is_partial(self, node: Expr) -> bool:
        if isinstance(node, Call):
            callee = self.program.functions.get(node.function)
            return callee is not None and bool(callee.preconditions)
        return isinstance(node, Fail) or (isinstance(node, Primitive) and node.op in _PARTIAL)

    def require(self, part: int, condition: int, registers: Registers) -> None:
        """A false precondition is the fault of the caller, or of the input if there is none."""
        if registers[condition]:
            return
        caller, place = self._caller()
        if place is None:
            raise InputRejected("a precondition is false")
        raise CheckFailed(Target(place.function, place.site, CheckKind.PRECONDITION, part), caller)

    def blamed(self, failure: CheckFailed) -> CheckFailed:
        """A check that fails inside an axiom is the fault of the call that cites the axiom."""
        target = self._target
        if target is None or target.kind is not CheckKind.DEFINEDNESS:
            return failure
        if self.program.functions[failure.target.function].role is Role.AXIOM:
            for registers, segment in reversed(self.machine.stack):
                if self._is_target(segment.place):
                    return CheckFailed(target, registers)
        return failure

    def iteration(self, frame: Frame) -> int:
        """Which iteration of a loop this frame of a failing run is. For other functions, 0."""
        if not frame.registers or frame.function.role is not Role.LOOP:
            return 0
        count = 1
        for registers, _ in self.machine.stack:
            if registers is frame.registers:
                break
            count = count + 1 if registers[PROCEDURE] is frame.registers[PROCEDURE] else 1
        return count

    def _refuse_unmeasured(self, registers: Registers) -> None:
        """A call in a precondition comes before the measure that it would be compared with."""
        caller, place = self._caller()
        if self._is_target(place) and caller[MEASURE] is None:
            raise Undecided("the call is made before the measure is known")

    def _is_target(self, place: Place | None) -> bool:
        target = self._target
        return target is not None and place == Place(target.function, target.site)

    def measure(self, parts: list[int], registers: Registers) -> None:
        if not self._by_measure or self._target is None:
            return
        sorts = [part.sort for part in registers[PROCEDURE].function.measure]
        values = [registers[part] for part in parts]
        registers[MEASURE] = ranks(
            self.program, zip(values, sorts, strict=True), self.machine.charge
        )
        caller, place = self._caller()
        if self._is_target(place) and not descends(caller[MEASURE], registers[MEASURE]):
            raise CheckFailed(self._target, caller)

    def _detect_loop(self, registers: Registers) -> None:
        """Functions are pure, so a call that needs its own result never returns."""
        stack, procedure = self.machine.stack, registers[PROCEDURE]
        if self.machine.nesting or self._target is None:
            return
        args = registers[FIRST_PARAMETER : FIRST_PARAMETER + len(procedure.function.params)]
        key = (procedure, registers[TYPES], *args)
        self.machine.charge(12)
        try:
            depth, earlier = self._open_calls.get(key, (len(stack), registers))
            self._open_calls[key] = (len(stack), registers)
        except Undecided:
            return
        if depth < len(stack) and stack[depth][0] is earlier:
            frames = [*(frame for frame, _ in stack), registers]
            for frame in reversed(frames):
                if frame[PROCEDURE].function.name == self._target.function:
                    raise CheckFailed(self._target, frame)
            raise Undecided("it loops before it gets there")

    def observe(
        self, kind: EventKind, site: int, variables: tuple[Var, ...], registers: Registers
    ) -> None:
        if self.observer is not None and not self.machine.nesting:
            self.observer(Event(kind, site, len(self.machine.stack), Frame(registers), variables))

    def _caller(self) -> tuple[Registers, Place | None]:
        if not self.machine.stack:
            return [], None
        registers, segment = self.machine.stack[-1]
        return registers, segment.place
