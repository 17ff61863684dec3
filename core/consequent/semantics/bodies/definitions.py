"""The parameters and annotations of a `def`, whether it is a member or local."""

from __future__ import annotations

from dataclasses import replace

from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.refinements import condition_on
from consequent.semantics.notes import Fault, Notes, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.signatures import ParameterList, Signature
from consequent.semantics.typed import FunctionDef
from consequent.semantics.types import BOOLEAN, ERROR, Type, is_list, is_number, peek
from consequent.semantics.variables import Variable
from consequent.syntax import tree
from consequent.syntax.inspection import annotated

ROLES = ("axiom", "fact", "solve")


def declare_parameters(body: Body, params: ParameterList) -> list[Variable]:
    """A later list may shadow an earlier one, so each has a scope of its own."""
    body.scope = body.scope.nested()
    declared = {
        node: body.declare(node.name, param.held, param.reference, param.by_name, params.implicit)
        for param in params.params
        if (node := param.node) is not None
    }
    for node, variable in declared.items():
        if node.refinement is not None:
            condition_on(body, node.refinement, variable)
    return list(declared.values())


def check_annotations(modifiers: tree.Modifiers, notes: Notes) -> None:
    for annotation in modifiers.annotations:
        name = annotation.name.text
        if name in builtins.FOREIGN_ANNOTATIONS:
            notes.report(unsupported(annotation, f"`@{name}`"))
        elif name not in builtins.ANNOTATIONS:
            message = f"the annotation `@{name}` is unknown, and has no effect"
            notes.faults.append(Fault(Severity.WARNING, annotation.start, annotation.end, message))


def with_annotations(
    body: Body, function: FunctionDef, modifiers: tree.Modifiers, signature: Signature
) -> FunctionDef:
    """The function with its annotations. `lazy` counts as one."""
    offset = len(function.params) - len(signature.params)
    induct = [
        position
        for position, param in enumerate(signature.params, offset)
        if param.node is not None and annotated(param.node.modifiers, "induct")
    ]
    names = {it.name.text for it in modifiers.annotations} | (modifiers.words & {"lazy", "given"})
    if not (names or induct):
        return function
    check_annotations(modifiers, body.notes)
    if "induct" in names and not induct:
        types = list(enumerate(param.type for param in function.params))
        structural = [i for i, type_ in types if _has_cases(body, type_)]
        induct = (structural or [i for i, type_ in types if is_number(type_)])[:1]
    roles = [it for it in modifiers.annotations if it.name.text in ROLES]
    if len(roles) > 1:
        body.notes.report(error(roles[1], "expected one of `@axiom`, `@fact` and `@solve`"))
    if roles and peek(function.result) not in (BOOLEAN, ERROR):
        body.notes.report(body.mismatch(function.name_origin, BOOLEAN, function.result))
    return replace(function, annotations=function.annotations | names, induct=tuple(induct))


def _has_cases(body: Body, type_: Type) -> bool:
    classes = body.classes_of(type_)
    return is_list(type_) or (bool(classes) and not classes[0].is_collection)
