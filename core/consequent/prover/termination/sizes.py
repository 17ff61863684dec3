"""The size of a value: the number of constructors and list cells in it."""

from __future__ import annotations

from consequent.ir.sorts import BIG_INT, Kind, Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.theory import Theory, sees

SIZED = (Kind.DATA, Kind.TUPLE, Kind.LIST)

_BUILT = (Operator.CONSTRUCT, Operator.CONS, Operator.NIL, Operator.APPEND, Operator.REVERSE)


class Sizes(Theory):
    """It adds valid lemmas, and does not try to build values of the sizes that a model gives.

    Sets, maps, arrays and functions count for nothing. Nor does a value of a type parameter: in a
    call where that becomes a larger type, the size is only overstated.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._sorts: set[Sort] = set()  # those whose sizes have been asked for
        self._waiting: dict[Sort, list[Term]] = {}

    @property
    def is_used(self) -> bool:
        return bool(self._sorts)

    def of(self, term: Term) -> Term:
        terms, sort = self.terms, term.sort
        if sort.kind not in SIZED:
            return terms.zero
        if sort.kind is Kind.LIST and sort.args[0].kind not in SIZED:
            return terms.length(term)
        size = terms.auxiliary(Sizes, (term,), BIG_INT)
        least = terms.length(term) if sort.kind is Kind.LIST else terms.one
        self.context.assume(terms.at_most(least, size))
        if sort not in self._sorts:
            self._sorts.add(sort)
            for earlier in self._waiting.pop(sort, ()):
                self.notice(earlier)
        return size

    @sees(*_BUILT, Operator.HEAD, Operator.TAIL, Operator.IS_SUFFIX, Operator.MEMBER)
    def notice(self, term: Term) -> None:
        terms = self.terms
        match term.head:
            case head if head in _BUILT:
                whole = term
            case Operator.HEAD | Operator.TAIL | Operator.IS_SUFFIX:
                whole = term.args[0]
            case Operator.MEMBER if term.args[1].head is Operator.CONTENT:
                whole = term.args[1].args[0]
            case _:
                return
        if whole.sort not in self._sorts:
            self._waiting.setdefault(whole.sort, []).append(term)
            return
        size = self.of(whole)
        match term.head:
            case Operator.HEAD | Operator.TAIL:
                parts = terms.add(terms.one, self.of(terms.head(whole)), self.of(terms.tail(whole)))
                lemma = terms.or_(terms.is_nil(whole), terms.equal(size, parts))
            case Operator.IS_SUFFIX:
                longer = term.args[1]
                cells = terms.subtract(terms.length(longer), terms.length(whole))
                lemma = terms.implies(term, terms.at_most(terms.add(size, cells), self.of(longer)))
            case Operator.MEMBER:
                lemma = terms.implies(term, terms.less(self.of(term.args[0]), size))
            case _:
                own = terms.one if term.head in (Operator.CONSTRUCT, Operator.CONS) else terms.zero
                lemma = terms.equal(size, terms.add(own, *map(self.of, term.args)))
        self.context.assume(lemma)
