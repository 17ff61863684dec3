"""Compiled functions, and what exists while they run."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field
from enum import Enum, auto
from typing import Any

from consequent.ir.expressions import Expr, Lambda, Var, walk
from consequent.ir.program import Function
from consequent.ir.runs import Place, Target
from consequent.ir.sorts import Sort, substitute
from consequent.ir.values import FunctionValue, Undecided, Value
from consequent.records import record

# The frame of one call: its procedure, its type arguments, its arguments, and a slot for every
# other variable and node, which is None until it is computed.
Registers = list[Any]
PROCEDURE, TYPES, MEASURE, FIRST_PARAMETER = range(4)

Operation = Callable[[Registers], None]


class CheckFailed(Exception):
    def __init__(self, target: Target, registers: Registers | None = None) -> None:
        self.target = target
        self.registers = registers  # the machine fills in the current frame


class InputRejected(Exception):
    pass


class Exit(Enum):
    JUMP = auto()  # to `then`
    BRANCH = auto()  # to `then` if `register` is true, or else to `otherwise`
    CALL = auto()  # put the result in `register`, and go to `then`
    REPLACE = auto()  # a call that is not returned from
    RETURN = auto()  # the value in `register`


class Segment:
    """Operations that run in a row, and where to go after them."""

    __slots__ = ("cost", "enter", "exit", "operations", "otherwise", "place", "register", "then")

    register: int
    then: Segment
    otherwise: Segment
    enter: Callable[[Registers], tuple[Registers, Segment]]  # makes the frame of a call

    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.cost = 1
        self.exit = Exit.RETURN
        self.place: Place | None = None  # of a call that the source spells out


@record(frozen=False, eq=False)
class Procedure:
    function: Function
    start: Segment = field(default_factory=Segment)
    contract: Segment = field(default_factory=Segment)  # the postconditions, if it has no body
    blank: Registers = field(default_factory=list)  # what follows the arguments in a new frame
    variables: dict[int, tuple[Var, int]] = field(default_factory=dict)  # with their registers
    nodes: list[tuple[Expr, int]] = field(default_factory=list)
    branches: list[tuple[int, int]] = field(default_factory=list)  # a body's site, and its flag

    def frame(self, types: tuple[Sort, ...], args: list[Value] | tuple[Value, ...]) -> Registers:
        return [self, types, None, *args, *self.blank]


@record(eq=False)
class Frame:
    """The state of one call, for reading."""

    registers: Registers

    @property
    def _procedure(self) -> Procedure:
        procedure: Procedure = self.registers[PROCEDURE]
        return procedure

    @property
    def function(self) -> Function:
        return self._procedure.function

    @property
    def types(self) -> Mapping[str, Sort]:
        return dict(zip(self.function.type_params, self.registers[TYPES], strict=True))

    def variables(self) -> dict[Var, Value]:
        """Those that have a value so far."""
        pairs = ((var, self.registers[at]) for var, at in self._procedure.variables.values())
        return {var: value for var, value in pairs if value is not None}

    def values(self) -> dict[int, Value]:
        """The same, by index."""
        return {var.index: value for var, value in self.variables().items()}

    def nodes(self) -> list[tuple[Expr, Value]]:
        pairs = ((node, self.registers[at]) for node, at in self._procedure.nodes)
        return [(node, value) for node, value in pairs if value is not None]

    def path(self) -> tuple[Place, ...]:
        taken = (site for site, flag in self._procedure.branches if self.registers[flag])
        return tuple(Place(self.function.name, site) for site in taken)


@record(eq=False)
class Closure(FunctionValue):
    """A lambda, with the frame that it was made in."""

    node: Lambda
    start: Segment
    parameters: tuple[int, ...]
    registers: Registers

    @property
    def frame(self) -> Frame:
        return Frame(self.registers)

    @property
    def sort(self) -> Sort:
        return substitute(self.node.sort, self.frame.types)

    def _captured(self) -> list[Value]:
        values = self.frame.values()
        return [
            values[n.index] for n in walk(self.node) if isinstance(n, Var) and n.index in values
        ]

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        if self is other or (
            isinstance(other, Closure)
            and self.node is other.node
            and self._captured() == other._captured()
        ):
            return True
        raise Undecided("it compares two functions")


class EventKind(Enum):
    ENTER = auto()  # a function, or a lambda or `forall` around the target
    BIND = auto()
    BRANCH = auto()
    RETURN = auto()


@record
class Event:
    """A step of a run, outside the library. `variables` have their values in `frame`."""

    kind: EventKind
    site: int
    depth: int
    frame: Frame
    variables: tuple[Var, ...]
