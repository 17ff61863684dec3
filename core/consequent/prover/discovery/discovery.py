"""The search for the lemmas of one obligation, which can be taken up again with more work."""

from __future__ import annotations

from itertools import islice

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.graphs import strong_components
from consequent.prover.answers import Proved
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.case_analysis import Attempt
from consequent.prover.discovery.cases import Case
from consequent.prover.discovery.conjectures import Conjecture, Lemma
from consequent.prover.discovery.definitions import Definitions, calls_in
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.lists import is_list_call
from consequent.prover.discovery.meter import Meter
from consequent.prover.discovery.obligations import Reader, given_lemmas
from consequent.prover.discovery.search import Search
from consequent.prover.discovery.statements import Phrasing, in_order
from consequent.prover.discovery.terms import VARIABLE, Term
from consequent.prover.discovery.translation import Translator, Untranslatable
from consequent.prover.premises import functions_above, premises_below
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.proofs import FoundProof, Statement, StuckProof


class Discovery:
    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self._obligation = obligation
        self._budget = budget
        self._meter = Meter(budget)
        self._terms = Algebra(obligation.program, self._meter)
        self._translator = Translator(self._terms)
        self._unverified = functions_above(obligation.program, obligation.target.function)
        self._definitions = Definitions(self._translator, self._unverified)
        self._knowledge = Knowledge(self._terms, self._definitions)
        self._reader = Reader(self._terms, self._definitions)
        self._search: Search | None = None
        self._goals: list[Conjecture] = []
        self.is_over = False  # more work would not help
        self.stuck: StuckProof | None = None

    def run(self, work: int) -> Proved | None:
        """Raises `OutOfBudget` only if the whole budget runs out."""
        interruptions = self._meter.interruptions
        with self._meter.limit(work - tuning.WORK_FOR_A_REPORT):
            if (search := self._search or self._start()) is None:
                self.is_over = True
                return None
            search.failures.clear()
            search.work_per_lemma = int(work * tuning.SHARE_PER_LEMMA)
            for depth in range(tuning.DEEPEST_LEMMA + 1):
                for goal in self._goals:
                    with self._budget.working_on(self._budget.log(f"with lemmas {depth} deep")):
                        lemma = search.prove(goal, depth)
                    if lemma is not None:
                        return self._proved(lemma)
        self.is_over = self._search is None or self._meter.interruptions == interruptions
        with self._meter.limit(tuning.WORK_FOR_A_REPORT):
            self.stuck = self._stuck() or self.stuck
        return None

    def run_without_new_lemmas(self, work: int) -> Proved | None:
        """One induction, with the facts and contracts that are written."""
        with self._meter.limit(work):
            if (search := self._start()) is not None:
                for goal in self._goals:
                    if (lemma := search.prove(goal, 0)) is not None:
                        return self._proved(lemma)
        return None

    def _stuck(self) -> StuckProof | None:
        """Where the search stood when it ended."""
        if (search := self._search) is None:
            return None
        for goal in self._goals:
            attempts = sorted(search.attempts.get(goal, ()), key=lambda it: it.hypothesis is None)
            if attempts and goal not in search.falsified and _is_small(attempts[0].open_cases[0]):
                return self._stuck_in(goal, attempts[0], search) if _is_small(goal) else None
        return None

    def _stuck_in(self, goal: Conjecture, attempt: Attempt, search: Search) -> StuckProof:
        terms, inputs, case = self._terms, self._reader.inputs, attempt.open_cases[0]
        values = dict(zip(goal.variables, case.values, strict=True))
        unsplit = (it for it in values if values[it].form is VARIABLE and it in inputs)
        phrasing = Phrasing(terms, {values[it]: inputs[it] for it in unsplit})
        shown = tuple(phrasing.phrase(values[variable]) for variable in in_order(goal.variables))
        induction = attempt.hypothesis.scheme.describe() if attempt.hypothesis else None
        proved = [it for it in self._knowledge.proved.values() if not it.is_given]
        failed = [it for it in search.failures if it not in self._goals and _is_small(it)]
        # A guess without a call was left to the solver, so it is probably false of larger values.
        plausible = [it for it in failed if any(calls_in(*it.literals))]
        unproved = map(Lemma, sorted(plausible, key=lambda it: it.size))
        return StuckProof(
            Phrasing(terms, inputs).statement(goal, induction),
            phrasing.statement(Conjecture(case.literals or (terms.true,))),
            shown,
            tuple(map(self._statement, islice(proved, tuning.MOST_SHOWN_ATTEMPTS))),
            tuple(map(self._statement, islice(unproved, tuning.MOST_SHOWN_ATTEMPTS))),
        )

    def _start(self) -> Search | None:
        """None if the obligation is not about recursion, or terms cannot say it."""
        try:
            goals = self._reader.conjectures(self._obligation.target)
        except Untranslatable:
            return None
        vocabulary = self._definitions.vocabulary(*goals[-1].literals, *goals[0].literals)
        defined = (it for it in vocabulary if self._knowledge.meaning(it).definition is not None)
        if all(map(is_list_call, defined)):
            return None
        for name in self._obligation.axioms:
            for lemma in given_lemmas(self._translator, self._definitions, name, vocabulary):
                self._knowledge.add(lemma)
        search = Search(self._knowledge, vocabulary)
        self._goals = [it for it in goals if search.screen.passes(it.literals, thoroughly=True)]
        self._goals[1:-1] = []
        self._search = search if self._goals else None
        return self._search

    def _proved(self, goal: Lemma) -> Proved:
        used = [it for (it,) in strong_components([goal], lambda lemma: lemma.uses)]
        literals: list[Term] = [literal for it in used for literal in it.conjecture.literals]
        mentioned = [
            it.data[0] for it in calls_in(*literals) if it.data[0] and not is_list_call(it)
        ]
        roots = [*self._reader.called, *mentioned, *(it.fact for it in used if it.fact)]
        premises = premises_below(self._obligation, roots)
        found = [it for it in used[:-1] if not it.is_given]
        is_shown = goal.induction is not None and _is_small(goal.conjecture)
        stated = (
            Phrasing(self._terms, self._reader.inputs).statement(goal.conjecture, goal.induction)
            if is_shown
            else None
        )
        return Proved(premises, FoundProof(stated, tuple(map(self._statement, found))))

    def _statement(self, lemma: Lemma) -> Statement:
        return Phrasing(self._terms, {}).statement(lemma.conjecture, lemma.induction)


def _is_small(claim: Conjecture | Case) -> bool:
    return sum(literal.size for literal in claim.literals) <= tuning.LARGEST_SHOWN
