"""Comparisons of values that the JVM compares by reference."""

from __future__ import annotations

from consequent.ir.expressions import Op, Primitive, compared_sort
from consequent.lowering.context import Context
from consequent.lowering.data_types import BY_REFERENCE, FUNCTIONS_BY_REFERENCE
from consequent.lowering.sources import is_within
from consequent.semantics.notes import Located, unsupported


def compares_contents(context: Context, operation: Primitive, at: Located) -> bool:
    """Whether it compares arrays or functions. Outside ghost code, that raises `Rejected`."""
    sort, data, notes = compared_sort(operation), context.data, context.notes
    if sort is None:
        return False
    has_functions = data.holds_functions(sort, notes)
    has_references = data.holds_references(sort, notes)
    if not (has_functions or has_references):
        return False
    is_ghost = is_within(at, context.body.ghost_code)
    if has_functions and not is_ghost:
        raise unsupported(at, FUNCTIONS_BY_REFERENCE)
    if has_references and (
        not is_ghost or operation.op is not Op.EQUALS or data.holds_instances(sort, notes)
    ):
        raise unsupported(at, BY_REFERENCE)
    return True
