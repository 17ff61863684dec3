"""Runs compiled code. Calls use a stack of its own, so recursion can be as deep as it likes."""

from __future__ import annotations

from collections.abc import Callable

from consequent.interpreter.code import CheckFailed, Exit, Registers, Segment
from consequent.interpreter.memory import Memory
from consequent.ir.budget import Budget
from consequent.ir.values import Undecided, Value

MAX_CALL_DEPTH = 500_000

# Quantifiers, and contracts of functions without a body, do nest on Python's stack.
_MAX_NESTING = 40

# A tick is one simple operation, or 16 bytes of memory, so a budget bounds both.
TICKS_PER_UNIT = 4
_TICKS_PER_PAYMENT = 2048


class Machine:
    def __init__(self) -> None:
        # The frames below the running one, each with the segment that made its call.
        self.stack: list[tuple[Registers, Segment]] = []
        self.memory = Memory()
        self.nesting = 0
        # Gives the limit on the depth of calls. Most runs are over before it is asked.
        self.find_deepest: Callable[[], int] | None = None
        self._deepest = MAX_CALL_DEPTH
        self._budget = Budget(0)
        self._unpaid = 0
        self._boundary = Segment()

    def reset(self, budget: Budget) -> None:
        self.stack.clear()
        self.memory.clear()
        self._budget, self._unpaid, self.nesting = budget, 0, 0
        self.find_deepest, self._deepest = None, MAX_CALL_DEPTH

    def charge(self, ticks: int) -> None:
        self._unpaid += ticks
        if self._unpaid > _TICKS_PER_PAYMENT:
            self.pay()

    def pay(self) -> None:
        ticks, self._unpaid = self._unpaid, 0
        self._budget.spend(1 + ticks // TICKS_PER_UNIT)

    def run_nested(self, registers: Registers, segment: Segment) -> Value:
        """Runs code on behalf of an operation, and restores the stack however it ends."""
        if self.nesting >= _MAX_NESTING:
            raise Undecided("quantifiers or contracts are nested too deeply")
        depth = len(self.stack)
        self.stack.append((registers, self._boundary))
        self.nesting += 1
        try:
            return self.run(registers, segment)
        finally:
            self.nesting -= 1
            del self.stack[depth:]

    def run(self, registers: Registers, segment: Segment) -> Value:
        stack, floor = self.stack, len(self.stack)
        jump, branch, call, leave = Exit.JUMP, Exit.BRANCH, Exit.CALL, Exit.RETURN
        ticks = len(registers) // 2
        try:
            while True:
                for operation in segment.operations:
                    operation(registers)
                ticks += segment.cost
                way = segment.exit
                if way is branch:
                    segment = segment.then if registers[segment.register] else segment.otherwise
                elif way is jump:
                    segment = segment.then
                elif way is leave:
                    value: Value = registers[segment.register]
                    if len(stack) == floor:
                        return value
                    registers, segment = stack.pop()
                    registers[segment.register] = value
                    segment = segment.then
                else:
                    entered = segment.enter(registers)
                    if way is call:
                        stack.append((registers, segment))
                    registers, segment = entered
                    ticks += 4 + len(registers) // 2
                    if ticks > _TICKS_PER_PAYMENT:
                        due, ticks = ticks, 0
                        self.charge(due)
                        self._check_depth()
        except CheckFailed as failure:
            if failure.registers is None:
                failure.registers = registers
            raise
        finally:
            self._unpaid += ticks

    def _check_depth(self) -> None:
        if self.find_deepest is not None:
            self._deepest, self.find_deepest = self.find_deepest(), None
        if len(self.stack) > self._deepest:
            raise Undecided(f"calls are nested over {self._deepest:,} deep")
