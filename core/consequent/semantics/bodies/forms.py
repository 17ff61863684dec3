"""The types of the spec forms: `require`, `ensuring`, `holds`, `forall`, `choose` and the like."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from consequent.semantics import builtins
from consequent.semantics.bodies.adaptations import ascribed, convert
from consequent.semantics.bodies.arguments import assign
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Arguments, Suffix, TypeArguments
from consequent.semantics.bodies.ghost_code import note_ghost_code
from consequent.semantics.bodies.lambdas import apply_literal
from consequent.semantics.bodies.operands import Operand, unwrapped
from consequent.semantics.bodies.patterns import check_case
from consequent.semantics.bodies.primitives import equality
from consequent.semantics.notes import Located, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.signatures import Parameter, ParameterList
from consequent.semantics.specs import (
    Assertion,
    Because,
    Choose,
    Decreases,
    Ensuring,
    Forall,
    Ghost,
    Holds,
    Hole,
    Passes,
    Unfold,
    Unreachable,
)
from consequent.semantics.state import FreshCopy, Old, Snapshot, Swap
from consequent.semantics.typed import (
    Apply,
    Expr,
    FieldAccess,
    Lambda,
    Literal,
    Local,
    New,
    Node,
    block,
    boolean,
    named,
    unit,
    use,
)
from consequent.semantics.types import (
    ANY,
    BIG_INT,
    BOOLEAN,
    ERROR,
    INT,
    STRING,
    UNIT,
    FunctionType,
    InferenceVariable,
    TupleType,
    Type,
    TypeParam,
    function_type,
    has_bounded_parameter,
    is_number,
    parts,
    peek,
    show,
)
from consequent.semantics.variables import LocalValue, Variable
from consequent.syntax import limits, tree
from consequent.syntax.inspection import last_name

_DECIMAL = re.compile(rf"[-+]?[0-9]{{1,{limits.MAX_DIGITS}}}")
_COPIES = {"old": Old, "snapshot": Snapshot, "freshCopy": FreshCopy}
# The parameters of the forms that take a message too.
_PARAMETERS = {
    "require": ("requirement", "message"),
    "assert": ("assertion", "message"),
    "ensuring": ("cond", "msg"),
}


def call_form(
    body: Body, form: str, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> tuple[Expr, Sequence[Suffix]]:
    """The form's value, and the suffixes that are left for it."""
    if form == "???":
        type_ = (None if suffixes else hint) or InferenceVariable()
        return Hole(at, type_, body.type_params, _visible(body, at)), suffixes
    types: list[Type] = []
    if suffixes and isinstance(first := suffixes[0], TypeArguments):
        types = [body.read_type(arg) for arg in first.args if last_name(arg) != "Nothing"]
        suffixes = suffixes[1:]
    if form == "println" and any(isinstance(it, Arguments) and not it.args for it in suffixes[:1]):
        return unit(at), suffixes[1:]
    if form in ("summon", "implicitly"):
        wanted = types[0] if types else None if suffixes else hint
        if wanted is None:
            raise error(at, f"expected the type that is sought, as in `{form}[T]`")
        if suffixes and isinstance(given := suffixes[0], Arguments) and given.using:
            return body.check(main_argument(body, form, given), wanted), suffixes[1:]
        return body.find_implicit(wanted, at), suffixes
    if not suffixes or not isinstance(arguments := suffixes[0], Arguments) or not arguments.args:
        raise error(at, f"`{form}` needs an argument")
    if form == "decreases":
        measure = (part for arg in arguments.args for part in _measure(body, arg.value))
        return Decreases(arguments, UNIT, tuple(measure)), suffixes[1:]
    if form == "swap":
        return _swap(body, types, arguments), suffixes[1:]
    operand, hint = main_argument(body, form, arguments), None if suffixes[1:] else hint
    if form in ("require", "assert") and isinstance(at, tree.Name):
        note_ghost_code(body, operand, at.text)
    elif form in ("ghost", "ghostExpr"):
        note_ghost_code(body, operand)
    return _form(body, form, types, operand, hint, arguments), suffixes[1:]


def main_argument(body: Body, form: str, arguments: Arguments) -> Operand:
    """The form's one argument, without its message."""
    names = _PARAMETERS.get(form, ("",))
    if len(arguments.args) > len(names):
        raise error(arguments, f"`{form}` takes one argument, not {len(arguments.args)}")
    if any(it.name and it.name.text not in names for it in arguments.args):
        raise unsupported(arguments, f"this named argument of `{form}`")
    params = (Parameter(name, ANY, ANY, has_default=name != names[0]) for name in names)
    (main,), *rest = assign(form, ParameterList(tuple(params)), arguments)
    for message in (operand for operands in rest for operand in operands):
        _check_message(body, message)
    return main


