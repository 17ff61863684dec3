"""Checks an expression of any kind."""

from __future__ import annotations

from consequent.ir import sorts
from consequent.ir.expressions import Block, Expr, Lambda, Literal, Step
from consequent.ir.sorts import Kind, Sort
from consequent.semantics.bodies import references, selections
from consequent.semantics.bodies.blocks import check_block
from consequent.semantics.bodies.body import Body, Operand, Typed, is_number
from consequent.semantics.bodies.branches import check_if
from consequent.semantics.bodies.lambdas import check_for, check_lambda
from consequent.semantics.bodies.operators import check_infix
from consequent.semantics.bodies.patterns import as_subject, match_cases
from consequent.semantics.drafts import block, failed, site_of, tuple_from
from consequent.semantics.inference import TooLarge
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.types import too_large
from consequent.syntax import tree

_LITERALS = {
    tree.LiteralKind.BOOLEAN: sorts.BOOLEAN,
    tree.LiteralKind.INT: sorts.INT,
    tree.LiteralKind.LONG: sorts.LONG,
    tree.LiteralKind.CHAR: sorts.CHAR,
    tree.LiteralKind.STRING: sorts.STRING,
}


class Checker(Body):
    def infer(self, node: Operand, hint: Sort | None = None) -> Expr:
        try:
            expr = self._infer(node, hint)
            if hint is not None and is_number(hint):
                expr = self.adapt(expr, hint)
        except Rejected as rejection:
            self.notes.report(rejection)
            expr = failed(node)
        except TooLarge:
            self.notes.report(too_large(node))
            expr = failed(node)
        if self.observations is not None:
            self.observations.expressions.append((node, self.scope, expr.sort))
        return expr

    def convert_implicitly(self, expr: Expr, expected: Sort, at: Located) -> Expr | None:
        return references.convert_implicitly(self, expr, expected, at)

    def _infer(self, node: Operand, hint: Sort | None) -> Expr:
        match node:
            case tree.Name() | tree.Apply() | tree.Select() | tree.TypeApply() | tree.This():
                return selections.check_chain(self, node, hint)
            case tree.Infix():
                return check_infix(self, node, hint)
            case tree.Literal():
                return _literal(node, hint)
            case tree.Block():
                return check_block(self, node, hint)
            case tree.Parens():
                return self.infer(node.inner, hint)
            case tree.If():
                return check_if(self, node, hint)
            case tree.Match():
                steps: list[Step] = []
                subject = as_subject(self, self.infer(node.subject), steps)
                blame = Range(node.start, node.keyword.end)
                return block(steps, match_cases(self, subject, node.cases, hint, node, blame))
            case tree.Lambda() | tree.CaseLambda():
                return check_lambda(self, node, hint)
            case Typed():
                return node.expr
            case tree.Tuple():
                return self._tuple(node, hint)
            case tree.Prefix():
                operator = node.operator
                name = tree.Name(operator.start, operator.start, f"unary_{operator.text}")
                operand = self.infer(node.operand, sorts.BOOLEAN if operator.text == "!" else None)
                return selections.call_member(self, operand, name, (), hint, node)
            case tree.Ascription():
                if node.type is None:
                    return self.infer(node.value, hint)
                sort = self.sort(node.type)
                value = self.check(node.value, sort)
                return value if value.sort == sort else Block((), value, sort, value.site)
            case tree.For():
                return check_for(self, node, hint)
            case tree.New():
                return selections.check_new(self, node, hint)
            case tree.EtaExpansion():
                value = self.infer(node.function, hint)
                function = value.result if isinstance(value, Block) else value
                return value if isinstance(function, Lambda) else self.thunk(value)
            case tree.Unsupported():
                raise unsupported(node, node.what)
            case tree.Super():
                raise error(node, "expected a member after `super`")
        raise Rejected  # the parser has reported it

    def _tuple(self, node: tree.Tuple, hint: Sort | None) -> Expr:
        hints: list[Sort | None] = [None] * len(node.parts)
        if hint is not None and hint.kind is Kind.TUPLE and len(hint.args) == len(hints):
            hints = [self.as_hint(part) for part in hint.args]
        parts = [self.infer(part, wanted) for part, wanted in zip(node.parts, hints, strict=True)]
        return tuple_from(parts, site_of(node))


def _literal(node: tree.Literal, hint: Sort | None) -> Expr:
    sort = _LITERALS[node.kind]
    if sort == sorts.INT and hint in (sorts.BIG_INT, sorts.LONG):
        sort = hint or sort
    bounds = sorts.bounds(sort)
    if bounds is not None and not bounds[0] <= int(node.value) <= bounds[1]:
        raise error(node, f'this number is too large for `{sort.name}`: write `BigInt("…")`')
    return Literal(node.value, sort, site_of(node))
