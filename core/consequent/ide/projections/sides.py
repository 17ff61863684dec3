"""Splitting a conjunction into its side about lists and its side about sets and numbers."""

from __future__ import annotations

from collections.abc import Callable

from consequent.ide.projections.notation import Notation
from consequent.ide.reasons.cases import Case
from consequent.ir.sorts import Kind, set_of
from consequent.smt.terms import INTEGER_KINDS, OPERATIONS, Operator, Term, Terms, subterms
from consequent.smt.terms.rebuilding import rebuild

_CONNECTIVES = frozenset(
    {Operator.BOOLEAN, Operator.NOT, Operator.AND, Operator.OR, Operator.EQUAL}
)
_VIEWS = frozenset(
    {Operator.LENGTH, Operator.CONTENT, Operator.SUFFIXES, Operator.HEADS, Operator.IS_SUFFIX}
)
_ARITHMETIC = frozenset(
    {
        Operator.INTEGER,
        Operator.ITE,
        Operator.AT_MOST,
        Operator.SUM,
        Operator.PRODUCT,
        Operator.DIV,
        Operator.MOD,
    }
)
_KEPT = (
    _CONNECTIVES
    | _VIEWS
    | _ARITHMETIC
    | OPERATIONS
    | {Operator.MEMBER, Operator.SIZE, Operator.NIL}
)
_STRUCTURE = frozenset(
    {Operator.CONS, Operator.HEAD, Operator.TAIL, Operator.APPEND, Operator.REVERSE}
)


