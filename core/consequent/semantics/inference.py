"""Subtyping, joins, and the solving of unknown types.

An unknown that has only been given values stays open, and a later value may widen it. One that
only a hint has bounded from above may still narrow. Anything that relies on its solution closes it.
"""

from __future__ import annotations

from consequent.semantics.hierarchy import Hierarchy
from consequent.semantics.inexact import InexactTypes, Union
from consequent.semantics.notes import Located, Notes
from consequent.semantics.types import (
    ANY,
    ERROR,
    NOTHING,
    ClassType,
    FunctionType,
    InferenceVariable,
    TupleType,
    Type,
    TypeParam,
    follow,
    is_number,
    is_open,
    is_open_number,
    is_unsolved,
    parts,
    peek,
    with_args,
)
from consequent.syntax import tree

_Bounds = tuple[Type, ...] | None


class Inference:
    """The unknowns of one member. Each change goes on a trail, so that it can be undone."""

    def __init__(self, hierarchy: Hierarchy, notes: Notes) -> None:
        self._hierarchy = hierarchy
        self._notes = notes
        self._trail: list[tuple[InferenceVariable, Type | None, bool, _Bounds]] = []
        self.inexact = InexactTypes()

    def mark(self) -> int:
        return len(self._trail)

    def undo(self, mark: int) -> None:
        self.inexact.undo(mark)
        while len(self._trail) > mark:
            unknown, solution, was_open, bounds = self._trail.pop()
            unknown.solution, unknown.is_open, unknown.lower_bounds = solution, was_open, bounds

    def _set(
        self, unknown: InferenceVariable, solution: Type, is_open: bool, bounds: _Bounds = None
    ) -> None:
        self._trail.append((unknown, unknown.solution, unknown.is_open, unknown.lower_bounds))
        unknown.solution, unknown.is_open, unknown.lower_bounds = solution, is_open, bounds

    def head(self, type_: Type) -> Type:
        """What the type is, for good. Its arguments may still be unknowns."""
        while isinstance(type_, InferenceVariable) and type_.solution is not None:
            if type_.is_open or type_.lower_bounds is not None:
                self._set(type_, type_.solution, is_open=False)
            type_ = type_.solution
        return type_

    def close(self, type_: Type) -> None:
        """Makes all the solutions in the type final, as Scala does for the type of a `val`."""
        for part in parts(type_):
            self.head(part)

    def close_numbers(self, type_: Type) -> None:
        for part in filter(is_open_number, parts(type_)):
            self.head(part)

    def unite(self, unknown: Type, other: Type, at: Located) -> None:
        """Notes that an open unknown has been given a number of another type."""
        root = follow(unknown)
        assert isinstance(root, InferenceVariable)
        self._set(root, peek(root), is_open=True)  # a step on the trail, so that `undo` sees it
        self.inexact.unions.append(Union(root, other, at, self.mark()))

    def leave_as_nothing(self, type_: Type) -> None:
        """Scala solves as `Nothing` what the type of a `val` leaves unknown."""
        type_ = peek(type_)
        for variance, arg in zip(self._variances(type_), type_.args, strict=True):
            if variance == "=":  # elsewhere, `Nothing` fits whatever the unknown may become
                self.inexact.nothings.update(peek(it) for it in parts(arg) if is_unsolved(it))
            else:
                self.leave_as_nothing(arg)

    def narrow(self, type_: Type) -> None:
        """Drops the hint of each unknown in the type that has been given values, for their join."""
        for part in parts(type_):
            if isinstance(part, InferenceVariable) and part.lower_bounds:
                least = InferenceVariable()
                if all(self.fits(value, least) for value in part.lower_bounds):
                    self._set(part, least, is_open=False)

    def widened(self, type_: Type) -> Type:
        """A hint to guide the check of a sibling. It fixes no subclass, and no type of number."""
        if is_open_number(type_):
            return type_
        type_ = self._as_root(type_)
        if is_number(type_):
            number = InferenceVariable()
            number.solution, number.is_open = type_, True
            return number
        if type_.args and not isinstance(type_, FunctionType):
            type_ = with_args(type_, tuple(map(self.widened, type_.args)))
        return at_most(type_)

    def _as_root(self, type_: Type) -> Type:
        type_ = peek(type_)
        if not isinstance(type_, ClassType):
            return type_
        root = self._hierarchy.classes_of(type_, self._notes)[-1]
        return self._hierarchy.base_type(type_, root, self._notes) or type_

    def without_enum_case(self, type_: Type) -> Type:
        """Scala infers an enum's type for those of its cases that have no parameters."""
        if isinstance(type_, ClassType):
            symbol = self._hierarchy.symbol_of(type_)
            if (
                symbol.node.kind is tree.ClassKind.ENUM_CASE
                and symbol.is_singleton
                and symbol.owner
            ):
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
        sub, sup = follow(sub), follow(sup)
        if sub == sup or sub is NOTHING or sup is ANY:
            return True
        if isinstance(sub, InferenceVariable):
            if sub.solution is None:
                may_narrow = as_hint and isinstance(sup, ClassType | TupleType)
                return self._solve(sub, sup, is_open=False, bounds=() if may_narrow else None)
            if is_open_number(sub) and isinstance(sup, InferenceVariable) and sup.solution is None:
                return sup not in self.inexact.nothings and self._solve(sup, sub, is_open=False)
            stays_open = as_hint and not is_number(sup)  # a number has no subtype to grow from
            return self._subtype(peek(sub) if stays_open else self.head(sub), sup, as_hint)
        if isinstance(sup, InferenceVariable):
            return self._grow(sup, sub, as_hint)
        if sub is ERROR or sup is ERROR:
            for part in parts(sup if sub is ERROR else sub):
                if isinstance(part, InferenceVariable) and part.solution is None:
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

    def _grow(self, unknown: InferenceVariable, value: Type, as_hint: bool) -> bool:
        """Gives the unknown one more lower bound."""
        if unknown.lower_bounds is not None and unknown.solution is not None:
            self._set(unknown, unknown.solution, False, (*unknown.lower_bounds, value))
            return self._subtype(value, unknown.solution, as_hint)
        if unknown in self.inexact.nothings and not unknown.is_open:
            return False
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
        left, right = follow(left), follow(right)
        if left == right:
            return True
        for unknown, other in ((left, right), (right, left)):
            is_free = (
                isinstance(unknown, InferenceVariable) and unknown not in self.inexact.nothings
            )
            if is_free and isinstance(unknown, InferenceVariable) and unknown.solution is None:
                return self._solve(unknown, other, is_open=False)
        for unknown, other in ((left, right), (right, left)):
            if (
                isinstance(unknown, InferenceVariable) and unknown.solution is None
            ):  # it is `Nothing`
                return is_unsolved(other) and self._solve(unknown, other, is_open=False)
        if (
            isinstance(left, InferenceVariable)
            and isinstance(right, InferenceVariable)
            and left.is_open
            and right.is_open
        ):
            return self._grow(left, peek(right), False) and self._solve(right, left, is_open=False)
        for unknown, other in ((left, right), (right, left)):
            if is_open(unknown):  # it may still grow to meet the other
                if not self._subtype(self.head(other), unknown, as_hint=False):
                    return False
                return self._equate(self.head(unknown), self.head(other))
        for unknown, other in ((left, right), (right, left)):
            if isinstance(unknown, InferenceVariable):  # it may still narrow
                bound, bounds, other = peek(unknown), unknown.lower_bounds or (), self.head(other)
                return (
                    self._solve(unknown, other, is_open=False)
                    and self._subtype(other, bound, as_hint=False)
                    and all(self._subtype(value, other, as_hint=False) for value in bounds)
                )
        if left is ERROR or right is ERROR:
            return True
        return _same_head(left, right) and all(map(self._equate, left.args, right.args))

    def _solve(
        self, unknown: InferenceVariable, solution: Type, is_open: bool, bounds: _Bounds = None
    ) -> bool:
        if solution.args and unknown in parts(solution):
            return False
        self._set(unknown, solution, is_open and solution is not ERROR, bounds)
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
        if is_unsolved(left) or is_unsolved(right):
            return left if self._equate(left, right) else None
        for union, other in ((left, right), (right, left)) if self.inexact.unions else ():
            if self.inexact.is_union(union) and peek(union) is peek(other):
                return union if self.fits(other, union) else None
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
                if not set(common).issubset(hierarchy.classes_of(joined, notes)):
                    self.inexact.note_intersection(joined)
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
        self.inexact.nothings -= {peek(it) for it in (left, right) if is_unsolved(it)}
        if is_unsolved(left):
            return self.fits(right, left)
        if is_unsolved(right):
            return self.fits(left, right)
        left, right = self._as_root(left), self._as_root(right)
        if left is ERROR or right is ERROR or left == right:
            return True
        if _same_head(left, right):
            return all(map(self.comparable, left.args, right.args))
        return self.fits(left, right) or self.fits(right, left)


def at_most(type_: Type) -> Type:
    """A class type as a mere hint: an unknown that has it as its upper bound."""
    if not isinstance(type_, ClassType):
        return type_
    unknown = InferenceVariable()
    unknown.solution, unknown.lower_bounds = type_, ()
    return unknown


def _same_head(left: Type, right: Type) -> bool:
    if isinstance(left, ClassType):
        return isinstance(right, ClassType) and left.reference == right.reference
    is_structural = isinstance(left, TupleType | FunctionType) and type(left) is type(right)
    return is_structural and len(left.args) == len(right.args)
