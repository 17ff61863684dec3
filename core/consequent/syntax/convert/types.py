"""Types."""

from __future__ import annotations

from consequent.syntax.convert.reader import Reader
from consequent.syntax.grammar import Concrete
from consequent.syntax.refinements import ANNOTATION
from consequent.syntax.tree import (
    FunctionType,
    Invalid,
    NamedType,
    TupleType,
    Type,
    WildcardType,
)

_UNSUPPORTED = {
    "compound_type": "a compound type",
    "infix_type": "a union or intersection type, or a chain of infix types",
    "lazy_parameter_type": "a by-name function type",
    "literal_type": "a literal type",
    "match_type": "a match type",
    "named_tuple_type": "a named tuple",
    "projected_type": "a type projection",
    "repeated_parameter_type": "a repeated parameter in a function type",
    "structural_type": "a refinement type",
    "type_lambda": "a type lambda",
}


def read_type(reader: Reader, node: Concrete) -> Type:
    reader.descend(node)
    result = _read_type(reader, node)
    reader.ascend()
    return result


def read_types(reader: Reader, parent: Concrete) -> tuple[Type, ...]:
    return tuple(read_type(reader, child) for child in parent.named_children)


def read_arrows(reader: Reader, nodes: list[Concrete]) -> Type:
    """The type `A => B => C`, given its parts."""
    reader.descend(nodes[0], len(nodes))
    *params, result = [read_type(reader, node) for node in nodes]
    reader.ascend(len(nodes))
    for param in reversed(params):
        taken = param.parts if isinstance(param, TupleType) else (param,)
        result = FunctionType(param.start, result.end, taken, result)
    return result


def refinement_in(reader: Reader, node: Concrete) -> Concrete | None:
    """The annotation that stands for the condition, if the type has one."""
    last = node.children[-1] if node.type == "annotated_type" else None
    is_condition = last and reader.tree.first(reader.field(last, "name")).text == ANNOTATION
    return last if is_condition else None


def _is_applied_infix(reader: Reader, node: Concrete) -> bool:
    """Whether it is `A op B`, which means `op[A, B]`."""
    if node.child_count != 3 or any(part.type == node.type for part in node.children):
        return False
    return reader.tree.first(node.children[1]).text not in ("|", "&")


def _read_type(reader: Reader, node: Concrete) -> Type:
    span = reader.span(node)
    match node.type:
        case "type_identifier" | "stable_type_identifier" | "wildcard":
            path = reader.path(node)
            if path[0].text in ("_", "?"):
                return WildcardType(*span)
            return NamedType(*span, path) if path[-1].text else Invalid(*span)
        case "generic_type":
            head = read_type(reader, reader.field(node, "type"))
            args = read_types(reader, reader.field(node, "type_arguments"))
            if isinstance(head, NamedType) and not head.args:
                return NamedType(*span, head.path, args)
            return reader.unsupported(node, "a higher-kinded type")
        case "infix_type" if _is_applied_infix(reader, node):
            left, operator, right = node.children
            args = read_type(reader, left), read_type(reader, right)
            return NamedType(*span, (reader.name(operator),), args)
        case "singleton_type":
            return NamedType(*span, reader.path(node.children[0]), singleton=True)
        case "tuple_type":
            parts = read_types(reader, node)
            return parts[0] if len(parts) == 1 else TupleType(*span, parts)
        case "annotated_type" if refinement_in(reader, node):
            return reader.unsupported(node, "a refinement type in this place")
        case "annotated_type":
            return read_type(reader, node.children[0])
        case "function_type":
            params = node.child_by_field_name("parameter_types")
            if params is None or (arrow := node.children[1].type) not in ("=>", "?=>"):
                return reader.unsupported(node, "a polymorphic function type")
            result = read_type(reader, reader.field(node, "return_type"))
            return FunctionType(*span, read_types(reader, params), result, arrow == "?=>")
        case other:
            return reader.unsupported(node, _UNSUPPORTED.get(other, "this form of type"))
