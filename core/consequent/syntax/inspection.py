"""Small questions about the nodes of the syntax tree."""

from __future__ import annotations

from consequent.syntax import tree


def annotated(modifiers: tree.Modifiers, name: str) -> bool:
    return bool(modifiers.annotations) and any(a.name.text == name for a in modifiers.annotations)


def last_name(node: tree.Type) -> str:
    return node.path[-1].text if isinstance(node, tree.NamedType) else ""


def bound_names(pattern: tree.Pattern) -> list[tree.Name]:
    match pattern:
        case tree.BindPattern(name=name, pattern=inner):
            return [name] if inner is None else [name, *bound_names(inner)]
        case tree.TypedPattern():
            return bound_names(pattern.pattern)
        case tree.ExtractorPattern(args=parts) | tree.TuplePattern(parts=parts):
            return [name for part in parts for name in bound_names(part)]
    return []


def simple_name(definition: tree.ValDef) -> tree.Name | None:
    """The name of a `val` that is not a pattern."""
    pattern = definition.pattern
    if isinstance(pattern, tree.BindPattern) and pattern.pattern is None:
        return pattern.name
    return None
