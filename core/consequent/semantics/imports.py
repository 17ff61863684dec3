"""Checks an import, and notes the files that it brings in."""

from __future__ import annotations

from consequent.semantics.name_errors import not_found
from consequent.semantics.names import Names, has_static_members
from consequent.semantics.notes import Notes, Rejected, unsupported
from consequent.semantics.symbols import (
    ClassSymbol,
    FunctionSymbol,
    Meanings,
    Namespace,
    Package,
    Scope,
    reference_of,
)
from consequent.syntax import tree


def check_import(names: Names, node: tree.Import, scope: Scope, notes: Notes) -> None:
    try:
        target = (
            names.resolve(scope, Namespace.TERM, node.path, notes) if node.path else [Package("")]
        )
        value_class = None if has_static_members(target) else names.class_of_value(target[0], notes)
        if not (value_class or has_static_members(target)):
            raise unsupported(
                node, "importing from a value that is no parameter, field or typed `val`"
            )
        if value_class or node.is_export:
            _check_plain_members(names, node, [value_class] if value_class else target, notes)
        if node.is_export and scope.level.owner is None:
            raise unsupported(node, "an `export` outside a class or an object")
    except Rejected as rejection:
        notes.report(rejection)
        return
    for selector in node.selectors:
        name = selector.name
        if name.text in ("_", "given"):
            for package in target:
                if isinstance(package, Package):
                    notes.names.add("package " + package.name.rpartition(".")[2])
                    notes.files.update(file.path for file in names.files_of(package.name))
            continue
        found = [m for space in Namespace for m in names.select(target, space, name.text, notes)]
        if not found:
            holder = node.path[-1].text if node.path else None
            notes.report(not_found(name, Namespace.TERM, holder))
        for reference in dict.fromkeys(map(reference_of, found)):
            notes.use(name, reference)


def _check_plain_members(names: Names, node: tree.Import, holders: Meanings, notes: Notes) -> None:
    """The search for implicits and extensions looks neither into values nor through exports."""
    selected = {selector.name.text for selector in node.selectors}
    classes = (it for it in holders if isinstance(it, ClassSymbol))
    for member in (m for it in classes for a in names.ancestors(it, notes) for m in a.members):
        is_extension = isinstance(member, FunctionSymbol) and member.is_extension
        is_implicit = is_extension or "implicit" in member.modifiers.words
        if is_implicit and not selected.isdisjoint(("_", member.name.text)):
            raise unsupported(node, f"taking the implicit `{member.name.text}` from here")
