"""The types of the built-in members of numbers, Booleans, tuples and functions."""

from __future__ import annotations

from consequent.semantics import builtins
from consequent.semantics.bodies.adaptations import convert
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.notes import Fault, Located, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.typed import Expr, FieldAccess, Operation, block, boolean, tuple_of
from consequent.semantics.types import (
    ANY,
    BIG_INT,
    BOOLEAN,
    BYTE,
    CHAR,
    INT,
    LONG,
    SHORT,
    UNIT,
    BitVectorType,
    BuiltinType,
    ClassType,
    FunctionType,
    InferenceVariable,
    TupleType,
    Type,
    TypeParam,
    bounds,
    is_any,
    is_number,
    is_unsolved,
    peek,
    show,
)
from consequent.syntax import tree

ARITHMETIC = ("+", "-", "*", "/", "%")
COMPARISONS = ("<", "<=", ">", ">=")
_SHIFTS = ("<<", ">>", ">>>")
_BITWISE = ("&", "|", "^")
_CONNECTIVES = ("&&", "&&&", "||", "==>")
CONVERSIONS = {
    "toByte": BYTE,
    "toShort": SHORT,
    "toChar": CHAR,
    "toInt": INT,
    "intValue": INT,
    "toLong": LONG,
}
_NUMERIC = {*ARITHMETIC, *COMPARISONS, *_SHIFTS, *_BITWISE, "min", "max"}
_UNIVERSAL = ("==", "!=", "equals", "->")


def has_member(body: Body, type_: Type, name: str) -> bool:
    """Whether Scala itself gives the type the member, even one that we do not model."""
    if name in builtins.UNIVERSAL_MEMBERS:
        return True
    if bounds(type_) is not None:
        return name in builtins.MACHINE_INTEGER_MEMBERS
    if type_ is BOOLEAN:
        return name in builtins.BOOLEAN_MEMBERS
    if isinstance(type_, TypeParam) or type_ == UNIT:
        return False
    if name in builtins.REFERENCE_MEMBERS:
        return True
    if isinstance(type_, BuiltinType):
        return name in (builtins.BIG_INT_MEMBERS if type_ is BIG_INT else builtins.STRING_MEMBERS)
    if isinstance(type_, FunctionType):
        return name in builtins.FUNCTION_MEMBERS
    classes = body.classes_of(type_)
    is_enum = any(symbol.node.kind is tree.ClassKind.ENUM for symbol in classes)
    if is_enum and name == "ordinal":
        return True
    if classes and not (classes[0].is_case or is_enum):
        return False
    count = len(classes[0].fields if classes else type_.args)
    is_part = name[:1] == "_" and name[1:].isdecimal() and 0 < int(name[1:]) <= count
    is_of_tuple = not classes and (
        name in builtins.TUPLE_MEMBERS or (name == "swap" and count == 2)
    )
    return is_part or is_of_tuple or name in builtins.PRODUCT_MEMBERS


def takes_operand(type_: Type, name: str) -> bool:
    """Whether `binary` has the member."""
    is_unary_function = isinstance(type_, FunctionType) and len(type_.args) == 2
    return (
        name in _UNIVERSAL
        or (is_number(type_) and name in _NUMERIC)
        or (type_ is BIG_INT and name == "mod")
        or (type_ is BOOLEAN and (name in _CONNECTIVES or name in _BITWISE))
        or (is_unary_function and name in ("andThen", "compose"))
    )


def binary(
    body: Body, left: Expr, name: tree.Name, operand: Operand, hint: Type | None, at: Located
) -> Expr:
    type_, text = peek(left.type), name.text
    if text == "->":
        wanted = peek(hint) if hint is not None else UNIT
        if not isinstance(wanted, TupleType) or len(wanted.args) != 2:
            return tuple_of(at, [left, body.infer(operand)])
        left = body.adapt(left, wanted.args[0])
        return tuple_of(at, [left, body.infer(operand, body.as_hint(wanted.args[1]))])
    if text in _UNIVERSAL:
        if text == "equals" and is_number(type_):
            raise unsupported(name, "`equals` on numbers")
        if text == "equals" and isinstance(type_, TypeParam) and type_.upper is None:
            raise unsupported(name, f"`equals` on a `{show(type_)}`, which may be a number,")
        unions = len(body.inexact.unions)
        equal = equality(body, left, body.infer_beside(operand, type_), at)
        del body.inexact.unions[unions:]  # they end here
        return Operation(at, BOOLEAN, "unary_!", (equal,)) if text == "!=" else equal
    if type_ is BOOLEAN:
        return Operation(at, BOOLEAN, text.replace("&&&", "&&"), (left, body.check(operand, type_)))
    if isinstance(type_, FunctionType):
        (source, target), other = type_.args, InferenceVariable()
        given: tuple[Type, Type] = (target, other)
        made: tuple[Type, Type] = (source, other)
        if text == "compose":
            given, made = (other, source), (other, target)
        right = body.check(operand, FunctionType(given))
        return Operation(at, FunctionType(made), text, (left, right))
    return _numeric(body, left, name, operand, at)


