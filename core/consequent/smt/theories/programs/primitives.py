"""The strict primitives as terms, and what each needs of its arguments."""

from __future__ import annotations

from consequent.ir.expressions import CheckKind, Op
from consequent.ir.sorts import Kind, Sort
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.programs import integers

_NEAR = frozenset({Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.DIVIDE})


def needs(terms: Terms, op: Op, args: list[Term], sort: Sort) -> list[tuple[CheckKind, Term]]:
    """The primitive's checks, in the order in which they are made."""
    checks = []
    if op in (Op.HEAD, Op.TAIL):
        checks.append((CheckKind.PRECONDITION, terms.not_(terms.is_nil(args[0]))))
    elif op is Op.LOOKUP and args[0].sort.kind is Kind.MAP:
        checks.append((CheckKind.PRECONDITION, terms.member(args[1], terms.keys(args[0]))))
    elif op in (Op.ELEMENT, Op.UPDATED):
        checks.append((CheckKind.PRECONDITION, terms.is_index(args[0], args[1])))
    elif op is Op.FILL:
        checks.append((CheckKind.PRECONDITION, terms.at_most(terms.zero, args[0])))
    elif op is Op.BAG:
        positive = (terms.less(terms.zero, count) for count in args[1::2])
        checks.append((CheckKind.PRECONDITION, terms.and_(*positive)))
    elif op is Op.MODULO:
        checks.append((CheckKind.DIVISION, terms.less(terms.zero, args[1])))
    elif op in integers.DIVISIONS:
        checks.append((CheckKind.DIVISION, terms.differ(args[1], terms.zero)))
    if op in integers.CAN_OVERFLOW and sort.kind is Kind.MACHINE_INT:
        is_safe = op is Op.DIVIDE and args[1].head is Operator.INTEGER and args[1].data != -1
        fits = (
            terms.true if is_safe else integers.fits(terms, integers.exact(terms, op, args), sort)
        )
        checks.append((CheckKind.OVERFLOW, fits))
    return checks


def result(terms: Terms, op: Op, args: list[Term], sort: Sort) -> Term:
    if op in integers.ARITHMETIC:
        value = integers.exact(terms, op, args)
        if op in integers.DIVISIONS and args[1].head is Operator.INTEGER and args[1].data > 0:
            return value
        # Dividing by zero gives anything, and even that must be in range.
        is_near = op in _NEAR and (op is not Op.DIVIDE or args[1].head is Operator.INTEGER)
        return integers.wrap(terms, value, sort, is_near=is_near and args[-1] is not terms.zero)
    if op in integers.BIT_OPERATIONS:
        return integers.bit_operation(terms, op, args[0], args[1], sort)
    match op:
        case Op.LIST:
            return terms.prepend(args, terms.nil(sort))
        case Op.SET:
            return terms.elements(args, sort)
        case Op.BAG | Op.MAP:
            collection = terms.empty(sort)
            for key, value in zip(args[::2], args[1::2], strict=True):
                collection = terms.store(collection, key, value)
            return collection
        case Op.ARRAY:
            return terms.array(args, sort)
        case Op.FILL:
            return terms.fill(args[0], args[1], sort)
        case Op.UPDATED:
            return terms.updated(*args)
        case Op.SHOW:
            return terms.auxiliary((op, args[0].sort), (args[0],), sort)
        case Op.CONVERT:
            return integers.wrap(terms, args[0], sort)
    return _unary(terms, op, args[0]) if len(args) == 1 else _binary(terms, op, *args)


def _unary(terms: Terms, op: Op, arg: Term) -> Term:
    return _UNARY[op](terms, arg)


def _binary(terms: Terms, op: Op, left: Term, right: Term) -> Term:
    match op:
        case Op.GREATER:
            return terms.less(right, left)
        case Op.AT_LEAST:
            return terms.at_most(right, left)
        case Op.CONTAINS if left.sort.kind is Kind.LIST:
            return terms.member(right, terms.content(left))
        case Op.CONTAINS if left.sort.kind is Kind.MAP:
            return terms.member(right, terms.keys(left))
        case Op.CONTAINS:
            return terms.member(right, left)
    return _BINARY[op](terms, left, right)


_UNARY = {
    Op.NOT: Terms.not_,
    Op.HEAD: Terms.head,
    Op.TAIL: Terms.tail,
    Op.LENGTH: Terms.length,
    Op.REVERSE: Terms.reverse,
    Op.CONTENT: Terms.content,
    Op.SUFFIXES: Terms.suffixes,
    Op.IS_EMPTY: Terms.is_empty,
    Op.SIZE: Terms.size,
    Op.HEADS: Terms.heads,
    Op.KEYS: Terms.keys,
    Op.ARRAY_LENGTH: Terms.array_length,
    Op.UNITS: Terms.units,
    Op.STRING: Terms.string_of,
}

_BINARY = {
    Op.EQUALS: Terms.equal,
    Op.LESS: Terms.less,
    Op.AT_MOST: Terms.at_most,
    Op.CONS: Terms.cons,
    Op.APPEND: Terms.append,
    Op.IS_SUFFIX: Terms.is_suffix,
    Op.COMMON_SUFFIX: Terms.common_suffix,
    Op.UNION: Terms.union,
    Op.INTERSECTION: Terms.intersection,
    Op.DIFFERENCE: Terms.difference,
    Op.SUBSET: Terms.subset,
    Op.LOOKUP: Terms.lookup,
    Op.ELEMENT: Terms.element,
}
