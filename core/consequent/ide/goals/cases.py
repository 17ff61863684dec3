"""The cases of an obligation, read off the function that it is in. No solver is asked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice, pairwise, takewhile

from consequent import tuning
from consequent.ide.fixes.conditions import need_at
from consequent.ide.goals.context import BRANCH, Context
from consequent.ide.goals.result import Fact, GoalCase
from consequent.ide.invariants import InferredInvariant
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.expressions import (
    Block,
    Call,
    CheckKind,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Forall,
    Lambda,
    Op,
    Primitive,
    children,
)
from consequent.ir.formulas import NOWHERE, conjunction, operands, test
from consequent.ir.inlining import Substitution
from consequent.ir.paths import Path, definition_of, is_in, locate
from consequent.ir.program import Function
from consequent.ir.runs import Place
from consequent.ir.sorts import TUPLE, tuple_of
from consequent.records import record
from consequent.vcgen.obligation import Obligation


@record
class Choice:
    """A test of the function, and how it comes out."""

    test: Expr
    holds: bool


@record
class Case:
    shown: GoalCase
    choices: tuple[Choice, ...]
    branches: tuple[int, ...]  # the sites of the bodies that it enters


@record
class _Way:
    """The state at an expression that another ends in."""

    context: Context
    end: Expr
    choices: tuple[Choice, ...] = ()
    branches: tuple[int, ...] = ()


def cases_of(
    obligation: Obligation, vocabulary: Vocabulary, inferred: Mapping[str, InferredInvariant]
) -> list[Case]:
    """None for an obligation about a function as a whole, such as inferred termination."""
    target = obligation.target
    function = obligation.program.functions[target.function]
    if target.site == function.result.site and target.kind is not CheckKind.POSTCONDITION:
        return []
    context = Context(vocabulary, obligation.cycle, function, inferred)
    _enter(context, function)
    path, is_stated = locate(function, target)
    ways = (
        way
        for start in _starts(context, path[0])
        for way in _at_target(start, path, is_stated=is_stated)
    )
    found = list(islice(ways, tuning.MOST_GOAL_CASES))
    shared = sum(fact.reason == BRANCH for fact in context.facts()) if len(found) > 1 else None
    return [_case(obligation, way, shared, is_stated=is_stated) for way in found]


def _enter(context: Context, function: Function) -> None:
    """Goes to the start of a function: for a local one, through its parents to its `def`."""
    if function.parent is None:
        context.enter(function)
        return
    parent = context.vocabulary.program.functions[function.parent]
    path, position = definition_of(parent, function.name)
    _enter(context, parent)
    _require(context, path[0])
    _descend(context, path)
    assert isinstance(path[-1], Block)
    *before, definition = path[-1].steps[: position + 1]
    for step in before:
        context.perform(step)
    assert isinstance(definition, Define)
    context.enter(function, definition.captured)


def _require(context: Context, root: Expr) -> None:
    for condition in takewhile(lambda it: it is not root, context.function.preconditions):
        context.assume(condition, "loop invariant" if context.function.is_loop else "required")
    context.assume_inferred(context.function.name, context.scope, "inferred invariant")


def _starts(context: Context, root: Expr) -> Iterator[_Way]:
    """The states at one of the function's expressions: for a postcondition, after each return."""
    function = context.function
    _require(context, root)
    if function.body is None or not any(root is it for it in function.postconditions):
        yield _Way(context, root)
        return
    for way in _ways(_Way(context, function.body)):
        way.context.bind(function.result, way.end)
        for earlier in takewhile(lambda it: it is not root, function.postconditions):
            while isinstance(earlier, Block):
                for step in earlier.steps:
                    way.context.perform(step)
                earlier = earlier.result
            way.context.assume(earlier, "checked above")
        yield way


def _at_target(start: _Way, path: Path, *, is_stated: bool) -> Iterator[_Way]:
    """A condition that ends in branches is split too, unless the body already was."""
    _descend(start.context, path)
    at = _Way(start.context, path[-1], start.choices, start.branches)
    if is_stated:
        yield from _ways(at, splits=not start.branches)
    else:
        for operand in children(at.end):
            at.context.evaluate(operand)
        yield at


