"""Building terms of arrays.

Lengths and reads descend through `updated`, `fill` and `if`, so only atoms are ever asked about.
Every term stands for a real array: an update out of range changes nothing, and `fill` takes the
nearest length that an array can have. A read out of range means nothing.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.sorts import INT, LONGEST_ARRAY, Sort
from consequent.smt.terms.structures import Structures
from consequent.smt.terms.term import Operator, Term

BUILT_ARRAYS = frozenset({Operator.FILL, Operator.UPDATED})


class ArrayTerms(Structures):
    """The makers of `FILL`, `UPDATED`, `ELEMENT` and `ARRAY_LENGTH`."""

    def array(self, elements: Sequence[Term], sort: Sort) -> Term:
        first = elements[0] if elements else self.auxiliary("no element", (), sort.args[0])
        array = self.fill(self.integer(len(elements)), first, sort)
        for index, element in enumerate(elements):
            if element is not first:
                array = self.updated(array, self.integer(index), element)
        return array

    def fill(self, length: Term, element: Term, sort: Sort) -> Term:
        return self.make(Operator.FILL, (length, element), sort)

    def updated(self, array: Term, index: Term, element: Term) -> Term:
        return self.make(Operator.UPDATED, (array, index, element), array.sort)

    def is_index(self, array: Term, index: Term) -> Term:
        return self.and_(self.at_most(self.zero, index), self.less(index, self.array_length(array)))

    def array_length(self, array: Term) -> Term:
        while array.head is Operator.UPDATED:
            array = array.args[0]
        if array.head is Operator.FILL:
            wanted = self.maximum(array.args[0], self.zero)
            return self.minimum(wanted, self.integer(LONGEST_ARRAY))
        if array.head is not Operator.ITE:
            return self.make(Operator.ARRAY_LENGTH, (array,), INT)
        test, *branches = array.args
        return self._remember(
            (Operator.ARRAY_LENGTH, array),
            lambda: self.ite(test, *map(self.array_length, branches)),
        )

    def element(self, array: Term, index: Term) -> Term:
        return self._remember((Operator.ELEMENT, array, index), lambda: self._read(array, index))

    def _read(self, array: Term, index: Term) -> Term:
        overwritten: list[tuple[Term, Term]] = []
        while array.head is Operator.UPDATED:
            array, written, value = array.args
            overwritten.append((self.equal(index, written), value))
        if array.head is Operator.FILL:
            read = array.args[1]
        elif array.head is Operator.ITE:
            read = self.ite(array.args[0], *(self.element(it, index) for it in array.args[1:]))
        else:
            read = self.make(Operator.ELEMENT, (array, index), array.sort.args[0])
        for is_written, value in reversed(overwritten):
            read = self.ite(is_written, value, read)
        return read
