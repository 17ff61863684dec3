"""Subtyping, joins, and the solving of unknown types.

An unknown that has only been given values stays open, and a later value may widen it. Anything
that relies on how narrow it is closes it.
"""

from __future__ import annotations

from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.notes import Notes
from consequent.semantics.types import (
    ANY,
    ERROR,
    NOTHING,
    ClassType,
    FunctionType,
    TupleType,
    Type,
    TypeParam,
    Unknown,
    is_unknown,
    parts,
    peek,
    with_args,
)
from consequent.syntax import tree


class Inference:
    """The unknowns of one member. Each change goes on a trail, so that it can be undone."""

    def __init__(self, hierarchy: Hierarchy, notes: Notes) -> None:
        self._hierarchy = hierarchy
        self._notes = notes
        self._trail: list[tuple[Unknown, Type | None, bool]] = []

    def mark(self) -> int:
        return len(self._trail)

    def undo(self, mark: int) -> None:
        while len(self._trail) > mark:
            unknown, solution, was_open = self._trail.pop()
            unknown.solution, unknown.is_open = solution, was_open

    def _set(self, unknown: Unknown, solution: Type, is_open: bool) -> None:
        self._trail.append((unknown, unknown.solution, unknown.is_open))
        unknown.solution, unknown.is_open = solution, is_open

    def head(self, type_: Type) -> Type:
        """What the type is, for good. Its arguments may still be unknowns."""
        while isinstance(type_, Unknown) and type_.solution is not None:
            if type_.is_open:
                self._set(type_, type_.solution, is_open=False)
            type_ = type_.solution
        return type_

    def widened(self, type_: Type) -> Type:
        """A supertype that says nothing about subclasses, to guide the check of a sibling."""
        type_ = peek(type_)
        if isinstance(type_, ClassType):
            root = self._hierarchy.classes_of(type_, self._notes)[-1]
            type_ = self._hierarchy.base_type(type_, root, self._notes) or type_
            if not root.is_collection:
                return type_
        if isinstance(type_, FunctionType) or not type_.args:
            return type_
        return with_args(type_, tuple(self.widened(arg) for arg in type_.args))

    def without_enum_case(self, type_: Type) -> Type:
        """Scala infers an enum's type for its cases."""
        if isinstance(type_, ClassType):
            symbol = self._hierarchy.symbol_of(type_)
            if symbol.node.kind is tree.ClassKind.ENUM_CASE and symbol.owner is not None:
                return self._hierarchy.base_type(type_, symbol.owner, self._notes) or type_
        return type_

    def fits(self, sub: Type, sup: Type, as_hint: bool = False) -> bool:
        """Makes `sub` a subtype of `sup`, or changes nothing. A hint closes no unknown."""
        mark = len(self._trail)
        if self._subtype(sub, sup, as_hint):
            return True
        self.undo(mark)
        return False

    def _subtype(self, sub: Type, sup: Type, as_hint: bool) -> bool:
        if sub is sup:
            return True
        sub, sup = _follow(sub), _follow(sup)
        if sub == sup or sub is NOTHING or sup is ANY:
            return True
        if isinstance(sub, Unknown):
            if not sub.is_open:
                return self._solve(sub, sup, is_open=False)
            return self._subtype(peek(sub) if as_hint else self.head(sub), sup, as_hint)
        if isinstance(sup, Unknown):
            return self._grow(sup, sub, as_hint)
        if sub is ERROR or sup is ERROR:
            for part in parts(sup if sub is ERROR else sub):
                if isinstance(part, Unknown) and part.solution is None:
                    self._set(part, ERROR, is_open=False)
            return True
        if isinstance(sup, TypeParam) and sup.lower and self.fits(sub, sup.lower, as_hint):
            return True
        if isinstance(sub, TypeParam):
            return sub.upper is not None and self._subtype(sub.upper, sup, as_hint)
        base = self._seen_as(sub, sup)
        return base is not None and all(
            self._equate(a, b)
            if variance == "="
            else self._subtype(*((a, b) if variance == "+" else (b, a)), as_hint)
            for variance, a, b in zip(self._variances(sup), base.args, sup.args, strict=True)
        )

    def _grow(self, unknown: Unknown, value: Type, as_hint: bool) -> bool:
        """Gives the unknown one more lower bound."""
        if not unknown.is_open:
            return self._solve(unknown, self.without_enum_case(value), is_open=True)
        if unknown in parts(value):
            return False
        joined = self.join(peek(unknown), value)
        if joined is not None and not is_open(unknown):  # the join has closed it
            return self._subtype(value, unknown, as_hint)
        return joined is not None and self._solve(unknown, joined, is_open=True)

    def _seen_as(self, type_: Type, other: Type) -> Type | None:
        """The supertype of `type_` that has the class, or the shape, of `other`."""
        if _same_head(type_, other):
            return type_
        if isinstance(other, ClassType):
            return self._hierarchy.base_type(type_, self._hierarchy.symbol_of(other), self._notes)
        return None

    def _equate(self, left: Type, right: Type) -> bool:
        left, right = _follow(left), _follow(right)
        if left == right:
            return True
        for unknown, other in ((left, right), (right, left)):
            if isinstance(unknown, Unknown) and unknown.solution is None:
                return self._solve(unknown, other, is_open=False)
        for unknown, other in ((left, right), (right, left)):
            if isinstance(unknown, Unknown):  # it is open, and may still grow to meet the other
                if not self._subtype(self.head(other), unknown, as_hint=False):
                    return False
                return self._equate(self.head(unknown), self.head(other))
        if left is ERROR or right is ERROR:
            return True
        return _same_head(left, right) and all(map(self._equate, left.args, right.args))

    def _solve(self, unknown: Unknown, solution: Type, is_open: bool) -> bool:
        if solution.args and unknown in parts(solution):
            return False
        self._set(unknown, solution, is_open and solution is not ERROR)
        return True

    def _variances(self, type_: Type) -> str:
        if isinstance(type_, FunctionType):
            return "-" * (len(type_.args) - 1) + "+"
        if not isinstance(type_, ClassType) or not type_.args:
            return "+" * len(type_.args)
        symbol = self._hierarchy.symbol_of(type_)
        return self._hierarchy.types.class_params(symbol, self._notes).variances

    def join(self, left: Type, right: Type) -> Type | None:
        """The least supertype of both, or None if that is `Any` or has no name."""
        if is_unknown(left) or is_unknown(right):
            return left if self._equate(left, right) else None
        left, right = self.head(left), self.head(right)
        if left == right or right is ERROR:
            return left
        if left is ERROR:
            return right
        if not (isinstance(left, ClassType) and isinstance(right, ClassType)):
            if _same_head(left, right):
                return self._join_arguments(left, right)
            return right if self.fits(left, right) else left if self.fits(right, left) else None
        hierarchy, notes = self._hierarchy, self._notes
        theirs = hierarchy.classes_of(right, notes)
        common = [symbol for symbol in hierarchy.classes_of(left, notes) if symbol in theirs]
        for symbol in common:
            first, second = (hierarchy.base_type(it, symbol, notes) for it in (left, right))
            mark = self.mark()
            if first and second and (joined := self._join_arguments(first, second)):
                return joined
            self.undo(mark)
        return None

    def _join_arguments(self, left: Type, right: Type) -> Type | None:
        args = []
        for variance, a, b in zip(self._variances(left), left.args, right.args, strict=True):
            arg = self.join(a, b) if variance == "+" else a if self._equate(a, b) else None
            if arg is None:
                return None
            args.append(arg)
        return with_args(left, tuple(args))

    def comparable(self, left: Type, right: Type) -> bool:
        """Makes them equal but for which subclass of a hierarchy each part is."""
        if is_unknown(left):
            return self.fits(right, left)
        if is_unknown(right):
            return self.fits(left, right)
        left, right = self.widened(left), self.widened(right)
        if left is ERROR or right is ERROR or left == right:
            return True
        if _same_head(left, right):
            return all(map(self.comparable, left.args, right.args))
        return self.fits(left, right) or self.fits(right, left)


def is_open(type_: Type) -> bool:
    """Whether it is an unknown that has a lower bound, and may still grow."""
    type_ = _follow(type_)
    return isinstance(type_, Unknown) and type_.is_open


def _follow(type_: Type) -> Type:
    """Follows solutions as far as an unknown that is open or unsolved."""
    while isinstance(type_, Unknown) and type_.solution is not None and not type_.is_open:
        type_ = type_.solution
    return type_


def _same_head(left: Type, right: Type) -> bool:
    if isinstance(left, ClassType):
        return isinstance(right, ClassType) and left.reference == right.reference
    is_structural = isinstance(left, TupleType | FunctionType) and type(left) is type(right)
    return is_structural and len(left.args) == len(right.args)
