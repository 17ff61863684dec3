"""The places where a type of ours stands for one of Scala's that the core language lacks.

Those are unions of numbers, intersections of classes, and an inferred `Nothing`. Each is harmless
until some rule of Scala depends on the difference, and such a use is `unsupported`.
"""

from __future__ import annotations

from consequent.records import record
from consequent.semantics.notes import Located, Reference, Rejected, unsupported
from consequent.semantics.types import (
    ClassType,
    InferenceVariable,
    Type,
    follow,
    is_open,
    parts,
    peek,
    show,
)


@record
class Union:
    """An open unknown that Scala solves as `BigInt | Int`, say, and we as its first type.

    The other number is converted. `==` cannot tell, since it compares numbers by their values.
    """

    unknown: Type
    other: Type
    at: Located
    mark: int  # the length of the trail when it arose

    def is_in(self, type_: Type) -> bool:
        return follow(self.unknown) in parts(type_)

    def refusal(self) -> Rejected:
        return mixed_types(self.at, self.unknown, self.other)


class InexactTypes:
    """The unions, intersections and `Nothing`s that have come up in one member."""

    def __init__(self) -> None:
        self.unions: list[Union] = []
        self.nothings: set[Type] = set()  # the unknowns that a `val` leaves to be `Nothing`
        self._intersections: set[Reference] = set()

    def undo(self, mark: int) -> None:
        while self.unions and self.unions[-1].mark > mark:
            self.unions.pop()

    def is_union(self, type_: Type) -> bool:
        return isinstance(type_, InferenceVariable) and any(
            follow(it.unknown) is follow(type_) for it in self.unions
        )

    def require_no_union(self, type_: Type, allowed_in: Type | None = None) -> None:
        """Refuses a union in the type, and any that has been used as its first type."""
        for union in self.unions:
            is_allowed = allowed_in is not None and union.is_in(allowed_in)
            if not is_open(union.unknown) or (union.is_in(type_) and not is_allowed):
                self.unions = [it for it in self.unions if it.unknown is not union.unknown]
                raise union.refusal()

    def note_intersection(self, type_: Type) -> None:
        """Notes that some value of this class has the type `A & B` in Scala."""
        if isinstance(type_ := peek(type_), ClassType):
            self._intersections.add(type_.reference)

    def intersection_in(self, type_: Type) -> Type | None:
        """A class in the type that may stand for an intersection."""
        classes = (it for it in parts(type_) if isinstance(it, ClassType))
        return next((it for it in classes if it.reference in self._intersections), None)

    def require_exact(self, type_: Type, at: Located) -> None:
        """Raises `Rejected` if a choice by the type might not be Scala's."""
        self.require_no_union(type_)
        if self._intersections and (found := self.intersection_in(type_)):
            raise unsupported(at, f"this use of a `{show(found)}` that has a second type too")

    def has_nothing(self, type_: Type) -> bool:
        return any(it in self.nothings and peek(it) is it for it in parts(type_))


def mixed_types(at: Located, first: Type, second: Type) -> Rejected:
    return unsupported(at, f"mixing values of the types `{show(first)}` and `{show(second)}`")
