"""Expressions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace

from consequent.syntax import tree as t
from consequent.syntax.convert.operators import flatten, is_assignment, regroup
from consequent.syntax.convert.patterns import literal_at, read_pattern
from consequent.syntax.convert.reader import Reader, after, children_of_type
from consequent.syntax.convert.types import read_arrows, read_type, read_types
from consequent.syntax.grammar import Concrete, ConcreteTree
from consequent.syntax.tokens import is_operator_character

_UNSUPPORTED = {
    "do_while_expression": "a `do` loop",
    "try_expression": "`try`",
}
_SUFFIXED = {"call_expression", "field_expression", "generic_function"}

_IMPLICIT = replace(t.NO_MODIFIERS, words=frozenset({"implicit"}))


class ExpressionReader(Reader, ABC):
    """Converts expressions."""

    def __init__(self, tree: ConcreteTree, docs: Mapping[int, str]) -> None:
        super().__init__(tree, docs)
        self._placeholders: list[t.Param] = []  # those that no lambda binds yet
        self._placeholder_count = 0

    @abstractmethod
    def statements(self, node: Concrete) -> list[t.Statement]:
        """What one child of a block stands for."""

    @abstractmethod
    def anonymous_class(self, node: Concrete) -> t.Expr:
        """What a `new` with a body, or with several parents, stands for."""

    def closed(self, node: Concrete) -> t.Expr:
        """An expression whose placeholders nothing around it can bind."""
        known = len(self._placeholders)
        result = self.expression(node)
        if len(self._placeholders) > known:
            del self._placeholders[known:]
            self.report(node, "`_` alone is not an expression; write `x => x` for the identity")
        return result

    def expression(self, node: Concrete) -> t.Expr:
        """Scala's `Expr`: the smallest one that properly contains a `_` becomes its lambda."""
        known = len(self._placeholders)
        result = self._operand(node)
        if len(self._placeholders) == known or self._is_placeholder(result):
            return result
        params = tuple(self._placeholders[known:])
        del self._placeholders[known:]
        return t.Lambda(result.start, result.end, params, result)

    def _is_placeholder(self, expr: t.Expr) -> bool:
        while isinstance(expr, t.Parens | t.Ascription):
            expr = expr.inner if isinstance(expr, t.Parens) else expr.value
        return bool(self._placeholders) and expr is self._placeholders[-1].name

    def _operand(self, node: Concrete) -> t.Expr:
        self.descend(node)
        result = self._read(node)
        self.ascend()
        return result

    def _read(self, node: Concrete) -> t.Expr:
        kind = node.type
        if kind in ("identifier", "operator_identifier"):
            return self._identifier(node)
        if kind in _SUFFIXED:
            base, suffixes = _split_suffixes(node)
            head = self.name(base) if self._is_operator(base) else self._operand(base)
            return self._with_suffixes(head, suffixes)
        span = self.span(node)
        match kind:
            case "infix_expression":
                return self._infix(node)
            case "integer_literal":
                return literal_at(self, node)
            case "block":
                return self._block(node.named_children, *span)
            case "parenthesized_expression":
                return t.Parens(*span, self.expression(node.named_children[0]))
            case "tuple_expression" | "unit":
                return t.Tuple(*span, tuple(self.expression(part) for part in node.named_children))
            case "prefix_expression":
                sign, operand = node.children
                return t.Prefix(*span, self.name(sign), self._operand(operand))
            case "postfix_expression":
                target, name = node.children
                return t.Select(*span, self._operand(target), self.name(name))
            case "if_expression":
                return self._if(node)
            case "case_block":
                return t.CaseLambda(*span, self._cases(node))
            case "lambda_expression":
                return self._lambda(node)
            case "wildcard":
                self._placeholder_count += 1
                placeholder = t.Name(*span, f"_${self._placeholder_count}")
                self._placeholders.append(t.Param(*span, placeholder, None))
                return placeholder
            case "ascription_expression":
                return self._ascription(node)
            case "for_expression":
                return self._for(node)
            case "while_expression":
                return t.While(*span, self._test(node), self.expression(self.field(node, "body")))
            case "assignment_expression":
                target, _, value = node.children
                if target.type == "postfix_expression":
                    raise self.mismatch(node)
                return t.Assign(*span, self._operand(target), self.expression(value))
            case "return_expression":
                return t.Return(*span, next(map(self.expression, node.named_children), None))
            case "instance_expression":
                return self._new(node)
            case "throw_expression":
                return t.Throw(*span, self.expression(node.named_children[0]))
            case "method_value":
                return t.EtaExpansion(*span, self._operand(node.children[0]))
            case _ if kind in _UNSUPPORTED:
                return self.unsupported(node, _UNSUPPORTED[kind])
            case _:
                raise self.mismatch(node)

    def _is_operator(self, node: Concrete) -> bool:
        if not node.type.endswith("identifier"):
            return False
        text = self.tree.first(node).text
        return bool(text) and text[0].isascii() and is_operator_character(text[0]) and text != "???"

    def _identifier(self, node: Concrete) -> t.Expr:
        name = self.name(node)
        match self.tree.first(node).text:
            case "":
                return t.Invalid(name.start, name.end)
            case "this":
                return t.This(name.start, name.end)
            case "super":
                return t.Super(name.start, name.end)
            case text if self._is_operator(node):
                self.report(node, f"expected an expression before `{text}`")
                return t.Invalid(name.start, name.end)
            case _:
                return name

    def _with_suffixes(self, target: t.Expr, suffixes: Sequence[Concrete]) -> t.Expr:
        if suffixes:
            self.descend(suffixes[0], len(suffixes))
        for node in suffixes:
            span = target.start, self.span(node)[1]
            part = node.children[-1]
            if node.type == "generic_function":
                target = t.TypeApply(*span, target, read_types(self, part))
            elif node.type == "field_expression":
                if self.tree.first(part).text == "this" and isinstance(target, t.Name):
                    target = t.This(*span, target)
                else:
                    target = t.Select(*span, target, self.name(part))
            elif isinstance(target, t.Select) and self._is_match_keyword(target.name):
                target = t.Match(*span, target.target, target.name, self._cases(part))
            elif part.type == "colon_argument":
                self.report(part, "expected parentheses around this function type")
            elif isinstance(target, t.New) and part.type == "arguments":
                target = t.New(*span, target.type, (*target.arg_lists, self.arguments(part)))
            else:
                using = bool(children_of_type(part, "using"))
                target = t.Apply(*span, target, self.arguments(part), using)
        self.ascend(len(suffixes))
        return target

    @staticmethod
    def _is_match_keyword(name: t.Name) -> bool:
        return name.text == "match" and name.end - name.start == len("match")

    def arguments(self, node: Concrete) -> tuple[t.Argument, ...]:
        if node.type != "arguments":
            return (t.Argument(*self.span(node), self._operand(node)),)
        return tuple(self._argument(child) for child in node.named_children)

    def _argument(self, node: Concrete) -> t.Argument:
        span = self.span(node)
        if node.type == "vararg":
            return t.Argument(*span, self.expression(node.children[0]), spread=True)
        if node.type == "assignment_expression" and node.children[0].type == "identifier":
            name, _, value = node.children
            return t.Argument(*span, self.expression(value), self.name(name))
        return t.Argument(*span, self.expression(node))

    def _infix(self, node: Concrete) -> t.Expr:
        """`match` arrives as an operator: it takes all that stands to its left."""
        first, *rest = flatten(node)
        operands = [self._operand(first)]
        operators: list[t.Name] = []
        matches = 0
        for operator_node, operand in zip(rest[::2], rest[1::2], strict=True):
            operator = self.name(operator_node)
            if not self._is_match_keyword(operator):
                operators.append(operator)
                operands.append(self._operand(operand))
                continue
            matches += 1
            self.descend(operator_node)
            subject = regroup(operands, operators, _join, self.errors)
            cases, suffixes = _split_suffixes(operand)
            whole = t.Match(
                subject.start, self.span(cases)[1], subject, operator, self._cases(cases)
            )
            operands, operators = [self._with_suffixes(whole, suffixes)], []
        self.ascend(matches)
        return regroup(operands, operators, _join, self.errors)

    def _cases(self, node: Concrete) -> tuple[t.Case, ...]:
        clauses = children_of_type(node, "case_clause")
        if not clauses or len(clauses) != node.named_child_count:
            self.report(node, "expected `case`")
        return tuple(self._case(clause) for clause in clauses)

    def _case(self, node: Concrete) -> t.Case:
        pattern = read_pattern(self, self.field(node, "pattern"))
        guards = [self._guard(guard) for guard in children_of_type(node, "guard")]
        body = self._body(node)
        if not isinstance(body, t.Block):
            body = t.Block(body.start, body.end, (body,))
        return t.Case(
            self.span(node)[0], body.end, pattern, guards[0].test if guards else None, body
        )

    def _guard(self, node: Concrete) -> t.Guard:
        return t.Guard(*self.span(node), self.closed(self.field(node, "condition")))

    def _body(self, node: Concrete, later: Sequence[Concrete] = ()) -> t.Expr:
        """What follows the `=>` of a case or lambda."""
        parts = [*after(node, "=>"), *later]
        if not parts:
            end = self.span(node)[1]
            return t.Block(end, end, ())
        block = self._block(parts, self.span(parts[0])[0], self.span(parts[-1])[1])
        only = block.statements[0] if len(block.statements) == 1 else None
        return only if isinstance(only, t.Expr) else block

    def _block(self, parts: Sequence[Concrete], start: int, end: int) -> t.Block:
        statements: list[t.Statement] = []
        for index, part in enumerate(parts):
            if part.type == "lambda_expression":  # its body is the rest of the block
                self.descend(part)
                statements.append(self._lambda(part, parts[index + 1 :]))
                self.ascend()
                break
            statements += self.statements(part)
        return t.Block(start, end, tuple(statements))

    def _lambda(self, node: Concrete, later: Sequence[Concrete] = ()) -> t.Expr:
        if children_of_type(node, "?=>", "type_parameters"):
            return self.unsupported(node, "a polymorphic or context function")
        first, *rest = [part for part in node.children_by_field_name("parameters") if part.is_named]
        if first.type == "bindings":
            params = tuple(self._binding(*part.named_children) for part in first.named_children)
        else:
            params = (self._binding(first, *rest),)
            if self.tree.first(node).symbol == "implicit":
                params = (replace(params[0], modifiers=_IMPLICIT),)
        if not after(node, "=>"):
            self.report(node, "expected an expression after `=>`")
        body = self._body(node, later)
        return t.Lambda(self.span(node)[0], body.end, params, body)

    def _binding(self, *parts: Concrete) -> t.Param:
        name, *types = [part for part in parts if part.type != "annotation"]
        declared = read_type(self, types[0]) if types else None
        return t.Param(self.span(name)[0], self.span(parts[-1])[1], self.name(name), declared)

    def _test(self, node: Concrete) -> t.Expr:
        condition = self.field(node, "condition")
        is_enclosed = condition.type == "parenthesized_expression"
        return self.expression(condition.named_children[0] if is_enclosed else condition)

    def _if(self, node: Concrete) -> t.If:
        span = self.span(node)
        branches = []
        rest: Concrete | None = node
        while rest is not None and rest.type == "if_expression":
            test = self._test(rest)
            body = self.expression(self.field(rest, "consequence"))
            branches.append(t.Branch(self.span(rest)[0], body.end, test, body))
            rest = rest.child_by_field_name("alternative")
        return t.If(*span, tuple(branches), None if rest is None else self.expression(rest))

    def _ascription(self, node: Concrete) -> t.Ascription:
        value = self._operand(node.children[0])
        # The grammar leaves the arrows of `f: A => B => C` directly in the ascription.
        parts = [*node.children_by_field_name("type"), *node.children_by_field_name("return_type")]
        declared = read_arrows(self, parts) if parts else None
        if self._is_placeholder(value):
            self._placeholders[-1] = replace(self._placeholders[-1], type=declared)
        return t.Ascription(*self.span(node), value, declared, self.annotations(node))

    def annotations(self, parent: Concrete) -> tuple[t.Annotation, ...]:
        return tuple(self.annotation(node) for node in children_of_type(parent, "annotation"))

    def annotation(self, node: Concrete) -> t.Annotation:
        name = self.field(node, "name")
        if name.type == "generic_type":
            name = name.children[0]
        args = (a for part in children_of_type(node, "arguments") for a in self.arguments(part))
        return t.Annotation(*self.span(node), self.path(name)[-1], tuple(args))

    def _for(self, node: Concrete) -> t.Expr:
        (enumerators,) = children_of_type(node, "enumerators")
        clauses: list[t.Generator | t.Guard | t.ValDef] = []
        self.descend(node, enumerators.named_child_count)  # each clause becomes a lambda
        for enumerator in enumerators.named_children:
            parts = [part for part in enumerator.named_children if part.type != "guard"]
            if parts:
                pattern, value = read_pattern(self, parts[0]), self.closed(parts[-1])
                span = pattern.start, value.end
                if children_of_type(enumerator, "="):
                    clauses.append(t.ValDef(*span, t.NO_MODIFIERS, pattern, None, value))
                else:
                    filters = bool(children_of_type(enumerator, "case"))
                    clauses.append(t.Generator(*span, pattern, value, filters))
            clauses += (self._guard(guard) for guard in children_of_type(enumerator, "guard"))
        body = self.expression(self.field(node, "body"))
        self.ascend(enumerators.named_child_count)
        if not isinstance(clauses[0], t.Generator):
            self.report(enumerators, "expected `pattern <- source` first in a `for`")
            return t.Invalid(*self.span(node))
        return t.For(*self.span(node), tuple(clauses), body, bool(children_of_type(node, "yield")))

    def _new(self, node: Concrete) -> t.Expr:
        kind, *rest = node.named_children
        is_anonymous = kind.type in ("template_body", "compound_type")
        if is_anonymous or any(part.type != "arguments" for part in rest):
            return self.anonymous_class(node)
        arg_lists = tuple(self.arguments(part) for part in rest)
        return t.New(*self.span(node), read_type(self, kind), arg_lists)


def _split_suffixes(node: Concrete) -> tuple[Concrete, list[Concrete]]:
    """`a.b[T](c)` as `a`, and the nodes that add `.b`, `[T]` and `(c)`."""
    suffixes = []
    while node.type in _SUFFIXED:
        suffixes.append(node)
        node = node.children[0]
    return node, suffixes[::-1]


def _join(operands: list[t.Expr], operators: Sequence[t.Name]) -> t.Expr:
    span = operands[0].start, operands[-1].end
    if is_assignment(operators[0].text):
        whole = operands[0]
        for operator, value in zip(operators, operands[1:], strict=True):
            whole = t.Assign(whole.start, value.end, whole, value, operator)
        return whole
    return t.Infix(*span, tuple(operands), tuple(operators))
