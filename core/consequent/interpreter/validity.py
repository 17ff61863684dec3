"""Whether a value that the program did not build is one that it could have built."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from consequent.interpreter.code import Procedure
from consequent.interpreter.machine import Machine
from consequent.ir.graphs import reachable
from consequent.ir.program import Constructor, Program, at_big_int
from consequent.ir.references import declared_parts
from consequent.ir.sorts import CONS, NIL, Kind, Sort, bounds
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Table, Value


class Validator:
    def __init__(
        self, program: Program, machine: Machine, procedure: Callable[[str], Procedure]
    ) -> None:
        self._program = program
        self._machine = machine
        self._procedure = procedure
        self._restricted: dict[Sort, bool] = {}
        self._constructors: dict[Sort, dict[str, Constructor]] = {}

    def accepts(self, root: Value, root_sort: Sort) -> bool:
        """Ranges, narrowings and class invariants hold at every depth."""
        # With a constructor, its fields are done and its invariant is next: it may rely on theirs.
        pending: list[tuple[Value, Sort, Constructor | None]] = [(root, root_sort, None)]
        seen: set[tuple[int, Sort]] = set()
        while pending:
            value, sort, case = pending.pop()
            self._machine.charge(4)
            if isinstance(value, Data) and case is not None and case.invariant is not None:
                procedure = self._procedure(case.invariant)
                frame = procedure.frame(sort.args, value.fields)
                if not self._machine.run_nested(frame, procedure.start):
                    return False
                continue
            if not self._is_restricted(sort) or (id(value), sort) in seen:
                continue
            parts: Iterable[tuple[Value, Sort]] = ()
            match value:
                case int():
                    low, high = bounds(sort) or (value, value)
                    if not low <= value <= high:
                        return False
                    continue
                case Data():
                    case = self._cases(sort).get(value.constructor)
                    if case is None:
                        return False
                    if case.invariant is not None:
                        pending.append((value, sort, case))
                    parts = zip(value.fields, case.fields, strict=True)
                case ListValue() if sort.cases and (CONS if value else NIL) not in sort.cases:
                    return False
                case ListValue() | frozenset() if self._is_restricted(sort.args[0]):
                    parts = ((element, sort.args[0]) for element in value)
                case MapValue() if sort.kind is Kind.BAG:
                    if not all(isinstance(n, int) and n > 0 for n in value.entries.values()):
                        return False
                    parts = ((element, sort.args[0]) for element in value.entries)
                case MapValue():
                    parts = (
                        p for e in value.entries.items() for p in zip(e, sort.args, strict=True)
                    )
                case ArrayValue():
                    parts = ((element, sort.args[0]) for element in value.values)
                case Table():
                    results = (value.default, *(result for _, result in value.points))
                    parts = ((result, sort.args[-1]) for result in results)
            seen.add((id(value), sort))
            pending.extend((part, part_sort, None) for part, part_sort in parts)
        return True

    def _cases(self, sort: Sort) -> dict[str, Constructor]:
        if sort not in self._constructors:
            shown = at_big_int(sort)
            unfit = {c.name for c in self._program.constructors(shown) if not c.fits(shown)}
            cases = self._program.constructors(sort)
            self._constructors[sort] = {c.name: c for c in cases if c.name not in unfit}
        return self._constructors[sort]

    def _is_restricted(self, sort: Sort) -> bool:
        """Whether any value of its shape could be refused. If not, a long one is not read."""
        if sort not in self._restricted:
            self._restricted[sort] = any(
                part.cases
                or part.kind in (Kind.MACHINE_INT, Kind.CHAR, Kind.BAG)
                or any(case.invariant or case.type_args for case in self._declared(part))
                for part in reachable([sort], partial(declared_parts, self._program))
            )
        return self._restricted[sort]

    def _declared(self, sort: Sort) -> tuple[Constructor, ...]:
        return self._program.data_types[sort.name].constructors if sort.kind is Kind.DATA else ()
