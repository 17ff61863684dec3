"""Goals about the runs of an obligation's function, under the obligation's axioms."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from consequent.ir.expressions import CheckKind
from consequent.prover.answers import Evidence
from consequent.prover.axioms.background import Background
from consequent.prover.goals.base import Goal
from consequent.prover.premises import premises_of
from consequent.prover.result_invariants import ResultInvariants
from consequent.prover.short_lists import Lengths
from consequent.prover.symbolic_run import SymbolicRun
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise


class RunGoal(Goal[Evidence]):
    """Something holds of every run. A subclass says what, in `conclusion`."""

    query: Query
    run: SymbolicRun
    background: Background | None
    itemizes_axioms = False  # whether the core of a proof names each instance that it needs
    finds_result_invariants = True

    def __init__(self, title: str, obligation: Obligation, lengths: Lengths | None = None) -> None:
        """With `lengths`, it covers only some inputs, so it can be refuted but not proved."""
        target = obligation.target
        is_termination = target.kind is CheckKind.TERMINATION
        policy = Policy(target.function, obligation.overflow_checks, is_termination)
        super().__init__(title, obligation.program, policy)
        self.obligation = obligation
        self._lengths = lengths

    @abstractmethod
    def conclusion(self) -> Term:
        """Takes `run` as far as it must go, and returns what is to be true there."""

    def state(self, query: Query) -> None:
        is_modular = self.obligation.target.kind not in (CheckKind.TERMINATION, CheckKind.SOLVE)
        self.query, self.run = query, SymbolicRun(query, self._lengths, is_modular=is_modular)
        if self.finds_result_invariants:
            query.theories.append(ResultInvariants(query))
        self.background = None
        if has_axioms(self.obligation):
            self.background = Background(self.obligation, query, itemizes=self.itemizes_axioms)
        query.deny(self.conclusion())
        if self.background is not None:
            self.background.start()
        query.classify()

    def premises(self, query: Query, core: Sequence[Term]) -> set[Premise]:
        found = premises_of(query, core, self.obligation.cycle)
        return found if self.background is None else self.background.with_axioms(found, core)

    def result_of_body(self) -> Term:
        """Runs a Boolean function to its end."""
        function = self.program.functions[self.obligation.target.function]
        frame, terms = self.run.enter(function.name), self.query.terms
        self.run.pass_preconditions(function, frame)
        if function.body is None:
            return terms.true
        return self.query.evaluator.evaluate(function.body, frame, terms.true)


def has_axioms(obligation: Obligation) -> bool:
    """The contract of a function without a body is like an axiom if it can mention another."""
    bodiless = [it for it in obligation.program.functions.values() if it.body is None]
    has_contracts = len(bodiless) > 1 and any(it.postconditions for it in bodiless)
    return bool(obligation.axioms) or has_contracts
