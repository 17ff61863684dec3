"""What `decreases` compares, as terms."""

from __future__ import annotations

from consequent.ir.references import has_unbounded_parts
from consequent.ir.sorts import TUPLE, Kind, Sort
from consequent.prover.termination.recursion import Arrival
from consequent.smt.terms import Term, Terms


def ranks(arrival: Arrival, term: Term, sort: Sort) -> list[Term]:
    """The numbers of a value of the declared `sort`, most significant first."""
    terms = arrival.terms
    match sort.kind:
        case Kind.TUPLE:
            parts = zip(terms.fields(TUPLE, term), sort.args, strict=True)
            return [number for part in parts for number in ranks(arrival, *part)]
        case Kind.LIST if not has_unbounded_parts(terms.program, sort.args[0]):
            return [terms.length(term)]
        case Kind.LIST | Kind.DATA:
            return [arrival.sizes.of(term)]
        case Kind.SET:
            return [terms.size(term)]
        case Kind.MAP:
            return [terms.size(terms.keys(term))]
        case Kind.BOOLEAN:
            return [terms.count([term])]
        case Kind.BIG_INT | Kind.MACHINE_INT | Kind.CHAR:
            return [term]
        case _:
            return [terms.zero]


def descends(terms: Terms, before: list[Term], after: list[Term]) -> Term:
    """A measure that extends another is below it, so a helper can add a part of its own."""
    smaller = terms.boolean(len(after) > len(before))
    for old, new in reversed(list(zip(before, after, strict=False))):
        smaller = terms.or_(terms.less(new, old), terms.and_(terms.at_most(new, old), smaller))
    return terms.and_(smaller, *(terms.at_most(terms.zero, new) for new in after))
