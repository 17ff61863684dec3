"""Terms and conjectures as the plain data that an outcome holds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from consequent.ir.expressions import Op
from consequent.ir.runs import Variable
from consequent.ir.sorts import BIG_INT, BOOLEAN, CONS, Kind, Sort
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.conjectures import Conjecture, Induction
from consequent.prover.discovery.knowledge import solved_forms
from consequent.prover.discovery.lists import is_list_call
from consequent.prover.discovery.terms import EQUAL, NONNEGATIVE, SUM, Form, Term
from consequent.vcgen.proofs import Phrase, PhraseKind, Statement


class Phrasing:
    """Numbers the variables of one statement, and writes its terms as a person would."""

    def __init__(self, terms: Algebra, inputs: Mapping[Term, Variable]) -> None:
        self._terms = terms
        self._inputs = inputs
        self._numbers: dict[Term, int] = {}

    def statement(self, conjecture: Conjecture, induction: Induction | None = None) -> Statement:
        denial, *hypotheses = conjecture.literals
        for variable in in_order(conjecture.variables):
            self.phrase(variable)
        subjects = () if induction is None else tuple(map(self.phrase, induction.subjects))
        if induction is not None and induction.function is not None:
            subjects = (self.phrase(self._terms.make(induction.function, induction.subjects)),)
        return Statement(
            tuple(map(self.phrase, hypotheses)),
            self._conclusion(self._terms.not_(denial), conjecture.left),
            subjects,
            tuple(self._inputs.get(variable) for variable in self._numbers),
        )

    def _conclusion(self, claim: Term, left: Term | None) -> Phrase:
        """An equation has the side first that it was made to rewrite, or else the larger one."""
        if claim.form is not EQUAL:
            return self.phrase(claim)
        sides = sorted(claim.args, key=lambda side: (side is not left, -side.size))
        if sides[0].sort == BIG_INT:
            sides = next(
                (list(it) for it in solved_forms(self._terms, claim) if it[0] is left), sides
            )
        return _operation(Op.EQUALS, BOOLEAN, *map(self.phrase, sides))

    def phrase(self, term: Term) -> Phrase:
        data, sort = term.head.data, term.sort
        match term.form:
            case Form.VARIABLE:
                return Phrase(
                    PhraseKind.VARIABLE,
                    sort,
                    field=self._numbers.setdefault(term, len(self._numbers)),
                )
            case Form.IF:
                return self._choice(term)
            case Form.SUM:
                return self._sum(data[0], list(zip(data[1], term.args, strict=True)))
            case Form.NONNEGATIVE:
                return self._comparison(term, is_true=True)
            case Form.CLOSURE:
                body, params = data
                own = tuple(self._terms.fresh(it.sort) for it in params[len(term.args) :])
                body = self._terms.instantiate(
                    body, dict(zip(params, term.args + own, strict=True))
                )
                return Phrase(PhraseKind.LAMBDA, sort, "", tuple(map(self.phrase, (*own, body))))
            case Form.PRIMITIVE if data is Op.CONTAINS and is_list_call(term.args[0].head):
                return _operation(
                    data, BOOLEAN, self.phrase(term.args[0].args[0]), self.phrase(term.args[1])
                )
        return self._application(term, tuple(map(self.phrase, term.args)))

    def _application(self, term: Term, args: tuple[Phrase, ...]) -> Phrase:
        data, sort = term.head.data, term.sort
        of_list = bool(term.args) and term.args[0].sort.kind is Kind.LIST
        match term.form:
            case Form.LITERAL:
                kind = PhraseKind.TEXT if isinstance(data, str) else PhraseKind.NUMBER
                return Phrase(kind, sort, data if isinstance(data, str) else hex(data))
            case Form.CONSTRUCTOR if sort.kind is Kind.LIST:
                if data == CONS and args[1].name != Op.LIST:
                    return _operation(Op.CONS, sort, *args)
                return _operation(Op.LIST, sort, *args[:1], *(args[1].args if args else ()))
            case Form.CONSTRUCTOR:
                return Phrase(PhraseKind.CONSTRUCT, sort, data, args)
            case Form.SELECTOR if of_list:
                return _operation((Op.HEAD, Op.TAIL)[data[1]], sort, *args)
            case Form.SELECTOR:
                return Phrase(PhraseKind.SELECT, sort, data[0].data, args, field=data[1])
            case Form.TEST:
                return (
                    _operation(Op.IS_EMPTY, sort, *args)
                    if of_list
                    else Phrase(PhraseKind.IS, sort, data.data, args)
                )
            case Form.CALL if not data[0]:
                return Phrase(PhraseKind.ANYTHING, sort)
            case Form.CALL if not is_list_call(term.head):
                return Phrase(PhraseKind.CALL, sort, data[0], args, data[1])
            case Form.APPLY:
                return Phrase(PhraseKind.APPLY, sort, "", args)
        op = {Form.EQUAL: Op.EQUALS, Form.PRODUCT: Op.MULTIPLY}.get(term.form) or (
            data[0].op if term.form is Form.CALL else data
        )
        while op in (Op.MULTIPLY, Op.UNION) and len(args) > 2:
            args = (_operation(op, sort, *args[:2]), *args[2:])
        return _operation(op, sort, *args)

    def _choice(self, term: Term) -> Phrase:
        terms, (test, then, otherwise) = self._terms, term.args
        if not terms.signed(term)[1]:
            return (
                self._comparison(test, is_true=False)
                if test.form is NONNEGATIVE
                else _operation(Op.NOT, BOOLEAN, self.phrase(test))
            )
        if term.sort == BOOLEAN:
            for constant, op in ((terms.false, Op.AND), (terms.true, Op.OR)):
                if constant in (then, otherwise):
                    rest = otherwise if then is constant else then
                    first = test if (then is constant) == (op is Op.OR) else terms.not_(test)
                    return _operation(op, BOOLEAN, self.phrase(first), self.phrase(rest))
            if terms.not_(then) is otherwise:
                return _operation(Op.EQUALS, BOOLEAN, self.phrase(test), self.phrase(then))
        return Phrase(PhraseKind.IF, term.sort, "", tuple(map(self.phrase, term.args)))

    def _comparison(self, atom: Term, *, is_true: bool) -> Phrase:
        bound = atom.args[0]
        constant, factors = bound.head.data if bound.form is SUM else (0, (1,))
        parts = list(zip(factors, bound.args if bound.form is SUM else [bound], strict=True))
        greater = [(k, it) for k, it in parts if k > 0]
        lesser = [(-k, it) for k, it in parts if k < 0]
        is_strict = constant == -1
        op = [[Op.LESS, Op.AT_MOST], [Op.AT_LEAST, Op.GREATER]][is_true][is_strict]
        return _operation(
            op, BOOLEAN, self._sum(0, greater), self._sum(-constant - is_strict, lesser)
        )

    def _sum(self, constant: int, parts: list[tuple[int, Term]]) -> Phrase:
        def number(value: int) -> Phrase:
            return self.phrase(self._terms.integer(value))

        summands = [
            (
                k,
                self.phrase(it)
                if abs(k) == 1
                else _operation(Op.MULTIPLY, BIG_INT, number(abs(k)), self.phrase(it)),
            )
            for k, it in parts
        ]
        summands += [(constant, number(abs(constant)))] if constant else []
        if not parts:
            return number(constant)
        (sign, total), *rest = sorted(summands, key=lambda it: it[0] < 0)
        total = total if sign > 0 else _operation(Op.NEGATE, BIG_INT, total)
        for sign, summand in rest:
            total = _operation(Op.ADD if sign > 0 else Op.SUBTRACT, BIG_INT, total, summand)
        return total


def in_order(variables: Iterable[Term]) -> list[Term]:
    """As they were made, which is how a statement numbers them."""
    return sorted(variables, key=lambda variable: abs(variable.head.data))


def _operation(op: Op, sort: Sort, *args: Phrase) -> Phrase:
    return Phrase(PhraseKind.PRIMITIVE, sort, op.value, args)
