"""Changes to mutable objects: new values for their roots, and new targets for their aliases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import choice, connect, predicate
from consequent.lowering.state import wording
from consequent.lowering.state.places import (
    Content,
    Element,
    Guard,
    Link,
    Place,
    Pointer,
    Root,
    Step,
    Target,
    Write,
)
from consequent.lowering.state.sharing import Region, Share, affected
from consequent.lowering.state.store import Capture, Holder, Store, Value
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.typed import Expr, LocalDef, Node, block, named, use
from consequent.semantics.types import Type
from consequent.semantics.variables import Variable


class Heap(Store):
    """A store whose objects can be changed."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.outdated_captures: list[
            Capture
        ] = []  # of local `def`s, which need a parameter instead
        self._read_only = 0, ""  # the roots below this number cannot change in what is named

    @contextmanager
    def read_only(self, what: str) -> Iterator[None]:
        """Refuses changes to the objects that exist so far."""
        saved, self._read_only = self._read_only, (self.next_serial(), what)
        try:
            yield
        finally:
            self._read_only = saved

    def note_write(self, write: Write[Root], at: Located) -> None:
        """Checks that the write is allowed, and puts out of date what shares the object."""
        root, hazards = write.place.root, self.state.hazards
        self._log(write, at)
        outdated = dict(hazards.outdated)
        for region, share in affected(hazards.shares, lambda it: it.is_changed_by(write)):
            self._log(Write(region.place, is_deep=True), at)
            outdated.setdefault(region.place.root, wording.Conflict(root, at, share.origin or at))
        self.set_hazards(replace(hazards, outdated=outdated))

    def note_escape(self, place: Place[Root], at: Located) -> None:
        """Tells callers that the object which was at the place may change where it has gone."""
        self._log(Write(place, is_deep=True), at)

    def _log(self, write: Write[Root], at: Located) -> None:
        root = write.place.root
        if root is self.constants:
            raise unsupported(
                at,
                "changing what a `given`, a `lazy val`, or a `val` of an object or a class holds",
            )
        for capture in self.state.hazards.captures:
            if capture.root is root and isinstance(capture.function, LocalDef):
                self.outdated_captures.append(capture)
            elif capture.root is root:
                raise wording.captured(self.context, capture.variable.name, capture.origin, at)
        if root.serial < self._read_only[0]:
            name = wording.name_of(self.context, root)
            raise unsupported(at, f"changing {name} in {self._read_only[1]}")
        pending = [write]
        for each in pending:
            earlier = each.place.root.came_from
            pending += (replace(each, place=it.then(*each.place.path)) for it in earlier)
        self.writes += pending

    def put(self, target: Target, new: Expr, at: Located) -> None:
        """Gives the target's root a value that has `new` at the target's place."""
        root, path = target.place.root, target.place.path
        statements: list[Node] = []
        for depth in reversed(range(len(path))):
            if not isinstance(path[depth], Content):
                whole = named(self.read_place(Place(root, path[:depth]), at), statements)
                new = self.parts.updated(whole, {path[depth]: new}, at)
        new = block(statements, new)
        if target.guards:
            old = self.read_place(Place(root), at)
            new = choice(at, root.type, self.test(target.guards, at), new, old)
        self.set_value(root, variable := self.define(new, root.name, root.type))
        self.remember(Pointer.to(root), variable)

    def assign(self, holder: Pointer, step: Step, value: Value, type_: Type, at: Located) -> None:
        """Makes the value a part of the object that `holder` points to."""
        new = self.read(value, type_, at)
        if len(holder.targets) > 1:
            new = self.settle(new)
        held = Variable(None, type_, at)
        if isinstance(value, Pointer):
            self.point(held, value)
            self._detach(holder, step, type_, at)
            value = self.state.pointers[held]
            self.forget([held])
        for target in holder.targets:
            place, link = target.place.then(step), Link(target.place.root, step)
            if not target.place.path and link in self.state.pointers:
                assert isinstance(value, Pointer)
                self._relink(link, target.guards, value, at)
                self.note_write(Write(place), at)
                continue
            if isinstance(value, Pointer):
                self.share(Region(place), value, at)
            self.put(Target(place, target.guards), new, at)
            self.note_write(Write(place), at)

    def _relink(self, link: Link, guards: Sequence[Guard], new: Pointer, at: Located) -> None:
        if any(it.place.root is link.root for it in self.footprint(new)):
            raise unsupported(at, "making an object a part of itself")
        if guards:
            applies = self.define(self.test(guards, at))
            old = self.state.pointers[link].under([Guard(applies, False)])
            new = Pointer((*new.under([Guard(applies, True)]), *old))
        self.point(link, self.bounded(new, at))
        if not isinstance(link.step, Content):  # to check the class's invariant
            self.put(Target(Place(link.root)), self.read_place(Place(link.root), at), at)

    def _detach(self, holder: Pointer, step: Step, type_: Type, at: Located) -> None:
        """Gives the object that is about to be replaced a root, where its aliases can find it."""
        replaced = [
            Target(it.place.then(step), it.guards)
            for it in holder.targets
            if it.place.path or Link(it.place.root, step) not in self.state.pointers
        ]
        old = self.root(None, type_, at, (it.place for it in replaced))
        for target in replaced:
            for key, pointer in self.state.pointers.items():
                if any(target.place.may_hold(it.place) for it in pointer.targets):
                    if old not in self.state.values:
                        value = self.read(self.select(holder, step), type_, at)
                        self.set_value(old, self.define(value, None, type_))
                    moved = (
                        new for it in pointer.targets for new in self._moved(it, target, old, at)
                    )
                    self.point(key, self.bounded(Pointer(tuple(moved)), at))
            shares = self.state.hazards.shares
            kept = tuple(new for share in shares for new in _moved_shares(share, target, old))
            self.set_hazards(replace(self.state.hazards, shares=kept))

    def _moved(self, alias: Target, replaced: Target, old: Root, at: Located) -> list[Target]:
        """Where the alias points once the object at `replaced` has become `old`."""
        if not replaced.place.may_hold(alias.place) or alias.excludes(replaced):
            return [alias]
        tests = [self.test(replaced.guards, at)] if replaced.guards else []
        type_ = replaced.place.root.type
        for step, own in zip(replaced.place.path, alias.place.path, strict=False):
            if isinstance(step, Element) and isinstance(own, Element) and step != own:
                keys = (self.parts.key(type_, it, at) for it in (step, own))
                tests.append(predicate(at, Op.EQUALS, *keys))
            type_ = self.parts.type_of(type_, step, at)
        inside = Place(old, alias.place.path[len(replaced.place.path) :])
        if not tests:
            return [Target(inside, alias.guards)]
        is_same = self.define(connect(at, Op.AND, tests))
        return [
            Target(inside, (*alias.guards, Guard(is_same, True))),
            Target(alias.place, (*alias.guards, Guard(is_same, False))),
        ]

    def bounded(self, pointer: Pointer, at: Located) -> Pointer:
        if len(pointer.targets) > tuning.MAX_POINTER_TARGETS:
            raise unsupported(at, "a name that may stand for this many mutable values")
        return pointer

    def type_held_by(self, holder: Holder, at: Located) -> Type:
        if isinstance(holder, Variable):
            return holder.type
        return self.parts.type_of(holder.root.type, holder.step, at)

    def stop_following(self, holder: Holder, at: Located) -> Place[Root]:
        """Gives the holder a copy of its object, which shares with that; and the copy's place."""
        pointer = self.state.pointers[holder]
        if isinstance(holder, Link):
            self.put(Target(Place(holder.root)), self.read_place(Place(holder.root), at), at)
            self.forget([holder])
            self.remember(Pointer.to(holder.root), self.state.values[holder.root])
            copy = Place(holder.root, (holder.step,))
        else:
            value = self.read(pointer, holder.type, at)
            copy = Place(self.allocate(value, holder.name, holder.type))
            self.point(holder, Pointer.to(copy.root))
        self.share(Region(copy), pointer, at)
        return copy

    def construct(self, root: Root, parts: dict[Step, Pointer], at: Located) -> None:
        """Ties a new root to the objects in it."""
        for step, pointer in parts.items():
            if self.is_nameless(pointer):
                self.share(Region(Place(root, (step,))), pointer, at)
            else:
                self.point(Link(root, step), pointer)
        self.remember(Pointer.to(root), self.state.values[root])

    def current(self, root: Root, at: Located) -> Expr:
        """The variable of a root, which may have links."""
        self.require_current(root, at)
        return use(self.state.values[root], at)


def _moved_shares(share: Share[Root], replaced: Target, old: Root) -> list[Share[Root]]:
    """What a share becomes once the object at `replaced` has become `old`."""
    place = replaced.place

    def regions(region: Region[Root]) -> list[Region[Root]]:
        if not region.place.overlaps(place):
            return [region]
        if len(region.place.path) < len(place.path):
            return [region, Region(Place(old))]
        moved = replace(region, place=Place(old, region.place.path[len(place.path) :]))
        is_certain = not replaced.guards and region.place.path[: len(place.path)] == place.path
        return [moved] if is_certain else [region, moved]

    copies, sources = regions(share.copy), regions(share.source)
    return [
        share
        if copy is share.copy and source is share.source
        else Share(copy, source, share.origin)
        for copy in copies
        for source in sources
    ]
