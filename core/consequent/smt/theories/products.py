"""A product of two values that one condition chooses is the product in the chosen branch.

The products in a branch are those that its assertions speak of. Z3 seldom gets to them by itself.
"""

from __future__ import annotations

from consequent.smt.terms import Operator, Term
from consequent.smt.theories.theory import Theory, sees


class Products(Theory):
    @sees(Operator.PRODUCT)
    def notice(self, term: Term) -> None:
        terms, (left, right) = self.terms, term.args
        if left.head is right.head is Operator.ITE and left.args[0] is right.args[0]:
            then, otherwise = map(terms.multiply, left.args[1:], right.args[1:])
            self.context.assume(terms.equal(term, terms.ite(left.args[0], then, otherwise)))
