"""What is at an offset, where it is defined, and where it is used."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.frontend.revision import Revision
from consequent.ide.source import cursor, labels
from consequent.ide.source.cursor import Inspection, Occurrence
from consequent.ide.source.results import Description, SymbolKind
from consequent.ir.expressions import Block, Expr, Forall, Lambda, Let, Var, walk
from consequent.ir.program import Function
from consequent.ir.runs import Place, Variable
from consequent.semantics import builtins
from consequent.semantics.bodies.local_definitions import LocalDefinition
from consequent.semantics.files import File
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Notes, Reference, Rejected
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.semantics.types import ERROR, show
from consequent.syntax.span import Span

# Scala calls these where the source does not spell them.
_UNSPELLED = ("apply", "unapply", "unapplySeq", "update")


def describe(
    project: Project, path: str, offset: int, *, in_core: bool = True
) -> Description | None:
    """Without `in_core`, it does not wait for lowering, and names nothing of the core language."""
    revision = project.revision()
    found = cursor.occurrence_at(revision, path, offset)
    inspection = (
        cursor.inspect(revision, found[0]) if found else cursor.inspect_at(revision, path, offset)
    )
    if inspection is None:
        return None
    symbol, expression = inspection.symbol, inspection.expression_at(offset)
    span = span_in(symbol, expression[0]) if expression else None
    description = _describe_name(revision, inspection, found[1], in_core) if found else None
    if description is None:
        if expression is None or span is None or expression[2] is ERROR:
            return None
        description = Description(span, show(expression[2]))
    if not in_core:
        return description
    spans = [description.span, *([span] if span and span.end >= description.span.end else [])]
    if found and found[1].is_definition:  # a binder may have no node of its own, unlike its uses
        reference = found[1].reference
        uses = cursor.occurrences_in(revision, symbol) if reference.part else ()
        spans[1:] = [use.span for use in uses if use.reference == reference]
    for function, node in _nodes_at(revision, symbol, spans):
        is_variable = isinstance(node, Var) and (not found or bool(found[1].reference.part))
        variable = Variable(function, node.index) if is_variable and isinstance(node, Var) else None
        return replace(description, variable=variable, place=Place(function, node.site))
    return description


def _describe_name(
    revision: Revision, inspection: Inspection, found: Occurrence, in_core: bool
) -> Description | None:
    reference, span = found.reference, found.span
    symbol, kind = revision.symbol(reference), labels.reference_kind(revision, reference)
    name = revision.files[span.path].text[span.start : span.end]
    if symbol is None:
        form = builtins.FORMS.get(reference.key) or builtins.SUFFIX_FORMS.get(reference.key)
        if kind is SymbolKind.PACKAGE:
            return Description(span, f"package {reference.key}")
        if kind is SymbolKind.TYPE:
            return Description(span, f"type {reference.key}")
        return None if form is None else Description(span, *form)
    if not reference.part:
        function = symbol.key if isinstance(symbol, FunctionSymbol) else None
        return Description(
            span, labels.header(revision, symbol), labels.docs(symbol), function=function
        )
    if kind in (SymbolKind.TYPE_PARAMETER, SymbolKind.TYPE):
        return Description(span, f"type {name}")
    if isinstance(symbol, ClassSymbol):
        text = symbol.member.text
        for field in symbol.fields:
            if field.name.text == reference.part and field.type is not None:
                written = " ".join(text[field.type.start : field.type.end].split())
                return Description(span, f"{name}: {written}", field.modifiers.doc or "")
    if symbol is not inspection.symbol:
        inspection = cursor.inspect(revision, symbol)
    local = inspection.seen.locals.get(reference)
    if isinstance(local, LocalDefinition):
        label = labels.signature_label(name, local.signature, local.result).label
        positions = revision.checked(symbol).positions.items() if in_core else ()
        function = next((n for n, p in positions if p.name_range.start == local.name.start), None)
        return Description(span, f"def {label}", function=function)
    return None if local is None else Description(span, f"{name}: {show(local)}")


def _nodes_at(revision: Revision, symbol: Symbol, spans: list[Span]) -> Iterator[tuple[str, Expr]]:
    checked = revision.checked(symbol)
    for span in spans:
        wanted = span.start - symbol.member.offset, span.end - symbol.member.offset
        around = [n for n, p in checked.positions.items() if cursor.covers(p.range, wanted[0])]
        around.sort(
            key=lambda n: (-checked.positions[n].range.start, -len(checked.positions[n].sites))
        )
        for name in around:
            sites = checked.positions[name].sites
            for node in _nodes(checked.functions[name]):
                if sites[node.site] == wanted:
                    yield name, node


def _nodes(function: Function) -> Iterator[Expr]:
    yield from function.params
    for node in walk(*function.expressions()):
        if isinstance(node, Block):
            yield from (step.variable for step in node.steps if isinstance(step, Let))
        elif isinstance(node, Lambda | Forall):
            yield from node.params
        yield node


def definition(project: Project, path: str, offset: int) -> Span | None:
    revision = project.revision()
    found = cursor.occurrence_at(revision, path, offset)
    return None if found is None else defined_at(revision, found[1].reference)


def defined_at(revision: Revision, reference: Reference) -> Span | None:
    symbol = revision.symbol(reference)
    if symbol is None:
        return None
    if not reference.part:
        return span_in(symbol, symbol.name)
    uses = cursor.occurrences_in(revision, symbol)
    return next(
        (use.span for use in uses if use.is_definition and use.reference == reference), None
    )


def references(
    project: Project,
    path: str,
    offset: int,
    include_definition: bool = True,
    this_file_only: bool = False,
) -> tuple[Span, ...]:
    revision = project.revision()
    found = cursor.occurrence_at(revision, path, offset)
    if found is None:
        return ()
    uses = uses_of(revision, path, found[1], this_file_only)
    return tuple(
        dict.fromkeys(use.span for use in uses if include_definition or not use.is_definition)
    )


def uses_of(
    revision: Revision, path: str, occurrence: Occurrence, this_file_only: bool = False
) -> list[Occurrence]:
    """In this file first, then in the user's others."""
    group = namesakes(revision, occurrence.reference)
    return [
        use
        for search in _searches(revision, path, occurrence)[: 1 if this_file_only else None]
        for use in search()
        if use.reference in group
    ]


