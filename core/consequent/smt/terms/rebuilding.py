"""A term with other arguments, simplified as it is rebuilt."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from consequent.ir.sorts import Kind
from consequent.smt.terms.collections import Terms
from consequent.smt.terms.term import Head, Term

_BY_ARGUMENTS: Mapping[Head, Callable[..., Any]] = {
    Head.NOT: Terms.not_,
    Head.AND: Terms.and_,
    Head.OR: Terms.or_,
    Head.ITE: Terms.ite,
    Head.EQUAL: Terms.equal,
    Head.PRODUCT: Terms.multiply,
    Head.DIV: Terms.div,
    Head.MOD: Terms.mod,
    Head.CONS: Terms.cons,
    Head.HEAD: Terms.head,
    Head.TAIL: Terms.tail,
    Head.LENGTH: Terms.length,
    Head.APPEND: Terms.append,
    Head.REVERSE: Terms.reverse,
    Head.SHARED: Terms.shared,
    Head.IS_SUFFIX: Terms.is_suffix,
    Head.CONTENT: Terms.content,
    Head.SUFFIXES: Terms.suffixes,
    Head.HEADS: Terms.heads,
    Head.UNION: Terms.union,
    Head.INTERSECTION: Terms.intersection,
    Head.DIFFERENCE: Terms.difference,
    Head.MEMBER: Terms.member,
    Head.SIZE: Terms.size,
    Head.LOOKUP: Terms.lookup,
    Head.KEYS: Terms.keys,
}


def rebuild(terms: Terms, term: Term, args: tuple[Term, ...]) -> Term:
    if term.head in _BY_ARGUMENTS:
        rebuilt: Term = _BY_ARGUMENTS[term.head](terms, *args)
        return rebuilt
    match term.head:
        case Head.AT_MOST:
            return terms.at_most(args[0], terms.integer(term.data))
        case Head.SUM:
            constant, factors = term.data
            return terms.offset(terms.combine(zip(factors, args, strict=True)), constant)
        case Head.SELECT:
            return terms.select(term.data[0], term.data[1], args[0])
        case Head.TAG if args[0].head is Head.CONSTRUCT:
            return terms.integer(terms.constructors(args[0].sort)[args[0].data][0])
        case Head.ELEMENTS if term.sort.kind is Kind.SET:
            return terms.elements(args, term.sort)
        case _:
            return terms.make(term.head, args, term.sort, term.data)
