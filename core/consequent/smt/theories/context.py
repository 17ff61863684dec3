"""What the theories of one query share."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

from consequent import tuning
from consequent.interpreter.enumeration import cardinality
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.runs import Place
from consequent.ir.sorts import BOOLEAN, Sort
from consequent.smt.terms import Operator, Term, Terms
from consequent.vcgen.outcome import Outside

# Which arguments are looked at as whole values, so that distinct ones need distinct values.
_WHOLE_ARGUMENTS = {
    Operator.AUXILIARY: slice(None),
    Operator.CALL: slice(None),
    Operator.CLOSURE: slice(None),
    Operator.FORALL: slice(None),
    Operator.APPLY: slice(1, None),
    Operator.CONSTRUCT: slice(None),
    Operator.CONS: slice(0, 1),
    Operator.ELEMENTS: slice(None),
    Operator.MEMBER: slice(0, 1),
    Operator.STORE: slice(1, None),
    Operator.LOOKUP: slice(1, None),
}

_POSITIVE, _NEGATIVE, _EITHER = 1, 2, 3
_OPPOSITE = {_POSITIVE: _NEGATIVE, _NEGATIVE: _POSITIVE, _EITHER: _EITHER}


class TooLarge(Exception):
    """Every model has a value that is too large to build. Its text says so, as a clause."""


@dataclass(slots=True)
class LemmaGroup:
    """Lemmas that can be withdrawn when better ones replace them."""

    lemmas: list[Term] = field(default_factory=list)
    retired: bool = False


class Context:
    def __init__(self, program: Program, budget: Budget, terms: Terms | None = None) -> None:
        self.program = program
        self.budget = budget
        self.terms = Terms(program) if terms is None else terms
        self.outside: Outside | None = None
        self.places: dict[Term, Place] = {}  # where the source first computes a term
        self.labels: dict[Hashable, Term] = {}
        # What holds of real runs but may not be used in a proof, such as an opaque body.
        self.hidden = self.terms.fresh(BOOLEAN)
        # Off while a model only guides unfolding: then theories spare their dearest lemmas.
        self.wants_exact_values = True
        self.goal: Term | None = None  # what is to be proved, as opposed to what is assumed
        self.preferences: dict[Term, None] = {}
        self.narrowed: dict[Sort, Sort] = {}  # what collections of an erased sort are known to hold

        # The noticed terms, oldest first.
        self.noticed: set[Term] = set()
        self.by_sort: defaultdict[Sort, list[Term]] = defaultdict(list)
        self.equations: defaultdict[Sort, list[Term]] = defaultdict(list)  # by their sides' sort
        self.whole_values: defaultdict[Sort, dict[Term, None]] = defaultdict(dict)
        # The equations whose falsity can matter. Any other may as well be true.
        self.denied: set[Term] = set()

        # What the solver has yet to take up.
        self.new_lemmas: list[Term] = []
        self.new_terms: list[Term] = []
        self.new_scopes: list[LemmaGroup] = []
        self.changes = 0

        self._said: set[Term] = {self.terms.true}
        self._polarities: dict[Term, int] = {}
        self._watched: set[Term] = set()
        self._ever_preferred: set[Term] = set()
        self._reached: dict[Hashable, Term] = {}
        self._cardinalities: dict[Sort, int | None] = {}

    @property
    def is_decidable(self) -> bool:
        """Whether all that has been stated so far is inside the decidable fragment."""
        return self.outside is None

    def assume(self, lemma: Term) -> bool:
        """Returns whether the lemma is new."""
        if lemma.head is Operator.AND:
            return sum(self.assume(part) for part in lemma.args) > 0
        is_new = self.assume_consequence(lemma)
        if is_new:
            self._note_denials(lemma)
        return is_new

    def assume_consequence(self, lemma: Term) -> bool:
        """A lemma that needs no witness for any equation that it makes false."""
        if lemma in self._said:
            return False
        self._said.add(lemma)
        self.new_lemmas.append(lemma)
        self.changes += 1
        return True

    def is_assumed(self, formula: Term) -> bool:
        return formula in self._said

    def assume_if(self, guard: Term, lemma: Term) -> bool:
        return self.assume(self.terms.implies(guard, lemma))

    def watch(self, term: Term) -> None:
        """Has the theories notice a term that is in no lemma."""
        if term not in self._watched and term not in self.noticed:
            self._watched.add(term)
            self.new_terms.append(term)
            self.changes += 1

    def assume_for_now(self, lemmas: list[Term]) -> LemmaGroup:
        scope = LemmaGroup(lemmas)
        self.new_scopes.append(scope)
        self.changes += 1
        return scope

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
        self.assume_if(guard, reached)
        return reached

    def leave_fragment(self, where: Place | Term, reason: str) -> None:
        """The first reason stands. A term that the source does not compute gives none."""
        place = self.places.get(where) if isinstance(where, Term) else where
        if self.outside is None and place is not None:
            self.outside = Outside(place, reason)

    def cardinality(self, sort: Sort) -> int | None:
        if sort not in self._cardinalities:
            # A term in a branch that no run takes can have any value of the right shape.
            known = self._cardinalities
            known[sort] = cardinality(self.program, sort, erased=True, earlier=known)
        return self._cardinalities[sort]

    def register(self, term: Term) -> None:
        self.by_sort[term.sort].append(term)
        if term.head is Operator.EQUAL:
            self.equations[term.args[0].sort].append(term)
        elif term.head in _WHOLE_ARGUMENTS:
            for arg in term.args[_WHOLE_ARGUMENTS[term.head]]:
                self.whole_values[arg.sort][arg] = None

    def _note_denials(self, lemma: Term) -> None:
        pending = [(lemma, _POSITIVE)]
        while pending:
            term, polarity = pending.pop()
            known = self._polarities.get(term, 0)
            if not polarity & ~known:
                continue
            self._polarities[term] = known | polarity
            if term.head is Operator.NOT:
                pending.append((term.args[0], _OPPOSITE[polarity]))
            elif term.head in (Operator.AND, Operator.OR):
                pending += [(arg, polarity) for arg in term.args]
            else:
                pending += [(arg, _EITHER) for arg in term.args]
                if term.head is Operator.EQUAL and polarity & _NEGATIVE:
                    self.denied.add(term)
