"""What cannot simply be run: invariants of inputs, functions without a body, and `forall`.

Every answer is checked by running code. Where none can be, the run gives up.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice, product
from math import prod
from random import Random
from typing import cast

from consequent import tuning
from consequent.interpreter.code import (
    PROCEDURE,
    TYPES,
    CheckFailed,
    Frame,
    InputRejected,
    Procedure,
    Registers,
    Segment,
)
from consequent.interpreter.domains import Domains
from consequent.interpreter.machine import Machine
from consequent.interpreter.validity import Validator
from consequent.ir.expressions import CheckKind, Forall
from consequent.ir.graphs import reachable
from consequent.ir.program import Program, Role, bare_name
from consequent.ir.references import callees
from consequent.ir.runs import Input, Target, UninterpretedCall, Variable
from consequent.ir.sorts import INT, Kind, Sort, erase, substitute, tuple_of
from consequent.ir.values import ArrayValue, Data, ListValue, Undecided, Value
from consequent.records import record

_EXHAUSTED_UP_TO = 4096
_SMALL_VALUES = 64
_NEARBY_VALUES = 16
_WITNESS_COMBINATIONS = 2000

_Limits = tuple[Segment, Segment]


@record
class OpenForall:
    """A quantifier that no value tried has falsified, with all that its body can see."""

    function: str
    node: Forall
    values: Mapping[int, Value]  # by the variables' indices
    types: Mapping[str, Sort]
    interpretation: Mapping[UninterpretedCall, Value]


# True if it is proved; or values of its parameters that may falsify it; or else False.
ForallDecider = Callable[[OpenForall], bool | tuple[Value, ...]]


class Oracle:
    def __init__(
        self,
        program: Program,
        machine: Machine,
        procedure: Callable[[str], Procedure],
        target: Target | None,
        axioms: Sequence[str],
        decide_forall: ForallDecider | None,
    ) -> None:
        self._program = program
        self._machine = machine
        self._target = target
        self._axioms = axioms
        self._decide_forall = decide_forall
        self.domains = Domains(program)
        self.validator = Validator(program, machine, procedure)
        self.variation: Random | None = (
            None  # if set, uninterpreted results are not always the least
        )
        self.given = Input({})
        self.interpretation: dict[UninterpretedCall, Value] = {}

    def reset(self, given: Input) -> None:
        self.given, self.interpretation = given, {}

    def is_bound(self, function: str) -> bool:
        """Whether an axiom may restrict its results."""
        return self._bound is None or function in self._bound

    @cached_property
    def _bound(self) -> frozenset[str] | None:
        functions = self._program.functions
        axioms = [name for name in self._axioms if functions[name].role is Role.AXIOM]
        mentioned = reachable(axioms, lambda name: callees(self._program, functions[name]))
        return None if any(functions[name].broken for name in mentioned) else frozenset(mentioned)

    def interpret(self, registers: Registers) -> Value:
        frame = Frame(registers)
        function, values = frame.function, frame.values()
        name = bare_name(function.name)
        if self._target is not None and self._target.kind is CheckKind.CONSISTENCY:
            raise Undecided(f"another result of `{name}` might satisfy the axiom")
        args = tuple(values[param.index] for param in function.params)
        call = UninterpretedCall(function.name, tuple(map(erase, registers[TYPES])), args)
        self._machine.charge(40)
        sort = substitute(function.result.sort, frame.types)
        if call in self.interpretation:
            # `any[Leaf]` and `any[Node]` are one call here, and no result suits both.
            known, is_narrowed = self.interpretation[call], call.type_args != registers[TYPES]
            if is_narrowed and not self.validator.accepts(known, sort):
                raise Undecided(f"`{name}` is called at several cases of one type")
            return known
        supplied = self.given.interpretation.get(call)
        if supplied is not None:
            if not self._adopt(call, supplied, sort, registers):
                raise InputRejected(f"the result given for `{name}` breaks its contract")
            return supplied
        if self.is_bound(function.name):
            raise Undecided(f"the axioms may restrict what `{name}` returns")
        candidates = [*islice(self.domains[sort].values(), _SMALL_VALUES)]
        if self.variation is not None:
            start = self.variation.randrange(min(len(candidates), 4))
            candidates = candidates[start:] + candidates[:start]
        for candidate in chain(candidates, _nearby(frame, sort)):
            if self._adopt(call, candidate, sort, registers):
                return candidate
        raise Undecided(f"no result was found that fits the contract of `{name}`")

    def _adopt(
        self, call: UninterpretedCall, result: Value, sort: Sort, registers: Registers
    ) -> bool:
        """Makes `result` that of the call, if it fits the contract."""
        procedure: Procedure = registers[PROCEDURE]
        frame = registers.copy()
        frame[procedure.variables[procedure.function.result.index][1]] = result
        known = len(self.interpretation)
        self.interpretation[call] = result
        fits = False
        try:
            if self.validator.accepts(result, sort):
                self._machine.run_nested(frame, procedure.contract)
                fits = True
        except CheckFailed as failure:
            if failure.target == self._target:
                fits = True
                raise
        finally:
            # Uninterpreted results chosen since may rest on this result.
            while not fits and len(self.interpretation) > known:
                self.interpretation.popitem()
                self._machine.memory.clear()
        return fits

    def forall(
        self, node: Forall, body: Segment, limits: Sequence[_Limits], registers: Registers
    ) -> bool:
        """`limits` compute the bounds of each variable, if the body gives them all some."""
        frame = Frame(registers)
        sorts = [substitute(param.sort, frame.types) for param in node.params]
        slots = [registers[PROCEDURE].variables[param.index][1] for param in node.params]
        doubts: list[Undecided] = []

        def falsified_by(rows: Iterable[tuple[Value, ...]]) -> bool:
            for row in rows:
                self._machine.charge(12)
                trial = registers.copy()
                for slot, value in zip(slots, row, strict=True):
                    trial[slot] = value
                try:
                    valid = all(map(self.validator.accepts, row, sorts))
                    if valid and not self._machine.run_nested(trial, body):
                        registers[:] = trial  # so that the false instance can be shown
                        return True
                except Undecided as doubt:
                    doubts.append(doubt)
            return False

        domain = tuple_of(*sorts)
        rows: Iterator[tuple[Value, ...]] = (
            cast(Data, row).fields for row in self.domains[domain].values()
        )
        size = self.domains[domain].cardinality
        ranges = self._ranges(limits, registers)
        if ranges is not None or (size is not None and size <= _EXHAUSTED_UP_TO):
            if ranges is not None:
                rows = chain(self._given_row(node, frame), product(*ranges))
            if falsified_by(rows):
                return False
            if not doubts:
                return True
        elif falsified_by(chain(self._witnesses(node, frame, sorts), islice(rows, _SMALL_VALUES))):
            return False
        if self._decide_forall is not None:
            question = OpenForall(
                frame.function.name, node, frame.values(), frame.types, self.interpretation
            )
            answer = self._decide_forall(question)
            if answer is True:
                return True
            if answer is not False and falsified_by([answer]):
                return False
        raise Undecided("a `forall` could not be decided by running it")

    def _ranges(self, limits: Sequence[_Limits], registers: Registers) -> list[range] | None:
        """None if there are no bounds, or too many points between them."""
        try:
            ends = [
                [cast(int, self._machine.run_nested(registers.copy(), end)) for end in pair]
                for pair in limits
            ]
        except (CheckFailed, Undecided):  # the body need not come to a bound
            return None
        points = prod(max(high + 1 - low, 0) for low, high in ends)
        if not ends or points > tuning.LARGEST_ENUMERATED_RANGE:
            return None
        return [range(low, high + 1) if points else range(0) for low, high in ends]

    def _given_row(self, node: Forall, frame: Frame) -> Iterator[tuple[Value, ...]]:
        """The input has values for a quantifier around the target."""
        variables = [Variable(frame.function.name, param.index) for param in node.params]
        if all(variable in self.given.values for variable in variables):
            yield tuple(self.given.values[variable] for variable in variables)

    def _witnesses(
        self, node: Forall, frame: Frame, sorts: list[Sort]
    ) -> Iterator[tuple[Value, ...]]:
        yield from self._given_row(node, frame)
        supplied = [self.given.witnesses.get(erase(sort), ()) for sort in sorts]
        yield from islice(product(*supplied), _WITNESS_COMBINATIONS)
        widened = [
            [*witnesses, *_nearby(frame, sort), *islice(self.domains[sort].values(), 2)]
            for witnesses, sort in zip(supplied, sorts, strict=True)
        ]
        yield from islice(product(*widened), _SMALL_VALUES * len(sorts))


def _nearby(frame: Frame, sort: Sort) -> list[Value]:
    """Values of `sort` that the frame holds, and the neighbours of its numbers."""
    wanted, types = erase(sort), frame.types
    found: list[Value] = []
    for variable, value in frame.variables().items():
        held = erase(substitute(variable.sort, types))
        if held == wanted:
            found.append(value)
        elif held.args == (wanted,) and isinstance(value, ListValue):
            found.extend(value.suffix(min(len(value), _NEARBY_VALUES)))
        elif sort == INT and isinstance(value, ArrayValue):
            found.extend(value.starts[:_NEARBY_VALUES])
    del found[_NEARBY_VALUES:]
    if sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT):
        found += [cast(int, number) + step for number in found for step in (1, -1)]
    return found
