"""Patterns."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.syntax.convert.literals import BadLiteral, read_literal
from consequent.syntax.convert.operators import flatten, regroup
from consequent.syntax.convert.reader import Reader, after
from consequent.syntax.convert.types import read_type, read_types
from consequent.syntax.grammar import Concrete
from consequent.syntax.tree import (
    AlternativePattern,
    BindPattern,
    ExtractorPattern,
    Invalid,
    Literal,
    Name,
    Pattern,
    StablePattern,
    TuplePattern,
    TypedPattern,
    Unsupported,
    WildcardPattern,
)

_UNSUPPORTED = {
    "given_pattern": "a `given` pattern",
    "named_pattern": "a named field in a pattern",
    "named_tuple_pattern": "a named tuple",
    "repeat_pattern": "a repeated pattern (`_*`)",
}


def read_pattern(reader: Reader, node: Concrete) -> Pattern:
    reader.descend(node)
    result = _read_pattern(reader, node)
    reader.ascend()
    return result


def literal_at(reader: Reader, node: Concrete) -> Literal | Unsupported | Invalid:
    try:
        return read_literal(reader.tree.first(node))
    except BadLiteral as error:
        reader.report(node, str(error))
        return Invalid(*reader.span(node))


def _read_pattern(reader: Reader, node: Concrete) -> Pattern:
    span = reader.span(node)
    match node.type:
        case "wildcard":
            return WildcardPattern(*span)
        case "identifier" | "operator_identifier":
            name = reader.name(node)
            if not name.text:
                return Invalid(*span)
            first = reader.tree.first(node).text[0]
            is_variable = first.islower() or first == "_"
            return BindPattern(*span, name) if is_variable else StablePattern(*span, (name,))
        case "stable_identifier":
            return StablePattern(*span, reader.path(node))
        case "integer_literal":
            return literal_at(reader, node)
        case "unit" | "tuple_pattern":
            parts = tuple(read_pattern(reader, part) for part in node.named_children)
            return parts[0] if len(parts) == 1 else TuplePattern(*span, parts)
        case "case_class_pattern":
            types = node.child_by_field_name("type_arguments")
            return ExtractorPattern(
                *span,
                reader.path(reader.field(node, "type")),
                tuple(read_pattern(reader, arg) for arg in after(node, "(")),
                read_types(reader, types) if types else (),
            )
        case "typed_pattern":
            inner = read_pattern(reader, reader.field(node, "pattern"))
            return TypedPattern(*span, inner, read_type(reader, reader.field(node, "type")))
        case "capture_pattern":
            inner = read_pattern(reader, reader.field(node, "pattern"))
            return _bind(reader.name(reader.field(node, "name")), inner, span[1])
        case "alternative_pattern":
            options = tuple(read_pattern(reader, option) for option in flatten(node)[::2])
            return AlternativePattern(*span, options)
        case "infix_pattern":
            return _read_infix(reader, node)
        case other if other in _UNSUPPORTED:
            return reader.unsupported(node, _UNSUPPORTED[other])
        case _:
            raise reader.mismatch(node)


def _bind(name: Name, pattern: Pattern, end: int) -> Pattern:
    return pattern if name.text == "_" else BindPattern(name.start, end, name, pattern)


def _read_infix(reader: Reader, node: Concrete) -> Pattern:
    flat = flatten(node)
    binder = None
    if flat[0].type == "capture_pattern":  # `all @ h :: t` binds the whole list
        binder = reader.name(reader.field(flat[0], "name"))
        flat[0] = reader.field(flat[0], "pattern")
    operators = [reader.name(operator) for operator in flat[1::2]]
    for operator, operand in zip(flat[1::2], flat[2::2], strict=True):
        if reader.name(operator).text == "|" or operand.type == "capture_pattern":
            raise reader.mismatch(operator)
    reader.descend(node, len(operators))
    operands = [read_pattern(reader, operand) for operand in flat[::2]]
    reader.ascend(len(operators))
    whole = regroup(operands, operators, _join, reader.errors)
    return _bind(binder, whole, reader.span(node)[1]) if binder else whole


def _join(parts: list[Pattern], operators: Sequence[Name]) -> Pattern:
    def extract(left: Pattern, operator: Name, right: Pattern) -> Pattern:
        return ExtractorPattern(left.start, right.end, (operator,), (left, right))

    if operators[0].text.endswith(":"):
        whole = parts[-1]
        for left, operator in zip(parts[-2::-1], reversed(operators), strict=True):
            whole = extract(left, operator, whole)
    else:
        whole = parts[0]
        for operator, right in zip(operators, parts[1:], strict=True):
            whole = extract(whole, operator, right)
    return whole
