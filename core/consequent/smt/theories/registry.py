"""The theories that every query has. A new theory needs one line here."""

from __future__ import annotations

from consequent.smt.theories.arrays.scans import Scans
from consequent.smt.theories.arrays.theory import Arrays
from consequent.smt.theories.context import Context
from consequent.smt.theories.data import DataTypes
from consequent.smt.theories.folds.catalogue import FoldCatalogue
from consequent.smt.theories.folds.theory import Folds
from consequent.smt.theories.lists.elements import Elements
from consequent.smt.theories.lists.positions import Positions
from consequent.smt.theories.lists.theory import list_theories
from consequent.smt.theories.products import Products
from consequent.smt.theories.programs.appends import Appends
from consequent.smt.theories.programs.calls import Policy
from consequent.smt.theories.programs.comprehensions import Filters
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.quantifiers.theory import Quantifiers
from consequent.smt.theories.sets.algebra import Sets
from consequent.smt.theories.sets.tables import Tables
from consequent.smt.theories.small_models import SmallModels
from consequent.smt.theories.strings import Strings
from consequent.smt.theories.theory import Theory
from consequent.smt.theories.words.theory import Words


def standard_theories(context: Context, policy: Policy) -> tuple[Evaluator, list[Theory]]:
    """The evaluator, and the theories in the order in which they realise a model.

    Each builds its values on those of the theories before it.
    """
    catalogue = FoldCatalogue(context, policy.overflow_checks)
    evaluator = Evaluator(context, policy, catalogue)
    sets = Sets(context)
    return evaluator, [
        DataTypes(context),
        SmallModels(context),
        evaluator.closures,
        evaluator.validity,
        evaluator.set_claims,
        Quantifiers(evaluator),
        Filters(evaluator.closures),
        Appends(context),
        Scans(evaluator),
        Arrays(context),
        Tables(context, sets),
        sets,
        Elements(evaluator, sets),
        Positions(evaluator),
        *list_theories(context, sets),
        Words(context, evaluator.unfoldings),
        Folds(evaluator, catalogue),
        Strings(context),
        Products(context),
    ]
