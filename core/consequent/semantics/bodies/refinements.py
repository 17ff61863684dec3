"""Refinement types. Their conditions become contracts and assertions; the types stay plain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from consequent.semantics.bodies.body import Body
from consequent.semantics.mutability import Mutability
from consequent.semantics.notes import unsupported
from consequent.semantics.specs import Assertion, Ensuring
from consequent.semantics.state import Return
from consequent.semantics.traversal import walk
from consequent.semantics.typed import Expr, Node, ValDef, block, named, use
from consequent.semantics.types import BOOLEAN, UNIT, Type
from consequent.semantics.variables import Variable
from consequent.syntax import tree


def condition_on(body: Body, refinement: tree.Refinement, variable: Variable) -> Expr:
    """What the type of a parameter or a `val` says of it. The variable must be in scope."""
    name = refinement.name
    aliases: list[Node] = []
    with body.inside():
        if name.start != variable.origin.start:
            aliases.append(ValDef(name, body.declare(name, variable.type), use(variable, name)))
        claim = block(aliases, body.check(refinement.condition, BOOLEAN))
    body.refinements[variable] = claim
    return claim


def with_contract(
    body: Body,
    node: tree.FunctionDef,
    params: Sequence[Variable],
    value: Expr | None,
    result: Type,
) -> Expr | None:
    """The body of a function, under the contract that the types in its signature state."""
    claims = [body.refinements[it] for it in params if it in body.refinements]
    if not claims and node.refinement is None:
        return value
    if value is None:
        body.notes.report(unsupported(node.name, "a refinement type in a method without a body"))
        return None
    value = _requiring([Assertion(it.origin, UNIT, "require", it) for it in claims], value)
    for claim in _claims_on_mutable(body, params):
        value = Ensuring(value.origin, result, value, Variable(None, result, node.name), claim)
    if node.refinement is not None:
        with body.inside():
            variable = body.declare(node.refinement.name, result)
            claim = body.check(node.refinement.condition, BOOLEAN)
        value = Ensuring(value.origin, result, value, variable, claim)
    return value


def _requiring(requirements: Sequence[Node], value: Expr) -> Expr:
    if isinstance(value, Ensuring):
        return replace(value, value=_requiring(requirements, value.value))
    return block(requirements, value)


def check_definition(body: Body, node: tree.ValDef, definition: Node | None) -> list[Node]:
    """The assertion that follows a local `val`, if its type has a condition."""
    if node.refinement is None or not isinstance(definition, ValDef):
        return []
    return [_asserted(condition_on(body, node.refinement, definition.variable))]


def at_end_of_block(body: Body, statements: Sequence[Node], result: Expr) -> Expr:
    """The block's result, after which the conditions on its mutable `val`s must still hold."""
    claims = _claims_on_mutable(body, (it.variable for it in statements if isinstance(it, ValDef)))
    if not claims:
        return result
    if jump := next((it for it in walk(*statements, result) if isinstance(it, Return)), None):
        what = "`return` in a block with a mutable `val` of a refinement type"
        body.notes.report(unsupported(jump.origin, what))
    definitions: list[Node] = []
    value = named(result, definitions)
    return block([*definitions, *map(_asserted, claims)], value)


def _asserted(claim: Expr) -> Assertion:
    return Assertion(claim.origin, UNIT, "assert", claim)


def _claims_on_mutable(body: Body, variables: Iterable[Variable]) -> list[Expr]:
    refined = (it for it in variables if it in body.refinements)
    mutable = (it for it in refined if Mutability(body.hierarchy).of(it.type, body.notes))
    return [body.refinements[it] for it in mutable]