def steps_to_references(project: Project, path: str, offset: int) -> Sequence[Callable[[], object]]:
    """One for each file that `references` has to check. After them, it answers at once."""
    revision = project.revision()
    found = cursor.occurrence_at(revision, path, offset)
    return () if found is None else _searches(revision, path, found[1])


def _searches(
    revision: Revision, path: str, occurrence: Occurrence
) -> list[Callable[[], list[Occurrence]]]:
    """Each gives the names in those members of one file that may hold a use."""
    symbol, span, here = (
        revision.symbol(occurrence.reference),
        occurrence.span,
        revision.files[path],
    )
    name = spelled = here.text[span.start : span.end].strip("`")
    if symbol is not None and not occurrence.reference.part:
        name = symbol.name.text
    files = [here]
    if " " not in occurrence.reference.part:  # which a local name has
        others = (it for it in revision.files.values() if it is not here and not it.is_library)
        files += (it for it in others if name in it.text)
    return [partial(_possible_uses, revision, file, name, spelled) for file in files]


def _possible_uses(revision: Revision, file: File, name: str, spelled: str) -> list[Occurrence]:
    """`spelled` is how the name is written at the cursor, which an `export` may have changed."""
    if name in _UNSPELLED or not name.isidentifier():
        return cursor.occurrences(revision, file)
    aliases = re.findall(rf"{name}`?\s*(?:=>|as\b)\s*`?([\w$]*)", file.text)
    return cursor.occurrences(revision, file, {name, spelled, *aliases})


def namesakes(revision: Revision, reference: Reference) -> set[Reference]:
    """What must keep one name: a class and its companion, or a member and its overrides."""
    symbol = revision.symbol(reference)
    notes, group = Notes(reference.path), {reference}
    if isinstance(symbol, ClassSymbol) and not reference.part:
        table = symbol.siblings
        meanings = (*table.terms.get(symbol.name.text, ()), *table.types.get(symbol.name.text, ()))
        return group | {m.reference for m in meanings if isinstance(m, ClassSymbol)}
    if isinstance(symbol, FunctionSymbol) and not reference.part:
        owner, name = symbol.receiver, symbol.name.text
    elif isinstance(symbol, ClassSymbol):
        owner, name = symbol, reference.part
    else:
        return group
    if owner is None:
        return group
    members = definitions(revision.families.family(owner, notes).classes, name, notes)
    try:
        keys = {
            m.reference: revision.inheritance.parameter_key(m, symbol.name, notes) for m in members
        }
    except Rejected:
        return group
    ancestors = {m.reference: revision.names.ancestors(m.owner, notes) for m in members if m.owner}
    declarers = {m.owner for m in members if keys[m.reference] == keys.get(reference)}
    shared = declarers.intersection(ancestors.get(reference, ()))
    return group | {
        other
        for other in keys
        if keys[other] == keys.get(reference) and shared.intersection(ancestors[other])
    }
