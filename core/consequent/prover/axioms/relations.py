"""The side conditions on relations: equivalences, orders, and how many classes there are."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from consequent import tuning
from consequent.interpreter.enumeration import (
    CARDINALITY_CAP,
    cardinality,
    satisfies_invariants,
    values_of,
)
from consequent.ir.references import sorts_within
from consequent.ir.sorts import BIG_INT, Kind, Sort, tuple_of
from consequent.prover.axioms.constraints import Space
from consequent.prover.axioms.prover import Prover, Row
from consequent.prover.axioms.witnesses import WitnessFinder
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.terms.constants import NoTerm, constant_term


def is_reflexive(space: Space, relation: Term) -> bool:
    return space.prover.proves(space.at(relation, space.x, space.x))


def is_transitive(space: Space, relation: Term) -> bool:
    both = space.prover.terms.and_(relation, space.at(relation, space.y, space.z))
    return space.prover.implies(both, space.at(relation, space.x, space.z))


def is_preorder(space: Space, relation: Term) -> bool:
    return is_reflexive(space, relation) and is_transitive(space, relation)


def is_symmetric(space: Space, relation: Term) -> bool:
    return space.prover.implies(relation, space.converse(relation))


def is_total(space: Space, relation: Term) -> bool:
    return space.prover.proves(space.prover.terms.or_(relation, space.converse(relation)))


def symmetric(space: Space, relation: Term) -> Term:
    return space.prover.terms.or_(relation, space.converse(relation))


def reflexive(space: Space, relation: Term) -> Term:
    if is_reflexive(space, relation):
        return relation
    return space.prover.terms.or_(relation, space.identity())


def region(space: Space, relation: Term) -> Term:
    """A condition on `x` that holds of both values of every related pair."""
    prover, terms = space.prover, space.prover.terms
    conjuncts = _conjuncts(prover, relation)
    left = terms.and_(*(it for it in conjuncts if set(subterms(it)).isdisjoint(space.y)))
    right = terms.and_(*(it for it in conjuncts if set(subterms(it)).isdisjoint(space.x)))
    right = space.converse(right)
    for guess in (space.at(relation, space.x, space.x), terms.and_(left, right), left, right):
        if guess is not terms.false and prover.implies(relation, both_in(space, guess)):
            return guess
    return terms.or_(left, right)


def both_in(space: Space, condition: Term) -> Term:
    return space.prover.terms.and_(condition, space.at(condition, space.y))


def has_bounds(space: Space, order: Term, witnesses: WitnessFinder) -> bool:
    """Whether any two results have a least upper bound and a lower bound, or the reverse."""
    prover = space.prover
    views = [witnesses.abstraction(it, order) for it in (*space.x, *space.y)]
    if views[0] and views[1] and views[0][0].data == views[1][0].data:
        (left, _), (right, _) = views[0], views[1]
        if left.sort.kind in (Kind.SET, Kind.BAG):  # every one of which is a result
            space = Space(prover, (left.sort,))
            order = prover.substitute(order, {left: space.x[0], right: space.y[0]})
    blends = list(islice(_blends(prover, space.sorts[0], *space.x, *space.y), tuning.MOST_BLENDS))
    return any(_has_joins(space, it, blends) for it in (order, space.converse(order)))


def has_endless_classes(
    space: Space, equivalence: Term, witnesses: WitnessFinder, premise: Term, allowed: Term
) -> bool:
    """Whether, given `premise`, infinitely many classes have a value that is `allowed`."""
    prover, terms = space.prover, space.prover.terms
    is_endless = allowed is terms.true and witnesses.least_size(space.sorts[0]) is None
    if is_endless and prover.implies(equivalence, space.identity()):
        return True
    limit = prover.variable(BIG_INT)
    own = [it for it in subterms(equivalence) if set(subterms(it)).isdisjoint(space.y)]
    views = [*space.x, *(it for it in own if space.x[0] in subterms(it))]
    measures = dict.fromkeys(m for view in views for m in _measures(prover, view, ()))
    for measure in islice(measures, tuning.MOST_RELATION_MEASURES):
        is_far = terms.or_(terms.less(limit, measure), terms.less(measure, terms.scale(-1, limit)))
        if prover.implies(
            equivalence, terms.equal(measure, space.at(measure, space.y))
        ) and witnesses.shows(premise, space.x[0], terms.and_(allowed, is_far)):
            return True
    return False


def has_enough_classes(arguments: Space, differ: Term, results: Space, equivalence: Term) -> bool:
    """Whether there are no more classes of arguments than of results. `differ` is symmetric."""
    prover, terms = results.prover, results.prover.terms
    if prover.implies(equivalence, results.identity()):
        sorts = (*arguments.sorts, *results.sorts)
        if arguments.sorts == results.sorts:
            return True
        needed = cardinality(prover.program, tuple_of(*arguments.sorts))
        is_plain = all(part.kind is not Kind.VARIABLE for part in sorts_within(sorts))
        if needed and is_plain and not prover.is_constrained(results.sorts[0]):
            offered = cardinality(prover.program, results.sorts[0]) or CARDINALITY_CAP
            if needed <= offered and needed < CARDINALITY_CAP:
                return True
    apart: list[Row] = []
    for value in islice(_constants(prover, results.sorts[0]), tuning.MOST_RELATION_VALUES):
        if len(apart) < tuning.MOST_CLASSES and all(
            prover.proves(terms.not_(results.at(equivalence, (value,), other))) for other in apart
        ):
            apart.append((value,))
    rows = [tuple(map(prover.variable, arguments.sorts)) for _ in range(len(apart) + 1)]
    pairs = [arguments.at(differ, row, other) for i, row in enumerate(rows) for other in rows[:i]]
    return prover.proves(terms.not_(terms.and_(*pairs)))


def _conjuncts(prover: Prover, formula: Term) -> list[Term]:
    if formula.head is Operator.AND:
        parts = list(formula.args)
    elif formula.head is Operator.NOT and formula.args[0].head is Operator.OR:
        parts = list(map(prover.terms.not_, formula.args[0].args))
    else:
        return [formula]
    return [conjunct for part in parts for conjunct in _conjuncts(prover, part)]


def _has_joins(space: Space, order: Term, blends: list[Term]) -> bool:
    prover, terms = space.prover, space.prover.terms

    def is_above_both(value: Row) -> Term:
        return terms.and_(space.at(order, space.x, value), space.at(order, space.y, value))

    def is_join(value: Row) -> Term:
        other = (prover.variable(space.sorts[0]),)
        is_least = terms.implies(is_above_both(other), space.at(order, value, other))
        return terms.and_(is_above_both(value), is_least)

    lower = [
        terms.and_(space.at(order, (it,), space.x), space.at(order, (it,), space.y))
        for it in blends
    ]
    joins = [is_join((it,)) for it in blends]
    return prover.proves(terms.or_(*lower)) and prover.proves(terms.or_(*joins))


def _blends(prover: Prover, sort: Sort, left: Term, right: Term) -> Iterator[Term]:
    """Values that may be the join or the meet of two."""
    terms = prover.terms
    if (
        cardinality(prover.program, sort) or tuning.MOST_RELATION_VALUES
    ) < tuning.MOST_RELATION_VALUES:
        yield from _constants(prover, sort)
    if prover.is_constrained(sort):
        return
    match sort.kind:
        case Kind.SET | Kind.BAG:
            yield terms.union(
                left, right if sort.kind is Kind.SET else terms.difference(right, left)
            )
            yield terms.intersection(left, right)
        case Kind.LIST:
            yield from (terms.append(left, right), terms.nil(sort))
        case Kind.BIG_INT | Kind.MACHINE_INT | Kind.CHAR:
            yield from (terms.maximum(left, right), terms.minimum(left, right))
        case Kind.DATA | Kind.TUPLE if len(cases := prover.program.constructors(sort)) == 1:
            name = cases[0].name
            sides = zip(
                cases[0].fields, terms.fields(name, left), terms.fields(name, right), strict=True
            )
            for fields in product(*([*_blends(prover, *side)] or [side[1]] for side in sides)):
                yield terms.construct(name, fields, sort)


def _measures(prover: Prover, term: Term, around: tuple[Sort, ...]) -> Iterator[Term]:
    """Numbers that can be read off a value."""
    terms, sort = prover.terms, term.sort
    if sort == BIG_INT:
        yield term
    elif sort.kind is Kind.LIST:
        yield terms.length(term)
    elif sort.kind is Kind.SET:
        yield terms.size(term)
    elif sort.kind in (Kind.DATA, Kind.TUPLE) and sort not in around:
        for name in terms.constructors(sort):
            for field in terms.fields(name, term):
                for measure in _measures(prover, field, (*around, sort)):
                    yield terms.ite(terms.is_(name, term), measure, terms.zero)


def _constants(prover: Prover, sort: Sort) -> Iterator[Term]:
    with suppress(NoTerm):
        for value in islice(values_of(prover.program, sort), tuning.MOST_RELATION_VALUES):
            if satisfies_invariants(prover.program, value, sort, prover.builder.budget):
                yield constant_term(prover.terms, value, sort)
