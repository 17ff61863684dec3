"""The search for a proof: induction, case analysis, and a lemma wherever a case is stuck.

A conjecture becomes a lemma only when its proof is complete, and its proof sees no hypothesis but
its own. So no proof can be circular.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent import tuning
from consequent.ir.sorts import BOOLEAN
from consequent.prover.discovery.arithmetic import is_by_a_constant
from consequent.prover.discovery.case_analysis import Attempt, CaseAnalysis, Stuck, Used
from consequent.prover.discovery.cases import Case, innermost_test, normalised, split
from consequent.prover.discovery.conjectures import Conjecture, Lemma
from consequent.prover.discovery.enumeration import Enumerator
from consequent.prover.discovery.evaluation import Evaluator
from consequent.prover.discovery.generalisation import Generalisation, Generaliser
from consequent.prover.discovery.inequalities import inequalities
from consequent.prover.discovery.knowledge import Knowledge
from consequent.prover.discovery.rewriting import Rewriter
from consequent.prover.discovery.schemes import ByRecursion, Hypothesis, schemes_for
from consequent.prover.discovery.terms import (
    CALL,
    CONSTRUCTOR,
    TEST,
    Symbol,
    Term,
    has_form,
    subterms,
)
from consequent.prover.discovery.testing import Screen


class _Falsified(Exception):
    """A case of the conjecture has failed a test, so the conjecture is false."""


class Search:
    def __init__(self, knowledge: Knowledge, vocabulary: Sequence[Symbol]) -> None:
        self._knowledge = knowledge
        self._terms = terms = knowledge.terms
        self._meter = terms.meter
        self._evaluator = Evaluator(terms, knowledge.definitions)
        self.screen = Screen(terms, self._evaluator)
        self._generaliser = Generaliser(knowledge, self.screen, vocabulary)
        self._enumerator = Enumerator(knowledge, self._evaluator, self.screen, vocabulary)
        self._under_way: list[Conjecture] = []
        self._cases = CaseAnalysis(knowledge)
        # For each conjecture that was not proved: the depth, and how many lemmas were known.
        self.failures: dict[Conjecture, tuple[int, int]] = {}
        self.falsified: set[Conjecture] = set()
        self.attempts: dict[Conjecture, list[Attempt]] = {}  # the latest, the most promising first
        self.work_per_lemma = 0  # for each level of lemmas that it may have

    def prove(self, conjecture: Conjecture, depth: int) -> Lemma | None:
        """`depth` is how deep the lemmas for its lemmas may go. At 0 it gets none."""
        knowledge = self._knowledge
        if conjecture in knowledge.proved:
            return knowledge.proved[conjecture]
        tried, lemmas = self.failures.get(conjecture, (-1, 0))
        if tried >= depth and lemmas == len(knowledge.proved):
            return None
        if conjecture in self.falsified or any(
            self._covers(it, conjecture) for it in self._under_way
        ):
            return None
        self._under_way.append(conjecture)
        try:
            # With new lemmas, a direct proof is worth another try, but a search is not.
            lemma = self._prove(conjecture, depth if tried < depth else 0)
        except _Falsified:
            self.falsified.add(conjecture)
            lemma = None
        finally:
            self._under_way.pop()
            self.failures[conjecture] = max(depth, tried), len(knowledge.proved)
        if lemma is not None:
            del self.failures[conjecture]
            knowledge.add(lemma)
        return lemma

    def _covers(self, general: Conjecture, special: Conjecture) -> bool:
        """Whether one is an instance of the other, and so no easier to prove."""
        bound = self._knowledge.matcher.match(general.literals[0], special.literals[0], {})
        return bound is not None and all(
            self._terms.instantiate(it, bound) in special.literals for it in general.literals[1:]
        )

    def _prove(self, conjecture: Conjecture, depth: int) -> Lemma | None:
        if conjecture not in self.attempts:
            attempts = []
            for attempt, cases in self._beginnings(conjecture):
                with self._meter.limit(tuning.WORK_PER_CASE_ANALYSIS, is_final=True):
                    if self._cases.analyse(attempt, cases):
                        return _lemma(conjecture, attempt)
                    attempts.append(attempt)
            self.attempts[conjecture] = sorted(attempts, key=_promise)
        attempts = self.attempts[conjecture]
        inductions = [it for it in attempts if it.hypothesis][: tuning.SCHEMES_WITH_LEMMAS]
        for attempt in (*inductions, *(it for it in attempts if not it.hypothesis)):
            cases = attempt.open_cases
            while cases and self._close(attempt, cases[0], depth, 0):
                del cases[0]
            if not cases:
                return _lemma(conjecture, attempt)
        return None

    def _beginnings(self, conjecture: Conjecture) -> Iterator[tuple[Attempt, list[Case]]]:
        """An attempt without induction, then one for each scheme, each with its first cases."""
        knowledge, start = self._knowledge, Case(conjecture.literals, conjecture.variables)
        yield Attempt(None), [start]
        literals = list(map(Rewriter(knowledge).simplify, conjecture.literals))
        for scheme in schemes_for(knowledge, literals, self._evaluator.parts_of):
            cases = list(split(self._terms, start, innermost_test(scheme.first_split)))
            yield Attempt(Hypothesis(knowledge, conjecture, scheme)), cases

    def _close(self, attempt: Attempt, case: Case, depth: int, steps: int) -> bool:
        """Closes a case by any means. `steps` counts the lemmas and splits that led to it."""
        return all(
            self._cases.looks_ahead(attempt, stuck)
            or self._close_stuck(attempt, stuck, depth, steps)
            for stuck in self._cases.expand([case], attempt.hypothesis, attempt.used)
        )

    def _close_stuck(self, attempt: Attempt, stuck: Stuck, depth: int, steps: int) -> bool:
        case = stuck.case
        if not self.screen.passes(case.literals, thoroughly=True):
            raise _Falsified
        if self._cases.closes_in_the_solver(stuck, attempt.used):
            return True
        if steps >= tuning.MOST_STEPS_PER_CASE:
            return False
        choices, is_begun = self._cases.choices(stuck)

        concerns_claim = is_begun and self._cases.choices(stuck, case.literals[:1])[1]
        splits_first = is_begun and (
            not case.has_hypothesis or (concerns_claim and not case.splits)
        )

        def by_splitting() -> bool:
            tests = [
                it
                for it in choices
                if it.form is not TEST or (is_begun and (depth or splits_first or not case.splits))
                if not _divides_a_call(it) or not case.has_hypothesis
            ]
            if (
                not tests
                or attempt.hypothesis is None
                or case.splits >= tuning.MOST_SPLITS_PER_CASE
            ):
                return False
            cases = split(self._terms, replace(case, splits=case.splits + 1), tests[0])
            return all(self._close(attempt, it, depth, steps + 1) for it in cases)

        if splits_first and by_splitting():
            return True
        for rank, guess in enumerate(self._guesses(case) if depth else ()):
            # The best guess is usually right, so it costs no depth: a limited discrepancy search.
            is_free = rank == 0 and len(self._under_way) < tuning.DEEPEST_LEMMA
            below = depth if is_free else depth - 1
            if isinstance(guess, Generalisation):
                if self._prove_all((guess.conjecture, *guess.conditions), below, attempt.used):
                    return True
            elif self._prove_all((guess,), below, {}) and self._simplifies(case):
                return self._close(attempt, case, depth, steps + 1)
        if depth and self._learns_an_inequality(case, depth - 1):
            return self._close(attempt, case, depth, steps + 1)
        return not splits_first and (not depth or case.splits == 0) and by_splitting()

    def _guesses(self, case: Case) -> list[Generalisation | Conjecture]:
        """Conjectures that would close the case or simplify it, the smallest first."""
        general = sorted(self._generaliser.of(case.literals), key=_cost)[
            : tuning.MOST_GENERALISATIONS
        ]
        proved = self._knowledge.proved
        if general and all(it in proved for it in (general[0].conjecture, *general[0].conditions)):
            return [general[0]]
        equations = [it for it in self._enumerator.equations(case.literals) if it not in proved]
        return sorted([*equations, *general], key=_cost)

    def _learns_an_inequality(self, case: Case, depth: int) -> bool:
        guesses = inequalities(self._knowledge, self.screen, case.literals)
        new = [it for it in guesses if it not in self._knowledge.proved]
        return sum(self._prove_all((guess,), depth, {}) for guess in new) > 0

    def _prove_all(self, conjectures: Sequence[Conjecture], depth: int, used: Used) -> bool:
        lemmas = []
        with self._meter.limit(self.work_per_lemma * (depth + 1)):
            for conjecture in conjectures:
                if (lemma := self.prove(conjecture, depth)) is None:
                    return False
                lemmas.append(lemma)
            used.update(dict.fromkeys(lemmas))
            return True
        return False

    def _simplifies(self, case: Case) -> bool:
        simpler = normalised(self._terms, Rewriter(self._knowledge), case)
        return simpler is None or simpler.literals != case.literals


def _divides_a_call(test: Term) -> bool:
    """A split on `xs.size / 2` unfolds a recursion by halves again, which doubles its calls."""
    return any(is_by_a_constant(it) and has_form(CALL, it) for it in subterms(test))


def _promise(attempt: Attempt) -> bool:
    """An induction whose hypothesis never matches comes after the others."""
    if attempt.hypothesis is not None and isinstance(attempt.hypothesis.scheme, ByRecursion):
        return False  # its hypothesis matches only once the function has been unfolded
    return sum(not case.has_hypothesis for case in attempt.open_cases) > 1


def _lemma(conjecture: Conjecture, attempt: Attempt) -> Lemma:
    induction = None if attempt.hypothesis is None else attempt.hypothesis.scheme.describe()
    return Lemma(conjecture, uses=tuple(attempt.used), induction=induction)


def _cost(guess: Generalisation | Conjecture) -> int:
    """An estimate of how hard it is to prove, and of how little it then helps."""
    if isinstance(guess, Generalisation):
        parts = (guess.conjecture, *guess.conditions)
        return sum(2 * _nested(it.literals[0]) + sum(map(_nested, it.literals[1:])) for it in parts)
    assert guess.left is not None
    if _nested(guess.left) == 1 and not has_form(CONSTRUCTOR, guess.left):
        return _nested(guess.literals[0])  # it says something of every call of a function
    return (4 if guess.left.sort == BOOLEAN else 2) * _nested(guess.literals[0])


def _nested(term: Term, depth: int = 1) -> int:
    """The number of calls, where each counts once more for every call around it."""
    if term.size > tuning.LARGEST_SHOWN:
        return term.size
    is_call = term.form is CALL
    return depth * is_call + sum(_nested(arg, depth + is_call) for arg in term.args)
