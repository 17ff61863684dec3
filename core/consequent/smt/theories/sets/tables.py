"""Bags and maps, known by their entries at the named keys.

A bag has no other elements. A map's keys are a set, and all its keys without names share one value.
"""

from __future__ import annotations

from functools import partial

from consequent.ir.sorts import Kind, Sort, set_of
from consequent.ir.values import MapValue, Value
from consequent.smt.terms import OPERATIONS, Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.algebra import Sets, state_branches
from consequent.smt.theories.sets.network import Region
from consequent.smt.theories.theory import Theory, sees

_KINDS = (Kind.BAG, Kind.MAP)


class Tables(Theory):
    def __init__(self, context: Context, sets: Sets) -> None:
        super().__init__(context)
        self._sets = sets
        self._keys: dict[Sort, dict[Term, None]] = {}
        self._agreed: set[tuple[Term, Term]] = set()
        self._witnessed: set[Term] = set()

    @sees(Operator.LOOKUP, Operator.EQUAL, kinds=_KINDS)
    def notice(self, term: Term) -> None:
        context, terms = self.context, self.terms
        if term.sort.kind in _KINDS:
            keys = self._keys.setdefault(term.sort, {})
            if term.head is Operator.STORE:
                keys[term.args[1]] = None
            elif term.head is Operator.ITE:
                state_branches(context, term)
        if term.head is Operator.LOOKUP:
            table, key = term.args
            self._keys[table.sort][key] = None
            if table.sort.kind is Kind.BAG:
                context.assume(terms.at_most(terms.zero, term))
        elif term.head is Operator.EQUAL and term.args[0].sort.kind is Kind.MAP:
            same_keys = terms.equal(*map(terms.keys, term.args))
            context.assume_consequence(terms.implies(term, same_keys))

    def examine(self, model: Model) -> None:
        for sort in self._keys:
            names = self._names(model, sort)
            for equation in self.context.index.equations[sort]:
                if not model.holds(equation):
                    if equation in self.context.index.denied:
                        self.separate(*equation.args)
                elif any(side.head in OPERATIONS for side in equation.args):
                    for key in names:
                        self._agree(equation, key)

    def realize(self, model: Model) -> bool:
        """Has the other theories see every entry that a value will have."""
        before = self.context.changes
        for sort in self._keys:
            names = self._names(model, sort)
            for table in self._representatives(model, sort):
                if sort.kind is Kind.MAP:
                    self.context.watch(self.terms.keys(table))
                for key in names:
                    self.context.watch(self.terms.lookup(table, key))
        return self.context.changes == before

    def build(self, values: ModelValues) -> None:
        for sort in self._keys:
            make = self._bag if sort.kind is Kind.BAG else self._map
            for table in self._representatives(values.model, sort):
                values.define(table, partial(make, values, table))

    def separate(self, left: Term, right: Term) -> None:
        terms = self.terms
        if left.sort.kind not in _KINDS or terms.equal(left, right) in self._witnessed:
            return
        self._witnessed.add(terms.equal(left, right))
        key = terms.fresh(left.sort.args[0])
        differs = terms.differ(terms.lookup(left, key), terms.lookup(right, key))
        if left.sort.kind is Kind.MAP:
            in_left, in_right = self._has(left, key), self._has(right, key)
            differs = terms.or_(terms.differ(in_left, in_right), terms.and_(in_left, differs))
        self.context.assume(terms.or_(terms.equal(left, right), differs))

    def _has(self, table: Term, key: Term) -> Term:
        if table.sort.kind is Kind.BAG:
            return self.terms.less(self.terms.zero, self.terms.lookup(table, key))
        return self.terms.member(key, self.terms.keys(table))

    def _names(self, model: Model, sort: Sort) -> list[Term]:
        keys = list(self._keys[sort])
        if sort.kind is Kind.MAP:
            keys += self._sets.points(set_of(sort.args[0]))
        return [group[0] for group in model.classes(keys).values()]

    def _representatives(self, model: Model, sort: Sort) -> list[Term]:
        return [group[0] for group in model.classes(self.context.index.by_sort[sort]).values()]

    def _agree(self, equation: Term, key: Term) -> None:
        if (equation, key) in self._agreed:
            return
        self._agreed.add((equation, key))
        terms, (left, right) = self.terms, equation.args
        guard = equation
        if left.sort.kind is Kind.MAP:
            guard = terms.and_(guard, self._has(left, key))
        alike = terms.equal(terms.lookup(left, key), terms.lookup(right, key))
        self.context.assume_consequence(terms.implies(guard, alike))

    def _bag(self, values: ModelValues, bag: Term) -> Value:
        entries: dict[Value, Value] = {}
        for key in self._names(values.model, bag.sort):
            count = values.model.integer(self.terms.lookup(bag, key))
            if count > 0:
                entries[values.of(key, partial(self._has, bag, key))] = count
        return MapValue(entries)

    def _map(self, values: ModelValues, mapping: Term) -> Value:
        keys = self.terms.keys(mapping)
        reading = self._sets.readings[keys.sort]
        entries: dict[Value, Value] = {}
        for part in reading.in_order(reading.parts(keys)):
            if isinstance(part, Region):
                unnamed = self._sets.elements(values, keys, frozenset([part]))
                entries.update(dict.fromkeys(unnamed, next(values.valid(mapping.sort.args[1]))))
            else:
                key = reading.names[part]
                because = partial(self._has, mapping, key)
                entry = values.of(self.terms.lookup(mapping, key), because)
                entries[values.of(key, because)] = entry
        return MapValue(entries)
