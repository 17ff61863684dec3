"""Checks an expression of any kind."""

from __future__ import annotations

import re

from consequent.semantics.bodies import assignments, forms, implicits, loops, selections
from consequent.semantics.bodies.adaptations import ascribed, thunk
from consequent.semantics.bodies.blocks import check_block
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.branches import check_if
from consequent.semantics.bodies.comprehensions import check_for
from consequent.semantics.bodies.instances import check_anonymous
from consequent.semantics.bodies.lambdas import check_lambda
from consequent.semantics.bodies.operands import Operand, TypedOperand
from consequent.semantics.bodies.operators import check_infix
from consequent.semantics.bodies.partial_functions import check_partial
from consequent.semantics.bodies.patterns import check_match
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.typed import Block, Expr, Lambda, Literal, invalid, tuple_of
from consequent.semantics.types import (
    BOOLEAN,
    CHAR,
    INT,
    LONG,
    STRING,
    InferenceVariable,
    TooLarge,
    TupleType,
    Type,
    function_type,
    holds_number,
    is_number,
    show,
    too_large,
)
from consequent.syntax import tree

_LITERALS: dict[tree.LiteralKind, Type] = {
    tree.LiteralKind.BOOLEAN: BOOLEAN,
    tree.LiteralKind.INT: INT,
    tree.LiteralKind.LONG: LONG,
    tree.LiteralKind.CHAR: CHAR,
    tree.LiteralKind.STRING: STRING,
}


class Checker(Body):
    """The type checker of one member. It hands each kind of expression to its rule."""

    def infer_operand(self, node: Operand, hint: Type | None = None) -> Expr:
        return self.infer(node, hint, is_operand=True)

    def infer(self, node: Operand, hint: Type | None = None, is_operand: bool = False) -> Expr:
        try:
            expr = self._infer(node, hint, is_operand)
            if hint is not None:
                expr = self.towards(expr, hint)
            if self.inexact.unions:
                self.inexact.require_no_union(expr.type, expr.type if is_operand else hint)
        except Rejected as rejection:
            self.notes.report(rejection)
            expr = invalid(node)
        except TooLarge:
            self.notes.report(too_large(node))
            expr = invalid(node)
        if self.observations is not None:
            self.observations.expressions.append((node, self.scope, expr.type))
        return expr

    def find_conversion(self, expr: Expr, expected: Type, at: Located) -> Expr | None:
        converted = implicits.find_conversion(self, expr, expected, at)
        self.conversions += converted is not None
        return converted

    def find_implicit(self, expected: Type, at: Located) -> Expr:
        return implicits.find_implicit(self, expected, at)

    def _infer(self, node: Operand, hint: Type | None, is_operand: bool) -> Expr:
        match node:
            case tree.Name() | tree.Apply() | tree.Select() | tree.TypeApply() | tree.This():
                if (loop := loops.check_call(self, node)) is not None:
                    return loop
                return selections.check_chain(self, node, hint)
            case tree.Infix():
                return loops.check_call(self, node) or check_infix(self, node, hint)
            case tree.Literal():
                return _literal(node, hint, self.symbol.member.text[node.start : node.end])
            case tree.Block():
                return check_block(self, node, hint)
            case tree.Parens():
                return self.infer(node.inner, hint, is_operand)
            case tree.If():
                return check_if(self, node, hint)
            case tree.Match():
                keyword = Range(node.start, node.keyword.end)
                return check_match(self, self.infer(node.subject), node.cases, hint, node, keyword)
            case tree.Lambda() | tree.CaseLambda():
                return check_partial(self, node, hint) or check_lambda(self, node, hint)
            case TypedOperand():
                return node.expr
            case tree.Tuple():
                return self._tuple(node, hint)
            case tree.Prefix():
                operator = node.operator
                name = tree.Name(operator.start, operator.start, f"unary_{operator.text}")
                operand = self.infer(node.operand, selections.receiver_hint(self, name.text))
                return selections.call_member(self, operand, name, (), hint, node)
            case tree.Ascription():
                if node.type is None:
                    return self.infer(node.value, hint)
                type_ = self.read_type(node.type)
                return ascribed(self.check(node.value, type_), type_)
            case tree.For():
                return check_for(self, node, hint) if node.yields else loops.check_for(self, node)
            case tree.While():
                return loops.check_while(self, node)
            case tree.Assign():
                return assignments.check_assignment(self, node)
            case tree.Return():
                return loops.check_return(self, node, hint)
            case tree.New():
                return selections.check_new(self, node, hint)
            case tree.Throw():
                return forms.throw(self, node, hint)
            case tree.AnonymousClass():
                return check_anonymous(self, node)
            case tree.EtaExpansion():
                value = self.infer(node.function, hint or function_type((), InferenceVariable()))
                function = value.result if isinstance(value, Block) else value
                return value if isinstance(function, Lambda) else thunk(value)
            case tree.Unsupported():
                raise unsupported(node, node.what)
            case tree.Super():
                raise error(node, "expected a member after `super`")
        raise Rejected  # the parser has reported it

    def _tuple(self, node: tree.Tuple, hint: Type | None) -> Expr:
        hints: list[Type | None] = [None] * len(node.parts)
        if isinstance(hint, TupleType) and len(hint.args) == len(hints):
            hints = [self.as_hint(part) for part in hint.args]
        parts = [self.infer(part, wanted) for part, wanted in zip(node.parts, hints, strict=True)]
        return tuple_of(node, parts)


def _literal(node: tree.Literal, hint: Type | None, text: str) -> Expr:
    type_ = _LITERALS[node.kind]
    if type_ is INT and hint is LONG:
        if text.lstrip("-").lower().startswith(("0x", "0b")):  # its 32nd bit is no sign
            return Literal(node, LONG, int(re.sub("_+", "", text), 0))
        type_ = LONG
    if is_number(type_) and not holds_number(type_, int(node.value)):
        raise error(node, f'this number is too large for `{show(type_)}`: write `BigInt("…")`')
    return Literal(node, type_, node.value)
