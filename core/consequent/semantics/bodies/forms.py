"""The spec forms: `require`, `ensuring`, `holds`, `forall`, `choose` and the like."""

from __future__ import annotations

import re
from collections.abc import Sequence

from consequent.ir import sorts
from consequent.ir.expressions import (
    Apply,
    Block,
    Call,
    Check,
    CheckKind,
    Construct,
    Define,
    Expr,
    Fail,
    Forall,
    Lambda,
    Let,
    Literal,
    Op,
    Select,
    Step,
    Unfold,
    Var,
)
from consequent.ir.program import Role
from consequent.ir.sorts import BIG_INT, BOOLEAN, UNIT, Kind, Sort
from consequent.semantics.bodies.body import Body, Operand, convert, is_number, unwrapped, with_sort
from consequent.semantics.bodies.callees import Arguments, Suffix, TypeArguments
from consequent.semantics.bodies.lambdas import apply_literal
from consequent.semantics.bodies.patterns import as_subject, lower_cases, type_test
from consequent.semantics.bodies.primitives import equality
from consequent.semantics.drafts import (
    Draft,
    block,
    conjuncts,
    local_name,
    negation,
    predicate,
    range_of,
    site_of,
    tuple_from,
    unit,
)
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Located, Range, error, unsupported
from consequent.semantics.symbols import LocalValue, last_name
from consequent.syntax import limits, tree

_DECIMAL = re.compile(rf"[-+]?[0-9]{{1,{limits.MAX_DIGITS}}}")


def call_form(
    body: Body, form: str, suffixes: Sequence[Suffix], hint: Sort | None, at: Located
) -> tuple[Expr, Sequence[Suffix]]:
    """The form's value, and the suffixes that are left for it."""
    if form == "???":
        return _hole(body, None if suffixes else hint, at), suffixes
    types: list[Sort] = []
    if suffixes and isinstance(first := suffixes[0], TypeArguments):
        types = [body.sort(arg) for arg in first.args if last_name(arg) != "Nothing"]
        suffixes = suffixes[1:]
    if not suffixes or not isinstance(arguments := suffixes[0], Arguments) or not arguments.args:
        raise error(at, f"`{form}` needs an argument")
    args = [argument.value for argument in arguments.args]
    # A message is only evaluated once the check has failed.
    if form != "decreases" and len(args) > (2 if form in ("require", "assert") else 1):
        raise error(arguments, f"`{form}` takes one argument, not {len(args)}")
    hint = None if suffixes[1:] else hint
    return _form(body, form, types, args, hint, arguments), suffixes[1:]


def _form(
    body: Body, form: str, types: list[Sort], args: list[Operand], hint: Sort | None, at: Located
) -> Expr:
    site = site_of(at)
    match form:
        case "require":
            condition = body.check(args[0], BOOLEAN)
            return block([Check(CheckKind.PRECONDITION, condition, True)], unit(site))
        case "assert" | "check":
            parts = conjuncts(body.check(args[0], BOOLEAN))
            checks = [Check(CheckKind.ASSERTION, part, form == "check") for part in parts]
            is_leon = form == "check" and hint == BOOLEAN  # there, `check` returns true
            return block(checks, Literal(True, BOOLEAN, site) if is_leon else unit(site))
        case "decreases":
            measure = tuple_from([part for arg in args for part in _measure(body, arg)], site)
            return block([Check(CheckKind.TERMINATION, measure, True)], unit(site))
        case "unfold" | "inline":
            return _unfold(body, body.infer(args[0]), form, at)
        case "ghost":
            return body.discard(body.infer(args[0], UNIT))
        case "partialEval" | "specialize":
            return body.check(args[0], types[0]) if types else body.infer(args[0], hint)
        case "because":
            return body.check(args[0], BOOLEAN)
        case "error":
            sort = types[0] if types else hint or body.unknowns.fresh()
            return Fail(
                CheckKind.ASSERTION, None, body.unknowns.fresh() if sort is ERROR else sort, site
            )
        case "BigInt":
            return _big_int(body, args[0], site)
        case "forall":
            steps, params, condition = _quantified(body, args[0], types)
            return block(steps, Forall(params, condition, BOOLEAN, site))
        case "choose":
            return _choose(body, args[0], types, hint, at)
    raise unsupported(at, f"`{form}` used in this way")


