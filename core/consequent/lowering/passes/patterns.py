"""Turns `match`, pattern `val`s, type tests and casts into tests, field reads and `if`."""

from __future__ import annotations

from dataclasses import field
from typing import TypeGuard

from consequent.ir.expressions import CheckKind, Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import CaseBranch, Check, Fail, connect, spliced
from consequent.records import record
from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.traversal import rewrite
from consequent.semantics.typed import (
    Alternatives,
    Bind,
    CasePattern,
    Cast,
    Expr,
    Extractor,
    FieldAccess,
    If,
    InstanceTest,
    Local,
    Match,
    Member,
    New,
    Node,
    Pattern,
    PatternDef,
    TypePattern,
    ValDef,
    ValuePattern,
    block,
    named,
    tuple_of,
    use,
)
from consequent.semantics.types import TupleType
from consequent.semantics.variables import Variable


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        statements: list[Node] = []
        at = part.origin
        match part:
            case Match():
                subject = _as_subject(part.subject, statements)
                return block(statements, _cases(context, part, subject))
            case PatternDef():
                matcher = _Matcher(context)
                matcher.match(part.pattern, _as_subject(part.value, statements))
                if matcher.tests:
                    test = connect(at, Op.AND, matcher.tests)
                    statements.append(Check(at, CheckKind.EXHAUSTIVENESS, test, outlives=True))
                return spliced(at, [*statements, *matcher.bindings])
            case InstanceTest():
                tests = context.class_test(named(part.value, statements), part.tested, at)
                return block(statements, connect(at, Op.AND, tests))
            case Cast():
                value = named(part.value, statements)
                if not (tests := context.class_test(value, part.type, at)):
                    return ascribed(part.value, part.type)
                narrowed = Variable(None, part.type, at)
                statements.append(Check(at, CheckKind.CAST, tests[0], outlives=True))
                return block([*statements, ValDef(at, narrowed, value)], use(narrowed))
        return part

    return context.rewrite(member, rule)


def _is_tuple(value: Expr) -> TypeGuard[New]:
    return isinstance(value, New) and isinstance(value.type, TupleType) and bool(value.args)


def _as_subject(value: Expr, statements: list[Node]) -> Expr:
    """A variable, or a tuple of such, so that the parts of `(a, b) match` stay apart."""
    if _is_tuple(value):
        return tuple_of(value.origin, [_as_subject(part, statements) for part in value.args])
    return named(value, statements)


def _cases(context: Context, match: Match, subject: Expr) -> Expr:
    branches = []
    for case in match.cases:
        matcher = _Matcher(context)
        matcher.match(case.pattern, subject)
        if case.guard is not None:
            matcher.tests.append(block(matcher.bindings, case.guard))
        outcome = block(matcher.bindings, case.body)
        if not matcher.tests:  # later cases are never reached
            break
        branches.append(
            CaseBranch(case.origin, connect(case.origin, Op.AND, matcher.tests), outcome)
        )
    else:
        statements: list[Node] = []
        unmatched = named(subject, statements)
        failure = Fail(match.keyword, match.type, CheckKind.EXHAUSTIVENESS, unmatched)
        outcome = block(statements, failure)
    return If(match.origin, match.type, tuple(branches), outcome) if branches else outcome


@record(frozen=False)
class _Matcher:
    """Collects what a pattern tests and binds. The subject is used many times."""

    context: Context
    tests: list[Expr] = field(default_factory=list)
    bindings: list[Node] = field(default_factory=list)

    def match(self, pattern: Pattern, subject: Expr) -> None:
        at = pattern.origin
        match pattern:
            case Bind():
                self.match(pattern.pattern, subject)
                self.bindings.append(ValDef(at, pattern.variable, subject))
            case TypePattern():
                self.tests += self.context.class_test(subject, pattern.type, at)
                narrowed = subject if _is_tuple(subject) else ascribed(subject, pattern.type)
                self.match(pattern.pattern, narrowed)
            case ValuePattern():
                self.tests.append(_applied(pattern.test, pattern.subject, subject))
            case Extractor():
                self.match(pattern.result, _applied(pattern.call, pattern.subject, subject))
            case CasePattern():
                self.tests += self.context.class_test(subject, pattern.type, at)
                for position, part in enumerate(pattern.parts):
                    type_, owner = pattern.field_types[position], pattern.owner
                    read = FieldAccess(part.origin, type_, subject, owner, position)
                    self.match(part, subject.args[position] if _is_tuple(subject) else read)
            case Alternatives():
                options = []
                for option in pattern.options:
                    matcher = _Matcher(self.context)
                    matcher.match(option, subject)
                    options.append(connect(option.origin, Op.AND, matcher.tests))
                self.tests.append(connect(at, Op.OR, options))


def _applied(expr: Expr, variable: Variable, value: Expr) -> Expr:
    """The expression with the value in place of the variable."""
    result = rewrite(
        expr, lambda it: value if isinstance(it, Local) and it.variable is variable else it
    )
    assert isinstance(result, Expr)
    return result
