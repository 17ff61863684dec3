"""Set algebra.

A set is known by its named elements, which are the terms that anything is asked or said about, and
by its regions of other elements. Equations are instantiated at the named elements, and a false
one gets a witness. Only sizes can call for elements without names: see `cardinality`.
"""

from __future__ import annotations

from functools import partial

from consequent import tuning
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.terms import OPERATIONS, Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Key, Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.cardinality import Cardinality
from consequent.smt.theories.sets.network import Region
from consequent.smt.theories.theory import Theory, sees

# An element of a set in a model: the class of a named one, or a whole region.
Part = Key | Region


def count_of(parts: frozenset[Part]) -> int:
    return sum(part.count if isinstance(part, Region) else 1 for part in parts)


@record(frozen=False)
class SetsInModel:
    """The sets of one sort, in one model."""

    model: Model
    names: dict[Key, Term]
    members: dict[Key, set[Key]]  # by the class of an atom
    regions: list[Region]
    _parts: dict[Term, frozenset[Part]]

    def parts(self, term: Term) -> frozenset[Part]:
        if term not in self._parts:
            self._parts[term] = self._compute(term)
        return self._parts[term]

    def in_order(self, parts: frozenset[Part]) -> list[Part]:
        every: list[Part] = [*self.names, *self.regions]
        return [part for part in every if part in parts]

    def _compute(self, term: Term) -> frozenset[Part]:
        if term.head is Operator.ELEMENTS:
            return frozenset(self.model.key(element) for element in term.args)
        if term.head not in OPERATIONS:
            regions = [region for region in self.regions if term in region.atoms]
            return frozenset([*self.members.get(self.model.key(term), ()), *regions])
        left, right = [self.parts(arg) for arg in term.args]
        if term.head is Operator.UNION:
            return left | right
        return left & right if term.head is Operator.INTERSECTION else left - right


class _Family:
    """What has been noticed of the sets of one sort."""

    def __init__(self, context: Context, sort: Sort) -> None:
        self.points: dict[Term, None] = {}
        self.memberships: list[Term] = []
        self.cardinality = Cardinality(context, sort, self.points)
        self.witnessed: set[Term] = set()
        # Counting is cheapest before other lemmas have named many elements, and often enough.
        self.early_networks = 2


