"""Lists with `::`, `:+`, `reverse` and lengths, under any Boolean structure.

After Anantharaman, Hibbs, Narendran and Rusinowitch, "Unification modulo Lists with Reverse as
Solving Simple Sets of Word Equations". Z3 makes their choices: which equations hold, which elements
are equal, and every length. Algorithm A then follows one path, and either finds elements or lists
that must be equal and are not, or ends in a solution from which values are written down.

It is complete when each list has at most one unknown part. A lemma is guarded by equations between
existing terms, by bounded lengths and by remainders, and brings in no new list, so there are
finitely many. General equations and mixtures get valid lemmas too, for a limited number of rounds.
"""

from __future__ import annotations

from collections import defaultdict

from consequent import tuning
from consequent.ir.sorts import Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.programs.unfoldings import Need, Unfoldings
from consequent.smt.theories.theory import Theory, sees
from consequent.smt.theories.words import fragment, mixtures
from consequent.smt.theories.words.normal_forms import OPERATORS, NormalForms
from consequent.smt.theories.words.solved import Solved
from consequent.smt.theories.words.symbols import Unknown, Word
from consequent.smt.theories.words.witnesses import WordValues


class Words(Theory):
    """It leaves alone the sorts of lists that nothing appends or reverses."""

    def __init__(self, context: Context, unfoldings: Unfoldings) -> None:
        super().__init__(context)
        self._unfoldings = unfoldings
        self._forms = NormalForms(context)
        self._first_with: dict[Sort, dict[Word, Term]] = {}
        self._with_content: set[Sort] = set()
        self._suffix_tests: defaultdict[Sort, list[Term]] = defaultdict(list)
        self._shared_lengths: defaultdict[Sort, list[Term]] = defaultdict(list)
        self._solved: list[Solved] = []
        self._general_rounds = 0
        self._naming_rounds_left: int | None = None

    @sees(*OPERATORS, Operator.CONTENT, Operator.IS_SUFFIX, Operator.SHARED)
    def notice(self, term: Term) -> None:
        if term.head in OPERATORS:
            word = self._forms.word(term)
            if len(word) == 1 and word[0] == Unknown(word[0].name):
                first = self._forms.term(word[0].name)
            else:
                first = term
            first = self._first_with.setdefault(term.sort, {}).setdefault(word, first)
            self.context.assume_consequence(self.terms.equal(first, term))
        elif term.head is Operator.CONTENT:
            self._with_content.add(term.args[0].sort)
        elif term.head is Operator.IS_SUFFIX:
            self._suffix_tests[term.args[0].sort].append(term)
        elif term.head is Operator.SHARED and term.args[0].id < term.args[1].id:
            self._shared_lengths[term.args[0].sort].append(term)

    def classify(self) -> None:
        if self._first_with and self.context.is_decidable:
            fragment.classify(self.context, self._forms, self._first_with)

    def examine(self, model: Model) -> None:
        patience = (
            tuning.GENERAL_WORD_SPLITS if self._general_rounds < tuning.GENERAL_WORD_ROUNDS else 0
        )
        self._solved = [
            Solved(self.context, self._forms, model, sort, self._suffix_tests[sort], patience)
            for sort in self._first_with
        ]
        for solved in self._solved:
            before = self.context.changes
            solved.check_equations()
            if self.context.changes == before:
                solved.check_disequations()
                mixtures.relate_suffixes(solved, self._shared_lengths[solved.sort])
            if solved.general_splits and self.context.changes != before:
                self._general_rounds += 1
            if solved.system.open and not patience:
                fragment.blame_calls(self.context, solved.sort)
            if solved.sort in self._with_content:
                mixtures.relate_contents(solved, has_suffixes=bool(self._suffix_tests[solved.sort]))

    def realize(self, model: Model) -> bool:
        if any(solved.system.open for solved in self._solved):
            return False
        mixed = (solved for solved in self._solved if solved.sort in self._with_content)
        unnamed = [(solved, core) for solved in mixed for core in mixtures.unnamed_cores(solved)]
        if unnamed and self._naming_rounds_left is None:
            # Naming is dear, and values that are wrong about contents often fail all the same.
            self._naming_rounds_left = 0
            self._unfoldings.defer(
                self.terms.true, tuning.WORD_NAMING_DEPTH, Need.HINT, self._allow_naming
            )
        if not (unnamed and self._naming_rounds_left and self.context.wants_exact_values):
            return True
        self._naming_rounds_left -= 1
        before = self.context.changes
        for solved, core in unnamed:
            mixtures.name_core(solved, core)
        return self.context.changes == before

    def build(self, values: ModelValues) -> None:
        for solved in self._solved:
            has_content = solved.sort in self._with_content
            borrowed = mixtures.unconstrained(solved) if has_content else frozenset()
            WordValues(solved, values, borrowed).define()

    def _allow_naming(self) -> None:
        self._naming_rounds_left = tuning.WORD_NAMING_ROUNDS
