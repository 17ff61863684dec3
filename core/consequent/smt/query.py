"""One formula, its theories, and the rounds that bring Z3's model into agreement with them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.smt.backend import Backend, GaveUp, Unsatisfiable
from consequent.smt.model_building import build_values
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.context import Context, LemmaGroup, TooLarge
from consequent.smt.theories.data import DataTypes
from consequent.smt.theories.folds.catalogue import FoldCatalogue
from consequent.smt.theories.folds.theory import Folds
from consequent.smt.theories.lists.cells import Cells
from consequent.smt.theories.lists.contents import Contents
from consequent.smt.theories.lists.heads import Heads
from consequent.smt.theories.lists.shapes import Shapes
from consequent.smt.theories.lists.suffix_sets import SuffixSets
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.appends import Appends
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.comprehensions import Filters
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.quantifiers.theory import Quantifiers
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.sets.tables import Tables
from consequent.smt.theories.small_models import SmallModels
from consequent.smt.theories.theory import Theory
from consequent.smt.theories.words.theory import Words

_PLAIN = frozenset(
    {
        Operator.BOOLEAN,
        Operator.INTEGER,
        Operator.NOT,
        Operator.AND,
        Operator.OR,
        Operator.AT_MOST,
        Operator.SUM,
    }
)


@dataclass(frozen=True, slots=True)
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
        policy = policy or Policy()
        catalogue = FoldCatalogue(context, policy.overflow_checks)
        evaluator = self.evaluator = Evaluator(context, policy, catalogue)
        self.data = DataTypes(context)
        self.quantifiers = Quantifiers(evaluator)
        sets = self.sets = Sets(context)
        shapes = self.shapes = Shapes(context)
        cells = self.cells = Cells(context, shapes)
        contents = Contents(context, shapes, cells, sets)
        suffix_sets = SuffixSets(context, shapes, cells, sets)
        self.folds = Folds(evaluator, catalogue)
        # In the order in which they realise a model: each builds on those before it.
        self.theories: list[Theory] = [
            self.data,
            SmallModels(context),
            evaluator.closures,
            evaluator.validity,
            evaluator.set_claims,
            self.quantifiers,
            Filters(evaluator),
            Appends(context),
            shapes,
            Tables(context, sets),
            sets,
            suffix_sets,
            Heads(context, sets, cells, contents, suffix_sets),
            contents,
            cells,
            Words(context, evaluator.unfoldings),
            self.folds,
        ]
        self.wanted: list[Term] = []  # the terms whose values a caller will ask for
        self.last_model: Model | None = None
        self._backend = Backend()
        self._lemmas: list[Term] = []
        self._scopes: list[LemmaGroup] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._backend.close()

    def want(self, term: Term) -> None:
        self.wanted.append(term)
        self.context.watch(term)

    def deny(self, conclusion: Term) -> None:
        """Assumes the opposite of what is to be proved."""
        self.context.goal = conclusion
        self.context.assume(self.terms.not_(conclusion))

    def classify(self) -> None:
        """Sets `context.outside` if what has been assumed is outside the decidable fragment."""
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
        if any(scope.retired for scope in self._scopes):
            self._scopes = [scope for scope in self._scopes if not scope.retired]
            self._backend.restart()
            for lemma in (*self._lemmas, *(f for scope in self._scopes for f in scope.lemmas)):
                context.budget.spend(5)
                self._backend.add(lemma)
        for preference in list(context.preferences):
            self._notice(preference)
        while context.new_lemmas or context.new_terms or context.new_scopes:
            lemmas, watched, scopes = context.new_lemmas, context.new_terms, context.new_scopes
            context.new_lemmas, context.new_terms, context.new_scopes = [], [], []
            self._lemmas += lemmas
            self._scopes += scopes
            for lemma in (*lemmas, *(f for scope in scopes for f in scope.lemmas)):
                self._notice(lemma)
                self._backend.add(lemma)
            for term in watched:
                self._notice(term)

    def _notice(self, root: Term) -> None:
        context, noticed = self.context, self.context.noticed
        pending = [] if root in noticed else [root]
        while pending:
            term = pending[-1]
            missing = [arg for arg in term.args if arg not in noticed]
            if missing:
                pending += reversed(missing)
            elif pending.pop() not in noticed:
                noticed.add(term)
                context.budget.spend(tuning.WORK_PER_TERM)
                if term.head not in _PLAIN:
                    context.register(term)
                    for theory in self.theories:
                        theory.notice(term)