def _check_message(body: Body, node: Operand) -> Type:
    """Code that runs only once a check has failed, and so need not be in the language."""
    faults, count = body.notes.faults, len(body.notes.faults)
    type_ = body.infer(node).type
    if any(fault.severity is Severity.UNSUPPORTED for fault in faults[count:]):
        del faults[count:]
    return peek(type_)


def throw(body: Body, node: tree.Throw, hint: Type | None) -> Expr:
    thrown = _check_message(body, node.exception)
    if thrown in (STRING, BOOLEAN) or is_number(thrown):
        raise error(node.exception, f"expected an exception, found `{show(thrown)}`")
    return _unreachable(node, hint)


def _unreachable(at: Located, type_: Type | None) -> Expr:
    return Unreachable(at, InferenceVariable() if type_ is None or type_ is ERROR else type_)


def _form(
    body: Body, form: str, types: list[Type], node: Operand, hint: Type | None, at: Located
) -> Expr:
    match form:
        case "require" | "assert" | "check":
            assertion = Assertion(at, UNIT, form, body.check(node, BOOLEAN))
            is_leon = form == "check" and hint is BOOLEAN  # there, `check` returns true
            return block([assertion], boolean(at, True)) if is_leon else assertion
        case "unfold" | "inline":
            value = body.infer(node)
            return Unfold(at, value.type if form == "inline" else UNIT, value, form == "inline")
        case "old" | "snapshot" | "freshCopy":
            value = body.check(node, types[0]) if types else body.infer(node, hint)
            return _COPIES[form](at, value.type, value)
        case "ghost" | "ghostExpr":
            return Ghost(at, UNIT, body.discard(body.infer(node, UNIT)))
        case "partialEval" | "specialize":
            return body.check(node, types[0]) if types else body.infer(node, hint)
        case "because":
            return body.check(node, BOOLEAN)
        case "error":
            _check_message(body, node)
            return _unreachable(at, types[0] if types else hint)
        case "print" | "println":
            return body.discard(body.infer(node))
        case "BigInt":
            return _big_int(body, node, at)
        case "forall":
            statements, params, condition = _quantified(body, node, types)
            return block(statements, Forall(at, BOOLEAN, params, condition))
        case "choose":
            return _choose(body, node, types, hint, at)
    raise unsupported(at, f"`{form}` used in this way")


def _swap(body: Body, types: list[Type], arguments: Arguments) -> Expr:
    operands, element = (
        [it.value for it in arguments.args],
        types[0] if types else InferenceVariable(),
    )
    if len(operands) not in (2, 4):
        raise error(arguments, "expected `swap(array, index, array, index)` or `swap(cell, cell)`")
    name = "Cell" if len(operands) == 2 else "Array"
    holder = body.signatures.library_type(name, (element,), body.notes)
    wanted = (holder, holder) if name == "Cell" else (holder, INT, holder, INT)
    return Swap(arguments, UNIT, tuple(map(body.check, operands, wanted)))


def _measure(body: Body, node: Operand) -> Sequence[Expr]:
    value = body.infer(node)
    type_ = body.head(value, node)
    if isinstance(type_, TupleType):
        fields = (FieldAccess(node, part, value, None, i) for i, part in enumerate(type_.args))
        return value.args if isinstance(value, New) else list(fields)
    if type_ is STRING or isinstance(type_, FunctionType | TypeParam):
        raise error(
            node, f"expected an integer, a collection or a data type, found `{show(type_)}`"
        )
    return [value]


def _big_int(body: Body, node: Operand, at: Located) -> Expr:
    literal = unwrapped(node)
    if isinstance(literal, tree.Literal) and isinstance(literal.value, str):
        if not _DECIMAL.fullmatch(literal.value):
            raise error(node, f"expected an integer, of at most {limits.MAX_DIGITS:,} digits")
        return Literal(at, BIG_INT, int(literal.value))
    value = body.infer(node)
    type_ = body.head(value, node)
    if type_ is STRING:
        raise unsupported(node, "`BigInt` of a string that is no literal")
    if not is_number(type_) or type_ is BIG_INT:
        raise body.mismatch(node, INT, type_)
    value = convert(value, BIG_INT)
    return Literal(at, BIG_INT, value.value) if isinstance(value, Literal) else value


def _quantified(
    body: Body, node: Operand, types: list[Type]
) -> tuple[list[Node], tuple[Variable, ...], Expr]:
    """The variables and the condition of a predicate, after the statements that it needs."""
    function = body.infer(node, function_type(tuple(types), BOOLEAN) if types else None)
    type_ = body.head(function, node)
    if not isinstance(type_, FunctionType) or len(type_.args) < 2:
        raise error(node, f"expected a function that returns `Boolean`, found `{show(type_)}`")
    domain = tuple(types) or type_.args[:-1]
    if any(map(has_bounded_parameter, domain)):
        raise unsupported(node, "quantifying over a type parameter that has an upper bound")
    function = body.coerce(function, function_type(domain, BOOLEAN), node)
    if isinstance(function, Lambda) and domain == tuple(p.type for p in function.params):
        return [], function.params, function.body
    statements: list[Node] = []
    params = tuple(Variable(None, part, node) for part in domain)
    condition = Apply(node, BOOLEAN, named(function, statements), tuple(map(use, params)))
    return statements, params, condition


