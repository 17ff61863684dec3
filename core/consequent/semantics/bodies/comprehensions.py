"""`for … yield`, as the calls of `map`, `flatMap` and `withFilter` that Scala 3.4 makes of it."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile

from consequent.semantics.bodies import references
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Argument, Arguments
from consequent.semantics.bodies.patterns import check_pattern, may_fail
from consequent.semantics.notes import Range, Rejected, unsupported
from consequent.semantics.typed import Expr
from consequent.semantics.types import InferenceVariable, Type
from consequent.syntax import tree


def check_for(body: Body, node: tree.For, hint: Type | None) -> Expr:
    first, *rest = node.clauses
    if not isinstance(first, tree.Generator):
        raise Rejected
    source, pattern = body.infer(first.source), first.pattern
    if not first.filters:
        _require_total(body, first, source)

    def call(
        name: str, result: tree.Expr, end: int, hint: Type | None = None, *others: tree.Case
    ) -> Expr:
        at = Range(node.start, end)
        outcome = tree.Block(result.start, result.end, (result,))
        case = tree.Case(first.start, end, pattern, None, outcome)
        method = tree.Name(first.source.end, first.source.end, name)
        function = Argument(tree.CaseLambda(first.start, end, (case, *others)))
        member = references.value_member(body, source, method, at)
        return references.finish(body, member, [Arguments(*at, (function,))], hint, at)

    if first.filters:
        place = first.start, first.start
        yes, no = (tree.Literal(*place, tree.LiteralKind.BOOLEAN, it) for it in (True, False))
        others = tree.Case(*place, tree.WildcardPattern(*place), None, tree.Block(*place, (no,)))
        source = call("withFilter", yes, first.end, None, others)
    while rest and not isinstance(rest[0], tree.Generator):
        if isinstance(guard := rest[0], tree.Guard):
            source, rest = call("withFilter", guard.test, guard.end), rest[1:]
            continue
        # `p <- e; y = v` is `(p, y) <- for (x @ p <- e) yield { val y = v; (x, y) }`.
        values = [it for it in takewhile(_is_value, rest) if isinstance(it, tree.ValDef)]
        patterns = (pattern, *(value.pattern for value in values))
        names, (pattern, *bound) = zip(*(_named(part) for part in patterns), strict=True)
        start, end = values[0].start, values[-1].end
        definitions = (replace(it, pattern=p) for it, p in zip(values, bound, strict=True))
        packed = tree.Block(start, end, (*definitions, tree.Tuple(start, end, names)))
        source, rest = call("map", packed, end), rest[len(values) :]
        pattern = tree.TuplePattern(first.start, end, patterns)
    if not rest:
        return call("map", node.body, node.end, hint)
    return call(
        "flatMap", tree.For(rest[0].start, node.end, tuple(rest), node.body), node.end, hint
    )


def _is_value(clause: tree.Node) -> bool:
    return isinstance(clause, tree.ValDef)


def _named(pattern: tree.Pattern) -> tuple[tree.Name, tree.Pattern]:
    """A name for all that the pattern matches, and a pattern that binds it."""
    if isinstance(pattern, tree.BindPattern):
        return tree.Name(pattern.start, pattern.start, pattern.name.text), pattern
    name = tree.Name(pattern.start, pattern.start, f"_$for{pattern.start}")
    return name, tree.BindPattern(pattern.start, pattern.end, name, pattern)


def _require_total(body: Body, generator: tree.Generator, source: Expr) -> None:
    """Scala 2 skips the elements that a pattern does not match, and Scala 3 refuses the pattern."""
    args, faults = body.head(source, generator.source).args, body.notes.faults
    if isinstance(generator.pattern, tree.BindPattern) and generator.pattern.pattern is None:
        return
    with body.speculate(), body.inside():
        count, element = len(faults), args[-1] if args else InferenceVariable()
        pattern = check_pattern(body, generator.pattern, element)
        is_refutable = len(faults) == count and may_fail(body, pattern, element)
    if is_refutable:
        raise unsupported(generator.pattern, "a pattern in a `for` that may not match")
