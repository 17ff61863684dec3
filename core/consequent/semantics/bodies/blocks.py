"""Blocks: `val`s, local functions and statements."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics.bindings import Lookup
from consequent.semantics.bodies import refinements
from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.definitions import ROLES, declare_parameters, with_annotations
from consequent.semantics.bodies.instances import local_class
from consequent.semantics.bodies.local_definitions import LocalDefinition
from consequent.semantics.bodies.operands import unwrapped
from consequent.semantics.bodies.patterns import check_pattern
from consequent.semantics.imports import check_import
from consequent.semantics.notes import error, unsupported
from consequent.semantics.specs import Choose
from consequent.semantics.symbols import Namespace, Scope
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Bind,
    Block,
    Expr,
    FunctionDef,
    LocalDef,
    New,
    Node,
    PatternDef,
    ValDef,
    block,
    invalid,
    unit,
)
from consequent.semantics.types import BIG_INT, ERROR, UNIT, Type, is_unsolved, parts, solved
from consequent.semantics.variables import LocalFunction, LocalValue, Variable
from consequent.semantics.written_types import bind_type
from consequent.syntax import tree
from consequent.syntax.inspection import bound_names, simple_name


def check_block(body: Body, node: tree.Block, hint: Type | None) -> Expr:
    statements = node.statements
    if len(statements) == 1 and isinstance(statements[0], tree.Expr):
        return body.infer(statements[0], hint)
    with body.inside():
        names = body.scope
        scopes, functions = _announce(body, statements)
        checked: list[Node | None] = []
        result = unit(node)
        for position, (statement, scope) in enumerate(zip(statements, scopes, strict=True)):
            body.scope = scope
            if position in functions:
                checked.append(functions[position].force())
            elif statement is statements[-1] and isinstance(statement, tree.Expr):
                result = body.infer(statement, hint)
            else:
                checked.append(_statement(body, statement, names))
                if isinstance(statement, tree.ValDef):
                    checked += refinements.check_definition(body, statement, checked[-1])
        _check_forward_references(body, statements, functions)
        if body.observations is not None:
            body.observations.expressions.append((node, body.scope, result.type))
    kept = [statement for statement in checked if statement is not None]
    return block(kept, refinements.at_end_of_block(body, kept, result), node)


def _check_forward_references(
    body: Body, statements: Sequence[tree.Statement], functions: dict[int, LocalDefinition]
) -> None:
    """A use of a later function must not reach over the definition of a `val`."""
    last_value = None
    for position, statement in enumerate(statements if functions else ()):
        if position not in functions:
            last_value = statement if isinstance(statement, tree.ValDef) else last_value
        elif last_value is not None:
            reference = body.local_reference(name := functions[position].name, "def")
            for found in (*body.notes.uses, *body.implicit_uses):
                if found.start < last_value.end and found.reference == reference:
                    message = f"`{name.text}` is defined after a `val` that follows this use of it"
                    body.notes.report(error(found, message))


def _announce(
    body: Body, statements: tuple[tree.Statement, ...]
) -> tuple[list[Scope], dict[int, LocalDefinition]]:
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
            type_ = ERROR if statement.type_params else body.read_type(statement.alias)
            bind_type(
                names,
                statement.name,
                type_,
                body.local_reference(statement.name, "type"),
                body.notes,
            )
        elif isinstance(statement, tree.LocalClass):
            _announce_class(body, statement.definition, names)
        elif (function := _as_function(statement)) is not None:
            functions[position] = _announce_function(body, function, names)
        elif isinstance(statement, tree.ValDef):
            _announce_values(body, statement, names)
        elif isinstance(statement, tree.UnsupportedDef) and statement.name is not None:
            reference = body.local_reference(statement.name)
            variable = Variable(None, ERROR, statement)
            names.table.terms[statement.name.text] = [LocalValue(variable, reference)]
            bind_type(names, statement.name, ERROR, reference, body.notes)
    return scopes, functions


def _announce_values(body: Body, node: tree.ValDef, names: Scope) -> None:
    for name in bound_names(node.pattern):
        value = LocalValue(None, body.local_reference(name))
        value.implicit = "implicit" in node.modifiers.words
        if value.implicit and node.type is not None and simple_name(node) is not None:
            with body.speculate():
                value.written_type = body.read_type(node.type)
        names.table.terms[name.text] = [value]


def _announce_class(body: Body, node: tree.ClassDef, names: Scope) -> None:
    symbol = local_class(body, node)
    body.notes.names.add(node.name.text)
    if not symbol.is_singleton:
        names.table.types[node.name.text] = [symbol]
    if symbol.is_concrete or symbol.is_object:
        names.table.terms.setdefault(node.name.text, []).append(symbol)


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


def _announce_function(body: Body, node: tree.FunctionDef, names: Scope) -> LocalDefinition:
    name, scope, reference = node.name, body.scope.nested(), body.local_reference(node.name, "def")
    words = node.modifiers.words
    is_value = not words.isdisjoint(("lazy", "given"))
    function = LocalFunction(name.text, reference, body.type_params, "implicit" in words, is_value)
    signature = body.signatures.read_function(
        node,
        scope,
        body.type_params,
        None,
        lambda part: body.symbol.part(f"{part} of {name.start}"),
        body.notes,
    )

    def check() -> FunctionDef:
        value, result = None, signature.result or ERROR
        with body.inside(scope):
            body.type_params = signature.type_params
            body.returns = None if node.result is None or "lazy" in node.modifiers.words else result
            params = tuple(v for p in signature.lists for v in declare_parameters(body, p))
            if node.body is None:
                body.notes.report(error(name, f"expected a body for `{name.text}`"))
            elif signature.result is None:
                value = body.infer(node.body)
                # What a generic function leaves open could differ from call to call.
                result = solved(value.type, BIG_INT if node.type_params else None)
                body.inference.fits(value.type, result)
                _leave_as_nothing(body, result)
            else:
                value = body.check(node.body, result)
            value = refinements.with_contract(body, node, params, value, result)
        plain = LocalDef(
            node, name.text, name, function, signature.type_params, params, result, value
        )
        checked = with_annotations(body, plain, node.modifiers, signature)
        for role in checked.annotations.intersection(ROLES):
            body.notes.report(unsupported(name, f"a local `@{role}`"))
        if node.extension is not None:
            body.notes.report(unsupported(name, "a local extension method"))
        return checked

    definition = body.definitions[function] = LocalDefinition(name, signature, scope, check)
    if name.text in names.table.terms:
        body.notes.report(error(name, f"`{name.text}` is already defined here"))
    names.table.terms[name.text] = [function]
    body.notes.use(name, reference, is_definition=True)
    if body.observations is not None:
        body.observations.locals[reference] = definition
    return definition


def _statement(body: Body, node: tree.Statement, names: Scope) -> Node | None:
    if isinstance(node, tree.ValDef):
        value = value_of(body, node)
        with body.inside():
            definition = bind_pattern(body, node, value)
            declared = body.scope.table.terms
        for name in bound_names(node.pattern):
            match names.table.terms.get(name.text):
                case [LocalValue(variable=Variable())] | [LocalFunction()]:
                    body.notes.report(error(name, f"`{name.text}` is already defined here"))
        names.table.terms.update(declared)
        return definition
    if isinstance(node, tree.UnsupportedDef):
        body.notes.report(unsupported(node, node.what))
        return invalid(node)
    if not isinstance(node, tree.Expr):
        return None
    has_branches = isinstance(unwrapped(node), tree.If | tree.Match | tree.Block)
    value = body.infer(node, UNIT if has_branches else None)
    return None if isinstance(value, New) and value.type == UNIT else value


def value_of(body: Body, node: tree.ValDef) -> Expr:
    if node.value is None:
        body.notes.report(error(node, "expected `=` and a value"))
        return invalid(node)
    if node.type is None:
        return body.infer(node.value)
    type_ = body.read_type(node.type)
    if simple_name(node) is not None or not isinstance(node.pattern, tree.TuplePattern):
        return ascribed(body.check(node.value, type_), type_)
    value = body.infer(node.value)  # Scala converts no part, but casts it, and that can fail
    if not body.inference.fits(value.type, type_):
        body.notes.report(unsupported(node.type, "a pattern whose type is not its value's"))
        return invalid(node)
    return ascribed(value, type_)


def bind_pattern(body: Body, node: tree.ValDef, value: Expr) -> Node:
    body.inference.close(value.type)
    _leave_as_nothing(body, value.type)
    name = simple_name(node)
    if name is not None:
        type_ = value.type if node.type else body.inference.without_enum_case(value.type)
        variable = body.declare(name, type_, implicit="implicit" in node.modifiers.words)
        variable.is_var = "var" in node.modifiers.words
        if node.type is None and _is_untyped_choice(node.value, value):
            body.untyped_choices.add(variable)
        return ValDef(node, variable, value)
    if "lazy" in node.modifiers.words:
        body.notes.report(unsupported(node, "a `lazy val` with a pattern"))
    equations, pattern = body.equations, check_pattern(body, node.pattern, value.type)
    body.equations = equations  # only a `case` refines types
    for part in walk(pattern) if "var" in node.modifiers.words else ():
        if isinstance(part, Bind):
            part.variable.is_var = True
    for meanings in body.scope.table.terms.values():
        if isinstance(local := meanings[0], LocalValue):
            local.implicit = "implicit" in node.modifiers.words
    return PatternDef(node.pattern, value, pattern)


def _leave_as_nothing(body: Body, type_: Type) -> None:
    """Marks the unknowns that Scala solves as `Nothing` in the type of a definition.

    Without an import, `List` and `Option` are Scala's own. Those are covariant, and need no mark.
    """
    if not any(map(is_unsolved, parts(type_)[1:])):
        return
    for symbol in (it for part in parts(type_) for it in body.classes_of(part)[:1]):
        lookup = Lookup(body.names, Namespace.TYPE, symbol.name.text, body.notes)
        if body.is_library(symbol) and lookup.binding(body.scope) is None:
            return
    body.inference.leave_as_nothing(type_)


def _is_untyped_choice(written: tree.Expr | None, value: Expr) -> bool:
    is_choice = isinstance(value.result if isinstance(value, Block) else value, Choose)
    return is_choice and isinstance(written, tree.Apply) and isinstance(written.function, tree.Name)
