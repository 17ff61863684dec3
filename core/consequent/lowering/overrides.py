"""Which definition of a method each class of a hierarchy runs."""

from __future__ import annotations

from enum import Enum, auto

from consequent.lowering.context import Context
from consequent.lowering.families import UNSEEN
from consequent.semantics.access import is_private
from consequent.semantics.inheritance import ClassMember, definitions, is_concrete
from consequent.semantics.laws import is_law
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol
from consequent.syntax import tree
from consequent.syntax.inspection import annotated

OWN_BODY = "#own"
SUPER_OF_UNSEEN = "#super"  # what `super` reaches from a trait, in an unseen subclass of it
DISPATCHER = "#dispatcher"  # an annotation that only the `dispatch` pass gives


class Unseen(Enum):
    """The implementation that an unseen subclass may have."""

    OVERRIDE = auto()


Implementation = ClassMember | Unseen | None


def implementations(
    context: Context, member: ClassMember, at: Located, after: ClassSymbol | None = None
) -> dict[str, Implementation]:
    """The definition that runs, for each constructor under the member's class.

    With `after`, it is the one that `super` means in that class, for each constructor under that.
    """
    owner = after or member.owner
    assert owner is not None
    inheritance, notes = context.body.inheritance, context.notes
    family = context.families.family(owner, notes)
    found: dict[str, Implementation] = {}
    for case in family.cases[owner]:
        symbol = family.constructors[case]
        classes = inheritance.names.ancestors(symbol, notes)
        if isinstance(member, Field):
            namesakes = definitions(classes, member.param.name.text, notes)
            matching = [it for it in namesakes if not inheritance.parameter_key(it, at, notes)]
            matching = (
                [member] if is_private(member) else [m for m in matching if not is_private(m)]
            )
        else:
            for other in definitions(classes, member.name.text, notes):
                _check_override(context, other, at)
            matching = inheritance.matching(symbol, member, at, notes)
        if after is not None:
            matching = [it for it in matching if it.owner in classes[classes.index(after) + 1 :]]
        first = next(filter(is_concrete, matching), None)
        if after is not None:  # an unseen class may put another trait behind a trait
            is_known = after.node.kind is not tree.ClassKind.TRAIT
        elif isinstance(member, Field):
            is_known = symbol is member.owner and family.stores_fields(symbol)
        else:
            is_known = isinstance(first, FunctionSymbol) and not _is_overridable(first)
        found[case] = first if is_known or not case.endswith(UNSEEN) else Unseen.OVERRIDE
    return found


def _is_overridable(method: FunctionSymbol) -> bool:
    return not is_private(method) and method.modifiers.words.isdisjoint(("final", "inline"))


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
    if owner is None or owner.is_implicit_class or method.is_statement:
        return False
    if (owner.is_final and not method.is_abstract) or annotated(method.modifiers, "invariant"):
        return False
    if is_law(context.body.inheritance, method, context.notes):
        return False  # every definition of a law is true
    return any(it is not method for it in implementations(context, method, at).values())
