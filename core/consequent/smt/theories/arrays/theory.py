"""Arrays, known by their lengths and by their elements at the named indices.

It decides formulas without quantifiers. In a model, the arrays that updates connect form a family,
whose named indices are those at which one of them is read or written. Equal arrays are made to
agree at each of these. At any other index the whole family has one element: that of its `fill`, or
else that at the named index before it, so that an array that is sorted where it is named is sorted.
Two `fill`s in one family must agree unless updates cover every index, which naming one more index
than there are updates settles. No other lemma names an index, but for the witness of a difference.
See Bradley, Manna and Sipma, "What's Decidable About Arrays?".
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import field
from functools import partial

from consequent import tuning
from consequent.ir.graphs import reachable
from consequent.ir.sorts import BIG_INT, INT, Kind, Sort
from consequent.ir.values import ArrayValue, Value
from consequent.records import record
from consequent.smt.terms import BUILT_ARRAYS, Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Key, Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.theory import Theory, sees


@record(frozen=False)
class _Family:
    """The classes of equal arrays that updates connect in one model. They have one length."""

    classes: list[list[Term]]
    length: int
    indices: dict[int, Term] = field(default_factory=dict)  # the named ones in range, by value

    def built_by(self, head: Operator) -> list[Term]:
        return [array for equals in self.classes for array in equals if array.head is head]


class Arrays(Theory):
    """The theory of `FILL`, `UPDATED`, `ELEMENT` and `ARRAY_LENGTH`."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._arrays: dict[Sort, list[Term]] = {}
        self._named: defaultdict[Term, dict[Term, None]] = defaultdict(dict)  # indices, by array
        self._agreed: set[tuple[Term, Term, Term]] = set()
        self._witnessed: set[Term] = set()
        self._families: list[_Family] = []

    @sees(Operator.ELEMENT, kinds=[Kind.ARRAY])
    def notice(self, term: Term) -> None:
        terms = self.terms
        if term.head in (Operator.ELEMENT, Operator.UPDATED):
            self._named[term.args[0]][term.args[1]] = None
        if term.sort.kind is not Kind.ARRAY:
            return
        self._arrays.setdefault(term.sort, []).append(term)
        length = terms.make(Operator.ARRAY_LENGTH, (term,), INT)
        if term.head in BUILT_ARRAYS:
            self.context.assume(terms.equal(length, terms.array_length(term)))
        elif term.head is not Operator.ITE:
            self.context.assume(terms.at_most(terms.zero, length))

    def examine(self, model: Model) -> None:
        self._families = [it for sort in self._arrays for it in self._families_in(model, sort)]
        for family in self._families:
            for first, *others in family.classes:
                for other in (it for it in others if it.head in BUILT_ARRAYS):
                    for index in family.indices.values():
                        self._agree(first, other, index)
            self._compare_fills(model, family)
        for sort in self._arrays:
            for equation in self.context.index.equations[sort]:
                if equation in self.context.index.denied and not model.holds(equation):
                    self.separate(*equation.args)

    def realize(self, model: Model) -> bool:
        """Asks for short arrays, and has the other theories see each element of a value."""
        before = self.context.changes
        for family in self._families:
            length = self.terms.array_length(family.classes[0][0])
            # Rough values are run too, so they must not be huge without need.
            for limit in tuning.MODEST_ARRAY_LENGTHS[0 if self.context.wants_exact_values else 1 :]:
                bound = self.terms.at_most(length, self.terms.integer(limit))
                if family.length <= limit or self.context.prefer(bound):
                    break
            for array, *_ in family.classes:
                for index in family.indices.values():
                    self.context.watch(self.terms.element(array, index))
        return self.context.changes == before

    def build(self, values: ModelValues) -> None:
        for family in self._families:
            for array, *_ in family.classes:
                values.define(array, partial(self._value, values, family, array))

    def separate(self, left: Term, right: Term) -> None:
        terms = self.terms
        if left.sort.kind is not Kind.ARRAY or terms.equal(left, right) in self._witnessed:
            return
        self._witnessed.add(terms.equal(left, right))
        index = terms.fresh(BIG_INT)
        differs = terms.differ(terms.element(left, index), terms.element(right, index))
        self.context.assume(
            terms.or_(
                terms.equal(left, right),
                terms.differ(terms.array_length(left), terms.array_length(right)),
                terms.and_(terms.is_index(left, index), differs),
            )
        )

    def _families_in(self, model: Model, sort: Sort) -> list[_Family]:
        self.context.budget.spend(2 * len(self._arrays[sort]))
        classes = model.classes(self._arrays[sort])
        neighbours: dict[Key, list[Key]] = {key: [] for key in classes}
        for array in self._arrays[sort]:
            if array.head is Operator.UPDATED:
                neighbours[model.key(array)].append(model.key(array.args[0]))
                neighbours[model.key(array.args[0])].append(model.key(array))
        families = []
        placed: set[Key] = set()
        for key, (first, *_) in classes.items():
            if key not in placed:
                keys = list(reachable([key], neighbours.__getitem__))
                placed.update(keys)
                length = model.integer(self.terms.array_length(first))
                families.append(self._family(model, [classes[it] for it in keys], length))
        return families

    def _family(self, model: Model, classes: list[list[Term]], length: int) -> _Family:
        # An `if` is in the class of its branch. An atom goes first, so reads of it see the lemmas.
        kept = [[it for it in equals if it.head is not Operator.ITE] for equals in classes]
        family = _Family([sorted(it, key=lambda a: a.head in BUILT_ARRAYS) for it in kept], length)
        for array in (array for equals in classes for array in equals):
            for index in self._named.get(array, ()):
                if 0 <= model.integer(index) < length:
                    family.indices.setdefault(model.integer(index), index)
        return family

    def _agree(self, left: Term, right: Term, index: Term) -> None:
        if (left, right, index) in self._agreed:
            return
        self._agreed.add((left, right, index))
        terms = self.terms
        guard = terms.and_(terms.equal(left, right), terms.is_index(right, index))
        alike = terms.equal(terms.element(left, index), terms.element(right, index))
        self.context.assume_consequence(terms.implies(guard, alike))

    def _compare_fills(self, model: Model, family: _Family) -> None:
        fills = family.built_by(Operator.FILL)
        differ = len({model.key(fill.args[1]) for fill in fills}) > 1
        if differ and len(family.indices) < family.length:
            for index in range(len(family.built_by(Operator.UPDATED)) + 1):
                self._named[fills[0]][self.terms.integer(index)] = None
            for first, *others in family.classes:
                for other in (it for it in others if it.head in BUILT_ARRAYS):
                    for named in self._named[fills[0]]:
                        self._agree(first, other, named)

    def _value(self, values: ModelValues, family: _Family, array: Term) -> Value:
        terms, named = self.terms, sorted(family.indices)

        def element(whole: Term, at: int) -> Value:
            index = family.indices[at]
            return values.of(terms.element(whole, index), partial(terms.is_index, whole, index))

        def unnamed(after: int) -> Value:
            if fills := family.built_by(Operator.FILL):
                return values.of(fills[0].args[1])
            if not named:
                return next(values.valid(array.sort.args[0]))
            return element(family.classes[0][0], after)

        runs: list[tuple[int, Value]] = []
        if family.length and named[:1] != [0]:
            runs.append((0, unnamed(min(named, default=0))))
        for at in named:
            runs.append((at, element(array, at)))
            if at + 1 < family.length and at + 1 not in family.indices:
                runs.append((at + 1, unnamed(at)))
        return ArrayValue.of_runs(family.length, runs)
