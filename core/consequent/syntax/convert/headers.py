"""The parts of a definition before its body: modifiers, parameters and parents."""

from __future__ import annotations

from abc import ABC

from consequent.syntax import tree as t
from consequent.syntax.convert import givens
from consequent.syntax.convert.expressions import ExpressionReader
from consequent.syntax.convert.reader import children_of_type
from consequent.syntax.convert.types import read_type, refinement_in
from consequent.syntax.grammar import Concrete
from consequent.syntax.tokens import MODIFIERS, SOFT_MODIFIERS
from consequent.syntax.traversal import walk

MODIFIER_WORDS = MODIFIERS | SOFT_MODIFIERS | {"case"}
_PARAMETER_WORDS = MODIFIER_WORDS | {"val", "var"}
BODIES = ("template_body", "with_template_body")
_VARIANCES = {"covariant_type_parameter": "+", "contravariant_type_parameter": "-"}


class HeaderReader(ExpressionReader, ABC):
    """Converts modifiers, parameters and parents."""

    def _modifiers(self, node: Concrete, allowed: frozenset[str] = MODIFIER_WORDS) -> t.Modifiers:
        words, qualifier = set(), None
        for child in node.children:
            for part in child.children if child.type == "modifiers" else (child,):
                if part.type in allowed or part.type.endswith("_modifier"):
                    words.add(self.tree.first(part).text)
                    qualifier = self._qualifier(part) or qualifier
            if child.type in ("identifier", "type_identifier"):
                break
        annotations = self.annotations(node)
        doc = self.docs.get(self.tree.first(node).start)
        if words or annotations or doc:
            return t.Modifiers(frozenset(words), annotations, doc, qualifier)
        return t.NO_MODIFIERS

    def _qualifier(self, modifier: Concrete) -> str | None:
        for qualifier in children_of_type(modifier, "access_qualifier"):
            return self.tree.first(qualifier.children[1]).text
        return None

    def _constructor_modifiers(self, node: Concrete) -> t.Modifiers:
        name = self.field(node, "name")
        for access in children_of_type(node, "access_modifier"):
            if access.start_byte > name.start_byte:
                words = frozenset([self.tree.first(access).text])
                return t.Modifiers(words, qualifier=self._qualifier(access))
        return t.NO_MODIFIERS

    def _evidence(self, *owners: Concrete | None) -> list[t.Param]:
        """The parameters that the context bounds stand for."""
        found = []
        for group in (it for owner in owners if owner for it in _type_param_groups(owner)):
            name = self._type_param(group).name
            for bound in (part for part in group if part.type == "context_bound"):
                alias, type_ = None, self.field(bound, "type")
                if type_.type == "infix_type" and self.tree.first(type_.children[1]).text == "as":
                    type_, _, alias = (
                        type_.children
                    )  # the grammar is not told that `as` is a keyword
                written = read_type(self, type_)
                found.append(givens.evidence(written, name, self.name(alias) if alias else None))
        return found

    def _parents(self, clause: Concrete, after: Concrete | None = None) -> tuple[t.Parent, ...]:
        """The types in the clause with their arguments: all, or those from `after` on."""
        parents: list[t.Parent] = []
        for child in clause.named_children:
            start, end = self.span(child)
            is_value = after is not None and child == clause.child_by_field_name("body")
            if is_value or child.type in BODIES or (after and child.start_byte < after.start_byte):
                continue
            if child.type in ("compound_type", "applied_constructor_type"):
                parents += self._parents(child)
            elif child.type == "arguments":
                last = parents.pop()
                arg_lists = (*last.arg_lists, self.arguments(child))
                parents.append(t.Parent(last.start, end, last.type, arg_lists))
            else:
                parents.append(t.Parent(start, end, read_type(self, child)))
        return tuple(parents)

    def _optional_type(self, node: Concrete, field: str) -> t.Type | None:
        child = node.child_by_field_name(field)
        return None if child is None else read_type(self, child)

    def _refined_type(
        self, node: Concrete, field: str
    ) -> tuple[t.Type | None, t.Refinement | None]:
        """Like `_optional_type`, in a place where the type may have a condition."""
        child = node.child_by_field_name(field)
        annotation = None if child is None else refinement_in(self, child)
        if child is None or annotation is None:
            return self._optional_type(node, field), None
        name, condition = self.field(annotation, "arguments").named_children
        refinement = t.Refinement(*self.span(annotation), self.name(name), self.closed(condition))
        if any(isinstance(it, t.AnonymousClass | t.LocalClass) for it in walk(refinement)):
            return self.unsupported(annotation, "a class inside a refinement type"), None
        return read_type(self, child.children[0]), refinement

    def _optional_value(self, node: Concrete, field: str) -> t.Expr | None:
        child = node.child_by_field_name(field)
        return None if child is None else self.closed(child)

    def _param_lists(self, node: Concrete) -> tuple[t.ParamList, ...]:
        return tuple(
            map(self._param_list, children_of_type(node, "parameters", "class_parameters"))
        )

    def _param_list(self, node: Concrete) -> t.ParamList:
        first = self.tree.tokens[self.tree.first_index(node) + 1].symbol
        params = tuple(self._param(param) for param in node.named_children)
        return t.ParamList(
            *self.span(node), params, first in ("implicit", "using"), first == "using"
        )

    def _param(self, node: Concrete) -> t.Param:
        span = self.span(node)
        if node.type not in ("parameter", "class_parameter"):  # as in `(using Ordering[T])`
            return t.Param(*span, givens.unnamed(span[0]), read_type(self, node))
        name = self.name(self.field(node, "name"))
        declared = node.child_by_field_name("type")
        if declared is None:
            self.report(node, f"expected `:` and a type after `{name.text}`")
            return t.Param(*span, name, t.Invalid(name.end, name.end))
        by_name = declared.type == "lazy_parameter_type"
        repeated = declared.type == "repeated_parameter_type"
        type_: t.Type | None
        if declared.type == "annotated_type" and _is_of_def(node):
            type_, refinement = self._refined_type(node, "type")
        else:
            inner = self.field(declared, "type") if by_name or repeated else declared
            type_, refinement = read_type(self, inner), None
        return t.Param(
            *span,
            name,
            type_,
            self._optional_value(node, "default_value"),
            by_name,
            repeated,
            self._modifiers(node, _PARAMETER_WORDS),
            refinement,
        )

    def _type_params(self, owner: Concrete) -> tuple[t.TypeParam, ...]:
        return tuple(map(self._type_param, _type_param_groups(owner)))

    def _type_param(self, parts: list[Concrete]) -> t.TypeParam:
        span = self.span(parts[0])[0], self.span(parts[-1])[1]
        annotations = tuple(self.annotation(part) for part in parts if part.type == "annotation")
        parts = parts[len(annotations) :]
        variance = _VARIANCES.get(parts[0].type, "")
        name, *rest = parts[0].named_children if variance else parts
        bounds: dict[str, t.Type] = {}
        unsupported = None
        for part in rest:
            if part.type in ("lower_bound", "upper_bound"):
                bounds[part.type] = read_type(self, self.field(part, "type"))
            elif part.type == "type_parameters":
                unsupported = self.unsupported(part, "a higher-kinded type parameter")
            elif part.is_named and part.type != "context_bound":
                unsupported = self.unsupported(part, "a view bound")
        return t.TypeParam(
            *span,
            self.name(name),
            variance,
            bounds.get("lower_bound"),
            bounds.get("upper_bound"),
            t.Modifiers(annotations=annotations),
            unsupported,
        )


def _is_of_def(param: Concrete) -> bool:
    owner = param.parent and param.parent.parent
    return owner is not None and owner.type.startswith("function_")


def _type_param_groups(owner: Concrete) -> list[list[Concrete]]:
    """The nodes of each type parameter."""
    groups: list[list[Concrete]] = []
    for params in children_of_type(owner, "type_parameters"):
        for child in params.children[:-1]:
            if child.type == "[" or (child.type == "," and not _is_in_braces(groups[-1])):
                groups.append([])
            else:
                groups[-1].append(child)
    return [group for group in groups if group]


def _is_in_braces(parts: list[Concrete]) -> bool:
    kinds = [part.type for part in parts]
    return kinds.count("{") > kinds.count("}")