class Sides:
    """Every list becomes a variable, and so does all that neither side understands."""

    def __init__(self, case: Case) -> None:
        self.terms = case.terms
        self._printer = case.printer
        self._originals: dict[Term, Term] = {}  # what each variable and free set stands for
        self._variables: dict[Term, Term] = {}
        self._abstract: dict[Term, Term] = {}
        self._meets: dict[Term, tuple[Term, ...]] = {}
        self.stand_ins: dict[Term, Term] = {}  # the free set for each σ and τ
        self.names: dict[Term, str] = {}
        self.lists: list[Term] = []
        self.elements: list[Term] = []  # each stands for the set of it alone
        self.list_side: list[Term] = []
        self.set_side: list[Term] = []  # as yet in terms of lists: see `on_sets`
        facts = [self._purify(fact) for fact in case.facts]
        self.denial = [self._purify(part) for part in case.denial]  # a part of the set side
        self.set_side += self.denial
        for part in subterms(*facts, *self.set_side):
            if part.head is Operator.MEMBER and part.args[0].sort.kind is not Kind.LIST:
                self.elements += {part.args[0]}.difference(self.elements)
        for fact in facts:
            (self.list_side if self._is_about_lists(fact) else self.set_side).append(fact)
        self._eliminate_numbers()

    def is_shared(self, formula: Term) -> bool:
        variables = (term for term in subterms(formula) if term.head is Operator.VARIABLE)
        return all(v.sort.kind in (Kind.LIST, Kind.SET) or v in self.elements for v in variables)

    def sigma(self, whole: Term) -> Term:
        if whole in self._meets:
            return self.terms.intersection(*map(self.sigma, self._meets[whole]))
        return self._stand_in(_suffixes(self.terms, whole))

    def on_sets(self, formula: Term) -> Term:
        """With free sets for σ and τ, so that nothing of lists is known any more."""
        return _rewrite(self.terms, formula, self._set_for, self._abstract)

    def in_scala(self, formula: Term) -> str:
        """In terms of the user's lists again, whether or not it has been put `on_sets`."""
        return self._printer.show(self._restored(formula))

    def _restored(self, term: Term) -> Term:
        return _rewrite(self.terms, term, self._original_of, {})

    def _original_of(self, term: Term) -> Term | None:
        terms, args = self.terms, term.args
        if term in self._originals:
            return self._originals[term]
        if term.head is Operator.AUXILIARY:
            return terms.heads(self._restored(args[0]))
        if (
            term.head is Operator.SIZE
            and (inner := self._restored(args[0])).head is Operator.SUFFIXES
        ):
            return terms.offset(terms.length(inner.args[0]), 1)
        if term.head is Operator.INTERSECTION:
            sets = list(map(self._restored, args))
            if all(it.head is Operator.SUFFIXES for it in sets):
                return _suffixes(terms, terms.common_suffix(*(it.args[0] for it in sets)))
        return None

    def _set_for(self, term: Term) -> Term | None:
        terms, args = self.terms, term.args
        match term.head:
            case Operator.LENGTH:
                return terms.offset(terms.size(self.sigma(args[0])), -1)
            case Operator.SUFFIXES:
                return self.sigma(args[0])
            case Operator.CONTENT:
                return self._stand_in(term)
            case Operator.HEADS:
                return terms.auxiliary("heads", (self.on_sets(args[0]),), term.sort)
            case Operator.IS_SUFFIX:
                return terms.subset(self.sigma(args[0]), self.sigma(args[1]))
            case Operator.EQUAL if args[0].sort.kind is Kind.LIST:
                sets = [self.sigma(arg) for arg in args if arg.head is not Operator.NIL]
                if len(sets) == 2:
                    return terms.equal(*sets)
                return terms.at_most(terms.size(sets[0]), terms.one)
        return None

    def _stand_in(self, view: Term) -> Term:
        if view not in self.stand_ins:
            variable = self.stand_ins[view] = self.terms.fresh(view.sort)
            self.names[variable] = Notation(self.terms, self.names).show(view)
            whole = self._restored(view.args[0])
            self._originals[variable] = self.terms.make(view.head, (whole,), view.sort)
        return self.stand_ins[view]

    def _purify(self, formula: Term) -> Term:
        return _rewrite(self.terms, formula, self._variable_for, self._variables)

    def _variable_for(self, term: Term) -> Term | None:
        terms, is_list = self.terms, term.sort.kind is Kind.LIST
        if term.head in _KEPT and not (is_list and term.head is Operator.ITE):
            return None
        variable = terms.fresh(term.sort)
        self.names[variable], self._originals[variable] = self._printer.show(term), term
        if term.head in _STRUCTURE:
            args = tuple(map(self._purify, term.args))
            self.list_side.append(terms.equal(variable, terms.make(term.head, args, term.sort)))
            if term.head is Operator.CONS and args[0] not in self.elements:
                self.elements.append(args[0])
        elif term.head is Operator.SUFFIX_AT:
            self._meets[variable] = tuple(map(self._purify, term.args[1].args))
            meet = terms.common_suffix(*self._meets[variable])
            self.list_side.append(terms.equal(variable, meet))
        elif term.head is Operator.ITE:
            test, *branches = map(self._purify, term.args)
            self.set_side.append(terms.ite(test, *(terms.equal(variable, b) for b in branches)))
        if is_list:
            self.lists.append(variable)
        elif term.head is Operator.HEAD:
            self.elements.append(variable)
        return variable

    def _is_about_lists(self, formula: Term) -> bool:
        allowed = _CONNECTIVES | {Operator.IS_SUFFIX, Operator.NIL, Operator.VARIABLE}
        return self.is_shared(formula) and all(
            part.head in allowed and part.sort.kind is not Kind.SET for part in subterms(formula)
        )

    def _eliminate_numbers(self) -> None:
        """Solves equations for the integers that are not shared, as `lxs` in `lxs == xs.length`."""
        while (solution := next(filter(None, map(self._solved, self.set_side)), None)) is not None:
            known = dict([solution])
            rewritten = (
                _rewrite(self.terms, part, lambda _: None, known) for part in self.set_side
            )
            self.set_side = [part for part in rewritten if part is not self.terms.true]
            self.denial = [_rewrite(self.terms, it, lambda _: None, known) for it in self.denial]

    def _solved(self, formula: Term) -> tuple[Term, Term] | None:
        terms = self.terms
        if formula.head is not Operator.EQUAL or formula.args[0].sort.kind not in INTEGER_KINDS:
            return None
        zero = terms.subtract(*formula.args)
        parts = (
            zip(zero.data[1], zero.args, strict=True) if zero.head is Operator.SUM else [(1, zero)]
        )
        for factor, part in parts:
            if abs(factor) == 1 and part.head is Operator.VARIABLE and not self.is_shared(part):
                value = terms.combine([(1, part), (-factor, zero)])
                if part not in subterms(value):
                    return part, value
        return None


def _suffixes(terms: Terms, whole: Term) -> Term:
    """As it stands: `Terms.suffixes` would take a cons apart."""
    return terms.make(Operator.SUFFIXES, (whole,), set_of(whole.sort))


def _rewrite(
    terms: Terms, term: Term, replace: Callable[[Term], Term | None], done: dict[Term, Term]
) -> Term:
    """From the top down. Where `replace` gives nothing, the arguments are rewritten."""
    if term not in done:
        result = replace(term)
        if result is None:
            result = rebuild(
                terms, term, tuple(_rewrite(terms, a, replace, done) for a in term.args)
            )
        done[term] = result
    return done[term]
