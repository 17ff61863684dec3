"""Which bodies and contracts are cheap enough to state at every call, judged from their text."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.expressions import Call, Select, walk
from consequent.ir.program import Function, Program, Role
from consequent.ir.sorts import BOOLEAN
from consequent.smt.theories.programs.call_graph import CallGraph


class Costs:
    """Its answers only decide what waits, so they cannot make a proof wrong."""

    def __init__(self, program: Program, graph: CallGraph) -> None:
        self._functions = program.functions
        self._graph = graph
        self._dear_contracts: dict[str, bool] = {}
        self._bodies: dict[str, tuple[int, int]] = {}  # its nodes, and the cases that it reads

    def is_abbreviation(self, function: Function) -> bool:
        """Whether it is a library function that only stands for an expression."""
        return (
            function.library
            and function.body is not None
            and not (function.postconditions or function.opaque or self._graph.cycle(function.name))
        )

    def is_summed_up(self, function: Function) -> bool:
        """Whether it makes many calls, and has a contract that may be all that a caller needs."""
        if not function.postconditions or function.result.sort == BOOLEAN:
            return False  # a predicate is called for what its body says
        return len(self._graph.called_by(function.name)) >= tuning.MANY_CALLS

    def has_dear_contract(self, function: Function) -> bool:
        """Whether its contract makes several calls, each with a contract and a body in turn."""
        if function.name not in self._dear_contracts:
            nodes = walk(*function.preconditions, *function.postconditions)
            called = (self._functions[it.function] for it in nodes if isinstance(it, Call))
            calls = sum(not self.is_abbreviation(it) for it in called)
            self._dear_contracts[function.name] = calls > tuning.MOST_CALLS_IN_EAGER_CONTRACT
        return self._dear_contracts[function.name]

    def has_dear_body(self, function: Function, *, knows_case: bool) -> bool:
        """Whether to leave a call folded, though the function is not recursive.

        It `knows_case` if an argument is built by a constructor, so that a `match` falls away.
        """
        assert function.body is not None
        if function.role is Role.INVARIANT:  # it comes with every value whose fields are read
            called = (self._functions[it] for it in self._graph.called_by(function.name))
            if not all(it.library for it in called):
                return True
        if function.name not in self._bodies:
            nodes = list(walk(function.body))
            cases = {it.constructor for it in nodes if isinstance(it, Select)}
            self._bodies[function.name] = len(nodes), len(cases)
        size, cases_read = self._bodies[function.name]
        return size > tuning.LARGEST_EAGER_BODY or (
            cases_read > tuning.EAGER_CASES and not knows_case
        )
