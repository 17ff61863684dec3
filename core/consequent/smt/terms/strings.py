"""Terms for strings. Equations between strings that are built from lists become ones of lists."""

from __future__ import annotations

from consequent.ir.sorts import CHAR, STRING, list_of
from consequent.ir.text import units_of
from consequent.smt.terms.structures import Structures
from consequent.smt.terms.term import Operator, Term

UNITS = list_of(CHAR)


class StringTerms(Structures):
    def equal(self, left: Term, right: Term) -> Term:
        key = (left, right)
        equation = self._results.get(key)
        if equation is None:
            if left.head is Operator.STRING or right.head is Operator.STRING:
                left, right = self.units(left), self.units(right)
            equation = self._results[key] = super().equal(left, right)
        return equation

    def equal_as_written(self, left: Term, right: Term) -> Term:
        """An equation that stays one between strings."""
        return super().equal(left, right)

    def units(self, string: Term) -> Term:
        if string.head is Operator.STRING:
            return string.args[0]
        if string.head is Operator.INTEGER:
            return self._remember((Operator.UNITS, string), lambda: self._spelled(string))
        if string.head is Operator.ITE:
            return self._inside_ite(Operator.UNITS, string, self.units)
        return self.make(Operator.UNITS, (string,), UNITS)

    def string_of(self, units: Term) -> Term:
        if units.head is Operator.UNITS:
            return units.args[0]
        return self.make(Operator.STRING, (units,), STRING)

    def _spelled(self, literal: Term) -> Term:
        units = units_of(list(self.strings)[literal.data])
        return self.prepend([self.integer(unit) for unit in units], self.nil(UNITS))
