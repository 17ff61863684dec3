"""The search for a proof or a counterexample, as a state machine that logs its steps.

It looks for both by turns, and unfolds definitions as models call for it. The design follows the
unrolling solver of Suter, Köksal and Kuncak, "Satisfiability Modulo Recursive Programs".
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, StrEnum, auto
from typing import Generic, assert_never

from consequent import tuning
from consequent.ir.budget import OutOfBudget, Step
from consequent.prover.answers import Answer, Evidence, Open, Proved, Refuted
from consequent.prover.goals.base import Goal
from consequent.prover.models import relied_on, summary, unfold_due
from consequent.smt.backend import GaveUp, Unsatisfiable
from consequent.smt.query import Interrupted, Query, Result, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.unfoldings import Need, Unfolding


class State(StrEnum):
    """What the search does next. The values appear in the log."""

    PROOF_CHECK = "proof check"  # ask for a model in which folded calls may return anything
    VALIDATE = "validate"  # have the goal try the values of that model
    MODEL_CHECK = "model check"  # ask for a model that relies on no folded call, and try that
    UNFOLD = "unfold"  # state the bodies of the calls that are due
    QUICK_TEST = "quick test"  # run the goal on a few sample inputs
    LAZY_PROOF = "lazy proof"  # start afresh, and state only what a proof may need
    INDUCT = "induct"  # assume induction hypotheses
    FIND_LEMMAS = "find lemmas"  # have the goal look for the lemmas or contracts that it lacks
    LONG_TEST = "long test"  # run the goal on many sample inputs


class _Phase(Enum):
    """Which test is still to come. Each interrupts the other states once it is due."""

    BEFORE_QUICK_TEST = auto()
    BEFORE_LONG_TEST = auto()
    TESTED = auto()


_Next = State | Unsatisfiable | Answer[Evidence]


class Search(Generic[Evidence]):
    """One search, in a query in which the goal has been stated.

    The first `free_levels` of unfolding are always tried. Deeper ones end once `work` is spent.
    """

    def __init__(self, goal: Goal[Evidence], query: Query, work: int, free_levels: int) -> None:
        self._goal = goal
        self._query = query
        self._budget = query.context.budget
        self._unfoldings = query.evaluator.unfoldings
        self._level = 0
        self._free_levels = free_levels
        self._phase = _Phase.BEFORE_QUICK_TEST
        self._step = Step("")

        # Marks, as the work that is left when they are reached.
        left = self._budget.work_left
        self._quick_test_at = left - tuning.WORK_BEFORE_TESTING
        self._direct_induction_at = left - tuning.WORK_BEFORE_DIRECT_INDUCTION
        self._long_test_at = left - int(left * tuning.SHARE_BEFORE_LONG_TEST)
        self._last_test_at = int(left * tuning.SHARE_FOR_LAST_TEST)
        self._unfolding_ends_at = max(left - work, 0)
        self._first_search_at = 0  # until the induction hypotheses have been assumed
        self._second_search_at = int(left * (1 - tuning.SHARE_BEFORE_SECOND_SEARCH))
        self._total = left
        self._searches = 0  # for lemmas
        # The shares of the lazy proof's turns to come. It has none unless the formula is too large.
        self._lazy_shares: list[float] = []

        self._candidate: Satisfiable  # what the last proof check found
        self._relied_on: list[Unfolding] = []  # by that model
        self._has_model = False  # whether some model has had values
        self._too_large = ""  # why a model had no values, if more work would not give it any
        self._dead_end: str | None = None  # why unfolding cannot go on, once it cannot

    def run(self) -> Unsatisfiable | Answer[Evidence]:
        state: _Next[Evidence] = State.PROOF_CHECK
        try:
            while isinstance(state, State):
                with self._budget.working_on(self._budget.log(state)) as self._step:
                    state = self._perform(state)
        except OutOfBudget as end:
            return self._open(self._too_large or str(end), end.by_clock)
        return state

    def _perform(self, state: State) -> _Next[Evidence]:
        try:
            match state:
                case State.PROOF_CHECK:
                    return self._proof_check()
                case State.VALIDATE:
                    return self._validate(self._candidate.values) or self._after_a_model()
                case State.MODEL_CHECK:
                    return self._model_check()
                case State.UNFOLD:
                    return self._induct_directly() or self._unfold()
                case State.QUICK_TEST:
                    is_testable = self._goal.is_testable
                    self._phase = _Phase.BEFORE_LONG_TEST if is_testable else _Phase.TESTED
                    then = State.LAZY_PROOF if self._lazy_shares else State.INDUCT
                    return self._test(tuning.QUICK_TEST_WORK) or then
                case State.LAZY_PROOF:
                    return self._prove_lazily()
                case State.INDUCT:
                    return self._induct()
                case State.FIND_LEMMAS:
                    return self._find_lemmas()
                case State.LONG_TEST:
                    self._phase = _Phase.TESTED
                    return self._test(tuning.LONG_TEST_WORK) or self._resume()
                case _:
                    assert_never(state)
        except Interrupted:
            self._step.note = "its share of the work is spent"
            if self._phase is _Phase.BEFORE_QUICK_TEST and not self._is_deciding():
                self._lazy_shares = list(tuning.LAZY_SHARES)  # the first levels took too long
            if self._budget.work_left <= self._next_search_at() > 0:
                return State.FIND_LEMMAS
            return self._next_test() or self._give_up(self._too_large)

    def _proof_check(self) -> _Next[Evidence]:
        result = self._settle_essentials()
        self._step.note = summary(result)
        if isinstance(result, Unsatisfiable):
            return result
        if isinstance(result, GaveUp):
            return self._give_up("Z3 gave up on its arithmetic")
        self._candidate = result
        if result.is_too_large:
            self._too_large = self._too_large or result.obstacle
            self._free_levels = min(self._free_levels, tuning.LEVELS_IF_TOO_LARGE)
        self._has_model |= result.values is not None
        return self._after_a_model() if result.values is None else State.VALIDATE

    def _validate(self, values: ModelValues | None) -> Refuted[Evidence] | None:
        evidence = None if values is None else self._goal.validate(values)
        if values is not None:
            self._step.note = "its values " + ("show no failure" if evidence is None else "fail")
        return None if evidence is None else Refuted(evidence)

    def _after_a_model(self) -> State:
        """Where to go from a model that is no counterexample."""
        self._relied_on = relied_on(self._query, self._candidate.model)
        if self._is_final():
            return State.MODEL_CHECK
        if self._is_behind():
            return State.UNFOLD
        if self._level >= tuning.LEVEL_BEFORE_TESTING and self._phase is _Phase.BEFORE_QUICK_TEST:
            return State.QUICK_TEST
        return State.MODEL_CHECK if self._level else State.UNFOLD

    def _model_check(self) -> _Next[Evidence]:
        """This sees opaque bodies too, so a run may fail here though the last model's did not."""
        is_final, real = self._is_final(), self._real_run()
        values = real.values if isinstance(real, Satisfiable) else None
        if (refuted := self._validate(values)) is not None:
            return refuted
        cannot_fail = isinstance(real, Unsatisfiable) and self._candidate.values is not None
        if is_final or ((values is not None or cannot_fail) and not self._usable()):
            return self._give_up(self._candidate.obstacle)
        return State.UNFOLD

    def _unfold(self) -> State:
        if self._is_behind():
            chosen = set(self._usable())
        else:
            chosen = set(self._relied_on)
            self._level += 1
        due = [it for it in self._unfoldings.pending if it.depth < self._level]
        if len(due) > tuning.FEW_UNFOLDINGS:
            due = [it for it in due if it in chosen]
        self._step.note = f"level {self._level}, definitions: {len(due)}"
        for unfolding in due:
            self._unfoldings.expand(unfolding)
        return State.PROOF_CHECK

    def _induct_directly(self) -> Proved | None:
        """Once, if the first unfoldings have not been enough. Each further one costs more."""
        if self._budget.work_left > self._direct_induction_at or self._query.context.is_decidable:
            return None
        self._direct_induction_at = 0
        return self._goal.induct_directly(tuning.DIRECT_INDUCTION_WORK)

    def _test(self, work: int) -> Refuted[Evidence] | None:
        before = self._budget.work_left
        evidence = self._goal.test(work)
        self._unfolding_ends_at -= before - self._budget.work_left
        self._step.note = "no failing input" if evidence is None else "an input fails"
        return None if evidence is None else Refuted(evidence)

    def _prove_lazily(self) -> State | Proved | Open:
        """Between its turns the search goes on, since only that can find a counterexample."""
        share = self._lazy_shares.pop(0)
        proof = self._goal.prove_lazily(int(self._budget.work_left * share))
        self._step.note = "no proof" if proof is None else "a proof"
        return proof or (State.INDUCT if self._lazy_shares else self._resume())

    def _induct(self) -> State | Open:
        before = self._query.context.changes
        self._goal.induct()
        grace = int(self._total * tuning.SHARE_BEFORE_FIRST_SEARCH)
        self._first_search_at = max(self._budget.work_left - grace, 0)
        if self._query.context.changes == before:
            self._step.note = "no new hypothesis"
        else:
            self._dead_end = None
        return self._resume()

    def _next_search_at(self) -> int:
        """The mark of the next search for lemmas that interrupts the solver, or else 0."""
        if self._searches > 1 or self._is_deciding() or not self._goal.may_find_lemmas():
            return 0
        return self._second_search_at if self._searches else self._first_search_at

    def _find_lemmas(self) -> State | Proved | Open:
        """First a short search. Then half of what is left, or all once the solver is done."""
        before = self._budget.work_left
        work = before - (self._last_test_at if self._goal.has_last_test() else 0)
        if not self._searches:
            work, self._searches = min(work, int(self._total * tuning.FIRST_SEARCH_SHARE)), 1
        else:
            work, self._searches = (work // 2, 2) if self._dead_end is None else (work, 3)
        proof = self._goal.find_lemmas(work)
        self._step.note = "no proof" if proof is None else "a proof"
        if not self._goal.may_find_lemmas():
            self._unfolding_ends_at -= before - self._budget.work_left
        elif self._searches == 1:
            rest = self._budget.work_left - int(self._total * tuning.SHARE_BETWEEN_SEARCHES)
            self._unfolding_ends_at = max(rest, 0)
        return proof or self._resume()

    def _resume(self) -> State | Open:
        return State.PROOF_CHECK if self._dead_end is None else self._give_up(self._dead_end)

    def _give_up(self, reason: str) -> State | Open:
        """The tests, the induction and the searches that have not had their turn still get it."""
        self._dead_end = reason
        if self._lazy_shares and self._phase is _Phase.TESTED:
            return State.LAZY_PROOF
        due = {_Phase.BEFORE_QUICK_TEST: 0, _Phase.BEFORE_LONG_TEST: 1, _Phase.TESTED: 3}
        if self._searches < due[self._phase] and self._goal.may_find_lemmas():
            return State.FIND_LEMMAS
        return self._next_test() or self._open(reason, by_clock=False)

    def _open(self, reason: str, by_clock: bool) -> Open:
        return Open(reason, by_clock, self._has_model, is_too_large=bool(self._too_large))

    def _next_test(self) -> State | None:
        if self._phase is _Phase.BEFORE_QUICK_TEST:
            return State.QUICK_TEST
        return State.LONG_TEST if self._phase is _Phase.BEFORE_LONG_TEST else None

    def _is_final(self) -> bool:
        """Whether neither unfolding nor more rounds can change the last model."""
        model = self._candidate
        return not self._relied_on and (model.values is not None or bool(model.obstacle))

    def _usable(self) -> list[Unfolding]:
        """What the last model relies on, and a proof may see."""
        return [it for it in self._relied_on if it.need is not Need.HIDDEN]

    def _is_behind(self) -> bool:
        """Whether the last model relies on a definition that this level should have unfolded."""
        return any(unfolding.depth < self._level for unfolding in self._usable())

    def _is_deciding(self) -> bool:
        """Whether the formula as first stated is decidable, and not yet decided."""
        return not (self._has_model or self._too_large) and self._query.context.is_decidable

    def _rounds(self) -> int:
        return tuning.ROUNDS_AT_FIRST + tuning.ROUNDS_PER_LEVEL * self._level

    def _settle(
        self, assumptions: Sequence[Term], rounds: int | None, *, is_exact: bool = True
    ) -> Result:
        """Raises `Interrupted` at the next mark."""
        marks = [at] if (at := self._next_search_at()) else []
        if self._lazy_shares:
            marks.append(int(self._total * tuning.SHARE_LEFT_FOR_LAZY_PROOF))
        if self._phase is _Phase.BEFORE_QUICK_TEST:
            marks.append(self._quick_test_at)
        elif self._level > self._free_levels and not self._is_deciding():
            marks.append(self._unfolding_ends_at)
        if self._phase is not _Phase.TESTED and self._goal.is_testable:
            marks.append(self._long_test_at)
        elif not self._is_deciding() and self._goal.has_last_test():
            marks.append(self._last_test_at)
        self._query.context.wants_exact_values = is_exact
        return self._query.settle(assumptions, rounds, max(marks, default=None))

    def _settle_essentials(self) -> Result:
        """Settles the query, with every definition without which it is not decided."""
        while True:
            if not self._unfoldings.pending:
                result = self._settle((), None)
            elif self._is_deciding():
                result = self._settle((), tuning.ROUNDS_TO_DECIDE * (self._level + 1))
            else:
                result = self._settle((), self._rounds(), is_exact=False)
                if isinstance(result, Satisfiable) and not relied_on(self._query, result.model):
                    result = self._settle((), self._rounds())
            if not (isinstance(result, Satisfiable) and unfold_due(self._query, result.model, 0)):
                return result

    def _real_run(self) -> Result | None:
        """A model that relies on no folded call. None if only more unfolding can give one."""
        blockers: dict[Term, list[Unfolding]] = {}
        for unfolding in self._unfoldings.pending:
            if unfolding.need is not Need.HINT:
                blockers.setdefault(self._query.terms.not_(unfolding.trigger), []).append(unfolding)
        assumptions = [self._query.context.hidden, *blockers]
        result = self._settle(assumptions, self._rounds() + tuning.ROUNDS_PER_LEVEL)
        if not isinstance(result, Unsatisfiable):
            self._step.note = summary(result)
            return result
        in_the_way = [unfolding for term in result.core for unfolding in blockers.get(term, ())]
        self._step.note = "no run of this depth fails" if in_the_way else "no run fails"
        for unfolding in in_the_way:
            if unfolding.depth <= self._level:
                self._unfoldings.expand(unfolding)
        return None if in_the_way else result
