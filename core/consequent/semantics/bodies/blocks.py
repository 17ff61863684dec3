"""Blocks: `val`s, local functions and statements."""

from __future__ import annotations

from collections import defaultdict

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Construct,
    Define,
    Expr,
    Let,
    Literal,
    Op,
    Step,
    Var,
)
from consequent.ir.graphs import reachable
from consequent.ir.program import Role
from consequent.ir.sorts import Sort
from consequent.semantics.bodies.body import Body, LocalDefinition, unwrapped
from consequent.semantics.bodies.definitions import declare_parameters, read_annotations
from consequent.semantics.bodies.patterns import Matcher, as_subject
from consequent.semantics.drafts import Draft, block, connect, failed, local_name, site_of, unit
from consequent.semantics.imports import check_import
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Range, error, unsupported
from consequent.semantics.symbols import (
    LocalFunction,
    LocalValue,
    Scope,
    annotated,
    bound_names,
    simple_name,
)
from consequent.semantics.types import bind_type
from consequent.syntax import tree


def check_block(body: Body, node: tree.Block, hint: Sort | None) -> Expr:
    statements = node.statements
    if len(statements) == 1 and isinstance(statements[0], tree.Expr):
        return body.infer(statements[0], hint)
    with body.inside():
        names = body.scope
        scopes, functions = _announce(body, statements)
        steps: list[list[Step]] = []
        first_use = {number: position for position, number in functions.items()}
        result = unit(site_of(node))
        for position, (statement, scope) in enumerate(zip(statements, scopes, strict=True)):
            body.scope, calls = scope, len(body.local_calls)
            steps.append([])
            if position in functions:
                if not body.definitions[functions[position]].is_started:
                    body.definitions[functions[position]].check()
            elif statement is statements[-1] and isinstance(statement, tree.Expr):
                result = body.infer(statement, hint)
            else:
                _statement(body, statement, names, steps[-1])
            for number in body.local_calls[calls:]:
                if number in first_use:
                    first_use[number] = min(first_use[number], position)
        if body.observations is not None:
            body.observations.expressions.append((node, body.scope, result.sort))
    definitions = _place_definitions(body, first_use)
    flat = [step for i, own in enumerate(steps) for step in (*definitions.get(i, ()), *own)]
    return block(flat, result, site_of(node))


def _place_definitions(body: Body, first_use: dict[int, int]) -> dict[int, list[Step]]:
    """A function comes into scope before the first statement that can reach it."""
    placed: set[int] = set()

    def callees(number: int) -> list[int]:
        return [n for n in body.definitions[number].calls if n in first_use and n not in placed]

    definitions: dict[int, list[Step]] = defaultdict(list)
    called = set(body.local_calls) if first_use else set()
    for number in sorted(first_use, key=first_use.__getitem__):
        if number not in placed and (number in called or not body.definitions[number].is_lazy):
            group = sorted(reachable([number], callees))
            placed.update(group)
            definitions[first_use[number]] += (Define(local_name(n), ()) for n in group)
    return definitions


def _announce(
    body: Body, statements: tuple[tree.Statement, ...]
) -> tuple[list[Scope], dict[int, int]]:
    """A name holds in all of its block. Gives the scopes and local functions by statement."""
    names, scopes, functions = body.scope, [], {}
    for position, statement in enumerate(statements):
        scopes.append(body.scope)
        if isinstance(statement, tree.Import):
            check_import(body.names, statement, body.scope, body.notes)
            body.scope = body.scope.nested(statement)
        elif isinstance(statement, tree.TypeDef):
            if statement.type_params:
                body.notes.report(unsupported(statement, "a local type alias with parameters"))
            sort = ERROR if statement.type_params else body.sort(statement.alias)
            bind_type(
                names,
                statement.name,
                sort,
                body.local_reference(statement.name, "type"),
                body.notes,
            )
        elif (function := _as_function(statement)) is not None:
            functions[position] = _announce_function(body, function, names)
        elif isinstance(statement, tree.ValDef):
            for name in bound_names(statement.pattern):
                names.table.terms[name.text] = [LocalValue(None, body.local_reference(name))]
        elif isinstance(statement, tree.UnsupportedDef) and statement.name is not None:
            reference = body.local_reference(statement.name)
            variable = body.drafts.variable(ERROR, site_of(statement))
            names.table.terms[statement.name.text] = [LocalValue(variable, reference)]
            bind_type(names, statement.name, ERROR, reference, body.notes)
    return scopes, functions


def _as_function(statement: tree.Statement) -> tree.FunctionDef | None:
    if isinstance(statement, tree.FunctionDef):
        return statement
    is_lazy = isinstance(statement, tree.ValDef) and "lazy" in statement.modifiers.words
    if is_lazy and isinstance(statement, tree.ValDef) and (name := simple_name(statement)):
        start, end, modifiers = statement.start, statement.end, statement.modifiers
        return tree.FunctionDef(
            start, end, modifiers, name, (), (), statement.type, statement.value
        )
    return None


