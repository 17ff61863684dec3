"""Function literals."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.constants import is_adaptable_constant
from consequent.semantics.bodies.operands import unwrapped
from consequent.semantics.bodies.patterns import check_match
from consequent.semantics.notes import count_of, error, unsupported
from consequent.semantics.typed import Expr, FieldAccess, Lambda, Node, ValDef, block, tuple_of, use
from consequent.semantics.types import (
    ERROR,
    UNIT,
    FunctionType,
    InferenceVariable,
    TupleType,
    Type,
    function_type,
    is_list,
    is_open,
    is_unsolved,
    parts,
    peek,
    solved,
)
from consequent.semantics.variables import Variable
from consequent.syntax import tree

FunctionLiteral = tree.Lambda | tree.CaseLambda


def check_lambda(body: Body, node: FunctionLiteral, hint: Type | None) -> Expr:
    inference = body.inference
    wanted = peek(hint) if hint is not None else UNIT
    declared = node.params if isinstance(node, tree.Lambda) else ()
    written = [None if param.type is None else body.read_type(param.type) for param in declared]
    expected: Sequence[Type | None] = [None] * len(declared)
    result: Type | None = None
    if wanted is ERROR:
        expected, result = [ERROR] * (len(declared) if isinstance(node, tree.Lambda) else 1), ERROR
    elif isinstance(wanted, FunctionType):
        expected, result = wanted.args[:-1], wanted.args[-1]
        for taken in wanted.args[:-1]:  # Scala fixes these before it reads the body
            inference.close_numbers(taken)
    elif (classes := body.classes_of(wanted)) and classes[0].is_open:
        raise unsupported(node, f"a function literal as an instance of `{classes[0].name.text}`")
    elif isinstance(node, tree.CaseLambda):
        raise error(node, "cannot infer the type that these cases match: write the expected type")
    if isinstance(node, tree.Lambda) and len(expected) == len(declared):
        params = []
        for param, type_, offered in zip(declared, written, expected, strict=True):
            if offered is None and type_ is None:
                type_ = _type_from_call(body, node, param)
            elif offered is not None and result is not None and offered not in parts(result):
                inference.narrow(offered)
            if offered is not None and offered == result and is_open(offered):
                # An accumulator: its first value does not say all that it may become.
                widest = inference.widened(offered) if is_list(peek(offered)) else offered
                inference.fits(type_ or widest, offered)
            if type_ is not None and offered is not None and is_unsolved(offered):
                inference.fits(offered, type_)
            if type_ is None and offered is None:
                what = "`_`" if param.name.text.startswith("_") else f"`{param.name.text}`"
                body.notes.report(error(param, f"cannot infer the type of {what}: write it out"))
            params.append(Variable(None, type_ or offered or ERROR, param.name))
    else:
        params = [Variable(None, type_ or ERROR, node) for type_ in expected]
    value = apply_literal(
        body, node, params, None if result is None else body.as_hint(result), written
    )
    if result is not None and peek(result) == UNIT and not is_open(result):
        value = body.discard(value)
    elif result is not None and not is_open(result) and is_adaptable_constant(value, peek(result)):
        value = body.coerce(value, result, node)
    type_ = function_type(tuple(param.type for param in params), value.type)
    return Lambda(node, type_, tuple(params), value)


def _type_from_call(body: Body, node: tree.Lambda, param: tree.Param) -> Type | None:
    """In `f(a, _)` or `x => f(a, x)`, the parameter has the type that `f` takes there."""
    call = unwrapped(node.body)
    if not isinstance(call, tree.Apply):
        return None
    for position, argument in enumerate(call.args):
        if isinstance(argument.value, tree.Name) and argument.value.text == param.name.text:
            with body.speculate():
                callee = solved(body.infer(call.function).type, ERROR)
            taken = callee.args[:-1] if isinstance(callee, FunctionType) else ()
            if argument.name or position >= len(taken) or ERROR in parts(taken[position]):
                raise unsupported(param, "inferring the type of a parameter from this call")
            return taken[position]
    return None


def apply_literal(
    body: Body,
    node: FunctionLiteral,
    args: Sequence[Variable],
    hint: Type | None,
    written: Sequence[Type | None] | None = None,
) -> Expr:
    """The literal's body, with the variables as its parameters."""
    if isinstance(node, tree.CaseLambda):
        subject = use(args[0]) if len(args) == 1 else tuple_of(node, [use(it) for it in args])
        return check_match(body, subject, node.cases, hint, node, node)
    if written is None:
        written = [
            None if param.type is None else body.read_type(param.type) for param in node.params
        ]
    statements: list[Node] = []
    if len(args) == 1 and len(node.params) > 1:
        types = [type_ or InferenceVariable() for type_ in written]
        if body.inference.fits(args[0].type, TupleType(tuple(types))):
            whole, args = args[0], []
            for position, (param, type_) in enumerate(zip(node.params, types, strict=True)):
                args.append(Variable(None, type_, param.name))
                part = FieldAccess(node, type_, use(whole), None, position)
                statements.append(ValDef(param, args[-1], part))
    if len(args) != len(node.params):
        raise error(node, f"expected a function with {count_of(len(args), 'parameter')}")
    with body.inside():
        for param, variable, declared in zip(node.params, args, written, strict=True):
            if declared is not None and not body.inference.fits(variable.type, declared):
                raise body.mismatch(param, variable.type, declared)
            if declared is not None and solved(declared) != solved(variable.type):
                variable.name, given = param.name.text, use(variable)
                variable = Variable(None, declared, param.name)
                statements.append(ValDef(param, variable, given))
            body.bind(param.name, variable, implicit="implicit" in param.modifiers.words)
        return block(statements, body.infer(node.body, hint))