def _measure(body: Body, node: Operand) -> list[Expr]:
    value = body.infer(node)
    sort = body.head(value, node)
    if isinstance(value, Construct) and sort.kind is Kind.TUPLE:
        return list(value.args)
    if sort.kind is Kind.TUPLE:
        return [Select(sorts.TUPLE, i, value, part, value.site) for i, part in enumerate(sort.args)]
    if sort.kind in (Kind.STRING, Kind.FUNCTION, Kind.VARIABLE):
        raise error(
            node, f"expected an integer, a collection or a data type, found `{body.show(sort)}`"
        )
    return [value]


def _unfold(body: Body, value: Expr, form: str, at: Located) -> Expr:
    steps: list[Step] = []
    while isinstance(value, Block):
        steps += value.steps
        value = value.result
    if isinstance(value, Var) and value.index in body.calls_held:
        value = body.calls_held[value.index]
    if not isinstance(value, Call):  # an operator or an intrinsic hides nothing
        value = block(steps, value)
        return body.discard(value) if form == "unfold" else value
    if form == "inline":
        args = tuple(body.shared(arg, steps) for arg in value.args)
        value = Call(value.function, value.type_args, args, value.sort, value.site)
    return block([*steps, Unfold(value)], unit(site_of(at)) if form == "unfold" else value)


def _big_int(body: Body, node: Operand, site: int) -> Expr:
    literal = unwrapped(node)
    if isinstance(literal, tree.Literal) and isinstance(literal.value, str):
        if not _DECIMAL.fullmatch(literal.value):
            raise error(node, f"expected an integer, of at most {limits.MAX_DIGITS:,} digits")
        return Literal(int(literal.value), BIG_INT, site)
    value = body.infer(node, BIG_INT if isinstance(literal, tree.Literal) else None)
    sort = body.head(value, node)
    if not is_number(sort):
        raise body.mismatch(node, sorts.INT, sort)
    value = convert(value, sort, BIG_INT)
    return Literal(value.value, BIG_INT, site) if isinstance(value, Literal) else value


def _quantified(
    body: Body, node: Operand, types: list[Sort]
) -> tuple[list[Step], tuple[Var, ...], Expr]:
    function = body.infer(node, sorts.function_of(tuple(types), BOOLEAN) if types else None)
    sort = body.head(function, node)
    if sort.kind is not Kind.FUNCTION or len(sort.args) < 2:
        raise error(node, f"expected a function that returns `Boolean`, found `{body.show(sort)}`")
    domain = tuple(types) or sort.args[:-1]
    function = body.coerce(function, sorts.function_of(domain, BOOLEAN), node)
    if isinstance(function, Lambda) and domain == tuple(p.sort for p in function.params):
        return [], function.params, function.body
    steps: list[Step] = []
    variable = body.named(function, steps)
    params = tuple(body.drafts.variable(part, function.site) for part in domain)
    return steps, params, Apply(variable, params, BOOLEAN, function.site)


def _choose(body: Body, node: Operand, types: list[Sort], hint: Sort | None, at: Located) -> Expr:
    literal, site = unwrapped(node), site_of(at)
    is_bare = isinstance(literal, tree.Lambda) and not any(p.type for p in literal.params)
    if not types and hint is not None and is_bare:
        types = [hint]
    steps, params, condition = _quantified(body, node, types)
    exists = negation(Forall(params, negation(condition, site), BOOLEAN, site), site)
    steps.append(Check(CheckKind.CHOICE, exists, False))
    chosen = params[0]
    if len(params) > 1:
        chosen = body.drafts.variable(sorts.tuple_of(*(p.sort for p in params)), site)
        parts = [Let(p, Select(sorts.TUPLE, i, chosen, p.sort, site)) for i, p in enumerate(params)]
        condition = block(parts, condition)
    draft = _unnamed(body, "choose", chosen.sort, at)
    draft.role, draft.choice = Role.CHOICE, (chosen, condition)
    return block(steps, _defined(body, draft, site), site)


def _hole(body: Body, hint: Sort | None, at: Located) -> Expr:
    return _defined(body, _unnamed(body, "???", hint or body.unknowns.fresh(), at), site_of(at))


def _unnamed(body: Body, name: str, sort: Sort, at: Located) -> Draft:
    """Its value may depend on every variable in scope."""
    place, count = Range(at.start, at.end), len(body.type_params)
    draft = Draft(name, place, place, body.type_params, result=sort, inherited_types=count)
    visible = {
        local.variable.index: local.variable
        for scope in body.scope.outwards()
        if scope.owner is None and scope.package is None
        for meanings in scope.table.terms.values()
        if isinstance(local := meanings[0], LocalValue) and local.variable is not None
    }
    draft.captured = (*([body.this[1]] if body.this else ()), *visible.values())
    return draft


