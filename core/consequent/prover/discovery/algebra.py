"""Making terms in normal form, by the laws that hold of the built-in symbols in any context."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.expressions import Op
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort, bounds
from consequent.prover.discovery.arithmetic import (
    Arithmetic,
    combined,
    divisor,
    monomials,
    polynomial,
)
from consequent.prover.discovery.meter import Meter
from consequent.prover.discovery.terms import (
    APPLY,
    CALL,
    CLOSURE,
    CONSTRUCTOR,
    EQUAL,
    IF,
    LITERAL,
    NONNEGATIVE,
    PRIMITIVE,
    PRODUCT,
    SELECTOR,
    SUM,
    TEST,
    VARIABLE,
    Symbol,
    Term,
    Terms,
)


class Algebra(Terms):
    """The arguments that it is given must be in normal form."""

    def __init__(self, program: Program, meter: Meter) -> None:
        super().__init__(program, meter)
        self.arithmetic = Arithmetic(self)
        self._equal = self.symbol(EQUAL, None, BOOLEAN)
        self._nonnegative = self.symbol(NONNEGATIVE, None, BOOLEAN)
        self._choices: dict[tuple[Term, Term, Term], Term] = {}

    def build(self, head: Symbol, args: tuple[Term, ...]) -> Term:
        form = head.form
        if form is CALL or form is CONSTRUCTOR:
            return self.make(head, args)
        if form is IF:
            return self.if_(*args)
        if form is EQUAL:
            return self.equal(*args)
        if form is TEST:
            return self.test(head.data, args[0])
        if form is SELECTOR:
            is_known = args[0].head is head.data[0]
            return args[0].args[head.data[1]] if is_known else self.make(head, args)
        if form is SUM:
            return self.arithmetic.sum(zip(head.data[1], args, strict=True), head.data[0])
        if form is PRODUCT:
            return self.arithmetic.product(args)
        if form is NONNEGATIVE:
            return self.nonnegative(args[0])
        if form is APPLY and args[0].form is CLOSURE:
            body, params = args[0].head.data
            return self.instantiate(body, dict(zip(params, args[0].args + args[1:], strict=True)))
        return self._primitive(head, args) if form is PRIMITIVE else self.make(head, args)

    def instantiate(self, term: Term, replacements: dict[Term, Term]) -> Term:
        """Replaces subterms all at once, and does not look into what it puts in their place."""
        done, build = dict(replacements), self.build

        def visit(part: Term) -> Term:
            result = done.get(part)
            if result is None:
                args = part.args
                result = build(part.head, tuple([visit(arg) for arg in args])) if args else part
                done[part] = result
            return result

        result = visit(term)
        self.meter.spend(2 * len(done))
        return result

    def if_(self, test: Term, then: Term, otherwise: Term) -> Term:
        """No test of the result is itself an `IF`."""
        if test is self.true or then is otherwise:
            return then
        if test is self.false:
            return otherwise
        key = (test, then, otherwise)
        if key not in self._choices:
            self._choices[key] = self._choice(*key)
        return self._choices[key]

    def not_(self, term: Term) -> Term:
        return self.if_(term, self.false, self.true)

    def and_(self, *parts: Term) -> Term:
        result = self.true
        for part in reversed(parts):
            result = self.if_(part, result, self.false)
        return result

    def or_(self, left: Term, right: Term) -> Term:
        return self.if_(left, self.true, right)

    def implies(self, premise: Term, conclusion: Term) -> Term:
        return self.if_(premise, conclusion, self.true)

    def signed(self, literal: Term) -> tuple[Term, bool]:
        """The term without a negation around it, and whether it had none."""
        args = literal.args
        if literal.form is IF and args[1] is self.false and args[2] is self.true:
            return args[0], False
        return literal, True

    def conjuncts(self, term: Term) -> list[Term]:
        if term.form is IF and self.signed(term)[1]:
            test, then, otherwise = term.args
            if otherwise is self.false:
                return [test, *self.conjuncts(then)]
            if then is self.false:
                return [self.not_(test), *self.conjuncts(otherwise)]
        return [] if term is self.true else [term]

    def test(self, constructor: Symbol, target: Term) -> Term:
        """Of two constructors, only the one with fewer fields is ever tested for."""
        if target.form is CONSTRUCTOR:
            return self.true if target.head is constructor else self.false
        cases = self.constructors(target.sort)
        if len(cases) == 1:
            return self.true
        tested = min(cases, key=lambda case: len(case.fields)) if len(cases) == 2 else constructor
        test = self.make(self.symbol(TEST, tested, BOOLEAN), (target,))
        return test if tested is constructor else self.not_(test)

    def select(self, constructor: Symbol, field: int, target: Term) -> Term:
        head = self.symbol(SELECTOR, (constructor, field), constructor.fields[field])
        return self.build(head, (target,))

    def equal(self, left: Term, right: Term) -> Term:
        if left is right:
            return self.true
        if left.sort == BIG_INT:
            return self._is_zero(left, right)
        if left.sort == BOOLEAN and not {left.form, right.form} <= {CALL, VARIABLE}:
            return self.if_(left, right, self.not_(right))
        if left.form is LITERAL and right.form is LITERAL:
            return self.false
        if left.form is CONSTRUCTOR and right.form is CONSTRUCTOR:
            if left.head is not right.head:
                return self.false
            return self.and_(*map(self.equal, left.args, right.args))
        if left.form is CONSTRUCTOR or (
            right.form is not CONSTRUCTOR and left.number < right.number
        ):
            left, right = right, left
        if right.form is CONSTRUCTOR and _has_fields_of(right, left):
            return self.test(right.head, left)
        return self.false if _is_built_from(right, left) else self.make(self._equal, (left, right))

    def nonnegative(self, term: Term) -> Term:
        """The oldest monomial of the result has a positive coefficient."""
        parts = polynomial(term)
        if not (common := divisor(parts)):
            return self.true if parts[None] >= 0 else self.false
        is_direct = parts[monomials(parts)[0]] > 0
        if not is_direct:
            parts = combined([(-1, parts)], -1)
        bound = self.arithmetic.term({monomial: k // common for monomial, k in parts.items()})
        atom = self.make(self._nonnegative, (bound,))
        return atom if is_direct else self.not_(atom)

    def at_most(self, left: Term, right: Term, gap: int = 0) -> Term:
        return self.nonnegative(self.arithmetic.sum([(1, right), (-1, left)], -gap))

    def primitive(self, op: Op, args: Sequence[Term], sort: Sort) -> Term:
        return self._primitive(self.symbol(PRIMITIVE, op, sort), tuple(args))

    def apply(self, function: Term, args: Sequence[Term]) -> Term:
        head = self.symbol(APPLY, function.sort, function.sort.args[-1])
        return self.build(head, (function, *args))

    def _choice(self, test: Term, then: Term, otherwise: Term) -> Term:
        self.meter.spend(4)
        if test.form is IF:
            inner, first, second = test.args
            return self.if_(inner, *(self.if_(it, then, otherwise) for it in (first, second)))
        if then is test or (then.form is IF and then.args[0] is test):
            return self.if_(test, self.true if then is test else then.args[1], otherwise)
        if otherwise is test or (otherwise.form is IF and otherwise.args[0] is test):
            return self.if_(test, then, self.false if otherwise is test else otherwise.args[2])
        if then is self.true and otherwise is self.false:
            return test
        return self.make(self.symbol(IF, None, then.sort), (test, then, otherwise))

    def _is_zero(self, left: Term, right: Term) -> Term:
        """The monomials with positive coefficients go to the left, and all else to the right."""
        parts = combined([(1, polynomial(left)), (-1, polynomial(right))])
        if not (common := divisor(parts)) or parts[None] % common:
            return self.false if parts[None] else self.true
        common *= 1 if parts[monomials(parts)[-1]] > 0 else -1
        parts = {monomial: k // common for monomial, k in parts.items()}
        first = {monomial: k for monomial, k in parts.items() if monomial is not None and k > 0}
        second = {monomial: -k for monomial, k in parts.items() if monomial not in first}
        sides = (self.arithmetic.term({None: 0, **first}), self.arithmetic.term(second))  # type: ignore[dict-item]
        return self.make(self._equal, sides)

    def _primitive(self, head: Symbol, args: tuple[Term, ...]) -> Term:
        op, kind = head.data, args[0].sort.kind if args else None
        if op is Op.UNION and kind in (Kind.SET, Kind.BAG):
            return self._union(head, args)
        if op is Op.CONTAINS and kind is Kind.SET and args[0].form is PRIMITIVE:
            return self._member(*args) or self.make(head, args)
        if op is Op.SUBSET and kind is Kind.SET and is_primitive(args[0], Op.UNION):
            return self.and_(*(self._primitive(head, (part, args[1])) for part in args[0].args))
        if op is Op.SUBSET and is_primitive(args[0], Op.SET):
            return self.and_(
                *(self.primitive(Op.CONTAINS, (args[1], it), BOOLEAN) for it in args[0].args)
            )
        if op is Op.LOOKUP and kind is Kind.BAG and is_primitive(args[0], Op.UNION):
            return self.arithmetic.sum(
                (1, self._primitive(head, (it, args[1]))) for it in args[0].args
            )
        if op is Op.CONVERT:
            return self._converted(args[0], head.sort) or self.make(head, args)
        if op in (Op.DIVIDE, Op.REMAINDER, Op.MODULO) and all(it.form is LITERAL for it in args):
            a, b = (arg.head.data for arg in args)
            if a >= 0 and b > 0:
                return self.integer(a // b if op is Op.DIVIDE else a % b)
        return self.make(head, args)

    def _union(self, head: Symbol, args: tuple[Term, ...]) -> Term:
        parts = [it for arg in args for it in (arg.args if arg.head is head else (arg,))]
        parts = [it for it in parts if it.args or it.form is not PRIMITIVE]  # none that is empty
        if head.sort.kind is Kind.SET:
            parts = list(dict.fromkeys(parts))
        parts.sort(key=lambda part: part.number)
        return self.make(head, tuple(parts)) if len(parts) > 1 else (parts or args)[0]

    def _member(self, collection: Term, element: Term) -> Term | None:
        op, args = collection.head.data, collection.args
        if op is Op.SET:
            return self.equal(element, args[0]) if args else self.false
        if op not in (Op.UNION, Op.INTERSECTION, Op.DIFFERENCE):
            return None
        tests = [self.primitive(Op.CONTAINS, (arg, element), BOOLEAN) for arg in args]
        if op is Op.UNION:
            return self.not_(self.and_(*map(self.not_, tests)))
        return self.and_(tests[0], tests[1] if op is Op.INTERSECTION else self.not_(tests[1]))

    def _converted(self, number: Term, sort: Sort) -> Term | None:
        """Every conversion is to or from `BigInt`."""
        limits = bounds(sort)
        if number.form is LITERAL and (
            limits is None or limits[0] <= number.head.data <= limits[1]
        ):
            return self.literal(number.head.data, sort)
        is_undone = is_primitive(number, Op.CONVERT) and number.args[0].sort == sort
        return number.args[0] if limits is not None and is_undone else None


def is_primitive(term: Term, op: Op) -> bool:
    return term.form is PRIMITIVE and term.head.data is op


def _has_fields_of(built: Term, value: Term) -> bool:
    """Whether each argument of the constructor, if it has any, is that field of the value."""
    return all(
        arg.form is SELECTOR and arg.head.data == (built.head, at) and arg.args[0] is value
        for at, arg in enumerate(built.args)
    )


def _is_built_from(whole: Term, part: Term) -> bool:
    """Whether constructors alone lead from one down to the other, so that they differ."""
    if whole.form is not CONSTRUCTOR or whole.size <= part.size:
        return False
    return any(arg is part or _is_built_from(arg, part) for arg in whole.args)
