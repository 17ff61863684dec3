"""Takes the `require`s, `decreases`, `ensuring` and `.holds` out of each function's body."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.ir.expressions import CheckKind, Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import Check, Primitive, conjuncts
from consequent.lowering.passes.choices import HOLE
from consequent.semantics.specs import Ensuring, Holds
from consequent.semantics.traversal import map_children, walk
from consequent.semantics.typed import (
    Ascription,
    Block,
    Contract,
    Expr,
    FunctionDef,
    Local,
    LocalDef,
    Member,
    New,
    Node,
    ValDef,
    block,
    local_callee,
    use,
)
from consequent.semantics.variables import Variable


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        return _split(part) if isinstance(part, FunctionDef) and part.contract is None else part

    if not any(isinstance(part, LocalDef) for part in context.nodes):
        return map_children(member, rule)
    return context.rewrite(member, rule)


def check_local_claims(member: Member, context: Context) -> Member:
    """Turns an `ensuring` or `.holds` that is no part of a contract into checks where it stands."""

    def rule(part: Node) -> Node:
        if not isinstance(part, Ensuring):
            return part
        at, kind = part.origin, CheckKind.POSTCONDITION
        checks = [Check(at, kind, claim, outlives=True) for claim in conjuncts(part.condition)]
        return block([ValDef(at, part.result, part.value), *checks], use(part.result), at)

    return context.rewrite(member, rule)


def _split(function: FunctionDef) -> FunctionDef:
    """A `require` after a statement stays in the body, where `emission` refuses it."""
    preconditions: list[Expr] = []
    postconditions: list[Expr] = []
    measure: list[Expr] = []
    results: list[Variable] = []
    statements: list[Node] = []
    expr, origin, holds = function.body, None, None
    is_leading, requires = True, 0
    evaluated = 0  # how many of the statements an earlier precondition has run
    while True:
        if isinstance(expr, Ascription):
            expr = expr.value
            continue
        if isinstance(expr, Ensuring) and (is_leading or isinstance(expr, Holds)):
            if isinstance(expr, Holds):
                holds = expr.result
            else:
                postconditions[:0] = (_closed(statements, it) for it in _claims(expr.condition))
            results.append(expr.result)
            expr = expr.value
            continue
        if not isinstance(expr, Block):
            break
        origin = origin or expr.origin
        for statement in expr.statements:
            match statement:
                case Check(kind=CheckKind.PRECONDITION) if is_leading:
                    requires += 1
                    for claim in _claims(statement.condition):
                        preconditions.append(_closed(statements, claim, evaluated))
                        evaluated = len(statements)
                case Check(kind=CheckKind.TERMINATION, condition=New() as given) if not measure:
                    measure = [_closed(statements, part) for part in given.args]
                case _:
                    statements.append(statement)
                    is_leading &= _is_definition(statement)
        expr = expr.result
    callee = None if expr is None else local_callee(expr)
    is_open = is_leading and callee is not None and callee.name == HOLE
    is_hidden = is_open or "extern" in function.annotations
    clauses = tuple(preconditions), tuple(measure), tuple(postconditions)
    return replace(
        function,
        body=None if expr is None or is_hidden else block(statements, expr, origin),
        contract=Contract(function.origin, *clauses, tuple(results), holds, requires),
    )


def _is_definition(statement: Node) -> bool:
    is_pattern = isinstance(statement, Check) and statement.kind is CheckKind.EXHAUSTIVENESS
    return is_pattern or isinstance(statement, ValDef | LocalDef)


def _claims(expr: Expr) -> list[Expr]:
    """The conjuncts. Under a block, the first runs all of it, the others what they need."""
    if isinstance(expr, Primitive) and expr.op is Op.AND:
        return [part for arg in expr.args for part in _claims(arg)]
    if not isinstance(expr, Block):
        return [expr]
    first, *rest = _claims(expr.result)
    return [block(expr.statements, first), *(_closed(expr.statements, part) for part in rest)]


def _closed(statements: Sequence[Node], expr: Expr, keep_from: int | None = None) -> Expr:
    """The expression under the definitions that it needs, and all else from `keep_from` on."""
    functions = {it.identity: it for it in statements if isinstance(it, LocalDef)}
    needed: set[object] = set()

    def need(root: Node) -> None:
        pending = [root]
        for part in (part for start in pending for part in walk(start)):
            if isinstance(part, Local):
                needed.add(part.variable)
            elif (callee := local_callee(part)) and callee in functions and callee not in needed:
                needed.add(callee)
                pending.append(functions[callee])

    if statements:
        need(expr)
    kept: list[Node] = []
    for position, statement in reversed(list(enumerate(statements))):
        if isinstance(statement, LocalDef):
            kept += [statement] if statement.identity in needed else []
        elif (keep_from is not None and position >= keep_from) or (
            isinstance(statement, ValDef) and statement.variable in needed
        ):
            kept.append(statement)
            need(statement)
    return block(kept[::-1], expr)
