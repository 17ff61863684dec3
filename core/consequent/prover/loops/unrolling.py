"""Bounded model checking: a failure in one of the first iterations of a real run."""

from __future__ import annotations

from consequent.ir.expressions import Call
from consequent.ir.paths import Path
from consequent.ir.program import Function, Role
from consequent.ir.sorts import BOOLEAN
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.loops.shapes import calls_of
from consequent.prover.symbolic_run import SymbolicRun
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.obligation import Obligation


class UnrolledGoal(CheckGoal):
    """It covers only some runs, so it can be refuted, but a proof of it shows nothing."""

    def __init__(self, obligation: Obligation, iterations: int) -> None:
        super().__init__(obligation, {}, f"the same in the first {iterations + 1} iterations")
        self._iterations = iterations

    def conclusion(self) -> Term:
        self.run = _UnrolledRun(self.query, self._iterations)
        return super().conclusion()


class _UnrolledRun(SymbolicRun):
    """It enters each loop around the target at its call, and goes round up to so many times."""

    def __init__(self, query: Query, iterations: int) -> None:
        super().__init__(query)
        self._iterations = iterations

    def enter(self, name: str) -> Frame:
        functions = self._context.program.functions
        loop = functions[name]
        if loop.role is not Role.LOOP or loop.parent is None:
            return super().enter(name)
        parent = functions[loop.parent]
        entries = calls_of(name, parent)
        if not entries:
            return super().enter(name)
        outer = self.enter(parent.name)
        state = self._arguments(parent, outer, entries[0], self.guard)
        for _ in range(self._iterations):
            state = self._after_an_iteration(loop, outer, state)
        frame = self.starts[name] = _frame(loop, outer, state)
        return frame

    def _after_an_iteration(self, loop: Function, outer: Frame, state: list[Term]) -> list[Term]:
        """The same state, or the next."""
        terms, after = self._query.terms, state
        for path in calls_of(loop.name, loop):
            is_taken = terms.fresh(BOOLEAN)
            guard = terms.and_(self.guard, is_taken)
            args = self._arguments(loop, _frame(loop, outer, state), path, guard)
            after = [terms.ite(is_taken, *pair) for pair in zip(args, after, strict=True)]
        return after

    def _arguments(self, caller: Function, frame: Frame, path: Path, guard: Term) -> list[Term]:
        """Runs from the start of the caller to a call, if the guard holds."""
        before, self.guard = self.guard, guard
        arrival = self.follow(caller, frame, path)
        self.guard = before
        assert isinstance(arrival.node, Call)
        return list(self._evaluator.evaluate_all(arrival.node.args, arrival.frame, guard))


def _frame(loop: Function, outer: Frame, state: list[Term]) -> Frame:
    variables = {param.index: term for param, term in zip(loop.params, state, strict=True)}
    return Frame(loop.name, outer.types, variables)
