"""Building terms of sets, bags and maps.

Membership and lookup descend through the operations, so only atoms are ever asked about.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from consequent import tuning
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort, set_of
from consequent.smt.terms.arrays import ArrayTerms
from consequent.smt.terms.strings import StringTerms
from consequent.smt.terms.structures import split_conses
from consequent.smt.terms.term import Operator, Term

OPERATIONS = frozenset(
    {Operator.ELEMENTS, Operator.UNION, Operator.INTERSECTION, Operator.DIFFERENCE, Operator.STORE}
)


def is_empty_literal(term: Term) -> bool:
    return term.head is Operator.ELEMENTS and not term.args


def _is_number(term: Term) -> bool:
    return term.head is Operator.INTEGER and term.sort.kind is not Kind.STRING


class Terms(ArrayTerms, StringTerms):
    """The one maker of terms for a query."""

    def elements(self, elements: Iterable[Term], sort: Sort) -> Term:
        return self.make(Operator.ELEMENTS, tuple(sorted(set(elements), key=lambda t: t.id)), sort)

    def empty(self, sort: Sort) -> Term:
        return self.make(Operator.ELEMENTS, (), sort)

    def is_empty(self, term: Term) -> Term:
        if term.sort.kind is Kind.LIST:
            return self.is_nil(term)
        if term.sort.kind is Kind.MAP:
            term = self.keys(term)
        if term.head is Operator.ELEMENTS:
            return self.boolean(not term.args)
        return self.equal(term, self.empty(term.sort))

    def union(self, left: Term, right: Term) -> Term:
        if is_empty_literal(left):
            return right
        if is_empty_literal(right) or (left is right and left.sort.kind is not Kind.BAG):
            return left
        if left.sort.kind is not Kind.MAP and left.id > right.id:
            left, right = right, left
        return self.make(Operator.UNION, (left, right), left.sort)

    def intersection(self, left: Term, right: Term) -> Term:
        if left is right or is_empty_literal(left):
            return left
        if is_empty_literal(right):
            return right
        args = (left, right) if left.id < right.id else (right, left)
        return self.make(Operator.INTERSECTION, args, left.sort)

    def difference(self, left: Term, right: Term) -> Term:
        if is_empty_literal(left) or is_empty_literal(right):
            return left
        if left is right:
            return self.empty(left.sort)
        return self.make(Operator.DIFFERENCE, (left, right), left.sort)

    def subset(self, part: Term, whole: Term) -> Term:
        if part.head is Operator.ELEMENTS:
            return self.and_(*(self.member(element, whole) for element in part.args))
        return self.is_empty(self.difference(part, whole))

    def member(self, element: Term, collection: Term) -> Term:
        if collection.head not in OPERATIONS:
            return self.make(Operator.MEMBER, (element, collection), BOOLEAN)
        return self._remember(
            (Operator.MEMBER, element, collection), lambda: self._member(element, collection)
        )

    def _member(self, element: Term, collection: Term) -> Term:
        if collection.head is Operator.ELEMENTS:
            if element in collection.args:
                return self.true
            if len(collection.args) >= tuning.MANY_LISTED_NUMBERS:
                numbers = [arg.data for arg in collection.args if _is_number(arg)]
                if len(numbers) == len(collection.args):
                    return self._among(element, sorted(numbers))
            return self.or_(*(self.equal(element, other) for other in collection.args))
        left, right = [self.member(element, arg) for arg in collection.args]
        if collection.head is Operator.UNION:
            return self.or_(left, right)
        return self.and_(
            left, right if collection.head is Operator.INTERSECTION else self.not_(right)
        )

    def _among(self, element: Term, numbers: Sequence[int]) -> Term:
        """A binary search in sorted numbers, by which Z3 rules out many with one bound."""
        if numbers[-1] - numbers[0] == len(numbers) - 1:
            return self.between(numbers[0], element, numbers[-1])
        lower, upper = numbers[: len(numbers) // 2], numbers[len(numbers) // 2 :]
        is_lower = self.less(element, self.integer(upper[0]))
        return self.ite(is_lower, self._among(element, lower), self._among(element, upper))

    def size(self, collection: Term) -> Term:
        if collection.head is Operator.ELEMENTS and (
            len(collection.args) <= 1
            or all(arg.head is Operator.INTEGER for arg in collection.args)
        ):
            return self.integer(len(collection.args))
        return self.make(Operator.SIZE, (collection,), BIG_INT)

    def content(self, term: Term) -> Term:
        sort = set_of(term.sort.args[0])
        match term.head:
            case Operator.NIL:
                return self.empty(sort)
            case Operator.CONS:
                elements, rest = split_conses(term)
                return self.union(self.elements(elements, sort), self.content(rest))
            case Operator.REVERSE:
                return self.content(term.args[0])
            case Operator.APPEND:
                return self._remember(
                    (Operator.CONTENT, term),
                    lambda: self.union(self.content(term.args[0]), self.content(term.args[1])),
                )
            case _:
                return self.make(Operator.CONTENT, (term,), sort)

    def suffixes(self, term: Term) -> Term:
        if term.head is Operator.NIL:
            return self.elements((term,), set_of(term.sort))
        return self.make(Operator.SUFFIXES, (term,), set_of(term.sort))

    def heads(self, lists: Term) -> Term:
        sort = set_of(lists.sort.args[0].args[0])
        if is_empty_literal(lists):
            return self.empty(sort)
        if lists.head is Operator.SUFFIXES:
            return self.content(lists.args[0])
        return self.make(Operator.HEADS, (lists,), sort)

    def store(self, collection: Term, key: Term, value: Term) -> Term:
        return self.make(Operator.STORE, (collection, key, value), collection.sort)

    def keys(self, mapping: Term) -> Term:
        sort = set_of(mapping.sort.args[0])
        if mapping.head not in OPERATIONS:
            return self.make(Operator.KEYS, (mapping,), sort)
        return self._remember((Operator.KEYS, mapping), lambda: self._keys(mapping, sort))

    def _keys(self, mapping: Term, sort: Sort) -> Term:
        match mapping.head:
            case Operator.STORE:
                stored = []
                while mapping.head is Operator.STORE:
                    stored.append(mapping.args[1])
                    mapping = mapping.args[0]
                return self.union(self.keys(mapping), self.elements(stored, sort))
            case Operator.UNION:
                return self.union(self.keys(mapping.args[0]), self.keys(mapping.args[1]))
            case Operator.DIFFERENCE:
                return self.difference(self.keys(mapping.args[0]), mapping.args[1])
            case _:
                return self.empty(sort)

    def lookup(self, collection: Term, key: Term) -> Term:
        """The count in a bag, or the value in a map. It means nothing for a map's absent key."""
        look = self._count if collection.sort.kind is Kind.BAG else self._value
        return self._remember((Operator.LOOKUP, collection, key), lambda: look(collection, key))

    def _count(self, bag: Term, key: Term) -> Term:
        match bag.head:
            case Operator.ELEMENTS:
                return self.zero
            case Operator.STORE:
                rest, stored, count = bag.args
                return self.ite(
                    self.equal(key, stored), self.maximum(count, self.zero), self.lookup(rest, key)
                )
            case Operator.UNION | Operator.INTERSECTION | Operator.DIFFERENCE:
                left, right = [self.lookup(arg, key) for arg in bag.args]
                if bag.head is Operator.UNION:
                    return self.add(left, right)
                if bag.head is Operator.INTERSECTION:
                    return self.minimum(left, right)
                return self.maximum(self.subtract(left, right), self.zero)
            case _:
                return self.make(Operator.LOOKUP, (bag, key), BIG_INT)

    def _value(self, mapping: Term, key: Term) -> Term:
        match mapping.head:
            case Operator.STORE:
                rest, stored, value = mapping.args
                if key is stored or is_empty_literal(rest):
                    return value
                return self.ite(self.equal(key, stored), value, self.lookup(rest, key))
            case Operator.UNION:
                left, right = mapping.args
                present = self.member(key, self.keys(right))
                return self.ite(present, self.lookup(right, key), self.lookup(left, key))
            case Operator.DIFFERENCE:
                return self.lookup(mapping.args[0], key)
            case _:
                return self.make(Operator.LOOKUP, (mapping, key), mapping.sort.args[1])
