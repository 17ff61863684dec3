"""Asking about the latest lemmas of a long query first.

Z3 takes time for all that it has been told, at every question. So the checks of a long function
would cost the square of their number, though most follow from the few lines before them. A window
holds the query's first lemmas and its latest ones, with a variable for each term made in between.
That says less than the query, so what it proves is proved.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent import tuning
from consequent.records import record
from consequent.smt.backend import Backend, Unsatisfiable
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term
from consequent.smt.terms.formulas import Formulas

# No long chain is made of these alone, so they are kept however old they are.
_SHALLOW = frozenset(
    {Operator.NOT, Operator.EQUAL, Operator.AT_MOST, Operator.SUM, Operator.LENGTH, Operator.TAG}
)


@record
class _Mark:
    """How many lemmas and terms the query had at a question."""

    lemmas: int
    terms: int


class Window:
    """It is given each question before the query is. Close it before the query."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._backend = Backend(query.context.budget)
        self._marks: list[_Mark] = []
        self._sent = 0  # of the query's lemmas
        self._forgotten = range(0)  # the numbers of the terms that are taken for variables
        self._terms = Formulas()
        self._copies: dict[Term, Term] = {}
        self._misses = self._moves_at = 0

    def close(self) -> None:
        self._backend.close()

    def refute(self, assumption: Term) -> Unsatisfiable | None:
        """Shows that the assumption and the labels cannot all hold, if the window is enough."""
        context, lemmas = self._query.context, self._query.lemmas
        self._marks.append(_Mark(len(lemmas), len(context.terms)))
        asked = len(self._marks) - tuning.QUESTIONS_BEFORE_A_WINDOW
        if asked < 0 or self._misses > tuning.WINDOW_QUESTIONS + asked // 4:
            return None  # it is too early, or this function's proofs mostly need more
        if asked >= self._moves_at:
            self._moves_at = asked + tuning.WINDOW_QUESTIONS
            self._move()
        self._send(lemmas[self._sent :])
        self._sent = len(lemmas)
        originals = {self._copy(it): it for it in (*context.labels.values(), assumption)}
        answer = self._backend.check(list(originals), context.budget, tuning.WORK_IN_A_WINDOW)
        if isinstance(answer, Unsatisfiable):
            return Unsatisfiable(tuple(originals[it] for it in answer.core))
        self._misses += 1
        return None

    def _move(self) -> None:
        first, start = self._marks[0], self._marks[-tuning.WINDOW_QUESTIONS]
        self._backend.close()
        self._backend = Backend(self._query.context.budget)
        self._terms, self._copies = Formulas(), {}
        self._sent, self._forgotten = start.lemmas, range(first.terms, start.terms)
        self._send(self._query.lemmas[: first.lemmas])

    def _send(self, lemmas: Sequence[Term]) -> None:
        before = len(self._copies)
        for lemma in lemmas:
            self._backend.add(self._copy(lemma))
        self._query.context.budget.spend(tuning.WORK_PER_COPY * (len(self._copies) - before))

    def _copy(self, term: Term) -> Term:
        copy = self._copies.get(term)
        if copy is None:
            if term.args and term.id in self._forgotten and term.head not in _SHALLOW:
                copy = self._terms.auxiliary((Window, term.id), (), term.sort)
            else:
                args = tuple([self._copy(arg) for arg in term.args])
                copy = self._terms.make(term.head, args, term.sort, term.data)
            self._copies[term] = copy
        return copy
