"""What the theories of one query share."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property

from consequent import tuning
from consequent.interpreter import Interpreter
from consequent.interpreter.enumeration import cardinality
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.runs import Place
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.agenda import Agenda, LemmaGroup
from consequent.smt.theories.classification import Classification
from consequent.smt.theories.term_index import TermIndex


class TooLarge(Exception):
    """Every model has a value that is too large to build. Its text says so, as a clause."""


class Context:
    """How a theory states lemmas, preferences and labels, and reads the terms stated so far."""

    def __init__(self, program: Program, budget: Budget, terms: Terms | None = None) -> None:
        self.program = program
        self.budget = budget
        self.terms = Terms(program) if terms is None else terms
        self.index = TermIndex()
        self.agenda = Agenda()
        self.classification = Classification()
        self.changes = 0  # grows with all that can change Z3's next answer
        self.labels: dict[Hashable, Term] = {}
        # What holds of real runs but may not be used in a proof, such as an opaque body.
        self.hidden = self.terms.fresh(BOOLEAN)
        # Off while a model only guides unfolding: then theories spare their dearest lemmas.
        self.wants_exact_values = True
        # If so, no model is to become a counterexample, and what is dear waits: see `is_lazy`.
        self.seeks_only_proof = False
        self.goal: Term | None = None  # what is to be proved, as opposed to what is assumed
        self.ways: dict[Term, list[Term]] = {}  # the guards behind each literal that `reach` gave
        self.preferences: dict[Term, None] = {}
        self.narrowed: dict[Sort, Sort] = {}  # what collections of an erased sort are known to hold

        self._said: set[Term] = {self.terms.true}
        self._watched: set[Term] = set()
        self._ever_preferred: set[Term] = set()
        self._reached: dict[Hashable, Term] = {}
        self._cardinalities: dict[Sort, int | None] = {}

    @property
    def is_decidable(self) -> bool:
        """Whether all that has been stated so far is inside the decidable fragment."""
        return self.classification.outside is None

    @property
    def is_lazy(self) -> bool:
        """Whether dear lemmas wait for a model that relies on them. Inside the fragment none do."""
        return self.seeks_only_proof and not self.is_decidable

    @cached_property
    def interpreter(self) -> Interpreter:
        """To see whether values meet their invariants."""
        return Interpreter(self.program)

    def assume(self, lemma: Term) -> bool:
        """States a lemma, and returns whether it is new."""
        if lemma.head is Operator.AND:
            return sum(self.assume(part) for part in lemma.args) > 0
        is_new = self.assume_consequence(lemma)
        if is_new:
            self.index.note_denials(lemma)
        return is_new

    def assume_consequence(self, lemma: Term) -> bool:
        """A lemma that needs no witness for any equation that it makes false."""
        if lemma in self._said:
            return False
        self._said.add(lemma)
        self.agenda.lemmas.append(lemma)
        self.changes += 1
        return True

    def is_assumed(self, formula: Term) -> bool:
        return formula in self._said

    def assume_if(self, guard: Term, lemma: Term) -> bool:
        return self.assume(self.terms.implies(guard, lemma))

    def watch(self, term: Term) -> None:
        """Has the theories notice a term that is in no lemma."""
        if term not in self._watched and term not in self.index.noticed:
            self._watched.add(term)
            self.agenda.watched.append(term)
            self.changes += 1

    def assume_for_now(self, lemmas: list[Term]) -> LemmaGroup:
        group = LemmaGroup(lemmas)
        self.agenda.groups.append(group)
        self.changes += 1
        return group

    def prefer(self, formula: Term) -> bool:
        """Steers models toward a formula until it is in the way. No proof ever rests on it."""
        if formula in self._ever_preferred or formula.head is Operator.BOOLEAN:
            return False
        self._ever_preferred.add(formula)
        self.preferences[formula] = None
        self.changes += 1
        return True

    def is_small_enough(self, size: Term, value: int) -> bool:
        """If not, a smaller size is now preferred."""
        for limit in (*tuning.MODEST_SIZES, tuning.LARGEST_SIZE):
            if value <= limit:
                return True
            if self.prefer(self.terms.at_most(size, self.terms.integer(limit))):
                return False
        raise TooLarge("any failing input is too large to run")

    def label(self, name: Hashable) -> Term:
        """An assumption to guard lemmas with. A proof reports the names of those that it used."""
        if name not in self.labels:
            self.labels[name] = self.terms.fresh(BOOLEAN)
        return self.labels[name]

    def reach(self, subject: Hashable, guard: Term) -> Term:
        """Records that `subject` is evaluated under `guard`. Returns: it is evaluated somewhere."""
        reached = self._reached.get(subject)
        if reached is None:
            is_certain = guard is self.terms.true
            reached = self._reached[subject] = guard if is_certain else self.terms.fresh(BOOLEAN)
        if self.assume_if(guard, reached):
            self.ways.setdefault(reached, []).append(guard)
        return reached

    def leave_fragment(self, where: Place | Term, reason: str) -> None:
        """Says that a construct is outside the decidable fragment. `reason` is a noun phrase."""
        self.classification.leave(where, reason)

    def cardinality(self, sort: Sort) -> int | None:
        if sort not in self._cardinalities:
            # A term in a branch that no run takes can have any value of the right shape.
            known = self._cardinalities
            known[sort] = cardinality(self.program, sort, erased=True, earlier=known)
        return self._cardinalities[sort]
