"""How symbols are classed and written in an editor."""

from __future__ import annotations

from consequent.frontend.revision import Revision
from consequent.ide.source import results
from consequent.ide.source.results import SymbolKind
from consequent.semantics import builtins
from consequent.semantics.notes import Notes, Reference
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import AliasSymbol, ClassSymbol, FunctionSymbol, Symbol
from consequent.semantics.types import Type, show
from consequent.syntax import tree

_CLASS_KINDS = {
    tree.ClassKind.CLASS: SymbolKind.CLASS,
    tree.ClassKind.TRAIT: SymbolKind.TRAIT,
    tree.ClassKind.OBJECT: SymbolKind.OBJECT,
    tree.ClassKind.ENUM: SymbolKind.ENUM,
    tree.ClassKind.ENUM_CASE: SymbolKind.ENUM_CASE,
}
_LOCAL_KINDS = {"val": SymbolKind.VALUE, "def": SymbolKind.FUNCTION, "type": SymbolKind.TYPE}


def symbol_kind(symbol: Symbol) -> SymbolKind:
    if isinstance(symbol, ClassSymbol):
        is_abstract = "abstract" in symbol.modifiers.words
        return SymbolKind.TRAIT if is_abstract else _CLASS_KINDS[symbol.node.kind]
    if isinstance(symbol, AliasSymbol):
        return SymbolKind.TYPE
    is_member = isinstance(symbol, FunctionSymbol) and symbol.receiver is not None
    if isinstance(symbol.member.node, tree.FunctionDef):
        return SymbolKind.METHOD if is_member else SymbolKind.FUNCTION
    return SymbolKind.FIELD if is_member else SymbolKind.VALUE


def reference_kind(revision: Revision, reference: Reference) -> SymbolKind:
    symbol, part = revision.symbol(reference), reference.part
    if symbol is None:
        if part:
            return SymbolKind.PACKAGE
        if reference.key in builtins.TYPES or reference.key[:1].isupper():
            return SymbolKind.TYPE
        is_form = reference.key in builtins.FORMS or reference.key in builtins.SUFFIX_FORMS
        return SymbolKind.KEYWORD if is_form else SymbolKind.METHOD
    if not part:
        return symbol_kind(symbol)
    if part.startswith("["):
        return SymbolKind.TYPE_PARAMETER
    keyword, _, position = part.partition(" ")
    if keyword in _LOCAL_KINDS and position.isdigit():
        return _LOCAL_KINDS[keyword]
    return SymbolKind.FIELD if isinstance(symbol, ClassSymbol) else SymbolKind.PARAMETER


def signature_label(
    name: str,
    signature: Signature,
    result: Type | None,
    position: int = 0,
) -> results.Signature:
    """With the ranges of the parameters of the list at that position."""
    label, ranges = name, []
    if signature.written_types:
        label += f"[{', '.join(map(show, signature.written_types))}]"
    for index, params in enumerate(signature.lists):
        label += "(using " if params.implicit else "("
        for number, param in enumerate(params.params):
            label += ", " * bool(number)
            start = len(label)
            label += (
                f"{param.name}: {'=> ' * param.by_name}{show(param.type)}{'*' * param.repeated}"
            )
            if index == position:
                ranges.append((start, len(label)))
        label += ")"
    return results.Signature(label if result is None else f"{label}: {show(result)}", tuple(ranges))


def result_type(revision: Revision, symbol: FunctionSymbol) -> Type | None:
    result = revision.checked(symbol).result
    return result if isinstance(result, Type) else None


def header(revision: Revision, symbol: Symbol) -> str:
    """The definition without its body, on one line."""
    node = symbol.member.node
    if isinstance(symbol, FunctionSymbol):
        signature, _ = revision.signatures.read(symbol, Notes(symbol.scope.path))
        result = signature.result or result_type(revision, symbol)
        keyword = "def" if isinstance(node, tree.FunctionDef) else "val"
        keyword = "var" if "var" in symbol.modifiers.words else keyword
        return f"{keyword} {signature_label(symbol.name.text, signature, result).label}"
    text = symbol.member.text
    if not isinstance(node, tree.ClassDef):
        return " ".join(text[node.start : node.end].split())
    parts = (node.name, *node.type_params, *node.param_lists, *node.parents)
    end = max(part.end for part in parts)
    words = [
        word for word in ("sealed", "abstract", "implicit", "case") if word in node.modifiers.words
    ]
    rest = " ".join(text[node.name.start : end].split()) + "]" * isinstance(
        max(parts, key=lambda part: part.end), tree.TypeParam
    )
    return " ".join((*dict.fromkeys((*words, node.kind.value)), rest))


def docs(symbol: Symbol | None) -> str:
    return (symbol.modifiers.doc or "") if symbol is not None else ""
