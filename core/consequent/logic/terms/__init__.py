"""Symbolic terms, shared and simplified. The interpreter does not use them."""

from consequent.logic.terms.collections import OPERATIONS, Terms
from consequent.logic.terms.structures import split_conses
from consequent.logic.terms.term import INTEGER_KINDS, Head, Term, subterms

__all__ = ["INTEGER_KINDS", "OPERATIONS", "Head", "Term", "Terms", "split_conses", "subterms"]
