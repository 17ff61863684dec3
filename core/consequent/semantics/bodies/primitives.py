"""The members of numbers, Booleans, tuples and functions."""

from __future__ import annotations

from consequent.ir import sorts
from consequent.ir.expressions import (
    Apply,
    Branch,
    Cond,
    Construct,
    Expr,
    Is,
    Lambda,
    Literal,
    Op,
    Primitive,
    Select,
    Step,
)
from consequent.ir.sorts import BIG_INT, BOOLEAN, INT, Kind, Sort
from consequent.semantics.bodies.body import (
    Body,
    Operand,
    convert,
    is_number,
    unwrapped,
    widening_steps,
)
from consequent.semantics.drafts import block, negation, predicate, site_of, tuple_from
from consequent.semantics.notes import Located, error, unsupported
from consequent.syntax import tree

ARITHMETIC = {op.value: op for op in (Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.REMAINDER)}
COMPARISONS = {op.value: op for op in (Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST)}
_SHIFTS = {op.value: op for op in (Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED)}
_BITWISE = {"&": Op.BIT_AND, "|": Op.BIT_OR, "^": Op.BIT_XOR}
CONNECTIVES = {"&&": Op.AND, "&&&": Op.AND, "||": Op.OR, "==>": Op.IMPLIES}
CONVERSIONS = {
    "toByte": sorts.BYTE,
    "toShort": sorts.SHORT,
    "toChar": sorts.CHAR,
    "toInt": INT,
    "intValue": INT,
    "toLong": sorts.LONG,
    "toBigInt": BIG_INT,
}
_NUMERIC = {*ARITHMETIC, *COMPARISONS, *_SHIFTS, *_BITWISE, "mod", "min", "max"}
_UNIVERSAL = ("==", "!=", "equals", "->")


def takes_operand(sort: Sort, name: str) -> bool:
    """Whether `binary` has the member."""
    return (
        name in _UNIVERSAL
        or (is_number(sort) and name in _NUMERIC)
        or (sort == BOOLEAN and (name in CONNECTIVES or name in _BITWISE))
        or (sort.kind is Kind.FUNCTION and len(sort.args) == 2 and name in ("andThen", "compose"))
    )


def binary(
    body: Body, left: Expr, name: tree.Name, operand: Operand, hint: Sort | None, at: Located
) -> Expr:
    sort, site, text = body.unknowns.peek(left.sort), site_of(at), name.text
    if text == "->":
        wanted = body.unknowns.peek(hint) if hint is not None else sorts.UNIT
        if wanted.kind is not Kind.TUPLE or len(wanted.args) != 2:
            return tuple_from([left, body.infer(operand)], site)
        left = body.adapt(left, body.unknowns.peek(wanted.args[0]))
        return tuple_from([left, body.infer(operand, body.as_hint(wanted.args[1]))], site)
    if text in _UNIVERSAL:
        if text == "equals" and is_number(sort):
            raise unsupported(name, "`equals` on numbers")
        right = body.infer(operand, _sibling_hint(body, sort, operand))
        equal = equality(body, left, right, at)
        return negation(equal, site) if text == "!=" else equal
    if sort == BOOLEAN:
        return _logical(body, left, text, body.check(operand, BOOLEAN), site)
    if sort.kind is Kind.FUNCTION:
        return _composition(body, left, sort, text, operand, site)
    right = body.infer(operand, _sibling_hint(body, sort, operand))
    if body.unknowns.is_unknown(right.sort):
        body.unknowns.fits(right.sort, sort)
    other = body.head(right, operand)
    if not is_number(other):
        raise body.mismatch(operand, sort, other)
    return _numeric(body, left, sort, name, right, other, site)


def _sibling_hint(body: Body, sort: Sort, operand: Operand) -> Sort | None:
    """A number must not change the type at which the other operand is computed."""
    if is_number(sort):
        is_wide = sort in (BIG_INT, sorts.LONG)
        return sort if is_wide and isinstance(unwrapped(operand), tree.Literal) else None
    return None if sort == sorts.UNIT else body.as_hint(body.unknowns.widened(sort))


def equality(body: Body, left: Expr, right: Expr, at: Located) -> Expr:
    first, second = body.unknowns.peek(left.sort), body.unknowns.peek(right.sort)
    if is_number(first) and is_number(second):
        common = first if first == second else _common(first, second)
        left, right = convert(left, first, common), convert(right, second, common)
    elif not body.unknowns.comparable(left.sort, right.sort):
        raise error(at, f"cannot compare `{body.show(first)}` with `{body.show(second)}`")
    elif first.kind is Kind.DATA and body.data.holds_functions(first, body.notes):
        for value, other in ((left, right), (right, left)):
            if isinstance(other, Construct) and not other.args:  # no function is compared
                return Is(other.constructor, value, BOOLEAN, site_of(at))
    return predicate(Op.EQUALS, (left, right), site_of(at))