def _defined(body: Body, draft: Draft, site: int) -> Expr:
    name = local_name(len(body.drafts.local))
    body.drafts.local.append(draft)
    return block([Define(name, ())], Call(name, (), (), draft.result, site))


def ensuring(body: Body, value: Expr, node: Operand, hint: Sort | None, at: Located) -> Expr:
    if hint == UNIT:
        value = body.discard(value)
    sort = value.sort
    if hint is not None and (
        body.unknowns.peek(sort) is ERROR or not body.unknowns.fits(sort, hint, True)
    ):
        value, sort = body.coerce(value, hint, range_of(value.site)), hint
    literal = unwrapped(node)
    named = literal.params[0].name if isinstance(literal, tree.Lambda) and literal.params else node
    result = body.drafts.variable(body.unknowns.without_enum_case(sort), site_of(named))
    body.drafts.ensured.add(result.index)
    if isinstance(literal, tree.Lambda | tree.CaseLambda):
        condition = body.coerce(apply_literal(body, literal, [result], BOOLEAN), BOOLEAN, node)
    else:
        wanted = sorts.function_of((result.sort,), BOOLEAN)
        is_name = isinstance(literal, tree.Name | tree.Select)
        condition = body.infer(node, wanted if is_name else None)
        if body.unknowns.peek(condition.sort).kind is Kind.FUNCTION:
            condition = Apply(
                body.coerce(condition, wanted, node), (result,), BOOLEAN, condition.site
            )
        condition = body.coerce(condition, BOOLEAN, node)
    checks = [Check(CheckKind.POSTCONDITION, part, True) for part in conjuncts(condition)]
    return block([Let(result, value), *checks], result, site_of(at))


def holds(body: Body, value: Expr, at: Located) -> Expr:
    result = body.drafts.variable(BOOLEAN, value.site)
    body.drafts.held.add(result.index)
    value = body.coerce(value, BOOLEAN, range_of(value.site))
    steps: list[Step] = [Let(result, value), Check(CheckKind.POSTCONDITION, result, True)]
    return block(steps, result, site_of(at))


def because(body: Body, claim: Expr, node: Operand, at: Located) -> Expr:
    proof, site = body.check(node, BOOLEAN), site_of(at)
    result = body.drafts.specified(claim)
    if result is None or result.index not in body.drafts.held:
        return predicate(Op.AND, (proof, body.coerce(claim, BOOLEAN, range_of(claim.site))), site)
    assert isinstance(claim, Block) and isinstance(claim.steps[0], Let)

    def proved(value: Expr) -> Expr:  # after the `require`s of the lemma
        if isinstance(value, Block):
            return Block(value.steps, proved(value.result), BOOLEAN, value.site)
        return predicate(Op.AND, (proof, value), value.site)

    return block([Let(result, proved(claim.steps[0].value)), *claim.steps[1:]], result, site)


def passes(body: Body, pair: Expr, node: Operand, at: Located) -> Expr:
    sort, cases, site = body.head(pair, at), unwrapped(node), site_of(at)
    if sort.kind is not Kind.TUPLE or len(sort.args) != 2:
        raise error(at, "expected `(input, output) passes { case … }`")
    if not isinstance(cases, tree.CaseLambda):
        raise unsupported(node, "`passes` without `{ case … }`")
    steps: list[Step] = []
    pair = as_subject(body, pair, steps)
    given, output = (
        pair.args if isinstance(pair, Construct)
        else [Select(sorts.TUPLE, i, pair, part, site) for i, part in enumerate(sort.args)]
    )  # fmt: skip

    def agrees(case: tree.Case) -> Expr:
        expected = body.infer(case.body, body.unknowns.widened(output.sort))
        return equality(body, output, expected, case.body)

    true = Literal(True, BOOLEAN, site)
    return block(steps, lower_cases(body, given, cases.cases, agrees, lambda _: true, BOOLEAN, at))


def instance_test(body: Body, value: Expr, node: tree.Type, is_cast: bool, at: Located) -> Expr:
    steps: list[Step] = []
    variable = body.named(value, steps)
    sort, test = type_test(body, variable, node, at)
    if not is_cast:
        return block(steps, test or Literal(True, BOOLEAN, site_of(at)))
    if test is None:
        return with_sort(value, sort)
    narrowed = body.drafts.variable(sort, site_of(at))
    return block([*steps, Check(CheckKind.CAST, test, True), Let(narrowed, variable)], narrowed)