def _announce_function(body: Body, node: tree.FunctionDef, names: Scope) -> int:
    name, number, outer = node.name, len(body.drafts.local), body.type_params
    scope, reference = body.scope.nested(), body.local_reference(name, "def")
    signature = body.signatures.read_function(
        node,
        scope,
        outer,
        None,
        lambda part: body.symbol.part(f"{part} of {name.start}"),
        body.notes,
    )
    ranges = Range(name.start, name.end), Range(node.start, node.end)
    draft = Draft(name.text, *ranges, signature.type_params, inherited_types=len(outer))
    draft.external = annotated(node.modifiers, "extern")

    def check() -> None:
        definition.is_started = True
        calls = len(body.local_calls)
        with body.inside(scope):
            body.type_params = signature.type_params
            draft.params = tuple(v for p in signature.lists for v in declare_parameters(body, p))
            if node.body is None:
                body.notes.report(error(name, f"expected a body for `{name.text}`"))
            elif signature.result is None:
                draft.body = body.infer(node.body)
                # What a generic function leaves open could differ from call to call.
                default = sorts.BIG_INT if node.type_params else None
                draft.result = body.unknowns.expand(draft.body.sort, default)
                body.unknowns.fits(draft.body.sort, draft.result)
            else:
                draft.body, draft.result = body.check(node.body, signature.result), signature.result
        read_annotations(body, draft, node.modifiers, signature)
        if draft.role is not Role.ORDINARY or node.extension is not None:
            what = "extension method" if node.extension else f"`@{draft.role}`"
            body.notes.report(unsupported(name, f"a local {what}"))
        definition.calls, definition.is_checked = body.local_calls[calls:], True

    definition = body.definitions[number] = LocalDefinition(
        draft, signature, scope, check, "lazy" in node.modifiers.words
    )
    body.drafts.local.append(draft)
    if name.text in names.table.terms:
        body.notes.report(error(name, f"`{name.text}` is already defined here"))
    names.table.terms[name.text] = [
        LocalFunction(number, reference, "implicit" in node.modifiers.words)
    ]
    body.notes.use(name, reference, is_definition=True)
    if body.observations is not None:
        body.observations.locals[reference] = definition
    return number


def _statement(body: Body, node: tree.Statement, names: Scope, steps: list[Step]) -> None:
    if isinstance(node, tree.ValDef):
        value = value_of(body, node)
        with body.inside():
            bind_pattern(body, node, value, steps)
            declared = body.scope.table.terms
        for name in bound_names(node.pattern):
            match names.table.terms.get(name.text):
                case [LocalValue(variable=Var())] | [LocalFunction()]:
                    body.notes.report(error(name, f"`{name.text}` is already defined here"))
        names.table.terms.update(declared)
    elif isinstance(node, tree.UnsupportedDef):
        body.notes.report(unsupported(node, node.what))
        steps.append(body.statement(failed(node)))
    elif isinstance(node, tree.Expr):
        has_branches = isinstance(unwrapped(node), tree.If | tree.Match | tree.Block)
        value = body.infer(node, sorts.UNIT if has_branches else None)
        if (
            isinstance(node, tree.Apply)
            and isinstance(value, Block)
            and value.result == unit(site_of(node))
        ):
            steps += value.steps  # so that an `assert` holds for the rest of this block
        elif not isinstance(value, Construct) or value.sort != sorts.UNIT:
            steps.append(body.statement(value))


def value_of(body: Body, node: tree.ValDef) -> Expr:
    if node.value is None:
        body.notes.report(error(node, "expected `=` and a value"))
        return failed(node)
    if node.type is None:
        return body.infer(node.value)
    sort = body.sort(node.type)
    value = body.check(node.value, sort)
    return value if value.sort == sort else Block((), value, sort, value.site)


def bind_pattern(body: Body, node: tree.ValDef, value: Expr, steps: list[Step]) -> None:
    body.unknowns.parts(value.sort)  # its size is bounded
    name = simple_name(node)
    if name is not None:
        sort = value.sort if node.type else body.unknowns.without_enum_case(value.sort)
        variable = body.declare(name, sort, implicit="implicit" in node.modifiers.words)
        steps.append(Let(variable, value))
        if isinstance(value, Call) and all(isinstance(a, Var | Literal) for a in value.args):
            body.calls_held[variable.index] = value
        return
    if "lazy" in node.modifiers.words:
        body.notes.report(unsupported(node, "a `lazy val` with a pattern"))
    matcher = Matcher(body)
    matcher.match(node.pattern, as_subject(body, value, steps))
    if matcher.tests:
        site = site_of(node.pattern)
        steps.append(Check(CheckKind.EXHAUSTIVENESS, connect(Op.AND, matcher.tests, site), True))
    steps += matcher.bindings
