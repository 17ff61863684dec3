"""Nil, cons, head, tail, lengths and suffixes: all that fixes how lists share their tails."""

from __future__ import annotations

from collections import defaultdict

from consequent import tuning
from consequent.ir.sorts import BIG_INT, Kind, Sort
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.lists.forest import Forest, Link, Node, triples_along
from consequent.smt.theories.model import Model
from consequent.smt.theories.theory import Theory, sees


class Shapes(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._pairs: dict[Sort, list[Term]] = {}
        self._partners: defaultdict[Term, dict[Term, None]] = defaultdict(dict)
        self._eager_triples_left = tuning.EAGER_LIST_TRIPLES
        self._inspected: set[Term] = set()
        self.forests: dict[Sort, Forest] = {}  # of the last model, where it has no conflict

    @sees(Operator.HEAD, Operator.SHARED, Operator.IS_SUFFIX, kinds=[Kind.LIST])
    def notice(self, term: Term) -> None:
        terms = self.terms
        if term.sort.kind is Kind.LIST:
            self._measure(term)
        match term.head:
            case Operator.CONS:
                for head, arg in zip((Operator.HEAD, Operator.TAIL), term.args, strict=True):
                    sort = term.sort.args[0] if head is Operator.HEAD else term.sort
                    self.context.assume(terms.equal(terms.make(head, (term,), sort), arg))
            case Operator.HEAD | Operator.TAIL:
                self.inspect(term.args[0])
            case Operator.SHARED if term.args[0].id < term.args[1].id:
                self._relate(term)
            case Operator.IS_SUFFIX:
                covered = terms.at_most(terms.length(term.args[0]), terms.shared(*term.args))
                self.context.assume(terms.equal(term, covered))
            case Operator.SUFFIX_AT:
                self._cut(term)

    def inspect(self, term: Term) -> None:
        """Says that it is nil, or its head before its tail."""
        if term.head in (Operator.NIL, Operator.CONS) or term in self._inspected:
            return
        self._inspected.add(term)
        terms = self.terms
        head, tail, is_nil = terms.head(term), terms.tail(term), terms.is_nil(term)
        self.context.assume(terms.or_(is_nil, terms.equal(term, terms.cons(head, tail))))
        self.context.assume_if(is_nil, terms.is_nil(tail))

    def name_first_cell(self, child: Node) -> None:
        """Gives terms to the fork below `child`, and to the cell with which it leaves it."""
        assert child.parent is not None
        sibling = next(other for other in child.parent.children if other is not child)
        own, other, terms = child.oldest_term(), sibling.oldest_term(), self.terms
        self.inspect(terms.suffix_at(own, terms.offset(terms.shared(own, other), 1)))

    def examine(self, model: Model) -> None:
        self.forests = {}
        for sort, pairs in self._pairs.items():
            forest = self._forest(model, sort, pairs)
            for chain in forest.conflicts:
                self._close(chain)
            if not forest.conflicts:
                self.forests[sort] = forest

    def separate(self, left: Term, right: Term) -> None:
        if left.sort.kind is not Kind.LIST:
            return
        # Lists of different lengths need no place to part at, which is far cheaper to arrange.
        terms = self.terms
        lengths_differ = terms.differ(terms.length(left), terms.length(right))
        if not self.context.prefer(terms.or_(lengths_differ, terms.equal(left, right))):
            self.context.watch(terms.shared(left, right))

    def _measure(self, term: Term) -> None:
        context, terms = self.context, self.terms
        if term.sort not in self._pairs:
            self._pairs[term.sort] = []
            context.watch(terms.nil(term.sort))
        length = terms.make(Operator.LENGTH, (term,), BIG_INT)
        context.assume(terms.equal(length, terms.length(term)))
        if term.head not in (Operator.NIL, Operator.CONS, Operator.ITE):
            context.assume(terms.at_most(terms.zero, length))
            context.assume(terms.equal(terms.at_most(length, terms.zero), terms.is_nil(term)))

    def _relate(self, shared: Term) -> None:
        context, terms, (left, right) = self.context, self.terms, shared.args
        self._pairs[left.sort].append(shared)
        lengths = terms.length(left), terms.length(right)
        # Congruence does not know that it is symmetric.
        context.assume(terms.equal(shared, terms.make(Operator.SHARED, (right, left), BIG_INT)))
        context.assume(terms.at_most(terms.zero, shared))
        for length in lengths:
            context.assume(terms.at_most(shared, length))
        is_all = terms.and_(*(terms.at_most(length, shared) for length in lengths))
        context.assume_consequence(terms.equal(is_all, terms.equal(left, right)))
        if right.head is Operator.CONS and right.args[1] is left:
            context.assume(terms.at_most(lengths[0], shared))
        # A triangle of pairs needs no new term, and would likely cost a round later.
        for third in [term for term in self._partners[left] if term in self._partners[right]]:
            if self._eager_triples_left:
                self._eager_triples_left -= 1
                self._state_triple(left, right, third)
        self._partners[left][right] = self._partners[right][left] = None

    def _cut(self, suffix: Term) -> None:
        context, terms, (whole, length) = self.context, self.terms, suffix.args
        is_meet = length.head is Operator.SHARED and whole in length.args
        exists = terms.true
        if not is_meet:
            exists = terms.and_(
                terms.at_most(terms.zero, length), terms.at_most(length, terms.length(whole))
            )
        context.assume(terms.or_(exists, terms.is_nil(suffix)))
        context.assume_if(exists, terms.equal(terms.length(suffix), length))
        for owner in length.args if is_meet else (whole,):
            context.assume(terms.is_suffix(suffix, owner))

    def _forest(self, model: Model, sort: Sort, pairs: list[Term]) -> Forest:
        terms, lists = self.terms, self.context.index.by_sort[sort]
        self.context.budget.spend(4 * (len(lists) + len(pairs)))
        nil = terms.nil(sort)
        nodes = {
            key: Node(model.integer(terms.length(group[0])), group)
            for key, group in model.classes(lists).items()
            if key != model.key(nil)
        }
        links = [
            (node.length - 1, cons.args[1], cons)
            for node in nodes.values()
            if (cons := node.cons) is not None
        ]
        links += [(model.integer(pair), pair.args[0], pair.args[1]) for pair in pairs]
        return Forest(model, nodes, links, nil)

    def _close(self, chain: list[Link]) -> None:
        for link in chain:
            self.context.watch(self.terms.shared(*link))
        for x, y, z in triples_along(chain):
            self._state_triple(x, y, z)

    def _state_triple(self, x: Term, y: Term, z: Term) -> None:
        """The least of the three lengths is attained twice."""
        terms = self.terms
        sides = terms.shared(x, y), terms.shared(y, z), terms.shared(x, z)
        for turn in range(3):
            others = (terms.at_most(sides[step], sides[turn]) for step in range(3) if step != turn)
            self.context.assume(terms.or_(*others))