class Sets(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._families: dict[Sort, _Family] = {}
        self.readings: dict[Sort, SetsInModel] = {}
        self._populations: dict[Region, list[Value]] = {}

    def points(self, sort: Sort) -> list[Term]:
        """The named elements of the sets of this sort."""
        return list(self._families[sort].points) if sort in self._families else []

    def is_measured(self, sort: Sort) -> bool:
        return sort in self._families and bool(self._families[sort].cardinality.sizes)

    @sees(Operator.MEMBER, Operator.SIZE, kinds=[Kind.SET])
    def notice(self, term: Term) -> None:
        if term.head is Operator.MEMBER:
            family = self._families[term.args[1].sort]
            family.points[term.args[0]] = None
            family.memberships.append(term)
        elif term.head is Operator.SIZE:
            self._families[term.args[0].sort].cardinality.sizes.append(term)
            self.context.assume(self.terms.at_most(self.terms.zero, term))
        if term.sort.kind is Kind.SET:
            if term.sort not in self._families:
                self._families[term.sort] = _Family(self.context, term.sort)
            if term.head is Operator.ELEMENTS:
                self._families[term.sort].points.update(dict.fromkeys(term.args))
            elif term.head is Operator.ITE:
                state_branches(self.context, term)

    def examine(self, model: Model) -> None:
        for sort, family in self._families.items():
            reading = self.readings[sort] = self._read(model, family)
            self._instantiate(sort, reading)
            if family.cardinality.sizes and family.early_networks:
                family.early_networks -= 1
                family.cardinality.network(model, self._congruences(model, sort))
            measured = set(family.cardinality.measured())
            for equation in self.context.index.equations[sort]:
                left, right = equation.args
                if (
                    equation in self.context.index.denied
                    and equation not in measured
                    and not model.holds(equation)
                    and reading.parts(left) == reading.parts(right)
                ):
                    self._witness(left, right)

    def realize(self, model: Model) -> bool:
        is_exact = True
        for sort, family in self._families.items():
            if not family.cardinality.sizes:
                continue
            regions = family.cardinality.regions(model, self._congruences(model, sort))
            if regions is None:
                is_exact = False
                continue
            named = self.readings[sort]
            reading = self.readings[sort] = SetsInModel(
                model, named.names, named.members, regions, {}
            )
            for first, *others in model.classes(self.context.index.by_sort[sort]).values():
                for other in others:
                    if reading.parts(first) != reading.parts(other):
                        self.context.watch(self.terms.equal(first, other))
                        is_exact = False
        return is_exact

    def build(self, values: ModelValues) -> None:
        self._populations = {}
        for sort, family in self._families.items():
            values.reserve(sort.args[0], family.points)
            for term, *_ in values.model.classes(self.context.index.by_sort[sort]).values():
                values.define(term, partial(self._value, values, term))

    def separate(self, left: Term, right: Term) -> None:
        if left.sort.kind is Kind.SET:
            self._witness(left, right)

    def elements(self, values: ModelValues, term: Term, parts: frozenset[Part]) -> list[Value]:
        """The values of some parts of the set `term`."""
        reading, found = self.readings[term.sort], []
        for part in reading.in_order(parts):
            if isinstance(part, Region):
                found += self._population(values, term.sort, part)
            else:
                name = reading.names[part]
                found.append(values.of(name, partial(self.terms.member, name, term)))
        return found

    def _value(self, values: ModelValues, term: Term) -> Value:
        return frozenset(self.elements(values, term, self.readings[term.sort].parts(term)))

    def _population(self, values: ModelValues, sort: Sort, region: Region) -> list[Value]:
        if region not in self._populations:
            self._populations[region] = (
                [values.fresh(sort.args[0]) for _ in range(region.count)]
                if region.populate is None
                else region.populate(values)
            )
        return self._populations[region]

    def _read(self, model: Model, family: _Family) -> SetsInModel:
        names = {key: group[0] for key, group in model.classes(family.points).items()}
        members: dict[Key, set[Key]] = {}
        for membership in family.memberships:
            if model.holds(membership):
                element, atom = membership.args
                members.setdefault(model.key(atom), set()).add(model.key(element))
        return SetsInModel(model, names, members, [], {})

    def _instantiate(self, sort: Sort, reading: SetsInModel) -> None:
        """An element on which equal sets disagree is put to every equation, to save rounds."""
        disputed: dict[Part, tuple[Term, Term]] = {}
        for first, *others in reading.model.classes(self.context.index.by_sort[sort]).values():
            for other in others:
                parts = reading.parts(first) ^ reading.parts(other)
                disputed.update(dict.fromkeys(parts, (first, other)))
        equations = self.context.index.equations[sort]
        if len(disputed) * len(equations) > tuning.MANY_SET_INSTANCES:
            equations = list(filter(reading.model.holds, equations))
        for key, name in reading.names.items():
            if key in disputed and not sum(self._agree(name, *eq.args) for eq in equations):
                self._agree(name, *disputed[key])

    def _agree(self, element: Term, left: Term, right: Term) -> bool:
        terms = self.terms
        self.context.budget.spend(5)
        if left.head not in OPERATIONS and right.head not in OPERATIONS:
            return False  # congruence sees to it
        alike = terms.equal(terms.member(element, left), terms.member(element, right))
        return self.context.assume_consequence(terms.implies(terms.equal(left, right), alike))

    def _witness(self, left: Term, right: Term) -> None:
        terms, equation = self.terms, self.terms.equal(left, right)
        witnessed = self._families[left.sort].witnessed
        if equation not in witnessed:
            witnessed.add(equation)
            witness = terms.fresh(left.sort.args[0])
            differs = terms.differ(terms.member(witness, left), terms.member(witness, right))
            self.context.assume_consequence(terms.or_(equation, differs))

    def _congruences(self, model: Model, sort: Sort) -> list[Term]:
        """Equations between atoms that are one function of equal arguments."""
        first: dict[tuple[object, ...], Term] = {}
        links = []
        for term in self.context.index.by_sort[sort]:
            if term.args and term.head not in OPERATIONS and term.head is not Operator.ITE:
                arguments = [(arg.sort, model.key(arg)) for arg in term.args]
                twin = first.setdefault((term.head, term.data, *arguments), term)
                if twin is not term:
                    links.append(self.terms.equal(twin, term))
        return links


def state_branches(context: Context, choice: Term) -> None:
    """Z3 knows these equations, but the theories go by the ones that are written."""
    terms, (test, then, otherwise) = context.terms, choice.args
    context.assume_if(test, terms.equal(choice, then))
    context.assume_if(terms.not_(test), terms.equal(choice, otherwise))
