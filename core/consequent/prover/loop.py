"""Looks for a proof and for a failing run by turns, unfolding definitions as models call for it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from consequent import tuning
from consequent.ir.budget import OutOfBudget
from consequent.smt.backend import GaveUp, Unsatisfiable
from consequent.smt.query import Answer, Interrupted, Query, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.unfoldings import Need, Unfolding

Found = TypeVar("Found")


@dataclass(frozen=True, slots=True)
class Proof:
    core: tuple[Term, ...]  # the labels that it used


@dataclass(frozen=True, slots=True)
class Open:
    """Neither proved nor refuted."""

    model: ModelValues | None  # of the formula as first stated, with contracts for definitions
    reason: str = ""  # a clause
    is_exhausted: bool = False  # nothing that a proof may use was left to unfold
    by_clock: bool = False


class Loop(Generic[Found]):
    """`replay` tries the values of a model. `search` looks for a failing input by other means.

    It is told how much work it may take. If it finds none, `strengthen` may add facts that are
    too costly to begin with.
    """

    def __init__(
        self,
        query: Query,
        replay: Callable[[ModelValues], Found | None] = lambda _: None,
        search: Callable[[int], Found | None] | None = None,
        strengthen: Callable[[], None] = lambda: None,
    ) -> None:
        self._query = query
        self._budget = query.context.budget
        self._unfoldings = query.evaluator.unfoldings
        self._replay = replay
        self._search = search
        self._strengthen = strengthen
        self._level = 0
        self._search_at: int | None = self._budget.work_left - tuning.WORK_BEFORE_TESTING
        self._long_search_at = None if search is None else self._budget.work_left * 2 // 3
        self._stop_at = self._shallow = 0
        self._first: ModelValues | None = None
        self._too_large = ""  # why a model had no values, if more work would not give it any

    def run(self, patience: int | None = None, shallow: int = 0) -> Proof | Found | Open:
        """Past `shallow` levels, stops once `patience` work is spent. It can be run again."""
        self._shallow = shallow
        self._stop_at = 0 if patience is None else self._budget.work_left - patience
        try:
            while True:
                try:
                    result = self._step()
                except Interrupted:
                    result = self._after_a_pause()
                if isinstance(result, Open):
                    return self._search_long() or result
                if result is not None:
                    return result
        except OutOfBudget as end:
            return Open(self._first, self._too_large or str(end), by_clock=end.by_clock)

    def _after_a_pause(self) -> Found | Open | None:
        if self._search_at is not None:
            return self._search_once()
        if self._long_search_at is not None:
            return self._search_long()
        return Open(self._first, self._too_large)

    def _step(self) -> Proof | Found | Open | None:
        answer = self._settle_essentials()
        if isinstance(answer, Unsatisfiable):
            return Proof(answer.core)
        if isinstance(answer, GaveUp):
            return self._search_once() or Open(self._first, "Z3 gave up on its arithmetic")
        if answer.is_too_large:
            self._too_large = self._too_large or answer.obstacle
            self._shallow = min(self._shallow, tuning.LEVELS_IF_TOO_LARGE)
        if answer.values is not None:
            self._first = self._first or answer.values
            if (found := self._replay(answer.values)) is not None:
                return found

        relied_on = self._triggered(answer.model)
        due = [u for u in relied_on if u.need is not Need.HIDDEN]
        if not relied_on and (answer.values is not None or answer.obstacle):
            return self._replay_real_run() or self._exhausted(answer)
        if any(unfolding.depth < self._level for unfolding in due):
            self._expand(due)
            return None
        if self._level >= tuning.LEVEL_BEFORE_TESTING and self._search_at is not None:
            return self._search_once()
        real = self._real_run() if self._level else None
        if isinstance(real, Satisfiable) and real.values is not None:
            if (found := self._replay(real.values)) is not None:
                return found
        elif not isinstance(real, Unsatisfiable) or answer.values is None:
            real = None
        if real is not None and not due:
            return self._exhausted(answer)
        self._level += 1
        self._expand(relied_on)
        return None

    def _settle(
        self, assumptions: Sequence[Term], rounds: int | None, *, is_exact: bool = True
    ) -> Answer:
        self._query.context.wants_exact_values = is_exact
        pauses = [at for at in (self._search_at, self._long_search_at) if at is not None]
        if self._search_at is None and self._level > self._shallow and not self._is_deciding():
            pauses.append(self._stop_at)
        return self._query.settle(assumptions, rounds, max(pauses, default=None))

    def _settle_essentials(self) -> Answer:
        """Settles the query, with every definition without which it is not decided."""
        while True:
            if not self._unfoldings.pending:
                answer = self._settle((), None)
            elif self._is_deciding():
                answer = self._settle((), tuning.ROUNDS_TO_DECIDE * (self._level + 1))
            else:
                answer = self._settle((), self._rounds(), is_exact=False)
                if isinstance(answer, Satisfiable) and not self._triggered(answer.model):
                    answer = self._settle((), self._rounds())
            if not isinstance(answer, Satisfiable):
                return answer
            needed = [u for u in self._triggered(answer.model) if u.need is Need.ESSENTIAL]
            if not needed:
                return answer
            for unfolding in needed:
                self._unfoldings.expand(unfolding)

    def _is_deciding(self) -> bool:
        """Whether the formula as first stated is decidable, and not yet decided."""
        return self._first is None and not self._too_large and self._query.context.outside is None

    def _rounds(self) -> int:
        return tuning.ROUNDS_AT_FIRST + tuning.ROUNDS_PER_LEVEL * self._level

    def _triggered(self, model: Model) -> list[Unfolding]:
        return [u for u in self._unfoldings.pending if model.holds(u.trigger)]

    def _expand(self, relied_on: list[Unfolding]) -> None:
        due = [u for u in self._unfoldings.pending if u.depth < self._level]
        chosen = set(relied_on)
        for unfolding in due:
            if len(due) <= tuning.FEW_UNFOLDINGS or unfolding in chosen:
                self._unfoldings.expand(unfolding)

    def _real_run(self) -> Answer | None:
        """A model that relies on nothing left to unfold. Unsatisfiable if none ever will be."""
        blockers: dict[Term, list[Unfolding]] = {}
        for unfolding in self._unfoldings.pending:
            if unfolding.need is not Need.HINT:
                blockers.setdefault(self._query.terms.not_(unfolding.trigger), []).append(unfolding)
        answer = self._settle(
            [self._query.context.hidden, *blockers], self._rounds() + tuning.ROUNDS_PER_LEVEL
        )
        if not isinstance(answer, Unsatisfiable):
            return answer
        in_the_way = [unfolding for term in answer.core for unfolding in blockers.get(term, ())]
        for unfolding in in_the_way:
            if unfolding.depth <= self._level:
                self._unfoldings.expand(unfolding)
        return None if in_the_way else answer

    def _search_once(self) -> Found | None:
        if self._search_at is None:
            return None
        self._search_at = None
        found = self._search_for(tuning.QUICK_TEST_WORK)
        if found is None:
            self._strengthen()
        return found

    def _search_long(self) -> Found | None:
        if self._long_search_at is None:
            return None
        self._long_search_at = None
        return self._search_for(tuning.LONG_TEST_WORK)

    def _search_for(self, work: int) -> Found | None:
        before = self._budget.work_left
        found = None if self._search is None else self._search(work)
        self._stop_at -= before - self._budget.work_left
        return found

    def _replay_real_run(self) -> Found | None:
        """A run may still fail where a model that is blind to `hidden` does not."""
        real = self._real_run()
        values = real.values if isinstance(real, Satisfiable) else None
        return None if values is None else self._replay(values)

    def _exhausted(self, answer: Satisfiable) -> Found | Open | None:
        before = self._query.context.changes
        found = self._search_once()
        if found is not None or self._query.context.changes != before:
            return found
        return Open(self._first, answer.obstacle, is_exhausted=True)
