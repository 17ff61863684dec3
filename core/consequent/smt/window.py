"""Asking about the latest lemmas of a long query first.

Z3 and the theories take time for all that they have been told, at every question. So the checks of
a long function would cost the square of their number, though most follow from the few lines before
them. A window is a small query with the long one's first lemmas and its latest ones, and a variable
for each term made in between. That says less than the long one, so what it proves is proved.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from consequent import tuning
from consequent.ir.sorts import Kind
from consequent.records import record
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Interrupted, Query
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.model import Model

# No long chain is made of these alone, so they are kept however old they are.
_SHALLOW = frozenset(
    {
        Operator.NOT,
        Operator.EQUAL,
        Operator.AT_MOST,
        Operator.SUM,
        Operator.LENGTH,
        Operator.CONTENT,
        Operator.TAG,
    }
)
# Only the evaluator of the long query knows what these mean, so here they are free functions.
_FREE = frozenset(
    {
        Operator.AUXILIARY,
        Operator.CALL,
        Operator.CLOSURE,
        Operator.FORALL,
        Operator.APPLY,
        Operator.VALID,
        Operator.FILTER,
    }
)


@record
class _Mark:
    """How many lemmas and terms the long query had at a question, and how much it had unfolded."""

    lemmas: int
    terms: int
    unfolded: int


class Window:
    """It is given each question before the long query is, and must be closed."""

    def __init__(self, whole: Query) -> None:
        self._whole = whole
        self._marks: list[_Mark] = []
        self._part: _Part | None = None
        self._sent = 0  # of the long query's lemmas
        self._misses = self._moves_at = 0

    def close(self) -> None:
        part, self._part = self._part, None
        if part is not None:
            part.query.close()

    def refute(self, assumption: Term) -> Unsatisfiable | None:
        """Shows that the assumption and the labels cannot all hold, if the window is enough."""
        context, lemmas = self._whole.context, self._whole.lemmas
        unfolded = self._whole.evaluator.unfoldings.expanded
        self._marks.append(_Mark(len(lemmas), len(context.terms), unfolded))
        asked = len(self._marks) - tuning.QUESTIONS_BEFORE_A_WINDOW
        if asked < 0 or self._misses > tuning.WINDOW_MISSES + asked // 8:
            return None  # it is too early, or this function's proofs mostly need more
        if unfolded > self._marks[asked].unfolded:
            return None  # the latest proofs needed definitions, and a window cannot unfold any
        if self._part is None or asked >= self._moves_at:
            self.close()
            first, start = self._marks[0], self._marks[-tuning.WINDOW_LOOKBACK]
            self._part = _Part(self._whole, range(first.terms, start.terms))
            self._part.assume(lemmas[: first.lemmas])
            self._sent, self._moves_at = start.lemmas, asked + tuning.WINDOW_QUESTIONS
        self._part.assume(lemmas[self._sent :])
        self._sent = len(lemmas)
        answer = self._part.refute([*context.labels.values(), assumption])
        self._misses += answer is None
        return answer


class _Part(Substitution):
    """A query for some lemmas of another. It copies terms, and forgets those of some numbers."""

    def __init__(self, whole: Query, forgotten: range) -> None:
        self.query = Query(whole.context.program, whole.context.budget)
        self.query.context.seeks_only_proof, self.query.context.wants_exact_values = True, False
        super().__init__(self.query.terms, whole.context.budget, {})
        self._strings = whole.terms.strings
        self._forgotten = forgotten

    def assume(self, lemmas: Sequence[Term]) -> None:
        for lemma in lemmas:
            self.query.context.assume(self(lemma))

    def refute(self, assumptions: Sequence[Term]) -> Unsatisfiable | None:
        query, originals = self.query, {self(it): it for it in assumptions}
        pause_at = query.context.budget.work_left - tuning.WORK_IN_A_WINDOW
        with suppress(Interrupted):
            while isinstance(answer := query.check(list(originals), pause_at), Model):
                if not query.refine(answer, builds_values=False):
                    return None
            if isinstance(answer, Unsatisfiable):
                return Unsatisfiable(tuple(originals[it] for it in answer.core))
        return None

    def __call__(self, term: Term) -> Term:
        is_forgotten = term.args and term.id in self._forgotten and term.head not in _SHALLOW
        if (is_forgotten or term.head is Operator.VARIABLE) and term not in self._copies:
            self._copies[term] = self.terms.fresh(term.sort)
        return super().__call__(term)

    def rebuild(self, term: Term, args: tuple[Term, ...]) -> Term:
        if term.head in _FREE:
            return self.terms.auxiliary((term.head, term.data), args, term.sort)
        if term.head is Operator.INTEGER and term.sort.kind is Kind.STRING:
            return self.terms.string(list(self._strings)[term.data])
        return super().rebuild(term, args)
