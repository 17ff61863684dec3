"""Closing cases without new lemmas: by rewriting, hypotheses, splits, and the solver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from itertools import islice

from consequent import tuning
from consequent.ir.sorts import BOOLEAN
from consequent.prover.discovery import solver_steps
from consequent.prover.discovery.cases import Case, forced_split, innermost_test, normalised, split
from consequent.prover.discovery.conjectures import Lemma
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.rewriting import Rewriter
from consequent.prover.discovery.schemes import Hypothesis
from consequent.prover.discovery.terms import (
    CALL,
    CONSTRUCTOR,
    EQUAL,
    IF,
    LITERAL,
    TEST,
    VARIABLE,
    Term,
    has_form,
    subterms,
)
from consequent.records import record

Used = dict[Lemma, None]


@record
class Stuck:
    """A case that simplifying and the induction hypothesis leave open."""

    case: Case
    rewriter: Rewriter  # which assumes its literals


@record(frozen=False)
class Attempt:
    """One way to prove a conjecture, and how far it has come."""

    hypothesis: Hypothesis | None
    open_cases: list[Case] = field(default_factory=list)
    used: Used = field(default_factory=dict)
    looked_at: dict[tuple[Term, ...], int] = field(default_factory=dict)  # with so many lemmas


class CaseAnalysis:
    """Each method adds the lemmas that it relies on to the `used` that it is given."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._terms = knowledge.terms
        self._meter = knowledge.terms.meter
        self._solved: dict[tuple[Term, ...], bool] = {}

    def analyse(self, attempt: Attempt, cases: list[Case]) -> bool:
        """Notes the cases that need more than splitting. Returns whether there are none."""
        for stuck in self.expand(cases, attempt.hypothesis, attempt.used):
            if attempt.open_cases or not self.looks_ahead(attempt, stuck):
                attempt.open_cases.append(stuck.case)
        return not attempt.open_cases

    def looks_ahead(self, attempt: Attempt, stuck: Stuck) -> bool:
        """Whether a few more splits close the case. It is tried again only with new lemmas."""
        key, lemmas = stuck.case.literals, len(self._knowledge.proved)
        if attempt.looked_at.get(key) != lemmas:
            splits = tuning.LOOKAHEAD_SPLITS - min(stuck.case.splits, 1)
            attempt.looked_at[key] = lemmas
            with self._meter.limit(tuning.WORK_PER_LOOKAHEAD, is_final=True):
                if self._closes_by_splitting(stuck, attempt.hypothesis, attempt.used, splits):
                    del attempt.looked_at[key]
                    return True
        return False

    def expand(
        self, cases: list[Case], hypothesis: Hypothesis | None, used: Used
    ) -> Iterator[Stuck]:
        """Simplifies, instantiates and splits, for as long as there is no choice to make."""
        terms, pending = self._terms, cases[::-1]
        while pending:
            rewriter = Rewriter(self._knowledge)
            case = normalised(terms, rewriter, pending.pop())
            if case is None:
                pass
            elif (more := self._with_hypotheses(case, rewriter, hypothesis)) is not None:
                pending.append(more)
            elif (test := forced_split(terms, case.literals)) is not None:
                pending += list(split(terms, case, test))[::-1]
            elif not self._closes_by_lemmas(case, rewriter, used):
                used.update(rewriter.used)
                yield Stuck(case, rewriter)
            used.update(rewriter.used)

    def _with_hypotheses(
        self, case: Case, rewriter: Rewriter, hypothesis: Hypothesis | None
    ) -> Case | None:
        if hypothesis is None or case.instances >= tuning.MOST_INSTANCES_PER_CASE:
            return None
        found = [
            (rewriter.simplify(it), whole) for it, whole in hypothesis.instances(case, rewriter)
        ]
        new = dict.fromkeys(
            it for it, _ in found if it is not self._terms.true and it not in case.literals
        )
        has_hypothesis = case.has_hypothesis or any(whole for _, whole in found)
        if not new:
            return None
        return replace(
            case.assuming(*new), instances=case.instances + len(new), has_hypothesis=has_hypothesis
        )

    def _closes_by_lemmas(self, case: Case, rewriter: Rewriter, used: Used) -> bool:
        """Tries the instances that need no split. If they do not close it, they are not kept."""
        terms, needed = self._terms, Used()
        for _ in range(tuning.ROUNDS_OF_INSTANCES):
            new: dict[Term, None] = {}
            for instance, lemma in self._knowledge.instances(case.literals):
                simple = rewriter.simplify(instance)
                if simple is terms.false:
                    used.update({**needed, **rewriter.used, lemma: None})
                    return True
                if simple is not terms.true and not has_form(IF, terms.signed(simple)[0]):
                    new[simple] = needed[lemma] = None
            if not new or len(new) > tuning.MOST_INSTANCES_PER_CASE:
                break
            needed.update(rewriter.used)
            rewriter = Rewriter(self._knowledge)
            if (further := normalised(terms, rewriter, case.assuming(*new))) is None:
                used.update({**needed, **rewriter.used})
                return True
            case = further
        return False

    def choices(self, stuck: Stuck, among: Sequence[Term] = ()) -> tuple[list[Term], bool]:
        """The tests to split on, and whether the first would finish a step of some recursion."""
        votes: dict[Term, int] = {}
        for term in subterms(*(among or stuck.case.literals)):
            if term.form is EQUAL and term.args[0].sort == BOOLEAN:
                votes.setdefault(term.args[0], -1)
            if term.form is not CALL or not (
                definition := self._knowledge.meaning(term.head).definition
            ):
                continue
            tested = [term.args[at] for at in definition.recursion.tested]
            is_begun = any(it.form is CONSTRUCTOR for it in tested)
            for test in map(innermost_test, stuck.rewriter.obstacles(term)[:1]):
                if test.form is not LITERAL:
                    is_plain = test.form is not TEST or test.args[0].form is VARIABLE
                    # A test of `n` comes before one of `n - 1`, whose call is a step ahead.
                    is_behind = test.form is not TEST and all(it.form is VARIABLE for it in tested)
                    weight = 100 * is_begun + 1 + is_behind if is_plain else 0
                    votes[test] = votes.get(test, 0) + weight
        ranked = sorted(votes, key=lambda test: -votes[test])
        return ranked, bool(ranked) and votes[ranked[0]] >= 100

    def _closes_by_splitting(
        self, stuck: Stuck, hypothesis: Hypothesis | None, used: Used, splits: int
    ) -> bool:
        """`splits` is how many guesses it may make. To finish a step that is begun is none."""
        if splits <= 0 or stuck.case.splits >= tuning.MOST_SPLITS_PER_CASE:
            return False
        choices, is_begun = self.choices(stuck)
        for position, test in enumerate(choices[:splits]):
            left = splits - (not is_begun or position > 0) * (1 + (test.form is TEST))
            case, more = replace(stuck.case, splits=stuck.case.splits + 1), Used()
            # The last case is the most likely to stay open.
            rest = self.expand(list(split(self._terms, case, test))[::-1], hypothesis, more)
            if all(
                self._closes_by_splitting(it, hypothesis, more, left or self.choices(it)[1])
                for it in rest
            ):
                used.update(more)
                return True
        return False

    def closes_in_the_solver(self, stuck: Stuck, used: Used) -> bool:
        literals, terms = stuck.case.literals, self._terms
        found = islice(self._knowledge.instances(literals), tuning.MOST_INSTANCES_PER_SOLVER_STEP)
        instances = {stuck.rewriter.simplify(instance): lemma for instance, lemma in found}
        instances.pop(terms.true, None)
        if not any(it.is_given for it in instances.values()) and not solver_steps.needs_the_solver(
            literals
        ):
            return False
        formulas = (*literals, *instances)
        if formulas not in self._solved:
            self._solved[formulas] = solver_steps.are_contradictory(terms, formulas)
        if self._solved[formulas]:
            used.update(dict.fromkeys((*instances.values(), *stuck.rewriter.used)))
        return self._solved[formulas]
