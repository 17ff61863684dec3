"""Symbolic terms, shared and simplified. The interpreter does not use them."""

from consequent.smt.terms.arrays import BUILT_ARRAYS
from consequent.smt.terms.collections import OPERATIONS, Terms
from consequent.smt.terms.structures import split_conses
from consequent.smt.terms.term import INTEGER_KINDS, Operator, Term, subterms

__all__ = [
    "BUILT_ARRAYS",
    "INTEGER_KINDS",
    "OPERATIONS",
    "Operator",
    "Term",
    "Terms",
    "split_conses",
    "subterms",
]
