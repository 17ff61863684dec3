"""Function literals, and `for` as calls of `map`, `flatMap` and `withFilter`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Check,
    CheckKind,
    Expr,
    Lambda,
    Let,
    Select,
    Step,
    Var,
)
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.bodies import denotations, references
from consequent.semantics.bodies.body import Body, Operand, typed
from consequent.semantics.bodies.callees import Argument, Arguments
from consequent.semantics.bodies.patterns import Matcher, match_cases
from consequent.semantics.display import count_of
from consequent.semantics.drafts import block, site_of, tuple_from
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Range, Rejected, error, unsupported
from consequent.syntax import tree

FunctionLiteral = tree.Lambda | tree.CaseLambda


def check_lambda(body: Body, node: FunctionLiteral, hint: Sort | None) -> Expr:
    unknowns = body.unknowns
    wanted = unknowns.peek(hint) if hint is not None else sorts.UNIT
    declared = node.params if isinstance(node, tree.Lambda) else ()
    written = [None if param.type is None else body.sort(param.type) for param in declared]
    expected: Sequence[Sort | None] = [None] * len(declared)
    result: Sort | None = None
    if wanted is ERROR:
        expected, result = [ERROR] * (len(declared) if isinstance(node, tree.Lambda) else 1), ERROR
    elif wanted.kind is Kind.FUNCTION:
        expected, result = wanted.args[:-1], wanted.args[-1]
    elif isinstance(node, tree.CaseLambda):
        raise error(node, "cannot infer the type that these cases match: write the expected type")
    if isinstance(node, tree.Lambda) and len(expected) == len(declared):
        params = []
        for param, sort, offered in zip(declared, written, expected, strict=True):
            if offered is not None and offered == result and unknowns.is_open(offered):
                # An accumulator: its first value does not say all that it may become.
                is_list = unknowns.peek(offered).kind is Kind.LIST
                unknowns.fits(sort or (unknowns.widened(offered) if is_list else offered), offered)
            if sort is not None and offered is not None and unknowns.is_unknown(offered):
                unknowns.fits(offered, sort)
            if sort is None and offered is None:
                what = "`_`" if param.name.text.startswith("_") else f"`{param.name.text}`"
                body.notes.report(error(param, f"cannot infer the type of {what}: write it out"))
            params.append(body.drafts.variable(sort or offered or ERROR, site_of(param.name)))
    else:
        params = [body.drafts.variable(sort or ERROR, site_of(node)) for sort in expected]
    value = apply_literal(
        body, node, params, None if result is None else body.as_hint(result), written
    )
    if result is not None and unknowns.peek(result) == sorts.UNIT and not unknowns.is_open(result):
        value = body.discard(value)
    if isinstance(value, Block):
        value = replace(value, steps=tuple(map(_asserted, value.steps)))
    sort = sorts.function_of(tuple(param.sort for param in params), value.sort)
    return Lambda(tuple(params), value, sort, site_of(node))


def _asserted(step: Step) -> Step:
    """No caller of a function value sees its `require`, so it must hold for all arguments."""
    is_require = isinstance(step, Check) and step.kind is CheckKind.PRECONDITION
    return (
        Check(CheckKind.ASSERTION, step.condition, False)
        if is_require and isinstance(step, Check)
        else step
    )


def apply_literal(
    body: Body,
    node: FunctionLiteral,
    args: Sequence[Var],
    hint: Sort | None,
    written: Sequence[Sort | None] | None = None,
) -> Expr:
    """The literal's body, with the variables as its parameters."""
    site = site_of(node)
    if isinstance(node, tree.CaseLambda):
        subject = args[0] if len(args) == 1 else tuple_from(args, site)
        return match_cases(body, subject, node.cases, hint, node, node)
    if written is None:
        written = [None if param.type is None else body.sort(param.type) for param in node.params]
    steps: list[Step] = []
    if len(args) == 1 and len(node.params) > 1:
        parts = [sort or body.unknowns.fresh() for sort in written]
        if body.unknowns.fits(args[0].sort, sorts.tuple_of(*parts)):
            whole, args = args[0], []
            for position, (param, sort) in enumerate(zip(node.params, parts, strict=True)):
                args.append(body.drafts.variable(sort, site_of(param.name)))
                steps.append(Let(args[-1], Select(sorts.TUPLE, position, whole, sort, site)))
    if len(args) != len(node.params):
        raise error(node, f"expected a function with {count_of(len(args), 'parameter')}")
    with body.inside():
        for param, variable, declared in zip(node.params, args, written, strict=True):
            if declared is not None and not body.unknowns.fits(variable.sort, declared):
                raise body.mismatch(param, variable.sort, declared)
            if declared is not None and declared is not variable.sort:
                variable = Var(variable.index, declared, variable.site)
            body.bind(param.name, variable, implicit="implicit" in param.modifiers.words)
        return block(steps, body.infer(node.body, hint))


def check_for(body: Body, node: tree.For, hint: Sort | None) -> Expr:
    first, *rest = node.clauses
    if not isinstance(first, tree.Generator):
        raise Rejected
    source = body.infer(first.source)
    values: list[tree.ValDef] = []

    def call(name: str, result: tree.Expr, end: int, hint: Sort | None) -> Expr:
        at = Range(node.start, end)
        statements = tree.Block(result.start, result.end, (*values, result))
        function: Operand = tree.CaseLambda(
            first.start, end, (tree.Case(first.start, end, first.pattern, None, statements),)
        )
        arguments = Arguments(at.start, at.end, (Argument(function),))
        method = tree.Name(first.source.end, first.source.end, name)
        if name == "withFilter" and denotations.class_member(body, source, method, at) is None:
            method = tree.Name(method.start, method.end, "filter")
        member = references.value_member(body, source, method, at)
        return references.finish(body, member, [arguments], hint, at)

    _require_total(body, first, source)
    for position, clause in enumerate(rest):
        if isinstance(clause, tree.ValDef):
            values.append(clause)
        elif isinstance(clause, tree.Guard):
            source = call("withFilter", clause.test, clause.end, None)
        else:
            inner = tree.For(clause.start, node.end, tuple(rest[position:]), node.body)
            return call("flatMap", inner, node.end, hint)
    return call("map", node.body, node.end, hint)


def _require_total(body: Body, generator: tree.Generator, source: Expr) -> None:
    """Scala 2 skips the elements that a pattern does not match, and Scala 3 refuses the pattern."""
    sort = body.head(source, generator.source)
    if isinstance(generator.pattern, tree.BindPattern) and generator.pattern.pattern is None:
        return
    if sort.args:
        with body.inside():
            matcher, faults = Matcher(body), len(body.notes.faults)
            element = typed(body.drafts.variable(sort.args[-1], source.site), generator)
            matcher.match(generator.pattern, element.expr)
        is_readable = len(body.notes.faults) == faults
        del body.notes.faults[faults:]  # the pattern is checked again
        if matcher.tests and is_readable:
            raise unsupported(generator.pattern, "a pattern in a `for` that may not match")
