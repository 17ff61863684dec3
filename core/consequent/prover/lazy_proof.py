"""A proof of a check whose formula is too large for the search that also builds counterexamples.

That search states every contract, invariant and small body, since it must be able to give values
to a model. This one starts afresh, and each of them waits until a model relies on it.
"""

from __future__ import annotations

from contextlib import ExitStack

from consequent.ir.budget import Budget
from consequent.ir.runs import Place
from consequent.prover.answers import Proved
from consequent.prover.goals.hypotheses import Hypotheses
from consequent.prover.goals.runs import RunGoal
from consequent.prover.lambda_arguments import restrict_lambdas
from consequent.prover.prove import Session
from consequent.prover.quick_proof import short_proof
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.vcgen.obligation import Obligation


class LazyProof:
    """The search, which can be taken up again. Its query stays open until `close`."""

    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self._goal = _Passes("the same, lazily", obligation)
        self._budget = budget
        self._sessions = ExitStack()
        self._sessions.enter_context(Session(self._goal, (), budget))
        self._is_over = False

    def run(self, work: int) -> Proved | None:
        """A proof, if one is found with this much more work."""
        goal, before = self._goal, self._budget.work_left
        self._budget.spend(0)  # raises if the goal could not be stated in full
        core = None if self._is_over else short_proof(goal.query, goal.required, work)
        self._is_over = before - self._budget.work_left < work
        return None if core is None else Proved(tuple(sorted(goal.premises(goal.query, core))))

    def close(self) -> None:
        self._sessions.close()


class _Passes(RunGoal[None]):
    """No run fails first at the obligation's target."""

    required: Term

    def state(self, query: Query) -> None:
        target = self.obligation.target
        query.context.seeks_only_proof, query.context.wants_exact_values = True, False
        # The obligation has its label from the first query, so nothing need be stated for that.
        query.context.leave_fragment(Place(target.function, target.site), "a lazy query")
        super().state(query)
        Hypotheses(self.obligation, self.run, query).assume_annotated()

    def conclusion(self) -> Term:
        self.required = self.run.check_at(self.obligation.target)
        restrict_lambdas(self.query, self.run)
        return self.required
