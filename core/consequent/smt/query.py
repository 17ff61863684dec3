"""One formula, its theories, and the rounds that bring Z3's model into agreement with them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from typing import Self, TypeVar

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.records import record
from consequent.smt.backend import Backend, GaveUp, Unsatisfiable
from consequent.smt.model_building import build_values
from consequent.smt.noticing import Noticer
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.agenda import Agenda, LemmaGroup
from consequent.smt.theories.context import Context, TooLarge
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.registry import standard_theories
from consequent.smt.theories.theory import Theory

SomeTheory = TypeVar("SomeTheory", bound=Theory)


@record
class Satisfiable:
    model: Model
    values: ModelValues | None  # None if some theory is not content with the model
    obstacle: str = ""  # why not, unless it is just that the rounds ran out
    is_too_large: bool = False


Result = Satisfiable | Unsatisfiable | GaveUp


class Interrupted(Exception):
    """The work left has fallen to the mark at which the caller asked for a pause."""


class Query:
    """Use it in a `with` block. Assume a formula through `context`, then `settle`."""

    def __init__(
        self,
        program: Program,
        budget: Budget,
        policy: Policy | None = None,
        terms: Terms | None = None,
    ) -> None:
        context = self.context = Context(program, budget, terms)
        self.terms = context.terms
        self.evaluator, self.theories = standard_theories(context, policy or Policy())
        self.wanted: list[Term] = []  # the terms whose values a caller will ask for
        self.last_model: Model | None = None
        self._backend = Backend(budget)
        self.lemmas: list[Term] = []  # those that the theories have seen, but for their groups
        self._notice = Noticer(context, self.theories).notice
        self._groups: list[LemmaGroup] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._backend.close()

    def theory(self, kind: type[SomeTheory]) -> SomeTheory:
        """This query's theory of that class."""
        return next(it for it in self.theories if isinstance(it, kind))

    def want(self, term: Term) -> None:
        """Has a value built for this term in every model that gets values."""
        self.wanted.append(term)
        self.context.watch(term)

    def deny(self, conclusion: Term) -> None:
        """Assumes the opposite of what is to be proved."""
        self.context.goal = conclusion
        self.context.assume(self.terms.not_(conclusion))

    def classify(self) -> None:
        """Makes `context.is_decidable` false if what has been assumed is outside the fragment."""
        self.evaluator.set_claims.release()
        self._flush()
        for theory in self.theories:
            theory.classify()

    def text(self) -> str:
        """It asserts the labels, so nothing is to be asked afterwards."""
        self._flush()
        for label in self.context.labels.values():
            self._backend.add(label)
        return self._backend.text()

    def settle(
        self,
        assumptions: Sequence[Term] = (),
        rounds: int | None = None,
        pause_at: int | None = None,
    ) -> Result:
        """Adds lemmas until there is no model, or one that has values, or `rounds` have passed.

        The context's labels are assumed too. Deferred unfoldings stay deferred.
        Raises `Interrupted`, and can be called again, when only `pause_at` work is left.
        """
        context = self.context
        while True:
            answer = self.check(assumptions, pause_at)
            if not isinstance(answer, Model):
                return answer
            self.last_model = answer
            if rounds is not None and (rounds := rounds - 1) < 0:
                return Satisfiable(answer, None)
            before = context.changes
            try:
                values = self._consult_theories(answer)
            except TooLarge as reason:
                return Satisfiable(answer, None, str(reason), is_too_large=True)
            if context.changes == before:
                obstacle = "" if values else "no values were found that fit the solver's model"
                return Satisfiable(answer, values, obstacle)

    def check(
        self, assumptions: Sequence[Term] = (), pause_at: int | None = None
    ) -> Model | Unsatisfiable | GaveUp:
        """One question to Z3, with the lemmas so far. No preference is in the core."""
        context = self.context
        for assumption in assumptions:
            self._notice(assumption)
        while True:
            self._flush()
            if pause_at is not None and context.budget.work_left < pause_at:
                raise Interrupted
            firm = [*context.labels.values(), *assumptions]
            work = context.budget.work_left - max(pause_at or 0, 0)
            answer = self._backend.check([*firm, *context.preferences], context.budget, work)
            if isinstance(answer, GaveUp) and context.budget.work_left <= (pause_at or 0):
                raise Interrupted
            if not isinstance(answer, Unsatisfiable):
                return answer
            obstructing = [term for term in answer.core if term in context.preferences]
            if not obstructing:
                return answer
            # The oldest may be fine by itself, and it was asked for with the better reason.
            for preference in obstructing[1:] or obstructing:
                del context.preferences[preference]

    def refine(self, model: Model, *, builds_values: bool) -> bool:
        """One round of the theories' lemmas about a model. False if they have none.

        Some lemmas are only seen to be missing by one who `builds_values`, which takes longer.
        """
        before = self.context.changes
        with suppress(TooLarge):
            if builds_values:
                self._consult_theories(model)
            else:
                for theory in self.theories:
                    theory.examine(model)
        return self.context.changes != before

    def without_spare_labels(self, core: Sequence[Term], doubtful: Sequence[Term]) -> list[Term]:
        """Z3's cores need not be minimal: drops each doubtful label that is not needed."""
        kept = list(core)
        for label in doubtful:
            rest = [other for other in kept if other is not label]
            if len(rest) < len(kept):
                answer = self._backend.check(rest, self.context.budget, tuning.WORK_PER_SPARE_LABEL)
                kept = list(answer.core) if isinstance(answer, Unsatisfiable) else kept
        return kept

    def _consult_theories(self, model: Model) -> ModelValues | None:
        before = self.context.changes
        for theory in self.theories:
            theory.examine(model)
        for theory in self.theories:
            if self.context.changes != before or not theory.realize(model):
                return None
        return build_values(self.context, self.theories, model, self.wanted)

    def _flush(self) -> None:
        context = self.context
        if any(group.retired for group in self._groups):
            self._groups = [group for group in self._groups if not group.retired]
            self._backend.restart()
            for lemma in (*self.lemmas, *(f for group in self._groups for f in group.lemmas)):
                context.budget.spend(5)
                self._backend.add(lemma)
        for preference in list(context.preferences):
            self._notice(preference)
        while context.agenda:
            agenda, context.agenda = context.agenda, Agenda()
            self.lemmas += agenda.lemmas
            self._groups += agenda.groups
            for lemma in chain(agenda.lemmas, *(group.lemmas for group in agenda.groups)):
                self._notice(lemma)
                self._backend.add(lemma)
            for term in agenda.watched:
                self._notice(term)
