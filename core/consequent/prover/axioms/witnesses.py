"""`∃y Φ` without its quantifier: as Φ at finitely many witness terms.

The result always implies `∃y Φ`. It is equivalent for linear arithmetic and finite types. A list
that is seen only through its content and length is traded for a set and a number, and so is a
value that is seen only through an abstraction that reaches every set, bag or natural number.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from consequent import tuning
from consequent.interpreter.enumeration import cardinality
from consequent.ir.expressions import Call, Var
from consequent.ir.program import Constructor
from consequent.ir.references import sorts_within
from consequent.ir.sorts import (
    BIG_INT,
    BOOLEAN,
    UNIT,
    Kind,
    Sort,
    erase,
    set_of,
    substitute,
)
from consequent.prover.axioms.arithmetic import boundary_points
from consequent.prover.axioms.prover import Prover, Row
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, subterms
from consequent.smt.theories.programs.integers import fits


class WitnessFinder:
    def __init__(self, prover: Prover) -> None:
        self._prover = prover
        self._terms = prover.terms
        self._is_thorough = False
        self._lowest: dict[object, Term | None] = {}

    def shows(self, premise: Term, variable: Term, formula: Term) -> bool:
        """Whether `premise → ∃variable formula` is valid. Sizes are costly, so they come last."""
        return any(
            self._prover.implies(premise, self.exists(variable, formula, thorough=thorough))
            for thorough in (False, True)
        )

    def exists(self, variable: Term, formula: Term, *, thorough: bool = True) -> Term:
        before, self._is_thorough = self._is_thorough, thorough
        try:
            return self._exists(variable, formula, ())
        finally:
            self._is_thorough = before

    def least_size(self, sort: Sort) -> int | None:
        """The number of its values, whatever its type variables are; None if it is infinite."""
        if self._prover.is_constrained(sort):
            return 0
        names = (part.name for part in sorts_within([sort]) if part.kind is Kind.VARIABLE)
        return cardinality(self._prover.program, substitute(sort, dict.fromkeys(names, UNIT)))

    def abstraction(self, variable: Term, formula: Term) -> tuple[Term, Term] | None:
        """The one call through which the formula sees the variable, and the least of its results.

        Every set, bag or number from that one up is a result.
        """
        views = [term for term in subterms(formula) if variable in term.args]
        if len(views) != 1 or views[0].head is not Operator.CALL or views[0].args != (variable,):
            return None
        (view,), sort = views, self._prover.declared[variable]
        if self._prover.program.functions[view.data[0]].body is None:
            return None
        if (view.data, sort) not in self._lowest:
            self._lowest[view.data, sort] = None
            self._lowest[view.data, sort] = self._least_result(view, sort)
        lowest = self._lowest[view.data, sort]
        return None if lowest is None else (view, lowest)

    def _least_result(self, view: Term, sort: Sort) -> Term | None:
        """By induction on the result: each has a successor that is a result too."""
        terms, prover = self._terms, self._prover
        whole, other = prover.variable(sort), prover.variable(sort)
        before, after = (prover.substitute(view, {view.args[0]: it}) for it in (whole, other))
        if view.sort == BIG_INT:
            starts, grown = [terms.zero, terms.one], terms.offset(before, 1)
        elif view.sort.kind in (Kind.SET, Kind.BAG) and not prover.is_constrained(view.sort):
            element, empty = prover.variable(view.sort.args[0]), terms.empty(view.sort)
            is_set = view.sort.kind is Kind.SET
            one = (
                terms.elements([element], view.sort)
                if is_set
                else terms.store(empty, element, terms.one)
            )
            starts, grown = [empty], terms.union(before, one)
        else:
            return None
        if not self.shows(terms.true, other, terms.equal(after, grown)):
            return None
        reached = (s for s in starts if self.shows(terms.true, other, terms.equal(after, s)))
        return next(reached, None)

    def _exists(self, variable: Term, formula: Term, around: tuple[Sort, ...]) -> Term:
        """`around` has the types of the values that the variable is a part of."""
        terms, prover = self._terms, self._prover
        sort, holders = prover.declared[variable], _holders(formula, variable)
        if not holders and not prover.is_constrained(sort):
            return formula
        if sort.kind is Kind.LIST and not prover.is_constrained(sort):
            views = {terms.content(variable), terms.length(variable), terms.is_nil(variable)}
            if all(term in views for term in holders if variable in term.args):
                return self._by_content_and_length(variable, formula, around)
        if (abstraction := self.abstraction(variable, formula)) is not None:
            view, lowest = abstraction
            result = prover.variable(view.sort)
            in_range = terms.at_most(lowest, result) if view.sort == BIG_INT else terms.true
            formula = terms.and_(in_range, prover.substitute(formula, {view: result}))
            return self._exists(result, formula, around)
        cases = []
        for witness, condition, parts in self._candidates(variable, formula, holders, around):
            case = terms.and_(condition, prover.substitute(formula, {variable: witness}))
            for part in parts:
                case = self._exists(part, case, (*around, erase(sort)))
            if case is terms.true:
                return case
            cases.append(case)
        return terms.or_(*cases)

    def _by_content_and_length(self, whole: Term, formula: Term, around: tuple[Sort, ...]) -> Term:
        terms, prover = self._terms, self._prover
        content, length = prover.variable(set_of(whole.sort.args[0])), prover.variable(BIG_INT)
        parts, is_empty = set(subterms(formula)), terms.is_empty(content)
        views = {terms.content(whole): content, terms.is_nil(whole): is_empty}
        if terms.length(whole) not in parts:
            return self._exists(content, prover.substitute(formula, views), around)
        has_cells = terms.less(terms.zero, length)
        if terms.content(whole) in parts:
            is_real = terms.and_(
                terms.at_most(terms.size(content), length),
                terms.implies(has_cells, terms.not_(is_empty)),
            )
        else:
            is_real = terms.at_most(terms.zero, length)
            views[terms.is_nil(whole)] = terms.not_(has_cells)
        formula = prover.substitute(formula, {**views, terms.length(whole): length})
        formula = self._exists(length, terms.and_(is_real, formula), around)
        return self._exists(content, formula, around)

    def _candidates(
        self, variable: Term, formula: Term, holders: list[Term], around: tuple[Sort, ...]
    ) -> Iterator[tuple[Term, Term, Row]]:
        """Each with the condition that it is a valid value, and with its unknown parts."""
        terms, sort = self._terms, self._prover.declared[variable]
        known = self._known(sort, formula, holders)
        is_nested = erase(sort) in around
        if sort.kind in (Kind.DATA, Kind.TUPLE):
            for case in self._prover.program.constructors(sort):
                if not (is_nested and case.fields):
                    yield self._construction(case, sort)
        elif sort.kind is Kind.LIST and not sort.cases:
            yield terms.nil(variable.sort), terms.true, ()
        elif sort.kind in (Kind.SET, Kind.BAG, Kind.MAP):
            yield terms.empty(variable.sort), terms.true, ()
        if sort.kind is Kind.LIST and not is_nested and "Nil" not in sort.cases:
            head, tail = map(self._prover.variable, (sort.args[0], sort._replace(cases=())))
            yield terms.cons(head, tail), terms.true, (tail, head)
        if not self._prover.is_constrained(sort):
            known = [*self._computed(variable, formula, holders, known), *known]
            known = known or [self._prover.variable(sort)]
            if sort.kind in (Kind.BAG, Kind.MAP):
                yield from self._updates(variable, holders, known)
        for witness in dict.fromkeys(known):
            yield witness, terms.true if witness.sort == sort else fits(terms, witness, sort), ()

    def _known(self, sort: Sort, formula: Term, holders: list[Term]) -> list[Term]:
        """The formula's own terms of this sort."""
        inside, declared = set(holders), self._prover.declared
        if sort.kind is Kind.BOOLEAN:
            return []
        if sort.kind in INTEGER_KINDS - {Kind.STRING} and all(map(_is_arithmetic, holders)):
            return []
        free = [term for term in subterms(formula) if term not in inside]
        if self._prover.is_constrained(sort):
            return [term for term in free if declared.get(term) == sort][
                : tuning.MOST_WITNESS_TERMS
            ]
        beside = [arg for term in holders for arg in term.args if arg not in inside]
        alike = (term for term in dict.fromkeys([*beside, *free]) if term.sort == sort)
        return [*alike][: tuning.MOST_WITNESS_TERMS]

    def _construction(self, case: Constructor, sort: Sort) -> tuple[Term, Term, Row]:
        fields = tuple(map(self._prover.variable, case.fields))
        is_valid = self._terms.true
        if case.invariant is not None:
            builder = self._prover.builder
            frame = builder.frame(case.invariant, {})
            frame.variables.update(enumerate(fields))
            params = tuple(Var(i, field, 0) for i, field in enumerate(case.fields))
            call = Call(case.invariant, sort.args, params, BOOLEAN, 0)
            holds = builder.evaluator.evaluate(call, frame, is_valid)
            assert frame.origin.definedness is not None
            is_valid = self._terms.and_(frame.origin.definedness.defined, holds)
        return self._terms.construct(case.name, fields, erase(sort)), is_valid, fields

    def _computed(
        self, variable: Term, formula: Term, holders: list[Term], known: list[Term]
    ) -> Iterator[Term]:
        terms, kind = self._terms, variable.sort.kind
        if kind is Kind.BOOLEAN:
            yield from (terms.false, terms.true)
        elif kind is Kind.STRING:
            yield from map(terms.string, ("", "a", "b"))
        elif kind in INTEGER_KINDS:
            yield from boundary_points(terms, holders, variable, thorough=self._is_thorough)
        elif kind is Kind.LIST:
            yield from (terms.append(*pair) for pair in combinations(known[:3], 2))
        elif kind is Kind.SET:
            yield from self._sets(variable, formula, holders, known)
        inside = set(holders)
        for term in holders:
            if (
                term.head is Operator.MEMBER
                and term.args[0] is variable
                and term.args[1] not in inside
            ):
                yield from self._elements(variable.sort, term.args[1])

    def _elements(self, sort: Sort, collection: Term) -> Iterator[Term]:
        """One in the set, and one outside it."""
        terms, definitions = self._terms, self._prover.definitions
        member = terms.auxiliary("member", (collection,), sort)
        definitions[member] = terms.or_(
            terms.is_empty(collection), terms.member(member, collection)
        )
        yield member
        outsider = terms.auxiliary("outsider", (collection,), sort)
        has_room = self._has_room(sort, terms.offset(terms.size(collection), 1))
        definitions[outsider] = terms.implies(
            has_room, terms.not_(terms.member(outsider, collection))
        )
        yield outsider

    def _sets(
        self, variable: Term, formula: Term, holders: list[Term], known: list[Term]
    ) -> Iterator[Term]:
        terms, inside, sort = self._terms, set(holders), variable.sort
        asked = [t.args[0] for t in holders if t.head is Operator.MEMBER and t.args[1] is variable]
        asked = [element for element in asked if element not in inside]
        bases = [*known, *(terms.elements([element], sort) for element in asked)][
            : tuning.MOST_WITNESS_TERMS
        ]
        everything = terms.empty(sort)
        for base in bases:
            everything = terms.union(everything, base)
        yield from (*bases, everything)
        if any(term.head is Operator.SIZE for term in holders):
            yield terms.elements([self._prover.variable(sort.args[0])], sort)
        if not self._is_thorough:
            return
        for left, right in combinations(bases, 2):
            yield from (terms.union(left, right), terms.intersection(left, right))
            yield from (terms.difference(left, right), terms.difference(right, left))
        size = self._prover.variable(BIG_INT)
        sizes = {term: size for term in holders if term.head is Operator.SIZE}
        sized = self._prover.substitute(formula, sizes)
        targets = boundary_points(terms, _holders(sized, size), size)
        for target in [*targets, terms.offset(terms.size(everything), 1)][
            : tuning.MOST_WITNESS_TERMS
        ]:
            if not _holders(target, variable) and (
                target.head is not Operator.INTEGER or target.data > 0
            ):
                yield self._resized(everything, target)

    def _resized(self, base: Term, size: Term) -> Term:
        """A set of that size, inside `base` or around it."""
        terms = self._terms
        resized = terms.auxiliary("resized", (base, size), base.sort)
        shrinks = terms.at_most(size, terms.size(base))
        self._prover.definitions[resized] = terms.implies(
            terms.and_(terms.at_most(terms.zero, size), self._has_room(base.sort.args[0], size)),
            terms.and_(
                terms.equal(terms.size(resized), size),
                terms.ite(shrinks, terms.subset(resized, base), terms.subset(base, resized)),
            ),
        )
        return resized

    def _has_room(self, sort: Sort, count: Term) -> Term:
        size, terms = self.least_size(sort), self._terms
        return terms.true if size is None else terms.at_most(count, terms.integer(size))

    def _updates(
        self, variable: Term, holders: list[Term], bases: Sequence[Term]
    ) -> Iterator[tuple[Term, Term, Row]]:
        """Bags or maps with any entries at the keys that the formula asks about."""
        terms, inside = self._terms, set(holders)
        asked = [t.args[1] for t in holders if t.head is Operator.LOOKUP]
        asked += [t.args[0] for t in holders if t.head is Operator.MEMBER]
        keys = [k for k in dict.fromkeys(asked) if k not in inside]
        keys = [key for key in keys if key.sort == variable.sort.args[0]]
        for table in bases if keys else ():
            entries = tuple(self._prover.variable((*variable.sort.args, BIG_INT)[1]) for _ in keys)
            for key, entry in zip(keys, entries, strict=True):
                table = terms.store(table, key, entry)
            yield table, terms.true, entries


def _holders(formula: Term, variable: Term) -> list[Term]:
    """The parts of the formula that have the variable in them."""
    found: dict[Term, None] = {}
    for term in sorted(subterms(formula), key=lambda term: term.id):
        if term is variable or any(arg in found for arg in term.args):
            found[term] = None
    return list(found)


def _is_arithmetic(term: Term) -> bool:
    return term.head <= Operator.VARIABLE and term.head is not Operator.PRODUCT