def _choose(body: Body, node: Operand, types: list[Type], hint: Type | None, at: Located) -> Expr:
    literal = unwrapped(node)
    is_bare = isinstance(literal, tree.Lambda) and not any(p.type for p in literal.params)
    if not types and hint is not None and is_bare:
        types = [hint]
    statements, params, condition = _quantified(body, node, types)
    type_ = params[0].type if len(params) == 1 else TupleType(tuple(p.type for p in params))
    choice = Choose(at, type_, body.type_params, _visible(body, at), params, condition)
    return block(statements, choice)


def require_universal_member(chosen: Expr, name: tree.Name) -> None:
    """After `val y = choose((y: T) => …)`, Scala 3 takes `y` for a `Nothing`, without members."""
    if name.text not in builtins.UNIVERSAL_MEMBERS:
        written = f"choose[{show(chosen.type)}]"
        what = f"`{name.text}` on a `choose` that Scala 3 types as `Nothing` (write `{written}`)"
        raise unsupported(chosen.origin, what)


def _visible(body: Body, at: Located) -> tuple[Local, ...]:
    """All the variables in scope, hidden ones too."""
    variables = [
        local.variable
        for scope in body.scope.outwards()
        if scope.owner is None and scope.package is None
        for meanings in scope.table.terms.values()
        if isinstance(local := meanings[0], LocalValue) and local.variable is not None
    ]
    return tuple(use(it, at) for it in (*([body.this[1]] if body.this else ()), *variables))


def ensuring(body: Body, value: Expr, node: Operand, hint: Type | None, at: Located) -> Expr:
    """The result has the type of the value itself. It is converted only afterwards."""
    if hint is not None and (peek(value.type) is ANY or ERROR in map(peek, parts(value.type))):
        value = ascribed(body.coerce(value, hint, value.origin), hint)
    elif hint is not None:
        body.inference.fits(value.type, hint, as_hint=True)
    type_ = hint if hint is not None and peek(value.type) is ERROR else value.type
    literal = unwrapped(node)
    note_ghost_code(body, node, "Ensuring")
    origin = literal.params[0].name if isinstance(literal, tree.Lambda) and literal.params else node
    result = Variable(None, body.inference.without_enum_case(type_), origin)
    if isinstance(literal, tree.Lambda | tree.CaseLambda):
        condition = apply_literal(body, literal, [result], BOOLEAN)
    else:
        wanted = function_type((result.type,), BOOLEAN)
        is_name = isinstance(literal, tree.Name | tree.Select)
        condition = body.infer(node, wanted if is_name else None)
        if isinstance(peek(condition.type), FunctionType):
            function = body.coerce(condition, wanted, node)
            condition = Apply(condition.origin, BOOLEAN, function, (use(result),))
    return Ensuring(at, result.type, value, result, body.coerce(condition, BOOLEAN, node))


def holds(body: Body, value: Expr, at: Located) -> Expr:
    result = Variable(None, BOOLEAN, value.origin)
    return Holds(at, BOOLEAN, body.coerce(value, BOOLEAN, value.origin), result, use(result))


def because(body: Body, claim: Expr, node: Operand, at: Located) -> Expr:
    proof = body.check(node, BOOLEAN)
    return Because(at, BOOLEAN, proof, body.coerce(claim, BOOLEAN, claim.origin))


def passes(body: Body, pair: Expr, node: Operand, at: Located) -> Expr:
    type_, literal = body.head(pair, at), unwrapped(node)
    if not isinstance(type_, TupleType) or len(type_.args) != 2:
        raise error(at, "expected `(input, output) passes { case … }`")
    if not isinstance(literal, tree.CaseLambda):
        raise unsupported(node, "`passes` without `{ case … }`")
    statements: list[Node] = []
    if isinstance(pair, New):
        given, output = (named(part, statements) for part in pair.args)
    else:
        whole = named(pair, statements)
        fields = (FieldAccess(at, part, whole, None, i) for i, part in enumerate(type_.args))
        given, output = (named(part, statements) for part in fields)
    cases = []
    for written in literal.cases:
        case = check_case(body, written, given.type, body.inference.widened(output.type))
        cases.append(replace(case, body=equality(body, output, case.body, written.body)))
    return block(statements, Passes(at, BOOLEAN, given, tuple(cases)))
