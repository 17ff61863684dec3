"""A term with other arguments, simplified as it is rebuilt."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from consequent.ir.sorts import Kind
from consequent.smt.terms.collections import Terms
from consequent.smt.terms.term import Operator, Term

_BY_ARGUMENTS: Mapping[Operator, Callable[..., Any]] = {
    Operator.NOT: Terms.not_,
    Operator.AND: Terms.and_,
    Operator.OR: Terms.or_,
    Operator.ITE: Terms.ite,
    Operator.EQUAL: Terms.equal,
    Operator.PRODUCT: Terms.multiply,
    Operator.DIV: Terms.div,
    Operator.MOD: Terms.mod,
    Operator.CONS: Terms.cons,
    Operator.HEAD: Terms.head,
    Operator.TAIL: Terms.tail,
    Operator.LENGTH: Terms.length,
    Operator.APPEND: Terms.append,
    Operator.REVERSE: Terms.reverse,
    Operator.SHARED: Terms.shared,
    Operator.IS_SUFFIX: Terms.is_suffix,
    Operator.CONTENT: Terms.content,
    Operator.SUFFIXES: Terms.suffixes,
    Operator.HEADS: Terms.heads,
    Operator.UNION: Terms.union,
    Operator.INTERSECTION: Terms.intersection,
    Operator.DIFFERENCE: Terms.difference,
    Operator.MEMBER: Terms.member,
    Operator.SIZE: Terms.size,
    Operator.LOOKUP: Terms.lookup,
    Operator.KEYS: Terms.keys,
    Operator.ELEMENT: Terms.element,
    Operator.ARRAY_LENGTH: Terms.array_length,
    Operator.UNITS: Terms.units,
    Operator.STRING: Terms.string_of,
}


def rebuild(terms: Terms, term: Term, args: tuple[Term, ...]) -> Term:
    if term.head in _BY_ARGUMENTS:
        rebuilt: Term = _BY_ARGUMENTS[term.head](terms, *args)
        return rebuilt
    match term.head:
        case Operator.AT_MOST:
            return terms.at_most(args[0], terms.integer(term.data))
        case Operator.SUM:
            constant, factors = term.data
            return terms.offset(terms.combine(zip(factors, args, strict=True)), constant)
        case Operator.SELECT:
            return terms.select(term.data[0], term.data[1], args[0])
        case Operator.TAG if args[0].head is Operator.CONSTRUCT:
            return terms.integer(terms.constructors(args[0].sort)[args[0].data][0])
        case Operator.ELEMENTS if term.sort.kind is Kind.SET:
            return terms.elements(args, term.sort)
        case _:
            return terms.make(term.head, args, term.sort, term.data)
