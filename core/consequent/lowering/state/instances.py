"""Changes a field of a class that may have subclasses.

An instance of an unseen subclass is known only by what its fields give. So a change to it is some
instance of that class whose fields give the same, but for the one that is assigned.
"""

from __future__ import annotations

from collections.abc import Mapping

from consequent.ir.expressions import Op
from consequent.lowering.context import Context
from consequent.lowering.families import UNSEEN
from consequent.lowering.nodes import IsCase, SameValue, SomeValue, connect
from consequent.records import record
from consequent.semantics.bodies.callees import field_of
from consequent.semantics.bodies.class_tests import as_instance
from consequent.semantics.inheritance import ClassMember
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol
from consequent.semantics.typed import (
    Ascription,
    Branch,
    Call,
    Expr,
    If,
    New,
    Node,
    block,
    named,
    use,
)
from consequent.semantics.types import BOOLEAN, ClassType, Type, TypeParam, substitute
from consequent.semantics.variables import Variable
from consequent.syntax import tree
from consequent.syntax.inspection import annotated


def is_stored(member: object) -> bool:
    """Whether it is an abstract `val` or `var`, which an unseen subclass keeps in a field."""
    return (
        isinstance(member, FunctionSymbol)
        and member.receiver is not None
        and member.is_abstract
        and isinstance(member.member.node, tree.ValDef)
    )


def read_member(context: Context, whole: Expr, member: ClassMember, at: Located) -> Expr:
    body = context.body
    assert member.owner is not None
    instance = as_instance(body, whole.type, member.owner, at)
    base = body.hierarchy.base_type(instance, member.owner, context.notes)
    assert isinstance(base, ClassType)
    if isinstance(member, Field):
        return field_of(body, Ascription(at, base, whole), member.owner, member.position, at)
    declared = body.signatures.of(member, at, context.notes).result
    assert declared is not None
    type_ = substitute(declared, body.hierarchy.arguments(base, context.notes))
    return Call(at, type_, member, base.args, (whole,))


@record
class Update:
    """Builds the copy of an instance in which one field has a new value."""

    context: Context
    type_params: tuple[TypeParam, ...]  # of the function that makes it
    at: Located

    def of(self, whole: Expr, changes: Mapping[ClassMember, Expr], only_unseen: bool) -> Expr:
        """The instance with these fields changed, whichever class it has."""
        context, at, statements = self.context, self.at, list[Node]()
        owner = next(iter(changes)).owner
        assert owner is not None
        whole = named(whole, statements)
        changes = {member: named(value, statements) for member, value in changes.items()}
        family = context.families.family(owner, context.notes)
        possible = context.sort(whole.type, at).cases or family.cases[owner]
        branches = []
        for case in (it for it in family.cases[owner] if it in possible):
            symbol = family.constructors[case]
            if case.endswith(UNSEEN):
                value = self._unseen(whole, changes, symbol, case)
            elif only_unseen:
                continue
            elif symbol is owner:
                value = self._rebuilt(whole, changes, owner)
            else:
                what = f"changing a parameter of the parent of `{symbol.shown_name}`"
                raise unsupported(at, what)
            branches.append(Branch(at, IsCase(at, BOOLEAN, whole, (case,)), value))
        if not branches:
            raise unsupported(at, f"a `var` that `{owner.name.text}` leaves without a definition")
        *others, last = branches
        return block(
            statements, If(at, whole.type, tuple(others), last.body) if others else last.body
        )

    def _rebuilt(
        self, whole: Expr, changes: Mapping[ClassMember, Expr], owner: ClassSymbol
    ) -> Expr:
        context, at = self.context, self.at
        fields = (Field(owner, position) for position in range(len(owner.fields)))
        args = (changes.get(it) or read_member(context, whole, it, at) for it in fields)
        return New(at, as_instance(context.body, whole.type, owner, at), tuple(args))

    def _unseen(
        self, whole: Expr, changes: Mapping[ClassMember, Expr], symbol: ClassSymbol, case: str
    ) -> Expr:
        context, at = self.context, self.at
        classes = context.body.names.ancestors(symbol, context.notes)
        checks: list[Node] = []
        if any(annotated(it.modifiers, "law") for each in classes for it in each.members):
            raise unsupported(at, f"changing an open `{symbol.shown_name}`, which has laws,")
        if any(it.invariants for it in classes):
            if not symbol.is_plain or any(it.owner is not symbol for it in changes):
                raise unsupported(
                    at, f"changing an abstract `{symbol.shown_name}` with an invariant"
                )
            checks.append(self._rebuilt(whole, changes, symbol))
        result = Variable(None, whole.type, at)
        claims: list[Expr] = [IsCase(at, BOOLEAN, use(result), (case,))]
        for owner in classes:
            members: list[ClassMember] = [Field(owner, it) for it in range(len(owner.fields))]
            members += (
                it for it in owner.members if isinstance(it, FunctionSymbol) and is_stored(it)
            )
            for member in members:
                now = read_member(context, use(result), member, at)
                value = self._new_value(member, changes) or read_member(context, whole, member, at)
                if self._can_compare(now.type):
                    claims.append(SameValue(at, BOOLEAN, Op.EQUALS, (now, value)))
        condition = connect(at, Op.AND, claims)
        return block(checks, SomeValue(at, whole.type, self.type_params, (), (result,), condition))

    def _new_value(self, member: ClassMember, changes: Mapping[ClassMember, Expr]) -> Expr | None:
        """A field and the abstract `var` that it implements change together."""
        return next((it for other, it in changes.items() if _name(other) == _name(member)), None)

    def _can_compare(self, type_: Type) -> bool:
        context = self.context
        return not context.data.holds_functions(context.sort(type_, self.at), context.notes)


def _name(member: ClassMember) -> str:
    return (member.param.name if isinstance(member, Field) else member.name).text
