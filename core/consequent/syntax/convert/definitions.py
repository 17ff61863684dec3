"""Definitions and imports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.syntax import tree as t
from consequent.syntax.convert import givens
from consequent.syntax.convert.headers import BODIES, MODIFIER_WORDS, HeaderReader
from consequent.syntax.convert.patterns import read_pattern
from consequent.syntax.convert.reader import children_of_type
from consequent.syntax.convert.types import read_type
from consequent.syntax.grammar import Concrete

_CLASS_KINDS = {
    "class_definition": t.ClassKind.CLASS,
    "trait_definition": t.ClassKind.TRAIT,
    "object_definition": t.ClassKind.OBJECT,
    "enum_definition": t.ClassKind.ENUM,
}
_UNSUPPORTED = {
    "enum_definition": "a local enum",
    "export_declaration": "an `export` in a block",
    "extension_definition": "a local `extension`",
}


class DefinitionReader(HeaderReader):
    """Converts definitions and imports."""

    def members(self, node: Concrete) -> Sequence[t.Definition]:
        """What a statement of a file or class stands for. A class comes without its members."""
        match node.type:
            case kind if kind in _CLASS_KINDS:
                return [self._class(node, _CLASS_KINDS[kind], self._modifiers(node))]
            case "enum_case_definitions":
                modifiers = self._modifiers(node)
                cases = children_of_type(node, "simple_enum_case", "full_enum_case")
                return [self._class(case, t.ClassKind.ENUM_CASE, modifiers) for case in cases]
            case "package_clause" | "package_object":
                return [t.PackageDef(*self.span(node), self.path(self.field(node, "name")), ())]
            case "export_declaration":
                return self._imports(node)
            case "extension_definition":
                return self._extension(node)
            case _:
                return self.statements(node)

    def statements(self, node: Concrete) -> list[t.Statement]:
        match node.type:
            case "function_definition" | "function_declaration":
                return [self._function(node)]
            case "val_definition" | "val_declaration" | "var_definition" | "var_declaration":
                return self._values(node)
            case "type_definition":
                return [self._type_alias(node)]
            case "import_declaration":
                return self._imports(node)
            case "given_definition":
                return [self._given(node)]
            case "class_definition" | "trait_definition" | "object_definition":
                header = self._class(node, _CLASS_KINDS[node.type], self._modifiers(node))
                return [t.LocalClass(*self.span(node), self._with_body(header, node))]
            case kind if kind in _UNSUPPORTED:
                named = node.child_by_field_name("name") or node.child_by_field_name("pattern")
                name = self.name(named) if named and named.type == "identifier" else None
                modifiers = self._modifiers(node)
                return [t.UnsupportedDef(*self.span(node), modifiers, name, _UNSUPPORTED[kind])]
            case _:
                return [self.closed(node)]

    def _function(self, node: Concrete, extension: t.Extension | None = None) -> t.Statement:
        name = self.name(self.field(node, "name"))
        modifiers = self._modifiers(node)
        if name.text == "this":
            return t.UnsupportedDef(*self.span(node), modifiers, None, "a secondary constructor")
        if len(children_of_type(node, "type_parameters")) > 1:
            what = "a second list of type parameters"
            return t.UnsupportedDef(*self.span(node), modifiers, name, what)
        self.descend(node)
        result, refinement = self._refined_type(node, "return_type")
        bounded = (node.parent,) * bool(extension)
        function = t.FunctionDef(
            *self.span(node),
            modifiers,
            name,
            self._type_params(node),
            givens.with_evidence(self._param_lists(node), self._evidence(*bounded, node)),
            result,
            givens.with_expected_parent(self._optional_value(node, "body"), result),
            extension,
            refinement,
        )
        self.ascend()
        return function

    def _given(self, node: Concrete) -> t.Statement:
        """An instance with a body is read as an alias of an anonymous class."""
        self.descend(node)
        conditions = [self._param_list(it) for it in children_of_type(node, "given_conditional")]
        lists = [replace(it, implicit=True) for it in (*self._param_lists(node), *conditions)]
        first, *others = self._parents(node, after=self.field(node, "return_type"))
        value: t.Expr | None
        if children_of_type(node, *BODIES):
            value = self._anonymous(node, (first, *others))
        else:
            value = givens.with_expected_parent(self._optional_value(node, "body"), first.type)
        named, at = node.child_by_field_name("name"), first.start
        name = self.name(named) if named else t.Name(at, at, givens.default_name(first.type))
        written = self._modifiers(node)
        function = t.FunctionDef(
            *self.span(node),
            replace(written, words=written.words | {"implicit", "given"}),
            name,
            self._type_params(node),
            givens.with_evidence(tuple(it for it in lists if it.params), self._evidence(node)),
            first.type,
            value,
        )
        self.ascend()
        return function

    def anonymous_class(self, node: Concrete) -> t.Expr:
        return self._anonymous(node, self._parents(node))

    def _anonymous(self, node: Concrete, parents: tuple[t.Parent, ...]) -> t.Expr:
        start, end = self.span(node)
        at = (parents[0].start, parents[-1].end) if parents else (start, start + len("new"))
        modifiers = t.Modifiers(frozenset(["final"]))
        header = t.ClassDef(
            start, end, modifiers, t.ClassKind.CLASS, t.Name(*at, ""), (), (), parents, ()
        )
        return t.AnonymousClass(start, end, self._with_body(header, node))

    def _with_body(self, header: t.ClassDef, node: Concrete) -> t.ClassDef:
        self.descend(node)
        members: list[t.Definition] = []
        for child in (it for body in children_of_type(node, *BODIES) for it in body.named_children):
            if child.type != "self_type":
                members += (
                    self._extension(child)
                    if child.type == "extension_definition"
                    else self.statements(child)
                )
            elif child.named_child_count > 1:
                members.append(self.unsupported(child, "a self type"))
            else:
                header = replace(header, self_name=self.name(child.children[0]))
        self.ascend()
        plain = (it.definition if isinstance(it, t.LocalClass) else it for it in members)
        return replace(header, members=tuple(t.Member(0, "", it) for it in plain))

    def _extension(self, node: Concrete) -> list[t.Statement]:
        methods = [child for child in node.children_by_field_name("body") if child.is_named]
        for method in methods:
            if not method.type.startswith("function_"):
                raise self.mismatch(method)
        type_params, param_lists = self._type_params(node), self._param_lists(node)
        if not methods or not param_lists:
            raise self.mismatch(node)
        extension = t.Extension(self.span(node)[0], param_lists[-1].end, type_params, param_lists)
        return [self._function(method, extension) for method in methods]

    def _values(self, node: Concrete) -> list[t.Statement]:
        targets = node.children_by_field_name("pattern") or node.children_by_field_name("name")
        if targets[0].type == "identifiers":
            targets = targets[0].children
        modifiers = self._modifiers(node, MODIFIER_WORDS | {"var"})
        is_plain = len(targets) == 1 and targets[0].type == "identifier"
        if is_plain and modifiers.words.isdisjoint(("var", "lazy")):
            declared, refinement = self._refined_type(node, "type")
        else:
            declared, refinement = self._optional_type(node, "type"), None
        return [
            t.ValDef(
                *self.span(node),
                modifiers,
                self._val_pattern(target),
                declared,
                givens.with_expected_parent(self._optional_value(node, "value"), declared),
                refinement,
            )
            for target in targets
            if target.is_named
        ]

    def _val_pattern(self, node: Concrete) -> t.Pattern:
        if node.child_count < 2 and self.tree.first(node).text in ("true", "false"):
            self.report(node, "expected a name, but found a reserved word")
        if node.type == "identifier" and self.name(node).text:  # also if it starts with a capital
            return t.BindPattern(*self.span(node), self.name(node))
        return read_pattern(self, node)

    def _type_alias(self, node: Concrete) -> t.TypeDef:
        return t.TypeDef(
            *self.span(node),
            self._modifiers(node),
            self.name(self.field(node, "name")),
            self._type_params(node),
            self._optional_type(node, "type") or self.unsupported(node, "an abstract type"),
        )

    def _imports(self, node: Concrete) -> list[t.Statement]:
        clauses: list[list[Concrete]] = [[]]
        for child in node.children:
            if child.type == ",":
                clauses.append([])
            elif child.is_named:
                clauses[-1].append(child)
        imports: list[t.Statement] = []
        is_export = node.type == "export_declaration"
        for *path, last in clauses:
            start = self.span((*path, last)[0] if imports else node)[0]
            chosen = last.named_children if last.type == "namespace_selectors" else [last]
            selectors = tuple(map(self._selector, chosen))
            names = tuple(self.name(part) for part in path)
            imports.append(t.Import(start, self.span(last)[1], names, selectors, is_export))
        return imports

    def _selector(self, node: Concrete) -> t.Selector:
        span = self.span(node)
        if self.tree.first(node).text == "given":
            return t.Selector(*span, t.Name(*span, "given"))
        if node.prev_sibling is not None and node.prev_sibling.type == "given":
            return t.Selector(*span, t.Name(span[0], span[0], "given"), type=read_type(self, node))
        if node.type == "namespace_wildcard":
            return t.Selector(*span, t.Name(*span, "_"))
        if alias := node.child_by_field_name("alias"):
            return t.Selector(*span, self.name(self.field(node, "name")), self.name(alias))
        return t.Selector(*span, self.name(node))

    def _class(self, node: Concrete, kind: t.ClassKind, modifiers: t.Modifiers) -> t.ClassDef:
        clauses = children_of_type(node, "extends_clause")
        parents = [parent for clause in clauses for parent in self._parents(clause)]
        return t.ClassDef(
            *self.span(node),
            modifiers,
            kind,
            self.name(self.field(node, "name")),
            self._type_params(node),
            givens.as_fields(givens.with_evidence(self._param_lists(node), self._evidence(node))),
            tuple(parents),
            (),
            constructor=self._constructor_modifiers(node),
        )
