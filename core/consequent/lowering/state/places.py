"""Where a mutable object is: a root, and a path of fields and elements from it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from consequent.records import record
from consequent.semantics.notes import Located, Reference
from consequent.semantics.types import Type
from consequent.semantics.variables import Variable


@record
class Field:
    """A field of the case class `owner`. Without one, it is a part of a tuple."""

    owner: Reference | None
    position: int


@record
class Stored:
    """An abstract `val` or `var`, in an instance of an unseen subclass."""

    owner: Reference
    name: str


@record
class Constant:
    """An index or a key that is a literal."""

    value: bool | int | str


@record
class Argument:
    """In a summary, the value of the parameter at this position."""

    position: int


@record
class Element:
    """An element of an array or a `MutableMap`. Without a key, it is any of them."""

    key: Variable | Constant | Argument | None = None


@record
class Content:
    """What a local `var` holds."""


Step = Field | Stored | Element | Content
Path = tuple[Step, ...]


@record(frozen=False, eq=False)
class Root:
    """An object, or a local `var`, whose whole value one variable of the pure code holds."""

    name: str | None  # the first that the user gives it
    type: Type
    origin: Located
    serial: int  # roots are numbered as they are made
    came_from: tuple[Place[Root], ...] = ()  # where it was before an assignment replaced it


# A summary names its roots by number.
R = TypeVar("R", Root, int)


@record
class Place(Generic[R]):
    """A root, and the path from it to an object inside."""

    root: R
    path: Path = ()

    def then(self, *steps: Step) -> Place[R]:
        return Place(self.root, (*self.path, *steps))

    def overlaps(self, other: Place[R]) -> bool:
        """Whether one of the two may be the other, or a part of it."""
        return self.root == other.root and all(map(may_be_same, self.path, other.path))

    def may_hold(self, other: Place[R]) -> bool:
        """Whether the other may be this place, or a part of it."""
        return len(self.path) <= len(other.path) and self.overlaps(other)


def may_be_same(first: Step, second: Step) -> bool:
    if isinstance(first, Element) and isinstance(second, Element):
        are_known = isinstance(first.key, Constant) and isinstance(second.key, Constant)
        return not are_known or first == second
    return first == second


def generalised(path: Path) -> tuple[Path, bool]:
    """The path without its keys, cut off where it runs into a recursive type; and if it is cut.

    A program has only finitely many such paths, so the analysis of a loop or a recursion ends.
    """
    kept: list[Step] = []
    for step in path:
        if isinstance(step, Field | Stored) and step.owner is not None and step in kept:
            return tuple(kept), True
        kept.append(Element() if isinstance(step, Element) else step)
    return tuple(kept), False


@record
class Write(Generic[R]):
    """An assignment to the place. If it `is_deep`, any assignments inside the object there."""

    place: Place[R]
    is_deep: bool = False

    def generalised(self) -> Write[R]:
        path, is_cut = generalised(self.place.path)
        return Write(Place(self.place.root, path), self.is_deep or is_cut)


class Guard(NamedTuple):
    """The condition `variable == value`."""

    variable: Variable
    value: bool | int


@record
class Target:
    """The place that a pointer points to if all the guards hold."""

    place: Place[Root]
    guards: tuple[Guard, ...] = ()

    def excludes(self, other: Target) -> bool:
        return any(
            a.variable is b.variable and a.value != b.value
            for a in self.guards
            for b in other.guards
        )


@record
class Pointer:
    """What an expression of a mutable type stands for. Exactly one of its targets applies."""

    targets: tuple[Target, ...]

    @staticmethod
    def to(root: Root) -> Pointer:
        return Pointer.at(Place(root))

    @staticmethod
    def at(place: Place[Root]) -> Pointer:
        return Pointer((Target(place),))

    @property
    def only(self) -> Place[Root] | None:
        return self.targets[0].place if len(self.targets) == 1 else None

    def under(self, guards: Iterable[Guard]) -> tuple[Target, ...]:
        added = tuple(guards)
        return tuple(Target(it.place, (*added, *it.guards)) for it in self.targets)


@record
class Link:
    """A part of a root that is an object from elsewhere, as `a` is in `Pair(a, b)`."""

    root: Root
    step: Step