def equality(body: Body, left: Expr, right: Expr, at: Located) -> Expr:
    if isinstance(vector := peek(right.type), BitVectorType):
        left = body.adapt(left, vector)
    elif isinstance(vector := peek(left.type), BitVectorType):
        right = body.adapt(right, vector)
    first, second = peek(left.type), peek(right.type)
    if is_any(first) or is_any(second):
        raise unsupported(at, "comparing a value of type `Any`")
    if is_number(first) and is_number(second):
        common = first if first is second else _common(first, second)
        left, right = convert(left, common), convert(right, common)
    elif not body.inference.comparable(left.type, right.type):
        if _are_unrelated(body, first, second):
            message = f"a `{show(first)}` never equals a `{show(second)}`"
            body.notes.faults.append(Fault(Severity.WARNING, at.start, at.end, message))
            return block([left, right], boolean(at, False))
        # Scala refuses the comparison only if one side is a type of its own.
        kinds = {type(first), type(second)}
        if BuiltinType in kinds and TypeParam not in kinds and ANY not in (first, second):
            raise error(at, f"cannot compare `{show(first)}` with `{show(second)}`")
        raise unsupported(at, f"comparing `{show(first)}` with `{show(second)}`")
    return Operation(at, BOOLEAN, "==", (left, right))


def _are_unrelated(body: Body, *types: Type) -> bool:
    """Whether they are of case classes, or sealed parents of such, with no class in common.

    One must be the user's, since Scala's own collections equal those of other classes.
    """
    symbols = [body.hierarchy.symbol_of(it) for it in types if isinstance(it, ClassType)]
    if len(symbols) < 2 or all(map(body.is_library, symbols)):
        return False
    below = [{it, *body.hierarchy.descendants(it, body.notes)} for it in symbols]
    return below[0].isdisjoint(below[1]) and not any(
        it.is_open or it.is_plain or it.is_modelled_in_part or it.is_implicit_class
        for classes in below
        for it in classes
    )


def _common(*operands: Type) -> Type:
    """Scala computes with nothing narrower than `Int`."""
    return next((wide for wide in (BIG_INT, LONG) if wide in operands), INT)


def _numeric(body: Body, left: Expr, name: tree.Name, operand: Operand, at: Located) -> Expr:
    text, first, right = name.text, peek(left.type), body.infer(operand)
    if is_unsolved(right.type):
        body.inference.fits(right.type, first)
    second = body.head(right, operand)
    if text in ("min", "max") or (first is BIG_INT and text not in _SHIFTS):
        common, right = first, body.coerce(right, first, operand)  # the method has one signature
    elif not is_number(second) or (text in _SHIFTS and second is BIG_INT and first is not second):
        raise body.mismatch(operand, first, second)
    elif text in _SHIFTS:
        common = _common(first)
    elif second is BIG_INT:
        common, left = second, body.coerce(left, second, left.origin)
    else:
        common = first if text in COMPARISONS and first is second else _common(first, second)
    if common is BIG_INT and (text in _SHIFTS or text in _BITWISE):
        raise unsupported(name, f"`{text}` on `BigInt`")
    args = convert(left, common), convert(right, common)
    return Operation(at, BOOLEAN if text in COMPARISONS else common, text, args)


def unary(body: Body, value: Expr, name: str, at: Located) -> Expr | None:
    """A member without parameters, if the value's type has it built in."""
    type_ = body.head(value, at)
    if type_ is BOOLEAN and name == "unary_!":
        return Operation(at, BOOLEAN, name, (value,))
    if isinstance(type_, TupleType):
        if name == "swap" and len(type_.args) == 2:
            return Operation(at, TupleType(type_.args[::-1]), name, (value,))
        for position, part in enumerate(type_.args):
            if name == f"_{position + 1}":
                return FieldAccess(at, part, value, None, position)
    if not is_number(type_):
        return None
    if name in CONVERSIONS:
        return convert(value, CONVERSIONS[name])
    common = _common(type_)
    if name == "unary_+":
        return convert(value, common)
    if name == "unary_-" or (name == "unary_~" and common is not BIG_INT):
        return Operation(at, common, name, (convert(value, common),))
    if name in ("abs", "signum") and type_ is common:
        return Operation(at, common if name == "abs" else INT, name, (value,))
    return None
