"""The draft of a `def`, whether it is a member or local."""

from __future__ import annotations

from consequent.ir.expressions import Var
from consequent.ir.program import Role
from consequent.ir.sorts import BOOLEAN, Kind
from consequent.semantics import builtins
from consequent.semantics.analysis import Severity
from consequent.semantics.bodies.body import Body, is_number
from consequent.semantics.drafts import Draft
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Fault, Notes, error, unsupported
from consequent.semantics.signatures import ParameterList, Signature
from consequent.semantics.symbols import annotated
from consequent.syntax import tree

_ROLES = {"axiom": Role.AXIOM, "fact": Role.FACT, "solve": Role.SOLVE}


def declare_parameters(body: Body, params: ParameterList) -> list[Var]:
    """A later list may shadow an earlier one, so each has a scope of its own."""
    body.scope = body.scope.nested()
    return [
        body.declare(
            param.node.name, param.core_sort, param.reference, param.by_name, params.implicit
        )
        for param in params.params
        if param.node is not None
    ]


def check_annotations(modifiers: tree.Modifiers, notes: Notes) -> None:
    for annotation in modifiers.annotations:
        name = annotation.name.text
        if name in builtins.FOREIGN_ANNOTATIONS:
            notes.report(unsupported(annotation, f"`@{name}`"))
        elif name not in builtins.ANNOTATIONS:
            message = f"the annotation `@{name}` is unknown, and has no effect"
            notes.faults.append(Fault(Severity.WARNING, annotation.start, annotation.end, message))


def read_annotations(
    body: Body, draft: Draft, modifiers: tree.Modifiers, signature: Signature
) -> None:
    """Once the draft has its parameters and its result type."""
    offset = len(draft.params) - len(signature.params)
    draft.induct = tuple(
        position
        for position, param in enumerate(signature.params, offset)
        if param.node is not None and annotated(param.node.modifiers, "induct")
    )
    if not modifiers.annotations:
        return
    check_annotations(modifiers, body.notes)
    draft.opaque = annotated(modifiers, "opaque")
    if annotated(modifiers, "induct") and not draft.induct:
        kinds = [param.sort for param in draft.params]
        structural = [i for i, sort in enumerate(kinds) if sort.kind in (Kind.DATA, Kind.LIST)]
        draft.induct = tuple(structural or [i for i, s in enumerate(kinds) if is_number(s)])[:1]
    roles = [a for a in modifiers.annotations if a.name.text in _ROLES]
    if roles:
        draft.role = _ROLES[roles[0].name.text]
        if len(roles) > 1:
            body.notes.report(error(roles[1], "expected one of `@axiom`, `@fact` and `@solve`"))
        if body.unknowns.peek(draft.result) not in (BOOLEAN, ERROR):
            body.notes.report(body.mismatch(draft.name_range, BOOLEAN, draft.result))
