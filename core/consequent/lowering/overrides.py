"""Which definition of a method each case of a sealed class runs."""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.semantics.inheritance import ClassMember, definitions, is_concrete
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.symbols import FunctionSymbol

OWN_BODY = "#own"


def implementations(
    context: Context, method: FunctionSymbol, at: Located
) -> dict[str, ClassMember | None]:
    """The definition that runs, for each constructor under the method's class."""
    assert method.owner is not None
    inheritance, notes = context.body.inheritance, context.notes
    family = context.families.family(method.owner, notes)
    found = {}
    for case in family.cases[method.owner]:
        symbol = family.constructors[case]
        for member in definitions(
            inheritance.names.ancestors(symbol, notes), method.name.text, notes
        ):
            _check_override(context, member, at)
        found[case] = next(
            filter(is_concrete, inheritance.matching(symbol, method, at, notes)), None
        )
    return found


def _check_override(context: Context, member: ClassMember, at: Located) -> None:
    """Were it taken for an overload, calls would run the parent's definition instead."""
    if isinstance(member, FunctionSymbol) and "override" in member.modifiers.words:
        assert member.owner is not None
        inheritance, notes = context.body.inheritance, context.notes
        parents = inheritance.names.ancestors(member.owner, notes)[1:]
        is_inherited = definitions(parents, member.name.text, notes)
        if is_inherited and not inheritance.overridden(member, at, notes):
            owner = member.owner.name.text
            raise unsupported(at, f"the override in `{owner}`, whose parameters differ,")


def is_dispatched(context: Context, method: FunctionSymbol, at: Located) -> bool:
    """Whether its core function picks an implementation, while its own body is another."""
    owner = method.receiver
    if owner is None or owner.is_wrapper or method.is_statement:
        return False
    if owner.is_case and not method.is_abstract:
        return False
    return any(it is not method for it in implementations(context, method, at).values())
