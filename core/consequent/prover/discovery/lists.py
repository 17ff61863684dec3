"""The primitives on lists as recursive functions, with the laws that normalise them."""

from __future__ import annotations

from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT, BOOLEAN, Sort, set_of
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.terms import CALL, Symbol, Term
from consequent.records import record

OPERATIONS = frozenset({Op.APPEND, Op.REVERSE, Op.LENGTH, Op.CONTENT, Op.IS_SUFFIX})


@record
class ListOperation:
    """The name of such a function. A bare `Op` is a string, and could equal a user's name."""

    op: Op


def list_call(terms: Algebra, op: Op, *args: Term) -> Term:
    sort = args[0].sort
    results = {Op.LENGTH: BIG_INT, Op.CONTENT: set_of(sort.args[0]), Op.IS_SUFFIX: BOOLEAN}
    return terms.make(terms.symbol(CALL, (ListOperation(op), (sort,)), results.get(op, sort)), args)


def is_list_call(symbol: Symbol, op: Op | None = None) -> bool:
    if symbol.form is not CALL:
        return False
    name = symbol.data[0]
    return isinstance(name, ListOperation) and (op is None or name.op is op)


def definition_of(terms: Algebra, op: Op, sort: Sort) -> tuple[tuple[Term, ...], Term]:
    """The parameters and the body."""
    a, b = terms.variables([sort, sort])
    nil, cons = terms.constructors(sort)
    whole = b if op is Op.IS_SUFFIX else a
    is_nil = terms.test(nil, whole)
    head, tail = terms.select(cons, 0, whole), terms.select(cons, 1, whole)
    match op:
        case Op.APPEND:
            return (a, b), terms.if_(
                is_nil, b, terms.make(cons, (head, list_call(terms, op, tail, b)))
            )
        case Op.IS_SUFFIX:
            further = terms.or_(terms.equal(a, b), list_call(terms, op, a, tail))
            return (a, b), terms.if_(is_nil, terms.test(nil, a), further)
    rest = list_call(terms, op, tail)
    match op:
        case Op.REVERSE:
            last = terms.make(cons, (head, terms.make(nil)))
            empty, more = terms.make(nil), list_call(terms, Op.APPEND, rest, last)
        case Op.LENGTH:
            empty, more = terms.integer(0), terms.arithmetic.sum([(1, rest)], 1)
        case _:
            empty, first = (terms.primitive(Op.SET, it, rest.sort) for it in ((), (head,)))
            more = terms.primitive(Op.UNION, (first, rest), rest.sort)
    return (a,), terms.if_(is_nil, empty, more)


def laws_of(terms: Algebra, op: Op, sort: Sort) -> list[tuple[Term, Term]]:
    """Equations, to be read from left to right, whose left sides start with `op`."""
    a, b, c = terms.variables([sort] * 3)

    def append(front: Term, back: Term) -> Term:
        return list_call(terms, Op.APPEND, front, back)

    def of(arg: Term) -> Term:
        return list_call(terms, op, arg)

    if op is Op.APPEND:
        nil = terms.make(terms.constructors(sort)[0])
        return [(append(a, nil), a), (append(append(a, b), c), append(a, append(b, c)))]
    if op is Op.IS_SUFFIX:
        return [(list_call(terms, op, a, a), terms.true)]
    joined, reversal = of(append(a, b)), of(list_call(terms, Op.REVERSE, a))
    if op is Op.REVERSE:
        return [(joined, append(of(b), of(a))), (reversal, a)]
    if op is Op.LENGTH:
        return [(joined, terms.arithmetic.sum([(1, of(a)), (1, of(b))])), (reversal, of(a))]
    return [(joined, terms.primitive(Op.UNION, (of(a), of(b)), joined.sort)), (reversal, of(a))]
