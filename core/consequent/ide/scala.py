"""Core expressions as Scala source, in the user's names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import NamedTuple, assert_never

from consequent.ide.vocabulary import Vocabulary
from consequent.ir.expressions import (
    Apply,
    Block,
    Call,
    Cond,
    Construct,
    Expr,
    Fail,
    Forall,
    Is,
    Lambda,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
)
from consequent.ir.printing import show
from consequent.ir.program import Constructor, Program
from consequent.ir.sorts import BIG_INT, TUPLE, Kind, Sort, bounds, erase, is_bit_vector
from consequent.ir.type_names import show_sort

# By its first character, how tightly an operator binds.
_PRECEDENCE = {
    sign: level
    for level, signs in enumerate(("|", "^", "&", "=!", "<>", ":", "+-", "*/%"), start=1)
    for sign in signs
}
_LOOSEST, _PREFIX, _ATOM = 0, 9, 10

_SPELLED = {
    Op.BIT_AND: "&",
    Op.BIT_OR: "|",
    Op.BIT_XOR: "^",
    Op.UNION: "++",
    Op.INTERSECTION: "&",
    Op.DIFFERENCE: "--",
}


class _Code(NamedTuple):
    text: str
    precedence: int = _ATOM

    def at(self, precedence: int) -> str:
        return self.text if self.precedence >= precedence else f"({self.text})"


class _Nameless(Exception):
    pass


def fresh_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    numbered = (f"{wanted}{index}" for index in count(2))
    return next(name for name in chain([wanted], numbered) if name not in used)


class Printer:
    """For what `Scope.inline` returns. `names` may name any expression, not only variables."""

    def __init__(self, vocabulary: Vocabulary, names: Mapping[Expr, str]) -> None:
        self._vocabulary = vocabulary
        self._names = names

    def source(self, expr: Expr, *, beside: str | None = None) -> str | None:
        """As an operand of `beside`, if that is given. None if a variable has no name."""
        try:
            return self._code(expr).at(_PRECEDENCE[beside[0]] if beside else _LOOSEST)
        except _Nameless:
            return None

    def _code(self, expr: Expr) -> _Code:
        if expr in self._names:
            return _Code(self._names[expr])
        match expr:
            case Var() | Fail() | Block():
                raise _Nameless
            case Literal():
                return _literal(expr, self._vocabulary.program)
            case Primitive():
                return self._primitive(expr)
            case Call():
                return self._call(expr)
            case Construct(constructor=name):
                case = self._constructor(expr.sort, name)
                return _Code(case.written + ("" if case.is_object else self._arguments(expr.args)))
            case Select():
                return self._select(expr)
            case Is():
                return self._is(expr)
            case Cond():
                branches = (
                    f"if ({self._code(it.test).text}) {self._code(it.body).at(1)} else "
                    for it in expr.branches
                )
                return _Code("".join(branches) + self._code(expr.otherwise).text, _LOOSEST)
            case Lambda():
                return self._function(expr)
            case Forall():
                return _Code(f"forall({self._function(expr).text})")
            case Apply():
                return _Code(self._code(expr.function).at(_ATOM) + self._arguments(expr.args))
            case _:
                assert_never(expr)

    def _arguments(self, args: Iterable[Expr]) -> str:
        return f"({', '.join(self._code(arg).text for arg in args)})"

    def _member(self, receiver: Expr, name: str) -> _Code:
        code = self._code(receiver)
        return _Code(name if code.text == "this" else f"{code.at(_ATOM)}.{name}")

    def _infix(self, sign: str, args: tuple[Expr, ...]) -> _Code:
        level = _PRECEDENCE[sign[0]]
        loose = len(args) - 1 if sign.endswith(":") else 0  # the side that it groups to
        # `==>` binds as tightly as `==` does, which few readers expect.
        tight = _PREFIX if sign == "==>" else level + 1
        parts = (
            self._code(arg).at(level if position == loose and sign != "==>" else tight)
            for position, arg in enumerate(args)
        )
        return _Code(f" {sign} ".join(parts), _LOOSEST if sign == "==>" else level)

    def _primitive(self, expr: Primitive) -> _Code:
        name = _SPELLED.get(expr.op, expr.op.value)
        match expr.op, expr.args:
            case Op.NOT, (Primitive(op=Op.EQUALS, args=args),):
                return self._infix("!=", args)
            case Op.NOT, (Is() as tested,) if (code := self._is(tested)).precedence < _ATOM:
                return _Code(" != ".join(code.text.rsplit(" == ", 1)), code.precedence)
            case Op.NOT, (Primitive(op=Op.IS_EMPTY, args=(it,)),) if it.sort.kind is Kind.LIST:
                return self._member(it, "nonEmpty")
            case Op.NOT | Op.NEGATE, (operand,):
                return _Code(name[-1] + self._code(operand).at(_ATOM), _PREFIX)
            case Op.RETYPE, (operand,):
                return self._code(operand)
            case Op.CONVERT, (operand,) if expr.sort == BIG_INT:
                return _Code(f"BigInt({self._code(operand).text})")
            case Op.CONVERT, (operand,):
                return self._member(operand, f"to{show_sort(expr.sort)}")
            case Op.APPEND, (front, Primitive(op=Op.LIST, args=(last,))):
                # Scala refuses `::` beside `:+` without brackets, so it counts as looser.
                left, right = (self._code(it).at(_PRECEDENCE["+"]) for it in (front, last))
                return _Code(f"{left} :+ {right}", _PRECEDENCE["<"])
            case Op.LIST | Op.SET | Op.BAG | Op.MAP, ():
                return _Code(re.sub(r"^List", "Nil", show_sort(erase(expr.sort))) + "()")
            case Op.LIST | Op.SET, args if all(map(_shows_its_type, args)):
                return _Code(name + self._arguments(args))
            case Op.LIST | Op.SET | Op.ARRAY, args:
                return _Code(show_sort(erase(expr.sort)) + self._arguments(args))
            case Op.BAG | Op.MAP, args:
                pairs = (self._arguments(args[at : at + 2]) for at in range(0, len(args), 2))
                return _Code(f"{show_sort(expr.sort)}({', '.join(pairs)})")
            case Op.FILL, (length, element):
                return _Code("Array.fill" + self._arguments([length]) + self._arguments([element]))
            case Op.ARRAY_LENGTH, (array,):
                return self._member(array, "length")
            case Op.LOOKUP | Op.ELEMENT, (collection, key):
                return _Code(self._code(collection).at(_ATOM) + self._arguments([key]))
        if name[0] in _PRECEDENCE:
            return self._infix(name, expr.args)
        receiver, *rest = expr.args
        return self._member(receiver, name + (self._arguments(rest) if rest else ""))

    def _call(self, call: Call) -> _Code:
        if self._vocabulary.program.functions[call.function].is_loop:
            raise _Nameless  # the user wrote no call
        spelling = self._vocabulary.function(call.function)
        name = spelling.name
        if spelling.arities is None:
            return self._member(call.args[0], name) if call.args else _Code(name)
        if spelling.is_method and len(call.args) == 2 and name[0] in _PRECEDENCE:
            return self._infix(name, call.args[::-1] if name.endswith(":") else call.args)
        rest = call.args[len(call.args) - sum(spelling.arities) :]
        for arity in spelling.arities:
            name, rest = name + self._arguments(rest[:arity]), rest[arity:]
        return self._member(call.args[0], name) if spelling.is_method else _Code(name)

    def _constructor(self, sort: Sort, name: str) -> Constructor:
        cases = self._vocabulary.program.constructors(erase(sort))
        return next(it for it in cases if it.name == name)

    def _case_type(self, sort: Sort, name: str) -> str:
        case = self._constructor(sort, name)
        arguments = f"[{', '.join(map(show_sort, sort.args))}]" if sort.args else ""
        return case.written + arguments

    def _select(self, select: Select) -> _Code:
        target, constructor = select.target, select.constructor
        if constructor == TUPLE:
            return self._member(target, f"_{select.field + 1}")
        if self._constructor(target.sort, constructor).written == "Some":
            return self._member(target, "get")
        name = self._vocabulary.fields(constructor)[select.field]
        if len(self._vocabulary.program.constructors(target.sort)) > 1:
            name = f"asInstanceOf[{self._case_type(target.sort, constructor)}].{name}"
        return self._member(target, name)

    def _is(self, test: Is) -> _Code:
        case = self._constructor(test.target.sort, test.constructor)
        if case.is_object or not (case.fields or test.target.sort.args):
            level, value = _PRECEDENCE["="], case.written + ("" if case.is_object else "()")
            return _Code(f"{self._code(test.target).at(level)} == {value}", level)
        of_option = {"Some": "isDefined", "None": "isEmpty"}.get(case.written)
        case_type = self._case_type(test.target.sort, test.constructor)
        return self._member(test.target, of_option or f"isInstanceOf[{case_type}]")

    def _function(self, expr: Lambda | Forall) -> _Code:
        names = dict(self._names)
        for param in expr.params:
            if param not in names:
                names[param] = fresh_name("x", names.values())
        if isinstance(expr, Lambda) and len(expr.params) == 1:
            head = names[expr.params[0]]
        else:
            head = f"({', '.join(f'{names[it]}: {show_sort(it.sort)}' for it in expr.params)})"
        body = Printer(self._vocabulary, names)._code(expr.body)
        return _Code(f"{head} => {body.text}", _LOOSEST)


def _shows_its_type(element: Expr) -> bool:
    """Whether Scala infers the type that a collection of it is meant to have."""
    is_number = isinstance(element, Literal) and element.sort == BIG_INT
    return not (is_number or isinstance(element, Construct) or element.sort.cases)


def _literal(literal: Literal, program: Program) -> _Code:
    value, sort = literal.value, literal.sort
    has_limits = sort.kind is Kind.MACHINE_INT and not is_bit_vector(sort)
    if has_limits and (limits := bounds(sort)) and value in limits:
        return _Code(f"{sort.name}.{'MinValue' if value == limits[0] else 'MaxValue'}")
    return _Code(show(value, sort, program), _PREFIX)
