"""Calls at chosen values, for instances that the run itself would not call for."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.interpreter.enumeration import satisfies_invariants
from consequent.ir.runs import UninterpretedCall
from consequent.ir.sorts import TUPLE, Sort, tuple_of
from consequent.ir.values import Data, Value
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.terms.constants import NoTerm, constant_term
from consequent.smt.theories.programs.frames import Definedness, Frame, Origin


def valid_terms(
    query: Query, values: Sequence[Value], sorts: Sequence[Sort]
) -> tuple[Term, ...] | None:
    """None unless the values were seen to meet their invariants, and can be written."""
    row, context = Data(TUPLE, tuple(values)), query.context
    if not satisfies_invariants(context.program, row, tuple_of(*sorts), context.budget):
        return None
    try:
        return constant_term(query.terms, row, tuple_of(*sorts)).args
    except NoTerm:
        return None


def make_call(
    query: Query, call: UninterpretedCall, unverified: frozenset[str] = frozenset()
) -> None:
    """Has the query call a function, if its precondition allows."""
    evaluator, always = query.evaluator, query.terms.true
    function = query.context.program.functions[call.function]
    types = dict(zip(function.type_params, call.type_args, strict=True))
    frame = Frame(function.name, types, origin=Origin(definedness=Definedness(always, unverified)))
    args = valid_terms(query, call.args, [frame.narrowed(param.sort) for param in function.params])
    if args is None:
        return
    site, sort = function.result.site, frame.narrowed(function.result.sort)
    result = evaluator.calls.invoke(call.function, call.type_args, args, frame, site, always)
    is_made = evaluator.live(frame, always)
    evaluator.validity.assume(result, sort, is_made, Origin(), frame.place(site))
    query.context.watch(result)
