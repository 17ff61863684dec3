"""The checks in a function, and what each requires, in words.

A proof assumes that the checks before its own have passed, so somebody must answer for each:

| A check in | Is answered for by |
| --- | --- |
| an ordinary function, a lemma or a fact | an obligation of its own |
| a `@library` function | that function, which is listed as trusted |
| an axiom | the definedness obligation of each call; an instance holds only where it passes |
| a `@solve` | nobody, so whatever calls it is `conditional` |
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Construct,
    Expr,
    Fail,
    Literal,
    Op,
    Primitive,
    walk,
)
from consequent.ir.program import Function, Program, Role, bare_name
from consequent.ir.references import invariant_of, invariants_within
from consequent.ir.runs import Target
from consequent.ir.sorts import Kind
from consequent.records import record

_STATED = {
    CheckKind.POSTCONDITION: "the postcondition must hold",
    CheckKind.PRECONDITION: "the precondition must hold",
    CheckKind.ASSERTION: "the assertion must hold",
    CheckKind.EXHAUSTIVENESS: "the patterns must cover every value",
    CheckKind.INVARIANT: "the class invariant must hold",
    CheckKind.CAST: "the value must have the type that it is cast to",
    CheckKind.CHOICE: "`choose` needs a value that satisfies its condition",
}

# What the library's partial members need, by the sort of their receiver.
_LIBRARY_NEEDS = {
    (Kind.ARRAY, "head"): "a non-empty array",
    (Kind.ARRAY, "last"): "a non-empty array",
    (Kind.LIST, "last"): "a non-empty list",
    (Kind.LIST, "init"): "a non-empty list",
    (Kind.LIST, "apply"): "an index in range",
    (Kind.LIST, "updated"): "an index in range",
    (Kind.DATA, "get"): "a value",
}


@record
class Requirement:
    target: Target
    message: str


def requirements(program: Program, function: Function, cycle: tuple[str, ...]) -> list[Requirement]:
    """In the order of the source, with those for overflow and termination."""
    if function.broken:
        return []
    found = {
        Target(function.name, site, kind, part): message
        for site, kind, part, message in _checks(program, function, cycle)
    }
    return [Requirement(target, message) for target, message in found.items()]


def can_fail(program: Program, function: Function, cycle: tuple[str, ...]) -> bool:
    """Whether a `@solve` has checks. They only limit its solutions, so they are never proved."""
    return any(_checks(program, replace(function, role=Role.ORDINARY), cycle))


def is_partial_axiom(program: Program, function: Function) -> bool:
    """Whether it is an axiom whose evaluation may fail. Where it does, the axiom says nothing."""
    return function.role is Role.AXIOM and has_checks(program, *function.expressions())


def has_checks(program: Program, *roots: Expr) -> bool:
    """Whether evaluating these may fail, other than in a callee that has its own obligations."""
    for node in walk(*roots):
        if isinstance(node, Block) and any(isinstance(step, Check) for step in node.steps):
            return True
        if isinstance(node, Call) and program.functions[node.function].role is Role.AXIOM:
            return True  # without a look at its body, which may call this one again
        if any(_checks_at(program, node)):
            return True
    return False


def is_trusted_contract(program: Program, function: Function) -> bool:
    """Whether callers assume something of its result that no obligation shows."""
    if function.role in (Role.AXIOM, Role.CHOICE, Role.SOLVE):
        return False
    if function.body is not None:
        return function.library and bool(function.postconditions)
    return bool(function.postconditions or invariants_within(program, [function.result.sort]))


def has_measures(program: Program, cycle: tuple[str, ...]) -> bool:
    """Whether termination is checked call by call, against `decreases`."""
    return all(program.functions[name].measure for name in cycle)


_Found = tuple[int, CheckKind, int, str]


def _checks(program: Program, function: Function, cycle: tuple[str, ...]) -> Iterator[_Found]:
    name, whole = _mention(function), function.result.site
    if is_trusted_contract(program, function):
        yield whole, CheckKind.CONSISTENCY, 0, f"the contract of {name} is taken on trust"
    if function.library:
        return
    if function.role is Role.AXIOM:
        subject = f"the law `{function.law}`" if function.law else f"the axiom {name}"
        yield whole, CheckKind.CONSISTENCY, 0, f"{subject} must be satisfiable"
        return
    if function.role is Role.SOLVE:
        yield whole, CheckKind.SOLVE, 0, f"the solutions of {name}"
        return
    measured = has_measures(program, cycle)
    if not measured:
        yield whole, CheckKind.TERMINATION, 0, f"{name} must terminate"

    # A stated condition is listed where its node comes up, which keeps the order of the source.
    stated: dict[int, list[_Found]] = {}
    if function.body is not None:
        is_lemma = function.role in (Role.LEMMA, Role.FACT)
        claim = "the lemma must hold" if is_lemma else _STATED[CheckKind.POSTCONDITION]
        if function.law:
            claim = f"the law `{function.law}` must hold of this instance"
        elif function.overrides:
            claim = f"this instance's `{function.overrides}` must meet the inherited postcondition"
        for node in function.claims():
            stated[id(node)] = [(node.site, CheckKind.POSTCONDITION, 0, claim)]
    for node in walk(*function.expressions()):
        yield from stated.pop(id(node), ())
        for step in node.steps if isinstance(node, Block) else ():
            if isinstance(step, Check):
                check = (step.condition.site, step.kind, 0, _STATED[step.kind])
                stated.setdefault(id(step.condition), []).append(check)
        yield from _checks_at(program, node)
        if measured and isinstance(node, Call) and node.function in cycle:
            message = "the measure must decrease, and not fall below zero"
            yield node.site, CheckKind.TERMINATION, 0, message


def _checks_at(program: Program, node: Expr) -> Iterator[_Found]:
    """The checks that this node makes once its operands have been evaluated."""
    match node:
        case Fail(kind=CheckKind.ASSERTION):
            yield node.site, node.kind, 0, "this failure must be unreachable"
        case Fail():
            yield node.site, node.kind, 0, _STATED[node.kind]
        case Primitive(is_safe=False) if node.site >= 0:
            for kind, message in primitive_checks(node):
                yield node.site, kind, 0, message
        case Construct() if invariant_of(program, node) is not None:
            message = f"`{bare_name(node.constructor)}` needs its invariant to hold"
            yield node.site, CheckKind.INVARIANT, 0, message
        case Call() if node.function in program.functions:
            callee = program.functions[node.function]
            for part in range(len(callee.preconditions)):
                yield node.site, CheckKind.PRECONDITION, part, _needs(callee, part)
            if is_partial_axiom(program, callee):
                message = f"the checks in the axiom {_mention(callee)} must pass at these arguments"
                yield node.site, CheckKind.DEFINEDNESS, 0, message


def _mention(function: Function) -> str:
    """The core language has no name for a local function, so that renaming it changes nothing."""
    if function.role is Role.LOOP:
        return "the loop"
    if function.role is Role.INVARIANT:
        return f"the invariant of `{bare_name(function.name)}`"
    return f"`{bare_name(function.name)}`" if function.parent is None else "the local function"


def _needs(callee: Function, part: int) -> str:
    name, count = _mention(callee), len(callee.preconditions)
    if callee.is_loop:
        return "the loop's invariant must hold"
    if callee.library and callee.params:
        known = _LIBRARY_NEEDS.get((callee.params[0].sort.kind, bare_name(callee.name)))
        if known is not None:
            return f"{name} needs {known}"
    which = "its precondition" if count == 1 else f"its precondition (part {part + 1} of {count})"
    return f"{name} needs {which} to hold"


def primitive_checks(node: Primitive) -> Iterator[tuple[CheckKind, str]]:
    op = node.op
    can_overflow = op in (Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE)
    if op in (Op.HEAD, Op.TAIL):
        yield CheckKind.PRECONDITION, f"`{op}` needs a non-empty list"
    elif op is Op.LOOKUP and node.args[0].sort.kind is Kind.MAP:
        yield CheckKind.PRECONDITION, "the map must contain the key"
    elif op in (Op.ELEMENT, Op.UPDATED):
        yield CheckKind.PRECONDITION, "the index must be within the array"
    elif op is Op.FILL:
        yield CheckKind.PRECONDITION, "an array's length must not be negative"
    elif op is Op.BAG and not all(map(_is_positive, node.args[1::2])):
        yield CheckKind.PRECONDITION, "`Bag` needs counts above zero"
    elif op is Op.MODULO and not _is_positive(node.args[1]):
        yield CheckKind.DIVISION, "`mod` needs a divisor above zero"
    elif op in (Op.DIVIDE, Op.REMAINDER):
        if _may_equal(node.args[1], 0):
            yield CheckKind.DIVISION, f"`{op}` needs a divisor other than zero"
        can_overflow = op is Op.DIVIDE and _may_equal(node.args[1], -1)
    if can_overflow and node.sort.kind is Kind.MACHINE_INT:
        operator = op.removeprefix("unary_")
        yield CheckKind.OVERFLOW, f"`{operator}` must not overflow `{node.sort.name}`"


def _is_positive(expr: Expr) -> bool:
    return isinstance(expr, Literal) and isinstance(expr.value, int) and expr.value > 0


def _may_equal(expr: Expr, number: int) -> bool:
    return not isinstance(expr, Literal) or expr.value == number
