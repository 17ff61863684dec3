"""Pure code that reads a part of a value, or copies the value with that part replaced."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.expressions import Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import Primitive
from consequent.lowering.state.instances import Update, read_member
from consequent.lowering.state.places import Constant, Content, Element, Field, Step, Stored
from consequent.records import record
from consequent.semantics import symbols
from consequent.semantics.bodies.callees import field_types
from consequent.semantics.bodies.class_tests import as_instance
from consequent.semantics.builtins import ARRAY
from consequent.semantics.inheritance import ClassMember, definitions
from consequent.semantics.mutability import MUTABLE_MAP
from consequent.semantics.notes import Located
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import Call, Expr, FieldAccess, Invalid, Literal, New, use
from consequent.semantics.types import INT, ClassType, Type, TypeParam, peek
from consequent.semantics.variables import Variable


def is_array(type_: Type) -> bool:
    return isinstance(type_ := peek(type_), ClassType) and type_.reference.key == ARRAY


def has_elements(type_: Type) -> bool:
    type_ = peek(type_)
    return isinstance(type_, ClassType) and type_.reference.key in (ARRAY, MUTABLE_MAP)


def field_step(access: FieldAccess) -> Field:
    return Field(access.owner.reference if access.owner else None, access.position)


@record(frozen=False)
class Parts:
    """Builds the code that reads or replaces a part of a value."""

    context: Context
    type_params: tuple[TypeParam, ...] = ()  # of the function that is being translated

    def member(self, step: Field | Stored) -> ClassMember:
        assert step.owner is not None
        owner = self.context.body.hierarchy.symbol_of(ClassType(step.owner))
        if isinstance(step, Field):
            return symbols.Field(owner, step.position)
        return definitions([owner], step.name, self.context.notes)[0]

    def owner(self, step: Field) -> ClassSymbol | None:
        return step.owner and self.context.body.hierarchy.symbol_of(ClassType(step.owner))

    def is_assignable(self, step: Step) -> bool:
        if not isinstance(step, Field | Stored):
            return True
        return step.owner is not None and "var" in self.member(step).modifiers.words

    def type_of(self, whole: Type, step: Step, at: Located) -> Type:
        if isinstance(step, Field):
            return self._case(whole, step, at)[1][step.position]
        if isinstance(step, Stored):
            return read_member(self.context, Invalid(at, whole), self.member(step), at).type
        return whole if isinstance(step, Content) else peek(whole).args[-1]

    def _case(self, whole: Type, step: Field, at: Located) -> tuple[Type, Sequence[Type]]:
        """The type of a value that has the field, and the types of all its fields."""
        body, owner = self.context.body, self.owner(step)
        if owner is None:
            return whole, peek(whole).args
        instance = as_instance(body, whole, owner, at)
        return instance, field_types(body, instance, owner, at)

    def key(self, whole: Type, step: Element, at: Located) -> Expr:
        if isinstance(step.key, Variable):
            return use(step.key, at)
        assert isinstance(step.key, Constant)
        return Literal(at, INT if is_array(whole) else peek(whole).args[0], step.key.value)

    def read(self, whole: Expr, step: Step, at: Located) -> Expr:
        if isinstance(step, Stored):
            return read_member(self.context, whole, self.member(step), at)
        type_ = self.type_of(whole.type, step, at)
        if isinstance(step, Content):
            return whole
        if isinstance(step, Field):
            return FieldAccess(at, type_, whole, self.owner(step), step.position)
        args = whole, self.key(whole.type, step, at)
        if is_array(whole.type):
            return Primitive(at, type_, Op.ELEMENT, args)
        return self._of_map("apply", args, type_, at)

    def updated(self, whole: Expr, changes: dict[Step, Expr], at: Located) -> Expr:
        """`whole` is used many times. Only fields can change together."""
        step, new = next(iter(changes.items()))
        if isinstance(step, Content):
            return new
        owner = self.owner(step) if isinstance(step, Field) else None
        if isinstance(step, Stored) or (owner is not None and not owner.is_final):
            members = {
                self.member(it): value
                for it, value in changes.items()
                if isinstance(it, Field | Stored)
            }
            return Update(self.context, self.type_params, at).of(whole, members, owner is None)
        if isinstance(step, Field):
            instance, types = self._case(whole.type, step, at)
            steps = (Field(step.owner, position) for position in range(len(types)))
            fields = (changes.get(it) or self.read(whole, it, at) for it in steps)
            return New(at, instance, tuple(fields))
        args = whole, self.key(whole.type, step, at), new
        if is_array(whole.type):
            return Primitive(at, whole.type, Op.UPDATED, args)
        return self._of_map("updated", args, whole.type, at)

    def _of_map(self, name: str, args: tuple[Expr, ...], type_: Type, at: Located) -> Expr:
        map_type = peek(args[0].type)
        method = self.context.body.classes_of(map_type)[0].table.terms[name][0]
        assert isinstance(method, FunctionSymbol)
        return Call(at, type_, method, map_type.args, args)

    def holds_mutable(self, type_: Type) -> bool:
        """Whether an object of the type may have another mutable object inside it."""
        context, type_ = self.context, peek(type_)
        if has_elements(type_):
            return context.is_mutable(type_.args[-1])
        classes = context.body.classes_of(type_)
        if not classes or not classes[0].is_case or not isinstance(type_, ClassType):
            return context.is_mutable(type_)
        return any(
            map(context.is_mutable, field_types(context.body, type_, classes[0], classes[0].name))
        )
