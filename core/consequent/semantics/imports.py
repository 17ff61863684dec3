"""Checks an import, and notes the files that it brings in."""

from __future__ import annotations

from consequent.semantics.names import Names, has_static_members, not_found
from consequent.semantics.notes import Notes, Rejected, unsupported
from consequent.semantics.symbols import (
    Package,
    Scope,
    Space,
    reference_of,
)
from consequent.syntax import tree


def check_import(names: Names, node: tree.Import, scope: Scope, notes: Notes) -> None:
    try:
        target = names.resolve(scope, Space.TERM, node.path, notes) if node.path else [Package("")]
        if not has_static_members(target):
            raise unsupported(node, "importing from a value")
    except Rejected as rejection:
        notes.report(rejection)
        return
    for selector in node.selectors:
        name = selector.name
        if name.text == "_":
            for package in target:
                if isinstance(package, Package):
                    notes.names.add("package " + package.name.rpartition(".")[2])
                    notes.files.update(file.path for file in names.files_of(package.name))
            continue
        found = [m for space in Space for m in names.select(target, space, name.text, notes)]
        if not found and name.text != "given":
            holder = node.path[-1].text if node.path else None
            notes.report(not_found(name, Space.TERM, holder))
        for reference in dict.fromkeys(map(reference_of, found)):
            notes.use(name, reference)