def _ways(at: _Way, *, splits: bool = True) -> Iterator[_Way]:
    node, context = at.end, at.context
    if isinstance(node, Block):
        for step in node.steps:
            context.perform(step)
        yield from _ways(_Way(context, node.result, at.choices, at.branches), splits=splits)
    elif isinstance(node, Cond) and splits:
        context, choices = context.copy(), at.choices
        for branch in node.branches:
            inside = context.copy()
            _assume_all(inside, branch.test)
            taken = (*choices, Choice(branch.test, holds=True))
            yield from _ways(_Way(inside, branch.body, taken, (*at.branches, branch.body.site)))
            context.assume(branch.test, BRANCH, holds=False)
            choices = (*choices, Choice(branch.test, holds=False))
        last = node.otherwise
        if not isinstance(last.result if isinstance(last, Block) else last, Fail):
            yield from _ways(_Way(context, last, choices, (*at.branches, last.site)))
    else:
        yield at


def _assume_all(context: Context, condition: Expr) -> None:
    reason = "the loop goes on" if context.is_loop_test(condition) else BRANCH
    for part in operands(Op.AND, condition):
        context.assume(part, reason)


def _descend(context: Context, path: Path) -> None:
    """Takes in what is evaluated before the last node of the path."""
    for node, inner in pairwise(path):
        match node:
            case Block():
                for step in takewhile(lambda it: not is_in(it, inner), node.steps):  # noqa: B023
                    context.perform(step)
            case Cond():
                for branch in node.branches:
                    if branch.body is inner:
                        _assume_all(context, branch.test)
                    if inner is branch.test or inner is branch.body:
                        break
                    context.assume(branch.test, BRANCH, holds=False)
            case Lambda() | Forall():
                for param in node.params:
                    context.introduce(param)
            case _:
                _pass_operands(context, node, inner)


def _pass_operands(context: Context, node: Expr, inner: Expr) -> None:
    op = node.op if isinstance(node, Primitive) else None
    for operand in takewhile(lambda it: it is not inner, children(node)):
        if op in (Op.AND, Op.OR, Op.IMPLIES):
            context.assume(operand, "to the left", holds=op is not Op.OR)
        else:
            context.evaluate(operand)


def _case(obligation: Obligation, way: _Way, shared: int | None, *, is_stated: bool) -> Case:
    """`shared` counts the branch tests that all cases have. It is None if there is one case."""
    context, node = way.context, way.end
    if is_stated:
        claim = _stated_claim(context, node)
    elif obligation.target.kind is CheckKind.TERMINATION and isinstance(node, Call):
        claim = _decrease(context, node)
    else:
        claim = need_at(obligation.program, obligation.target, node, context.scope)
    context.focus_on(claim)
    known = context.facts()
    tests = [fact.text or "…" for fact in known if fact.reason == BRANCH]
    tests = [] if shared is None else tests[shared:]
    condition = " && ".join(f"({it})" if "||" in it and tests[1:] else it for it in tests)
    place = context.place(node)
    shown = GoalCase(
        condition,
        place if not way.branches else Place(place.function, way.branches[-1]),
        known,
        Fact(context.text(claim), place=place if is_stated else None),
    )
    return Case(shown, way.choices, way.branches)


def _stated_claim(context: Context, condition: Expr) -> Expr | None:
    """The calls of lemmas among its conjuncts are a part of the proof, and not of the claim."""
    claims = []
    for part in operands(Op.AND, condition):
        context.evaluate(part)
        if not context.is_lemma_call(part) or part is condition:
            if (claim := context.scope.inline(part)) is None:
                return None
            claims.append(claim)
    return conjunction(claims)


def _decrease(context: Context, call: Call) -> Expr | None:
    callee = context.vocabulary.program.functions[call.function]
    inside = Substitution.of_call(
        callee, call.type_args, [context.scope.inline(it) for it in call.args]
    )
    after, before = _measure(callee, inside), _measure(context.function, context.scope)
    return None if after is None or before is None else test(Op.LESS, after, before)


def _measure(function: Function, scope: Substitution) -> Expr | None:
    parts = tuple(filter(None, map(scope.inline, function.measure)))
    if len(parts) < len(function.measure):
        return None
    sort = tuple_of(*(part.sort for part in parts))
    return parts[0] if len(parts) == 1 else Construct(TUPLE, parts, sort, NOWHERE)
