"""`s.filter(l => …)`, as set algebra where its condition allows.

This is section 7.2 of Wies, Muñoz and Kuncak, "On Deciding Functional Lists with Sublist Sets":
each comparison of `l` with another list stands for a set, and the connectives for set operations.
"""

from __future__ import annotations

from consequent.smt.terms import Operator, Term, Terms, subterms
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs import integers
from consequent.smt.theories.programs.closures import Closures
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.theory import Theory, sees


class _NotAlgebraic(Exception):
    pass


def filter_set(closures: Closures, whole: Term, test: Term, frame: Frame, guard: Term) -> Term:
    terms = closures.terms
    element = terms.fresh(whole.sort.args[0])
    # A run tests every element, so it tests this one, if there are any.
    tested = terms.and_(guard, terms.member(element, whole))
    condition = closures.apply(test, (element,), frame, tested)
    closures.context.assume_if(terms.not_(terms.is_empty(whole)), terms.member(element, whole))
    try:
        return _Comprehension(terms, whole, element).where(condition)
    except _NotAlgebraic:
        filtered = terms.make(Operator.FILTER, (whole, test), whole.sort)
        return closures.evaluated(filtered, frame, guard)


class Filters(Theory):
    """Any other filter, at the elements that have names."""

    def __init__(self, closures: Closures) -> None:
        super().__init__(closures.context)
        self._closures = closures
        self._filters: list[Term] = []
        self._asked: list[Term] = []
        self._done: set[tuple[Term, Term]] = set()

    @sees(Operator.FILTER, Operator.MEMBER, Operator.ELEMENTS)
    def notice(self, term: Term) -> None:
        if term.head is Operator.FILTER:
            self._filters.append(term)
            self.context.assume(self.terms.subset(term, term.args[0]))
        elif term.head in (Operator.MEMBER, Operator.ELEMENTS):
            self._asked.append(term)

    def examine(self, model: Model) -> None:
        for filtered in self._filters:
            for term in self._asked:
                if term.head is Operator.MEMBER and term.args[1].sort == filtered.sort:
                    self._define(filtered, term.args[0])
                elif term.sort == filtered.sort:
                    for element in term.args:
                        self._define(filtered, element)

    def _define(self, filtered: Term, element: Term) -> None:
        if (filtered, element) in self._done:
            return
        self._done.add((filtered, element))
        terms, (whole, test) = self.terms, filtered.args
        guard = terms.and_(
            self._closures.evaluations[filtered].reached, terms.member(element, whole)
        )
        frame = Frame("", origin=Origin(depth=1, essential=False))
        passes = self._closures.apply(test, (element,), frame, guard)
        self.context.assume_if(guard, terms.equal(terms.member(element, filtered), passes))


class _Comprehension:
    def __init__(self, terms: Terms, whole: Term, element: Term) -> None:
        self._terms = terms
        self._whole = whole
        self._element = element
        self._known: dict[Term, Term] = {}

    def where(self, condition: Term) -> Term:
        if condition not in self._known:
            self._known[condition] = self._translate(condition)
        return self._known[condition]

    def _translate(self, condition: Term) -> Term:
        terms, whole, args = self._terms, self._whole, condition.args
        if not self._mentions_element(condition):
            return terms.ite(condition, whole, terms.empty(whole.sort))
        if condition is self._element:
            return terms.intersection(whole, terms.elements([terms.true], whole.sort))
        match condition.head:
            case Operator.NOT:
                return terms.difference(whole, self.where(args[0]))
            case Operator.AND | Operator.OR:
                join = terms.intersection if condition.head is Operator.AND else terms.union
                result = self.where(args[0])
                for arg in args[1:]:
                    result = join(result, self.where(arg))
                return result
            case Operator.ITE:
                return self._choice(*args)
            case Operator.EQUAL if args[0].sort == condition.sort:
                return self._choice(args[0], args[1], terms.not_(args[1]))
            case Operator.EQUAL | Operator.IS_SUFFIX | Operator.MEMBER:
                return terms.intersection(whole, self._comparison(condition))
        raise _NotAlgebraic

    def _choice(self, test: Term, then: Term, otherwise: Term) -> Term:
        terms, chosen = self._terms, self.where(test)
        return terms.union(
            terms.intersection(chosen, self.where(then)),
            terms.difference(self.where(otherwise), chosen),
        )

    def _comparison(self, atom: Term) -> Term:
        terms, (left, right) = self._terms, atom.args
        other = right if left is self._element else left
        if self._element not in atom.args or self._mentions_element(other):
            raise _NotAlgebraic
        if atom.head is Operator.EQUAL:
            # The element may have been widened, and a number out of its range is in no such set.
            sort = self._whole.sort
            alone = terms.elements([integers.wrap(terms, other, self._element.sort)], sort)
            if other.sort == self._element.sort:
                return alone
            return terms.ite(
                integers.fits(terms, other, self._element.sort), alone, terms.empty(sort)
            )
        if atom.head is Operator.MEMBER and other.sort != self._whole.sort:
            raise _NotAlgebraic
        if left is self._element:
            return other if atom.head is Operator.MEMBER else terms.suffixes(other)
        if atom.head is Operator.MEMBER:
            raise _NotAlgebraic
        return self._extensions(other, self._whole)

    def _extensions(self, suffix: Term, lists: Term) -> Term:
        """A set that agrees, within `lists`, with the lists that end in `suffix`."""
        terms = self._terms
        match lists.head:
            case Operator.SUFFIXES:
                longer = terms.difference(lists, terms.suffixes(suffix))
                found = terms.union(longer, terms.elements([suffix], lists.sort))
                ends_so = terms.is_suffix(suffix, lists.args[0])
                return terms.ite(ends_so, found, terms.empty(lists.sort))
            case Operator.UNION | Operator.ITE:
                left, right = lists.args[-2:]
                return terms.union(self._extensions(suffix, left), self._extensions(suffix, right))
            case Operator.INTERSECTION:
                try:
                    return self._extensions(suffix, lists.args[0])
                except _NotAlgebraic:
                    return self._extensions(suffix, lists.args[1])
            case Operator.DIFFERENCE:
                return self._extensions(suffix, lists.args[0])
            case Operator.ELEMENTS:
                found = terms.empty(lists.sort)
                for arg in lists.args:
                    alone = terms.elements([arg], lists.sort)
                    kept = terms.ite(terms.is_suffix(suffix, arg), alone, terms.empty(lists.sort))
                    found = terms.union(found, kept)
                return found
        raise _NotAlgebraic

    def _mentions_element(self, term: Term) -> bool:
        return self._element in subterms(term)
