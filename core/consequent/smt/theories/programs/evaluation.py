"""What the parts of symbolic evaluation may ask of the evaluator that they belong to."""

from __future__ import annotations

from typing import Protocol

from consequent.ir.expressions import Expr
from consequent.ir.runs import Target
from consequent.smt.terms import Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.programs.unfoldings import Unfoldings


class Evaluates(Protocol):
    """Calls and closures have bodies to evaluate, and bodies have calls and closures in them."""

    context: Context
    unfoldings: Unfoldings

    def evaluate(self, expr: Expr, frame: Frame, guard: Term) -> Term:
        """The term for the value of an expression, to which a run comes if `guard` holds."""

    def evaluate_all(self, exprs: tuple[Expr, ...], frame: Frame, guard: Term) -> tuple[Term, ...]:
        """The same for several, from left to right."""

    def require(self, check: Target, condition: Term, frame: Frame, guard: Term) -> None:
        """Takes the run to pass a check."""

    def live(self, frame: Frame, guard: Term) -> Term:
        """The condition under which a run really comes here."""