def _common(first: Sort, second: Sort) -> Sort:
    """Scala computes with nothing narrower than `Int`."""
    common = INT
    for sort in (first, second):
        if widening_steps(common, sort):
            common = sort
    return common


def _numeric(
    body: Body, left: Expr, first: Sort, name: tree.Name, right: Expr, second: Sort, site: int
) -> Expr:
    text, common = name.text, _common(first, second)
    if text in _SHIFTS:
        common = _common(first, first)
    elif text == "mod":
        common = BIG_INT
    elif text in (*COMPARISONS, "min", "max") and first == second:
        common = first
    args = convert(left, first, common), convert(right, second, common)
    if text in COMPARISONS:
        return predicate(COMPARISONS[text], args, site)
    if text in ("min", "max"):
        steps: list[Step] = []
        a, b = (body.shared(arg, steps) for arg in args)
        test = predicate(Op.AT_MOST if text == "min" else Op.AT_LEAST, (a, b), site)
        return block(steps, Cond((Branch(test, a),), b, common, site))
    if text in _SHIFTS or text in _BITWISE:
        if common == BIG_INT:
            raise unsupported(name, f"`{text}` on `BigInt`")
        return Primitive((_SHIFTS | _BITWISE)[text], args, common, site)
    return Primitive(ARITHMETIC.get(text, Op.MODULO), args, common, site)


def _logical(body: Body, left: Expr, name: str, right: Expr, site: int) -> Expr:
    if name in CONNECTIVES:
        return predicate(CONNECTIVES[name], (left, right), site)
    if name == "^":
        return negation(predicate(Op.EQUALS, (left, right), site), site)
    steps: list[Step] = []
    operands = body.shared(left, steps), body.shared(right, steps)
    return block(steps, predicate(Op.AND if name == "&" else Op.OR, operands, site))


def _composition(
    body: Body, left: Expr, sort: Sort, name: str, operand: Operand, site: int
) -> Expr:
    source, target = sort.args
    unknown = body.unknowns.fresh()
    is_then = name == "andThen"
    wanted = (
        sorts.function_of((target,), unknown) if is_then else sorts.function_of((unknown,), source)
    )
    steps: list[Step] = []
    own, other = body.named(left, steps), body.named(body.check(operand, wanted), steps)
    param = body.drafts.variable(source if is_then else unknown, site)
    inner = Apply(own if is_then else other, (param,), target if is_then else source, site)
    outer = Apply(other if is_then else own, (inner,), unknown if is_then else target, site)
    return block(steps, Lambda((param,), outer, sorts.function_of((param.sort,), outer.sort), site))


def unary(body: Body, value: Expr, name: str, at: Located) -> Expr | None:
    """A member without parameters, if the value's type has it built in."""
    sort, site = body.head(value, at), site_of(at)
    if sort == BOOLEAN and name == "unary_!":
        return negation(value, site)
    if sort.kind is Kind.TUPLE:
        return _tuple_member(body, value, sort, name, site)
    if not is_number(sort):
        return None
    if name in CONVERSIONS:
        return convert(value, sort, CONVERSIONS[name])
    common = _common(sort, sort)
    value = convert(value, sort, common)
    match name:
        case "unary_+":
            return value
        case "unary_-":
            return Primitive(Op.NEGATE, (value,), common, site)
        case "unary_~" if common != BIG_INT:
            return Primitive(Op.BIT_XOR, (value, Literal(-1, common, site)), common, site)
        case "abs" | "signum" if sort == common:
            steps: list[Step] = []
            value, zero = body.shared(value, steps), Literal(0, common, site)
            negative = predicate(Op.LESS, (value, zero), site)
            if name == "abs":
                opposite = Primitive(Op.NEGATE, (value,), common, site)
                return block(steps, Cond((Branch(negative, opposite),), value, common, site))
            positive = predicate(Op.GREATER, (value, zero), site)
            signs = (
                Branch(negative, Literal(-1, INT, site)),
                Branch(positive, Literal(1, INT, site)),
            )
            return block(steps, Cond(signs, Literal(0, INT, site), INT, site))
    return None


def _tuple_member(body: Body, value: Expr, sort: Sort, name: str, site: int) -> Expr | None:
    def part(target: Expr, position: int) -> Expr:
        return Select(sorts.TUPLE, position, target, sort.args[position], site)

    names = [f"_{number}" for number in range(1, len(sort.args) + 1)]
    if name in names:
        return part(value, names.index(name))
    if name == "swap" and len(names) == 2:
        steps: list[Step] = []
        pair = body.named(value, steps)
        return block(steps, tuple_from([part(pair, 1), part(pair, 0)], site))
    return None
