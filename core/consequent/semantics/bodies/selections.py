"""Chains of selections, type arguments and argument lists."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics import builtins
from consequent.semantics.bodies import (
    arrays,
    bit_vectors,
    denotations,
    forms,
    primitives,
    references,
    strings,
)
from consequent.semantics.bodies.arguments import check_anyway
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.boxing import box_of
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Suffix,
    TypeArguments,
    value_callee,
)
from consequent.semantics.bodies.denotations import Denotation, StaticPath
from consequent.semantics.bodies.extensions import extension_member
from consequent.semantics.bodies.implicits import convert_for_member
from consequent.semantics.bodies.operands import Operand, TypedOperand, typed
from consequent.semantics.bodies.overloads import checked_arguments, is_applicable
from consequent.semantics.bodies.patterns import tested_type
from consequent.semantics.bodies.references import finish
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.symbols import ClassSymbol, Namespace
from consequent.semantics.typed import Cast, Expr, FieldAccess, InstanceTest, Local, as_enum_case
from consequent.semantics.types import (
    ANY,
    BIG_INT,
    BOOLEAN,
    ERROR,
    STRING,
    UNIT,
    BitVectorType,
    ClassType,
    FunctionType,
    InferenceVariable,
    Type,
    is_any,
    is_number,
    is_settled,
    is_unsolved,
    parts,
    peek,
)
from consequent.syntax import tree

# Built in here, but in Scala they come from a library, so a user's member or extension hides them.
_REDEFINABLE = frozenset(
    (
        "==",
        "!=",
        "equals",
        "->",
        "==>",
        "&&&",
        "qed",
        "intValue",
        *builtins.SUFFIX_FORMS,
    )
) | {"abs", "signum", "min", "max"}

Chain = tree.Name | tree.Select | tree.Apply | tree.TypeApply | tree.This


def check_chain(body: Body, node: Chain, hint: Type | None) -> Expr:
    suffixes: list[Suffix] = []
    head: tree.Expr = node
    while isinstance(head, tree.Apply | tree.TypeApply):
        if isinstance(head, tree.Apply):
            suffixes.append(arguments_of(head, head.args, head.using))
        else:
            suffixes.append(TypeArguments(head.start, head.end, head.args))
        head = head.function
    suffixes.reverse()
    try:
        target = _denote(body, head)
    except Rejected:
        check_anyway(body, suffixes)
        raise
    if isinstance(target, tuple):
        return call_member(body, *target, suffixes, hint, head)
    return _finish(body, target, suffixes, hint, head)


def _finish(
    body: Body, target: Denotation, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> Expr:
    if isinstance(target, StaticPath) and (form := target.builtin) in builtins.FORMS:
        value, suffixes = forms.call_form(body, form, suffixes, hint, at)
        target = typed(value, at)
    elif isinstance(target, StaticPath) and (form := target.builtin) in builtins.BIT_VECTOR_FORMS:
        value, suffixes = bit_vectors.call_form(body, form, suffixes, hint, at)
        target = typed(value, at)
    return finish(body, target, suffixes, hint, at)


def _denote(body: Body, node: tree.Expr) -> Denotation | tuple[Expr, tree.Name]:
    """What the head of a chain stands for. A member of a value is left as the value and a name."""
    if isinstance(node, tree.Name):
        if body.this is not None and node.text in ("isInstanceOf", "asInstanceOf"):
            return body.infer(tree.This(node.start, node.start)), node
        return denotations.denote_name(body, node)
    if isinstance(node, tree.This):
        return denotations.this_value(body, node)
    if not isinstance(node, tree.Select):
        return typed(body.infer(node), node)
    target, name = node.target, node.name
    if isinstance(target, tree.Super):
        return denotations.super_member(body, name, node)
    holder = static_target(body, target)
    if holder is None:
        return body.infer_operand(target, receiver_hint(body, name.text)), name
    member = denotations.static_member(body, holder, name, node)
    return member or (_finish(body, holder, (), receiver_hint(body, name.text), target), name)


def receiver_hint(body: Body, name: str) -> Type | None:
    """The type of the receiver of a member that only `Boolean` has."""
    is_logical = name in ("holds", "because", "&&", "||", "==>", "unary_!")
    return BOOLEAN if is_logical and not body.names.is_redefined(name, body.notes) else None


def static_target(body: Body, node: Operand) -> StaticPath | None:
    """The package or object that the expression names, if it names one."""
    uses = len(body.notes.uses)
    found: Denotation | None = None
    try:
        if isinstance(node, tree.Name) and denotations.may_be_static(body, node):
            found = denotations.denote_name(body, node)
        elif isinstance(node, tree.This):
            found = denotations.this_value(body, node)
        elif isinstance(node, tree.Select) and (holder := static_target(body, node.target)):
            found = denotations.static_member(body, holder, node.name, node)
    except Rejected:  # it is met again as a value
        pass
    if isinstance(found, StaticPath):
        return found
    del body.notes.uses[uses:]
    return None


def arguments_of(at: Located, args: Sequence[tree.Argument], using: bool = False) -> Arguments:
    given = tuple([Argument(it.value, it.name, it.spread) for it in args])
    return Arguments(at.start, at.end, given, using)


def call_member(
    body: Body,
    receiver: Expr,
    name: tree.Name,
    suffixes: Sequence[Suffix],
    hint: Type | None,
    at: Located,
) -> Expr:
    """`at` reaches from the start of the receiver to the name, or further."""
    if body.observations is not None:
        body.observations.selections.append((name, receiver.type))
    if name.text not in ("==", "!=") and not isinstance(peek(receiver.type), ClassType):
        body.inexact.require_no_union(receiver.type)
    if isinstance(receiver, Local) and receiver.variable in body.untyped_choices:
        forms.require_universal_member(receiver, name)
    if suffixes and isinstance(suffixes[0], Arguments):
        added, arguments = _fall_back_on_extension(body, receiver, name, suffixes[0], at)
        suffixes = [arguments, *suffixes[1:]]
        if added is not None:
            return finish(body, added, suffixes, hint, at)
    built_in = _builtin_member(body, receiver, name, suffixes, hint, at)
    if built_in is not None:
        denotations.note_builtin(body, name)
        return finish(body, typed(built_in[0], at), suffixes[built_in[1] :], hint, at)
    try:
        type_ = body.head(receiver, Range(at.start, name.start))
        if isinstance(type_, FunctionType) and name.text == "apply":
            member: Denotation = [value_callee(receiver, type_, name)]
        else:
            member = references.value_member(body, receiver, name, at)
    except Rejected:
        check_anyway(body, suffixes)
        raise
    return finish(body, member, suffixes, hint, at)


def _builtin_member(
    body: Body,
    receiver: Expr,
    name: tree.Name,
    suffixes: Sequence[Suffix],
    hint: Type | None,
    at: Located,
) -> tuple[Expr, int] | None:
    """The call of a built-in member, if it is one, and the number of suffixes that it takes."""
    text, first = name.text, suffixes[0] if suffixes else None
    type_ = peek(receiver.type)
    if isinstance(first, TypeArguments) and text in ("isInstanceOf", "asInstanceOf"):
        if len(first.args) != 1:
            raise error(first, f"`{text}` takes one type")
        if is_any(type_) and not is_any(held := body.read_type(first.args[0])):
            box = box_of(body.names, held, first, body.notes)
            if text == "asInstanceOf":
                return FieldAccess(
                    first, held, Cast(first, ClassType(box.reference), receiver), box, 0
                ), 1
            return InstanceTest(first, BOOLEAN, receiver, ClassType(box.reference)), 1
        tested = tested_type(body, receiver.type, first.args[0], first)
        if text == "asInstanceOf":
            return Cast(first, tested, receiver), 1
        return InstanceTest(first, BOOLEAN, receiver, tested), 1
    if text in _REDEFINABLE and _is_redefined(body, receiver, name):
        return None
    if isinstance(type_, BitVectorType) and (
        found := bit_vectors.member(body, receiver, text, suffixes, hint, at)
    ):
        return found
    if isinstance(first, Arguments) and first.args:
        operand = forms.main_argument(body, text, first) if text == "ensuring" else _operand(first)
        hint = None if suffixes[1:] else hint
        match text:
            case "ensuring":
                return forms.ensuring(body, receiver, operand, hint, first), 1
            case "holds":
                return forms.because(body, forms.holds(body, receiver, first), operand, first), 1
            case "because":
                return forms.because(body, receiver, operand, first), 1
            case "passes":
                return forms.passes(body, receiver, operand, first), 1
        if is_unsolved(type_) and (text in primitives.ARITHMETIC or text in primitives.COMPARISONS):
            operand = typed(body.infer(operand), operand)
            body.inference.fits(type_, operand.expr.type)
            type_ = peek(type_)
        if text == "+" and is_number(type_):
            operand = typed(body.infer(operand), operand)
            type_ = STRING if peek(operand.expr.type) is STRING else type_
        if text == "+" and type_ is STRING:
            return strings.concatenation(body, receiver, operand, first), 1
        if primitives.takes_operand(type_, text):
            return primitives.binary(body, receiver, name, operand, hint, first), 1
    if text == "toString" and not (isinstance(first, Arguments) and first.args):
        own = definitions(body.classes_of(type_), text, body.notes)
        taken = int(isinstance(first, Arguments))
        return None if own else (strings.text_of(body, receiver, at), taken)
    if text == "holds":
        return forms.holds(body, receiver, at), 0
    if text == "qed" and type_ in (UNIT, BOOLEAN):
        return receiver, 0
    if type_ is ERROR or isinstance(type_, ClassType):
        return None
    value = primitives.unary(body, receiver, text, at)
    return None if value is None else (value, 0)


def _is_redefined(body: Body, receiver: Expr, name: tree.Name) -> bool:
    type_ = peek(receiver.type)
    if type_ is ERROR or not body.names.is_redefined(name.text, body.notes):
        return False
    if definitions(body.classes_of(type_), name.text, body.notes):
        return True
    if isinstance(type_, InferenceVariable) or primitives.has_member(body, type_, name.text):
        return False
    with body.speculate():
        return references.added_member(body, receiver, name, name) is not None


def _fall_back_on_extension(
    body: Body, receiver: Expr, name: tree.Name, arguments: Arguments, at: Located
) -> tuple[Denotation | None, Arguments]:
    """If a member does not take the arguments, Scala tries the extensions of the same name."""
    body.notes.names.add(IMPLICITS)
    type_ = peek(receiver.type)
    if name.text in ("==", "!=") and definitions(body.classes_of(type_), name.text, body.notes):
        arguments = checked_arguments(body, arguments)
        own = denotations.class_member(body, receiver, name, at)
        if isinstance(own, list) and not any(is_applicable(body, c, arguments, False) for c in own):
            raise unsupported(name, f"the built-in `{name.text}` of a class that has its own")
    if not (body.names.has_extensions and body.names.is_redefined(name.text, body.notes)):
        return None, arguments
    if type_ in (ERROR, ANY) or isinstance(type_, InferenceVariable) or name.text in ("==", "!="):
        return None, arguments
    with body.speculate():
        own = denotations.class_member(body, receiver, name, at)
        is_primitive = is_number(type_) or type_ is BOOLEAN
        is_operator = is_primitive and primitives.has_member(body, type_, name.text)
        if not (isinstance(own, list) or is_operator) or not (
            extension_member(body, receiver, name) or convert_for_member(body, receiver, name, at)
        ):
            return None, arguments
    arguments = checked_arguments(body, arguments)
    if isinstance(own, list):
        applies = any(not c.signature.lists or is_applicable(body, c, arguments, True) for c in own)
    else:
        operand = arguments.args[0].value if len(arguments.args) == 1 else None
        given = peek(operand.expr.type) if isinstance(operand, TypedOperand) else ANY
        applies = not primitives.takes_operand(type_, name.text) or given is ERROR
        if type_ is BOOLEAN and isinstance(operand, TypedOperand):
            with body.speculate():
                applies |= body.coerce(operand.expr, BOOLEAN, operand).type is not ERROR
        else:
            applies |= is_number(given) and (given is not BIG_INT or type_ is BIG_INT)
    if not (applies or all(map(is_settled, parts(type_)))):  # Scala then gives up
        raise unsupported(name, f"overloading `{name.text}` on a value whose type is inferred")
    return None if applies else references.added_member(body, receiver, name, at), arguments


def _operand(arguments: Arguments) -> Operand:
    values = [argument.value for argument in arguments.args]
    if len(values) == 1:
        return values[0]
    nodes = tuple(value for value in values if isinstance(value, tree.Node))
    return tree.Tuple(values[0].start, values[-1].end, nodes)


def check_new(body: Body, node: tree.New, hint: Type | None) -> Expr:
    if not isinstance(node.type, tree.NamedType):
        raise unsupported(node, "`new` with this type")
    name = node.type.path[-1]
    symbol = body.names.resolve(body.scope, Namespace.TYPE, node.type.path, body.notes)[0]
    if isinstance(symbol, ClassSymbol) and symbol.key == builtins.ARRAY:
        return arrays.check_new(body, node, symbol, hint)
    if not isinstance(symbol, ClassSymbol) or symbol.is_implicit_class or symbol.is_collection:
        raise unsupported(node, f"`new {name.text}`")
    if not symbol.is_concrete:
        raise error(node, f"`{name.text}` is abstract: write `new {name.text} {{ … }}`")
    suffixes: list[Suffix] = [arguments_of(node, args) for args in node.arg_lists or [()]]
    if node.type.args:
        suffixes.insert(0, TypeArguments(node.start, node.type.end, node.type.args))
    return as_enum_case(
        finish(body, [denotations.creation_callee(body, symbol, name)], suffixes, hint, node)
    )
