"""The equations that one model makes true between lists of one sort, solved at its lengths."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from consequent.ir.sorts import Sort
from consequent.smt.terms import Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.words.case_splits import follow_lengths
from consequent.smt.theories.words.collisions import Collision, Solution
from consequent.smt.theories.words.lengths import Condition
from consequent.smt.theories.words.normal_forms import NormalForms, is_echo
from consequent.smt.theories.words.symbols import Letter, Unknown, Word
from consequent.smt.theories.words.system import Equation, Reasons, System


class Solved:
    """Its lemmas are guarded by the equations and the lengths that they need, and no others."""

    def __init__(
        self,
        context: Context,
        forms: NormalForms,
        model: Model,
        sort: Sort,
        suffix_tests: Sequence[Term],
        patience: int,
    ) -> None:
        self.context = context
        self.forms = forms
        self.model = model
        self.sort = sort
        self._terms = context.terms
        self._given: list[tuple[Term, Term] | Term] = []  # by the numbers in reasons
        self.classes = model.classes(t for t in context.index.by_sort[sort] if not is_echo(t))
        equations = [*self._equations(), *self._suffix_equations(suffix_tests)]
        self.system = System(equations, len(self._terms), context.budget)
        self.general_splits = follow_lengths(self.system, self._length, patience)
        self.solution = Solution(self.system, self._length, self._letter_class)

    def length(self, term: Term) -> int:
        return self.model.integer(self._terms.length(term))

    def resolved(self, term: Term) -> Word:
        return self.system.resolve(self.forms.word(term)).word

    def atoms(self) -> list[Term]:
        return [t for group in self.classes.values() for t in group if self.forms.is_atom(t)]

    def guard(self, reasons: Iterable[int | Condition]) -> Term:
        terms = self._terms
        given = [self._given[r] for r in sorted(r for r in reasons if isinstance(r, int))]
        conditions = sorted(r for r in reasons if isinstance(r, Condition))
        return terms.and_(
            *(terms.equal(*each) if isinstance(each, tuple) else each for each in given),
            *(condition.formula(terms, self.forms.length) for condition in conditions),
        )

    def conclude(self, reasons: Iterable[int | Condition], conclusion: Term) -> None:
        self.context.assume_consequence(self._terms.implies(self.guard(reasons), conclusion))

    def conclude_from(self, collision: Collision, conclusion: Term) -> None:
        letters = [self._equal_letters(*pair) for pair in sorted(collision.equal_letters)]
        self.conclude(
            collision.reasons, self._terms.implies(self._terms.and_(*letters), conclusion)
        )

    def check_equations(self) -> None:
        """Says which elements the equations make equal, where the model has them differ."""
        if self.system.clash is not None:
            self.conclude(self.system.clash, self._terms.false)
        groups: dict[Reasons, dict[tuple[Letter, Letter], None]] = {}
        for left, right, reasons in self.system.identities:
            groups.setdefault(reasons, {})[left, right] = None
        for reasons, pairs in groups.items():
            if any(self._letter_class(left) != self._letter_class(right) for left, right in pairs):
                self.conclude(reasons, self._terms.and_(*(self._equal_letters(*p) for p in pairs)))

    def check_disequations(self) -> None:
        """Says which lists are equal, of those that the model needs to differ."""
        terms = self._terms
        is_unary = self.context.cardinality(self.sort.args[0]) == 1
        for group in self.rivals():
            alike: dict[object, list[Term]] = {}
            for term in group:
                if is_unary:
                    if term is not group[0]:
                        same_length = terms.equal(terms.length(group[0]), terms.length(term))
                        self.conclude((), terms.implies(same_length, terms.equal(group[0], term)))
                else:
                    mark = self.solution.fingerprint(self.forms.word(term), self.length(term))
                    alike.setdefault(mark, []).append(term)
            for left, right in (pair for each in alike.values() for pair in combinations(each, 2)):
                found = self.solution.collision(self.forms.word(left), self.forms.word(right))
                if found is not None:
                    self.conclude_from(found, terms.equal(left, right))

    def rivals(self) -> Iterator[list[Term]]:
        """Groups of lists of one length that need different values."""
        context, model = self.context, self.model
        by_length: dict[int, list[Term]] = {}
        for term, *_ in model.classes(context.index.whole_values[self.sort]).values():
            by_length.setdefault(self.length(term), []).append(term)
        yield from (group for group in by_length.values() if len(group) > 1)
        for equation in context.index.equations[self.sort]:
            left, right = equation.args
            matters = equation in context.index.denied and not model.holds(equation)
            if matters and self.length(left) == self.length(right):
                yield [left, right]

    def _length(self, name: int) -> int:
        return self.model.integer(self.forms.length(name))

    def _letter_class(self, letter: Letter) -> int:
        return self.model.key(self.forms.term(letter.name))

    def _equal_letters(self, left: Letter, right: Letter) -> Term:
        return self._terms.equal(self.forms.term(left.name), self.forms.term(right.name))

    def _because(self, given: tuple[Term, Term] | Term) -> Reasons:
        self._given.append(given)
        return frozenset({len(self._given) - 1})

    def _equations(self) -> Iterator[Equation]:
        """A spanning tree of each class, of stated equations where there are some.

        The class of nil is left out. Lengths imply it, and are asked about only where they matter.
        """
        model, nil = self.model, self.model.key(self._terms.nil(self.sort))
        stated = [e.args for e in self.context.index.equations[self.sort] if model.holds(e)]
        implied = [(g[0], term) for g in self.classes.values() for term in g[1:]]
        leaders: dict[Term, Term] = {}

        def leader(term: Term) -> Term:
            while term in leaders:
                term = leaders[term]
            return term

        for left, right in (*stated, *implied):
            if model.key(left) == nil or is_echo(left) or is_echo(right):
                continue
            if (kept := leader(left)) is not (merged := leader(right)):
                leaders[merged] = kept
                words = self.forms.word(left), self.forms.word(right)
                yield Equation(*words, self._because((left, right)))

    def _suffix_equations(self, tests: Sequence[Term]) -> Iterator[Equation]:
        for test in tests:
            part, whole = test.args
            if self.model.holds(test) and 0 < self.length(part) < self.length(whole):
                front: Unknown = self.forms.rest_of(test)
                words = self.forms.word(whole), (front, *self.forms.word(part))
                yield Equation(*words, self._because(test))
