"""Building terms of data types, tuples and lists."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from consequent.ir.program import Constructor, Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, Sort, erase
from consequent.smt.terms.formulas import Formulas
from consequent.smt.terms.term import Operator, Term

_BUILT = frozenset({Operator.CONSTRUCT, Operator.NIL, Operator.CONS})


class Structures(Formulas):
    def __init__(self, program: Program) -> None:
        super().__init__()
        self.program = program
        self._constructors: dict[Sort, dict[str, tuple[int, Constructor]]] = {}
        self._results: dict[Hashable, Term] = {}
        self._ruled_out: dict[Term, frozenset[str]] = {}

    def _remember(self, key: Hashable, compute: Callable[[], Term]) -> Term:
        """Terms share subterms, so a rewrite that descends them must not repeat itself."""
        result = self._results.get(key)
        if result is None:
            result = self._results[key] = compute()
        return result

    def constructors(self, sort: Sort) -> dict[str, tuple[int, Constructor]]:
        """Those of an erased sort by name, each with its tag."""
        known = self._constructors.get(sort)
        if known is None:
            cases = enumerate(self.program.constructors(sort))
            known = self._constructors[sort] = {case.name: (tag, case) for tag, case in cases}
        return known

    def equal(self, left: Term, right: Term) -> Term:
        if left is right:
            return self.true
        if left.head not in _BUILT or right.head not in _BUILT:
            return super().equal(left, right)
        if left.head is Operator.CONSTRUCT and right.head is Operator.CONSTRUCT:
            if left.data != right.data:
                return self.false
            return self._remember(
                (Operator.EQUAL, left, right),
                lambda: self.and_(*map(self.equal, left.args, right.args)),
            )
        heads = []
        while left.head is Operator.CONS and right.head is Operator.CONS and left is not right:
            heads.append(self.equal(left.args[0], right.args[0]))
            left, right = left.args[1], right.args[1]
        if {left.head, right.head} == {Operator.NIL, Operator.CONS}:
            return self.false
        rest = super().equal(left, right)
        return self.and_(*heads, rest) if heads else rest

    def construct(self, constructor: str, args: tuple[Term, ...], sort: Sort) -> Term:
        return self.make(Operator.CONSTRUCT, args, sort, constructor)

    def select(self, constructor: str, field: int, target: Term) -> Term:
        if target.head is Operator.CONSTRUCT and target.data == constructor:
            return target.args[field]
        if _chooses_a_construct(target):
            return self._inside_ite(
                (constructor, field), target, lambda t: self.select(constructor, field, t)
            )
        return self.raw_select(constructor, field, target)

    def raw_select(self, constructor: str, field: int, target: Term) -> Term:
        sort = erase(self.constructors(target.sort)[constructor][1].fields[field])
        return self.make(Operator.SELECT, (target,), sort, (constructor, field))

    def fields(self, constructor: str, target: Term) -> tuple[Term, ...]:
        count = len(self.constructors(target.sort)[constructor][1].fields)
        return tuple(self.select(constructor, field, target) for field in range(count))

    def tag(self, target: Term) -> Term:
        return self.make(Operator.TAG, (target,), BIG_INT)

    def rule_out(self, constructors: Sequence[str], target: Term) -> Term:
        """That none of them builds the target. The caller must assume it: later tests do."""
        claim = self.not_(self.or_(*(self.is_(name, target) for name in constructors)))
        self._ruled_out[target] = frozenset(constructors)
        return claim

    def is_(self, constructor: str, target: Term) -> Term:
        cases = self.constructors(target.sort)
        if len(cases) == 1:
            return self.true
        if self._ruled_out and constructor in self._ruled_out.get(target, ()):
            return self.false
        if target.head is Operator.CONSTRUCT:
            return self.boolean(target.data == constructor)
        if _chooses_a_construct(target):
            return self._inside_ite(constructor, target, lambda t: self.is_(constructor, t))
        tag = cases[constructor][0]
        if len(cases) == 2 and tag == 1:
            return self.differ(self.tag(target), self.zero)
        return self._remember(
            (constructor, target), lambda: self.equal(self.tag(target), self.integer(tag))
        )

    def _inside_ite(self, name: Hashable, ite: Term, rewrite: Callable[[Term], Term]) -> Term:
        test, then, otherwise = ite.args
        return self._remember(
            (name, ite), lambda: self.ite(test, rewrite(then), rewrite(otherwise))
        )

    def nil(self, sort: Sort) -> Term:
        return self.make(Operator.NIL, (), sort)

    def is_nil(self, term: Term) -> Term:
        return self.equal(term, self.nil(term.sort))

    def cons(self, head: Term, tail: Term) -> Term:
        return self.make(Operator.CONS, (head, tail), tail.sort)

    def prepend(self, elements: Sequence[Term], tail: Term) -> Term:
        for element in reversed(elements):
            tail = self.cons(element, tail)
        return tail

    def head(self, term: Term) -> Term:
        if term.head is Operator.CONS:
            return term.args[0]
        return self.make(Operator.HEAD, (term,), term.sort.args[0])

    def tail(self, term: Term) -> Term:
        """The tail of nil is nil."""
        if term.head is Operator.CONS:
            return term.args[1]
        return term if term.head is Operator.NIL else self.make(Operator.TAIL, (term,), term.sort)

    def length(self, term: Term) -> Term:
        match term.head:
            case Operator.NIL:
                return self.zero
            case Operator.CONS:
                parts, extra = term.args[1:], self.one
            case Operator.APPEND | Operator.REVERSE:
                parts, extra = term.args, self.zero
            case _:
                return self.make(Operator.LENGTH, (term,), BIG_INT)
        return self._remember(
            (Operator.LENGTH, term), lambda: self.add(extra, *[self.length(part) for part in parts])
        )

    def append(self, front: Term, back: Term) -> Term:
        if back.head is Operator.NIL:
            return front
        elements, rest = split_conses(front)
        if rest.head is not Operator.NIL:
            back = self.make(Operator.APPEND, (rest, back), back.sort)
        return self.prepend(elements, back)

    def reverse(self, term: Term) -> Term:
        if term.head is Operator.REVERSE:
            return term.args[0]
        elements, rest = split_conses(term)
        if rest.head is Operator.NIL:
            return self.prepend(elements[::-1], rest)
        return self.make(Operator.REVERSE, (term,), term.sort)

    def shared(self, left: Term, right: Term) -> Term:
        """The length of the greatest common suffix."""
        if left is right:
            return self.length(left)
        if Operator.NIL in (left.head, right.head):
            return self.zero
        return self.make(
            Operator.SHARED, (left, right) if left.id < right.id else (right, left), BIG_INT
        )

    def is_suffix(self, part: Term, whole: Term) -> Term:
        if part is whole or part.head is Operator.NIL:
            return self.true
        if whole.head is Operator.NIL:
            return self.is_nil(part)
        return self.make(Operator.IS_SUFFIX, (part, whole), BOOLEAN)

    def suffix_at(self, whole: Term, length: Term) -> Term:
        return self.make(Operator.SUFFIX_AT, (whole, length), whole.sort)

    def common_suffix(self, left: Term, right: Term) -> Term:
        if left is right:
            return left
        if Operator.NIL in (left.head, right.head):
            return self.nil(left.sort)
        return self.suffix_at(left if left.id < right.id else right, self.shared(left, right))


def split_conses(term: Term) -> tuple[list[Term], Term]:
    """`a :: b :: rest` as `[a, b]` and `rest`."""
    elements = []
    while term.head is Operator.CONS:
        elements.append(term.args[0])
        term = term.args[1]
    return elements, term


def _chooses_a_construct(term: Term) -> bool:
    return term.head is Operator.ITE and any(
        branch.head in (Operator.CONSTRUCT, Operator.ITE) for branch in term.args[1:]
    )
