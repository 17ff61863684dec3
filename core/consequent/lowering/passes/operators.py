"""Turns the built-in members of numbers, Booleans, lists and functions into core operations."""

from __future__ import annotations

from typing import TypeGuard

from consequent.ir.expressions import Op
from consequent.ir.sorts import Kind
from consequent.lowering.context import Context
from consequent.lowering.nodes import Primitive, choice, connect, predicate
from consequent.semantics.notes import Located, Range
from consequent.semantics.typed import (
    Apply,
    Branch,
    Convert,
    Expr,
    FieldAccess,
    If,
    Lambda,
    Literal,
    Local,
    Member,
    New,
    Node,
    Operation,
    block,
    named,
    shared,
    tuple_of,
    use,
)
from consequent.semantics.types import BOOLEAN, peek
from consequent.semantics.variables import Variable

_DIRECT = {op.value: op for op in Op} | {
    "unary_!": Op.NOT,
    "&": Op.BIT_AND,
    "|": Op.BIT_OR,
    "^": Op.BIT_XOR,
}
_MAX_CONSES = 32  # a longer chain of `::` becomes a list literal, so that the tree stays shallow


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        if isinstance(part, Convert):
            return Primitive(part.origin, part.type, Op.CONVERT, (part.value,))
        if not isinstance(part, Operation):
            return part
        if part.name == "==":
            return _equality(context, part)
        statements: list[Node] = []
        value = _derived(part, statements)
        if value is None:
            return Primitive(part.origin, part.type, _DIRECT[part.name], part.args)
        return block(statements, value)

    return context.rewrite(member, rule)


def _equality(context: Context, operation: Operation) -> Expr:
    at, (left, right) = operation.origin, operation.args
    if _must_be_taken_apart(right, context):
        return _has_case(context, at, left, right)
    if _must_be_taken_apart(left, context) and (isinstance(right, Local) or not left.args):
        return _has_case(context, at, right, left)
    return predicate(at, Op.EQUALS, left, right)


def _must_be_taken_apart(value: Expr, context: Context) -> TypeGuard[New]:
    """Whether it builds a case of a type whose other cases may hold functions or references."""
    classes = context.body.classes_of(value.type) if isinstance(value, New) else []
    if not classes or not classes[0].is_case:
        return False
    if classes[0].site is not None and classes[0].site.captured:
        return False
    sort = context.sort(value.type, value.origin)
    tests = (context.data.holds_functions, context.data.holds_references)
    return sort.kind is Kind.DATA and any(holds(sort, context.notes) for holds in tests)


def _has_case(context: Context, at: Located, value: Expr, case: New) -> Expr:
    """`value == case`, field by field, so that nothing of the other cases is compared.

    As in Scala, only the first list of parameters counts.
    """
    statements: list[Node] = []
    whole, owner = named(value, statements), context.body.classes_of(case.type)[0]
    built = named(case, statements) if case.args else case
    tests = context.class_test(whole, case.type, at)
    for position, arg in enumerate(case.args[: len(owner.pattern_fields)]):
        fields = (FieldAccess(at, arg.type, it, owner, position) for it in (whole, built))
        tests.append(predicate(at, Op.EQUALS, *fields))
    return block(statements, connect(at, Op.AND, tests))


def _derived(operation: Operation, statements: list[Node]) -> Expr | None:
    """An operation that the core language lacks, in terms of those that it has."""
    at, type_, name, args = operation.origin, operation.type, operation.name, operation.args
    match name:
        case "::":
            return _conses(operation)
        case "^" if type_ is BOOLEAN:
            return predicate(at, Op.NOT, predicate(at, Op.EQUALS, *args))
        case "&" | "|" if type_ is BOOLEAN:  # both operands are evaluated
            return predicate(at, Op(name * 2), *[shared(arg, statements) for arg in args])
        case "unary_~":
            return Primitive(at, type_, Op.BIT_XOR, (args[0], Literal(at, type_, -1)))
        case "min" | "max":
            a, b = (shared(arg, statements) for arg in args)
            test = predicate(at, Op.AT_MOST if name == "min" else Op.AT_LEAST, a, b)
            return choice(at, type_, test, a, b)
        case "abs" | "signum":
            value, zero = shared(args[0], statements), Literal(at, args[0].type, 0)
            negative, positive = (predicate(at, op, value, zero) for op in (Op.LESS, Op.GREATER))
            if name == "abs":
                return choice(at, type_, negative, Primitive(at, type_, Op.NEGATE, (value,)), value)
            minus, none, plus = (Literal(at, type_, sign) for sign in (-1, 0, 1))
            return If(at, type_, (Branch(at, negative, minus), Branch(at, positive, plus)), none)
        case "toString":  # the tuple keeps the value's sort: the solver's integers have none
            return Primitive(at, type_, Op.SHOW, (tuple_of(at, args),))
        case "swap":
            pair = named(args[0], statements)
            return tuple_of(at, [FieldAccess(at, type_.args[1 - i], pair, None, i) for i in (1, 0)])
        case "andThen" | "compose":
            functions = [named(arg, statements) for arg in args]
            first, second = functions if name == "andThen" else reversed(functions)
            param = Variable(None, type_.args[0], at)
            middle = Apply(at, peek(first.type).args[-1], first, (use(param),))
            return Lambda(at, type_, (param,), Apply(at, type_.args[1], second, (middle,)))
    return None


def _conses(chain: Operation) -> Expr:
    at, type_, (*heads, tail) = chain.origin, chain.type, chain.args
    if len(heads) > _MAX_CONSES:
        front = Primitive(at, type_, Op.LIST, tuple(heads))
        is_nil = isinstance(tail, New) and not tail.args
        return front if is_nil else Primitive(at, type_, Op.APPEND, (front, tail))
    for position, head in reversed(list(enumerate(heads))):
        origin = Range(head.origin.start, at.end) if position else at
        tail = Primitive(origin, type_, Op.CONS, (head, tail))
    return tail
